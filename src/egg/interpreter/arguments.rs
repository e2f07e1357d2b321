//! The arguments of a built-in, and the errors for those of the wrong type.

use std::ops::Range;

use super::value::{Array, Value};
use super::{Unwind, fail};
use crate::values::slice_range;

pub(super) struct Arguments {
    pub caller: &'static str,
    pub values: Vec<Value>,
}

impl Arguments {
    pub fn get(&self, index: usize) -> &Value {
        self.values.get(index).unwrap_or(&Value::Undefined)
    }

    pub fn number(&self, index: usize) -> Result<f64, Unwind> {
        match self.get(index) {
            Value::Number(number) => Ok(*number),
            _ => self.mismatch(index, "number"),
        }
    }

    pub fn text(&self, index: usize) -> Result<&[u16], Unwind> {
        match self.get(index) {
            Value::Text(units) => Ok(units),
            _ => self.mismatch(index, "string"),
        }
    }

    pub fn array(&self, index: usize) -> Result<&Array, Unwind> {
        match self.get(index) {
            Value::Array(items) => Ok(items),
            _ => self.mismatch(index, "array"),
        }
    }

    pub fn function(&self, index: usize) -> Result<&Value, Unwind> {
        match self.get(index) {
            function @ (Value::Closure(_) | Value::Builtin(_)) => Ok(function),
            _ => self.mismatch(index, "function"),
        }
    }

    /// The bounds of `slice`.
    pub fn range(&self, length: usize) -> Result<Range<usize>, Unwind> {
        let from = self.number(1)?;
        let to = if let Value::Undefined = self.get(2) { None } else { Some(self.number(2)?) };
        Ok(slice_range(from, to, length))
    }

    pub fn mismatch<T>(&self, index: usize, wanted: &str) -> Result<T, Unwind> {
        self.refuse(self.get(index), wanted)
    }

    pub fn refuse<T>(&self, value: &Value, wanted: &str) -> Result<T, Unwind> {
        let found = value.type_name();
        fail("TypeError", format!("{}: expected {wanted}, got {found}", self.caller))
    }
}
