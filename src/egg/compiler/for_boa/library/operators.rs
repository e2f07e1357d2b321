//! JavaScript's operators, with text turned into numbers rightly. Boa's own way reads `"-inf"` as one.

use std::cmp::Ordering;

use boa_engine::{Context, JsResult, JsString, JsValue};

use crate::engine::boa::shortcuts::{Arguments, Attempt, number};
use crate::engine::boa::{strings, to_number};

/// Whether JavaScript makes a string of it when an operator needs a primitive.
fn is_textual(value: &JsValue) -> bool {
    value.is_string() || value.is_object()
}

pub fn add(args: Arguments, context: &mut Context) -> Attempt {
    let (a, b) = (args.get(0), args.get(1));
    if is_textual(a) || is_textual(b) {
        return Ok(strings::joined(&a.to_string(context)?, &b.to_string(context)?)?.into());
    }
    arithmetic(args, context, |a, b| a + b)
}

pub fn string(args: Arguments, context: &mut Context) -> Attempt {
    let mut text = JsString::default();
    for part in args.0 {
        text = strings::joined(&text, &part.to_string(context)?)?;
    }
    Ok(text.into())
}

pub fn arithmetic(args: Arguments, context: &mut Context, apply: fn(f64, f64) -> f64) -> Attempt {
    Ok(number(apply(to_number(args.get(0), context)?, to_number(args.get(1), context)?)))
}

pub fn comparison(args: Arguments, context: &mut Context, holds: fn(Ordering) -> bool) -> Attempt {
    Ok(order(args.get(0), args.get(1), context)?.is_some_and(holds).into())
}

pub fn is_equal(args: Arguments, context: &mut Context) -> JsResult<bool> {
    let (a, b) = (args.get(0), args.get(1));
    if a.get_type() == b.get_type() || a.is_undefined() || b.is_undefined() {
        return Ok(a.strict_equals(b));
    }
    Ok(order(a, b, context)? == Some(Ordering::Equal))
}

fn order(a: &JsValue, b: &JsValue, context: &mut Context) -> JsResult<Option<Ordering>> {
    Ok(if is_textual(a) && is_textual(b) {
        Some(a.to_string(context)?.cmp(&b.to_string(context)?))
    } else {
        to_number(a, context)?.partial_cmp(&to_number(b, context)?)
    })
}
