//! Values, and JavaScript's rules for converting and comparing them.

use std::cmp::Ordering;
use std::rc::Rc;

use boa_gc::{Finalize, Gc, GcRefCell, Trace};

use super::Scope;
use super::objects::Object;
use crate::egg::builtins::Builtin;
use crate::egg::syntax::Application;
use crate::values::{self, Heap, Shape, TextError, Units, text_to_number};

/// Garbage-collected, because closures and scopes form cycles, and lists can be very deep.
#[derive(Clone, Trace, Finalize)]
#[boa_gc(unsafe_no_drop)]
pub enum Value {
    Undefined,
    Boolean(bool),
    Number(f64),
    Text(#[unsafe_ignore_trace] Rc<[u16]>),
    Array(Array),
    Object(Gc<GcRefCell<Object>>),
    Closure(Gc<Closure>),
    Builtin(#[unsafe_ignore_trace] Builtin),
}

pub type Array = Gc<GcRefCell<Vec<Value>>>;

#[derive(Trace, Finalize)]
pub struct Closure {
    /// The `fun`: its parameters, then its body.
    #[unsafe_ignore_trace]
    pub code: Rc<Application>,
    pub scope: Gc<Scope>,
}

impl Closure {
    pub fn arity(&self) -> usize {
        self.code.args.len() - 1
    }
}

impl Value {
    pub fn text(text: &str) -> Self {
        Self::units(&text.encode_utf16().collect::<Units>())
    }

    pub fn units(units: &[u16]) -> Self {
        values::note_allocation(size_of_val(units));
        Self::Text(units.into())
    }

    pub fn array(items: Vec<Self>) -> Self {
        values::note_allocation(size_of_val(&*items));
        Self::Array(Gc::new(GcRefCell::new(items)))
    }

    pub fn is_true(&self) -> bool {
        !matches!(self, Self::Boolean(false))
    }

    pub fn type_name(&self) -> &'static str {
        match self {
            Self::Undefined => "undefined",
            Self::Boolean(_) => "boolean",
            Self::Number(_) => "number",
            Self::Text(_) => "string",
            Self::Array(_) => "array",
            Self::Object(_) => "object",
            Self::Closure(_) | Self::Builtin(_) => "function",
        }
    }

    /// JavaScript's `===`.
    pub fn is(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Undefined, Self::Undefined) => true,
            (Self::Boolean(a), Self::Boolean(b)) => a == b,
            (Self::Number(a), Self::Number(b)) => a == b,
            (Self::Text(a), Self::Text(b)) => a == b,
            (Self::Array(a), Self::Array(b)) => Gc::ptr_eq(a, b),
            (Self::Object(a), Self::Object(b)) => Gc::ptr_eq(a, b),
            (Self::Closure(a), Self::Closure(b)) => Gc::ptr_eq(a, b),
            (Self::Builtin(a), Self::Builtin(b)) => a == b,
            _ => false,
        }
    }

    fn is_object(&self) -> bool {
        matches!(self, Self::Array(_) | Self::Object(_) | Self::Closure(_) | Self::Builtin(_))
    }

    /// Whether JavaScript makes a string of it when an operator needs a primitive.
    pub fn is_textual(&self) -> bool {
        self.is_object() || matches!(self, Self::Text(_))
    }

    pub fn to_number(&self) -> Result<f64, TextError> {
        Ok(match self {
            Self::Number(number) => *number,
            Self::Boolean(boolean) => f64::from(*boolean),
            Self::Undefined => f64::NAN,
            _ => text_to_number(&String::from_utf16_lossy(
                &values::to_text(&mut Values, self)?.units,
            )),
        })
    }
}

/// The conversions that may look at the text of a function.
#[derive(Default)]
pub struct Conversions {
    /// Whether a result has depended on that text, which the language leaves unspecified.
    pub met_unspecified: bool,
}

impl Conversions {
    pub fn text(&mut self, value: &Value) -> Result<Rc<[u16]>, TextError> {
        match value {
            Value::Text(units) => Ok(units.clone()),
            _ => self.join(value, &[u16::from(b',')]).map(Rc::from),
        }
    }

    pub fn join(&mut self, value: &Value, separator: &[u16]) -> Result<Units, TextError> {
        let text = values::join(&mut Values, value, separator)?;
        self.met_unspecified |= text.met_function;
        Ok(text.units)
    }

    /// JavaScript's `==`.
    pub fn equal(&mut self, left: &Value, right: &Value) -> Result<bool, TextError> {
        Ok(match (left, right) {
            (Value::Undefined, _) | (_, Value::Undefined) | (Value::Text(_), Value::Text(_)) => {
                left.is(right)
            }
            _ if left.is_object() && right.is_object() => left.is(right),
            _ => self.compare(left, right)? == Some(Ordering::Equal),
        })
    }

    /// The order that `<` sees. There is none when a side is `NaN`.
    pub fn compare(&mut self, left: &Value, right: &Value) -> Result<Option<Ordering>, TextError> {
        Ok(if left.is_textual() && right.is_textual() {
            Some(self.text(left)?.cmp(&self.text(right)?))
        } else {
            left.to_number()?.partial_cmp(&right.to_number()?)
        })
    }
}

/// Lets the shared printing code read the interpreter's values.
pub struct Values;

impl Heap for Values {
    type Value = Value;

    fn shape(&mut self, value: &Value) -> Shape {
        match value {
            Value::Undefined => Shape::Undefined,
            Value::Boolean(boolean) => Shape::Boolean(*boolean),
            Value::Number(number) => Shape::Number(*number),
            Value::Text(units) => Shape::Text(units.to_vec()),
            Value::Closure(_) | Value::Builtin(_) => Shape::Function,
            Value::Object(object) => {
                Shape::Object { identity: std::ptr::from_ref(&**object).addr() }
            }
            Value::Array(items) => Shape::Array {
                identity: std::ptr::from_ref(&**items).addr(),
                length: items.borrow().len(),
            },
        }
    }

    fn item(&mut self, array: &Value, index: usize) -> Value {
        match array {
            Value::Array(items) => items.borrow()[index].clone(),
            _ => Value::Undefined,
        }
    }

    fn members(&mut self, object: &Value) -> Vec<(Units, Value)> {
        match object {
            Value::Object(object) => object.borrow().members(),
            _ => Vec::new(),
        }
    }
}
