//! The operators, for the interpreter.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::value::Value;
use super::{Evaluation, raise};
use crate::tasarim::syntax::Operator;
use crate::values::math;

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

fn on_integers(operator: Operator, a: &BigInt, b: &BigInt) -> Evaluation<BigInt> {
    Ok(match operator {
        Operator::Add => a + b,
        Operator::Subtract => a - b,
        Operator::Multiply => a * b,
        Operator::ShiftLeft => shift(a, b)?,
        Operator::ShiftRight => shift(a, &-b)?,
        Operator::Power if a.abs() > BigInt::one() => a.pow(bounded(b)?),
        // The powers of -1, 0 and 1 repeat, so any exponent will do.
        Operator::Power => a.pow(if b.is_zero() { 0 } else { 1 + u32::from(b.is_even()) }),
        _ if b.is_zero() => return division_by_zero(),
        Operator::Divide => a.div_floor(b),
        _ => a.mod_floor(b),
    })
}

fn shift(a: &BigInt, leftwards: &BigInt) -> Evaluation<BigInt> {
    if leftwards.is_negative() || a.is_zero() {
        return Ok(
            a >> leftwards.magnitude().to_u64().map_or(a.bits(), |count| count.min(a.bits()))
        );
    }
    Ok(a << bounded(leftwards)?)
}

fn bounded(size: &BigInt) -> Evaluation<u32> {
    let size = size.to_u32().filter(|&size| size <= 1 << 24);
    size.map_or_else(|| raise("RangeError", "the integer would be too large"), Ok)
}

fn on_doubles(operator: Operator, a: f64, b: f64) -> Evaluation<Option<f64>> {
    Ok(Some(match operator {
        Operator::Add => a + b,
        Operator::Subtract => a - b,
        Operator::Multiply => a * b,
        Operator::Divide if b == 0.0 => return division_by_zero(),
        Operator::Divide => a / b,
        Operator::Power => math::power(a, b),
        _ => return Ok(None),
    }))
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

fn division_by_zero<T>() -> Evaluation<T> {
    raise("DivisionByZero", "the divisor is zero")
}
