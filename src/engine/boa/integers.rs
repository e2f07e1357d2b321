//! Arithmetic on integers that are numbers below 2⁵³ and `BigInt`s from there on. In JavaScript it
//! takes several conversions and calls, which cost Boa more than the arithmetic.

use std::borrow::Cow;

use boa_engine::{Context, JsArgs, JsBigInt, JsResult, JsValue};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

/// Takes an operator and two operands. It gives `undefined` for all that it does not do.
#[expect(clippy::unnecessary_wraps, reason = "Boa fixes the signature")]
pub(super) fn operate(_: &JsValue, args: &[JsValue], _: &mut Context) -> JsResult<JsValue> {
    let operands = [1, 2].map(|index| args.get_or_undefined(index));
    let big = operands.map(JsValue::as_bigint);
    let integer = |index: usize| match &big[index] {
        Some(big) => Some(Cow::Borrowed(big.as_inner())),
        None => operands[index].as_number().map(|small| Cow::Owned(BigInt::from(small as i64))),
    };
    let result = || {
        let (a, b) = (integer(0)?, integer(1)?);
        let operator = args.first()?.as_string()?;
        Some(match ["+", "-", "*", "/", "%", "**"].into_iter().find(|&it| operator == it)? {
            "+" => &*a + &*b,
            "-" => &*a - &*b,
            "*" => &*a * &*b,
            "**" => a.pow(b.to_u16()?.into()),
            _ if b.is_zero() => return None,
            "/" => a.div_floor(&b),
            _ => a.mod_floor(&b),
        })
    };
    Ok(result().map_or(JsValue::undefined(), |result| {
        match result.to_i64().filter(|_| result.bits() <= 53) {
            Some(small) => small.into(),
            None => JsBigInt::from(result).into(),
        }
    }))
}
