//! The operators, for the interpreter.

use std::cmp::Ordering;

use num_traits::{Signed, ToPrimitive};

use super::value::Value;
use super::{Evaluation, raise};
use crate::tasarim::arithmetic::{on_doubles, on_integers};
use crate::tasarim::syntax::Operator;

pub(super) fn negate(value: &Value) -> Evaluation {
    match value {
        Value::Integer(integer) => Ok(Value::Integer(-integer)),
        Value::Double(double) => Ok(Value::Double(-double)),
        other => raise("UnsupportedOperation", format!("-{}", other.type_name())),
    }
}

pub(super) fn index(whole: &Value, index: &Value) -> Evaluation {
    let (item, length, index) = match (whole, index) {
        (Value::List(items), Value::Integer(at)) => {
            (at.to_usize().and_then(|at| items.get(at).cloned()), items.len(), at)
        }
        (Value::Text(text), Value::Integer(at)) => {
            let character = at.to_usize().and_then(|at| text.character(at));
            (character.map(|it| Value::text(&it.to_string())), text.length(), at)
        }
        _ => {
            return raise(
                "SubscriptError",
                format!("cannot index {} with {}", whole.type_name(), index.type_name()),
            );
        }
    };
    item.map_or_else(
        || raise("IndexError", format!("index {index} is outside a length of {length}")),
        Ok,
    )
}

/// Kept out of line so that its many locals do not weigh on every level of a recursion.
#[inline(never)]
pub(super) fn operate(operator: Operator, left: &Value, right: &Value) -> Evaluation {
    let doubles = left.as_double().zip(right.as_double());
    let ordered = |holds: fn(Ordering) -> bool| {
        doubles.map(|_| Value::Boolean(left.order(right).is_some_and(holds)))
    };
    let result = match (operator, left, right) {
        (Operator::Equal, ..) => Some(Value::Boolean(left.equals(right)?)),
        (Operator::NotEqual, ..) => Some(Value::Boolean(!left.equals(right)?)),
        (Operator::Less, ..) => ordered(Ordering::is_lt),
        (Operator::AtMost, ..) => ordered(Ordering::is_le),
        (Operator::Greater, ..) => ordered(Ordering::is_gt),
        (Operator::AtLeast, ..) => ordered(Ordering::is_ge),
        (Operator::Add, Value::Text(a), Value::Text(b)) => Some(Value::text(&[&***a, b].concat())),
        (_, Value::List(a), Value::List(b)) => on_lists(operator, a, b)?.map(Value::list),
        (_, Value::Integer(a), Value::Integer(b))
            if operator != Operator::Power || !b.is_negative() =>
        {
            Some(Value::Integer(on_integers(operator, a, b)?))
        }
        _ => doubles.map_or(Ok(None), |(a, b)| on_doubles(operator, a, b))?.map(Value::Double),
    };
    let operation = || format!("{} {} {}", left.type_name(), operator.symbol(), right.type_name());
    result.map_or_else(|| raise("UnsupportedOperation", operation()), Ok)
}

fn on_lists(operator: Operator, a: &[Value], b: &[Value]) -> Evaluation<Option<Vec<Value>>> {
    Ok(Some(match operator {
        Operator::Add => [a, b].concat(),
        Operator::Multiply => a
            .iter()
            .flat_map(|first| {
                b.iter().map(|second| Value::list(vec![first.clone(), second.clone()]))
            })
            .collect(),
        Operator::Subtract => {
            let mut rest = a.to_vec();
            for unwanted in b {
                for index in 0..rest.len() {
                    if rest[index].equals(unwanted)? {
                        rest.remove(index);
                        break;
                    }
                }
            }
            rest
        }
        _ => return Ok(None),
    }))
}
