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

/// An integer can be -0 inside. Adding 0 takes the sign away.
fn as_double(value: &JsValue) -> Option<f64> {
    let small = value.as_number().map(|it| it + 0.0);
    small.or_else(|| unboxed(value)).or_else(|| value.as_bigint()?.as_inner().to_f64())
}

/// Applies `apply` if both are integers, without copying a big one.
fn with_integers<T>(
    operands: [&JsValue; 2],
    apply: impl FnOnce(&BigInt, &BigInt) -> T,
) -> Option<T> {
    let big = operands.map(JsValue::as_bigint);
    let operand = |index: usize| match &big[index] {
        Some(big) => Some(Cow::Borrowed(big.as_inner())),
        None => operands[index].as_number().map(|small| Cow::Owned(BigInt::from(small as i64))),
    };
    Some(apply(&*operand(0)?, &*operand(1)?))
}

/// `None` for what fails, or is no number.
pub fn operate(operator: Operator, a: &JsValue, b: &JsValue, context: &Context) -> Option<JsValue> {
    let exact = with_integers([a, b], |a, b| {
        let is_fraction = operator == Operator::Power && b.is_negative();
        (!is_fraction).then(|| arithmetic::on_integers(operator, a, b))
    });
    match exact.flatten() {
        Some(result) => result.ok().map(integer),
        None => Some(boxed(
            arithmetic::on_doubles(operator, as_double(a)?, as_double(b)?).ok()??,
            context,
        )),
    }
}

pub fn negate(value: &JsValue, context: &Context) -> Attempt {
    match unboxed(value) {
        Some(double) => Ok(boxed(-double, context)),
        None => operate(Operator::Subtract, &0.into(), value, context).ok_or(Stop::Declined),
    }
}

/// Declines what is no number. `NaN` has no order.
pub fn order(a: &JsValue, b: &JsValue) -> Attempt<Option<Ordering>> {
    if (a.is_bigint() || b.is_bigint())
        && let Some(order) = with_integers([a, b], BigInt::cmp)
    {
        return Ok(Some(order));
    }
    let (a, b) = as_double(a).zip(as_double(b)).ok_or(Stop::Declined)?;
    Ok(a.partial_cmp(&b))
}
