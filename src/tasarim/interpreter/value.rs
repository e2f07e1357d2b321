//! Values: how they print, and when they are equal.

use std::cmp::Ordering;
use std::rc::Rc;

use boa_gc::{Finalize, Gc, Trace};
use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::{Environment, Evaluation};
use crate::tasarim::arithmetic::show_double;
use crate::tasarim::builtins::Builtin;
use crate::tasarim::syntax::{Function, Literal};
use crate::tasarim::text::Text;
use crate::values::note_allocation;
use crate::world::CallDepth;

#[derive(Clone, Trace, Finalize)]
#[boa_gc(unsafe_no_drop)]
pub enum Value {
    Null,
    Boolean(bool),
    Integer(#[unsafe_ignore_trace] BigInt),
    Double(f64),
    Text(#[unsafe_ignore_trace] Rc<Text>),
    List(Gc<Vec<Value>>),
    Closure(Gc<Closure>),
    Builtin(#[unsafe_ignore_trace] Builtin),
}

#[derive(Trace, Finalize)]
pub struct Closure {
    #[unsafe_ignore_trace]
    pub code: Rc<Function>,
    pub scope: Environment,
    /// The arguments that currying has collected.
    pub given: Vec<Value>,
}

impl From<&Literal> for Value {
    fn from(literal: &Literal) -> Self {
        match literal {
            Literal::Null => Self::Null,
            Literal::Boolean(boolean) => Self::Boolean(*boolean),
            Literal::Integer(integer) => Self::Integer(integer.clone()),
            Literal::Double(double) => Self::Double(*double),
            Literal::Text(text) => Self::Text(text.clone()),
        }
    }
}

impl Value {
    pub fn list(items: Vec<Self>) -> Self {
        note_allocation(size_of_val(&*items));
        Self::List(Gc::new(items))
    }

    pub fn text(text: &str) -> Self {
        note_allocation(text.len());
        Self::Text(Text::new(text))
    }

    pub fn type_name(&self) -> &'static str {
        match self {
            Self::Null => "null",
            Self::Boolean(_) => "bool",
            Self::Integer(_) => "int",
            Self::Double(_) => "double",
            Self::Text(_) => "string",
            Self::List(_) => "list",
            Self::Closure(_) | Self::Builtin(_) => "function",
        }
    }

    pub fn as_double(&self) -> Option<f64> {
        match self {
            Self::Integer(integer) => integer.to_f64(),
            Self::Double(double) => Some(*double),
            _ => None,
        }
    }

    /// How two numbers compare. There is no order for anything else, or for NaN.
    pub fn order(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Integer(a), Self::Integer(b)) => Some(a.cmp(b)),
            _ => self.as_double()?.partial_cmp(&other.as_double()?),
        }
    }

    pub(super) fn equals(&self, other: &Self) -> Evaluation<bool> {
        Ok(match (self, other) {
            (Self::Null, Self::Null) => true,
            (Self::Boolean(a), Self::Boolean(b)) => a == b,
            (Self::Text(a), Self::Text(b)) => a == b,
            (Self::List(a), Self::List(b)) if a.len() == b.len() => {
                CallDepth::check_stack()?;
                for (a, b) in a.iter().zip(b.iter()) {
                    if !a.equals(b)? {
                        return Ok(false);
                    }
                }
                true
            }
            _ => self.order(other) == Some(Ordering::Equal),
        })
    }

    /// Adds the values to `text` as `print` shows them.
    pub(super) fn show_all(values: &[Self], separator: char, text: &mut String) -> Evaluation<()> {
        CallDepth::check_stack()?;
        for (index, value) in values.iter().enumerate() {
            text.extend((index > 0).then_some(separator));
            match value {
                Self::Null => text.push_str("null"),
                Self::Boolean(boolean) => text.push_str(&boolean.to_string()),
                Self::Integer(integer) => text.push_str(&integer.to_string()),
                Self::Double(double) => text.push_str(&show_double(*double)),
                Self::Text(own) => text.push_str(own),
                Self::List(items) => {
                    text.push('[');
                    Self::show_all(items, ',', text)?;
                    text.push(']');
                }
                Self::Closure(_) | Self::Builtin(_) => text.push_str("<function>"),
            }
        }
        Ok(())
    }
}
