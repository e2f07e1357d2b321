//! Integers, which are numbers below 2⁵³ and `BigInt`s from there on, and doubles, which are boxed.

use std::borrow::Cow;
use std::cmp::Ordering;

use boa_engine::{Context, JsBigInt, JsValue, js_string};
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use crate::engine::boa::objects;
use crate::engine::boa::shortcuts::{Attempt, Stop};
use crate::tasarim::arithmetic;
use crate::tasarim::syntax::Operator;

pub fn integer(value: BigInt) -> JsValue {
    match value.to_i64().filter(|_| value.bits() <= 53) {
        Some(small) => small.into(),
        None => JsBigInt::from(value).into(),
    }
}

fn boxed(double: f64, context: &Context) -> JsValue {
    let object = objects::new(context);
    objects::put(&object, js_string!("value").into(), double.into());
    object.into()
}

pub fn unboxed(value: &JsValue) -> Option<f64> {
    objects::get(&objects::of(value)?, &js_string!("value").into())?.as_number()
}

enum Number {
    Small(f64),
    Big(JsBigInt),
    Double(f64),
}

impl Number {
    fn of(value: &JsValue) -> Option<Self> {
        // An integer can be -0 inside. Adding 0 takes the sign away.
        (value.as_number().map(|small| Self::Small(small + 0.0)))
            .or_else(|| value.as_bigint().map(Self::Big))
            .or_else(|| unboxed(value).map(Self::Double))
    }

    fn as_double(&self) -> Option<f64> {
        match self {
            Self::Small(number) | Self::Double(number) => Some(*number),
            Self::Big(big) => big.as_inner().to_f64(),
        }
    }

    fn as_integer(&self) -> Option<Cow<'_, BigInt>> {
        match self {
            Self::Small(small) => Some(Cow::Owned(BigInt::from(*small as i64))),
            Self::Big(big) => Some(Cow::Borrowed(big.as_inner())),
            Self::Double(_) => None,
        }
    }
}

/// `None` for what fails, or is no number.
pub fn operate(operator: Operator, a: &JsValue, b: &JsValue, context: &Context) -> Option<JsValue> {
    let (a, b) = (Number::of(a)?, Number::of(b)?);
    if !matches!(a, Number::Double(_))
        && let Some(b) = b.as_integer()
        && !(operator == Operator::Power && b.is_negative())
    {
        return arithmetic::on_integers(operator, &*a.as_integer()?, &b).ok().map(integer);
    }
    let double = arithmetic::on_doubles(operator, a.as_double()?, b.as_double()?).ok()??;
    Some(boxed(double, context))
}

pub fn negate(value: &JsValue, context: &Context) -> Attempt {
    match unboxed(value) {
        Some(double) => Ok(boxed(-double, context)),
        None => operate(Operator::Subtract, &0.into(), value, context).ok_or(Stop::Declined),
    }
}

/// Declines what is no number. `NaN` has no order.
pub fn order(a: &JsValue, b: &JsValue) -> Attempt<Option<Ordering>> {
    let (a, b) = (Number::of(a).ok_or(Stop::Declined)?, Number::of(b).ok_or(Stop::Declined)?);
    Ok(match (&a, &b) {
        (Number::Big(_), Number::Big(_) | Number::Small(_))
        | (Number::Small(_), Number::Big(_)) => a.as_integer().partial_cmp(&b.as_integer()),
        _ => a.as_double().partial_cmp(&b.as_double()),
    })
}
