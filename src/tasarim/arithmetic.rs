//! Integers and doubles, for the interpreter and for Boa.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::syntax::Operator;
use crate::values::{math, number_to_text};
use crate::world::Thrown;

pub fn on_integers(operator: Operator, a: &BigInt, b: &BigInt) -> Result<BigInt, Thrown> {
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

fn shift(a: &BigInt, leftwards: &BigInt) -> Result<BigInt, Thrown> {
    if leftwards.is_negative() || a.is_zero() {
        return Ok(
            a >> leftwards.magnitude().to_u64().map_or(a.bits(), |count| count.min(a.bits()))
        );
    }
    Ok(a << bounded(leftwards)?)
}

fn bounded(size: &BigInt) -> Result<u32, Thrown> {
    let size = size.to_u32().filter(|&size| size <= 1 << 24);
    size.ok_or_else(|| Thrown::new("RangeError", "the integer would be too large"))
}

pub fn on_doubles(operator: Operator, a: f64, b: f64) -> Result<Option<f64>, Thrown> {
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

fn division_by_zero<T>() -> Result<T, Thrown> {
    Err(Thrown::new("DivisionByZero", "the divisor is zero"))
}

/// As Haskell shows it.
pub fn show_double(double: f64) -> String {
    if !double.is_finite() {
        return number_to_text(double);
    }
    if double == 0.0 || (0.1..1e7).contains(&double.abs()) {
        return format!("{double:?}");
    }
    let text = format!("{double:e}");
    if text.contains('.') { text } else { text.replace('e', ".0e") }
}
