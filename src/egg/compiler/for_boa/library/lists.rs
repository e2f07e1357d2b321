//! The built-ins for arrays, some of which take strings too.

use boa_engine::{Context, JsNativeError, JsString, JsValue, js_string};

use super::{is_false, type_name};
use crate::egg::builtins::Builtin;
use crate::engine::boa::shortcuts::{Arguments, Attempt, Callee, Stop, number};
use crate::engine::boa::{arrays, objects, strings};
use crate::values::math::{self, as_index};
use crate::values::{merge_sort, number_order, slice_range};

pub fn length(args: Arguments, context: &mut Context) -> Attempt {
    Ok(match args.text(0) {
        Ok(text) => text.len().into(),
        Err(_) => arrays::length(&args.array(0)?, context)?.into(),
    })
}

pub fn element(args: Arguments, _: &mut Context) -> Attempt {
    let index = as_index(args.number(1)?).ok_or(Stop::Declined)?;
    let item = match args.text(0) {
        Ok(text) => text.code_unit_at(index).map(|unit| strings::from_units(&[unit]).into()),
        Err(_) => arrays::item(&*args.array(0)?, index),
    };
    Ok(item.unwrap_or_default())
}

pub fn set_element(args: Arguments, context: &mut Context) -> Attempt {
    let array = args.array(0)?;
    let length = arrays::length(&array, context)?;
    let index = as_index(args.number(1)?).filter(|&it| it <= length).ok_or(Stop::Declined)?;
    arrays::store(&array, index, args.get(2).clone());
    Ok(args.get(2).clone())
}

pub fn push(args: Arguments, context: &mut Context) -> Attempt {
    Ok(arrays::push(&args.array(0)?, std::slice::from_ref(args.get(1)), context)?)
}

pub fn slice(args: Arguments, context: &mut Context) -> Attempt {
    let (from, to) = (args.number(1)?, args.number_if_any(2)?);
    if let Ok(text) = args.text(0) {
        return Ok(strings::part(&text, slice_range(from, to, text.len())).into());
    }
    let array = args.array(0)?;
    let range = slice_range(from, to, arrays::length(&array, context)?);
    Ok(arrays::new(arrays::part(&array, range, context)?, context))
}

pub fn concat(args: Arguments, context: &mut Context) -> Attempt {
    Ok(match args.text(0) {
        Ok(text) => strings::joined(&text, &args.text(1)?)?.into(),
        Err(_) => arrays::joined(&args.array(0)?, &args.array(1)?, context)?,
    })
}

pub fn index_of(args: Arguments, _: &mut Context) -> Attempt {
    let index = match args.text(0) {
        Ok(text) => strings::find(&text, &args.text(1)?),
        Err(_) => arrays::position(&args.array(0)?, args.get(1)),
    };
    Ok(index.map_or(JsValue::from(-1), JsValue::from))
}

pub fn range(args: Arguments, context: &mut Context) -> Attempt {
    let numbers = math::range(args.number(0)?, args.number(1)?).ok_or(Stop::Declined)?;
    Ok(match (args.get(0).as_i32(), args.get(1).as_i32()) {
        // Counting in integers saves asking of each number whether it is one.
        (Some(from), Some(to)) => arrays::new((from..to).map(JsValue::from), context),
        _ => arrays::new(numbers.map(number), context),
    })
}

pub fn callback(args: Arguments, _: &mut Context) -> Attempt {
    args.array(1)?;
    require_arity(args.get(2), args.number(3)?)?;
    Ok(args.get(2).clone())
}

/// A function without an `arity` takes any number of arguments.
fn require_arity(function: &JsValue, count: f64) -> Attempt<()> {
    let function = function.as_callable().ok_or(Stop::Declined)?;
    let arity = objects::get(&function, &js_string!("arity").into());
    arity.is_none_or(|it| it.as_number() == Some(count)).then_some(()).ok_or(Stop::Declined)
}

/// Only with a built-in as the callback. Boa calls any other function faster from its own loop.
pub fn iterate(builtin: Builtin, args: Arguments, context: &mut Context) -> Attempt {
    let (array, callback) = (args.array(0)?, Callee::of(args.get(1))?);
    if !callback.has_shortcut() {
        return Err(Stop::Declined);
    }
    let (mut results, mut total) = (Vec::new(), args.get(2).clone());
    for item in (0..arrays::length(&array, context)?).map_while(|it| arrays::item(&array, it)) {
        match builtin {
            Builtin::Reduce => total = callback.call(&[total, item], context)?,
            Builtin::Map => results.push(callback.call(&[item], context)?),
            Builtin::ForEach => drop(callback.call(&[item], context)?),
            _ if is_false(&callback.call(std::slice::from_ref(&item), context)?) => {}
            _ => results.push(item),
        }
    }
    Ok(match builtin {
        Builtin::Reduce => total,
        Builtin::ForEach => false.into(),
        _ => arrays::new(results, context),
    })
}

pub fn sort(args: Arguments, context: &mut Context) -> Attempt {
    let items = arrays::all(&args.array(0)?, context)?;
    if args.get(1).is_undefined() {
        return Ok(arrays::new(sort_by_value(&items).ok_or(Stop::Declined)?, context));
    }
    let compare = Callee::of(args.get(1))?;
    require_arity(args.get(1), 2.0)?;
    let sorted =
        merge_sort(items, |a, b| comes_first(&compare.call(&[a.clone(), b.clone()], context)?));
    Ok(arrays::new(sorted?, context))
}

fn comes_first(order: &JsValue) -> Attempt<bool> {
    // It is too late to decline: the comparison has run.
    order.as_boolean().or_else(|| Some(order.as_number()? < 0.0)).ok_or_else(|| {
        let found = type_name(order).to_std_string_lossy();
        JsNativeError::typ().with_message(format!("sort: expected number, got {found}")).into()
    })
}

fn sort_by_value(items: &[JsValue]) -> Option<Vec<JsValue>> {
    if items.first().is_some_and(JsValue::is_string) {
        let texts: Vec<JsString> = items.iter().map(JsValue::as_string).collect::<Option<_>>()?;
        let mut order: Vec<_> = texts.iter().map(JsString::as_str).zip(items).collect();
        order.sort_by_key(|(text, _)| *text);
        return Some(order.into_iter().map(|(_, item)| item.clone()).collect());
    }
    let mut numbers: Vec<f64> = items.iter().map(JsValue::as_number).collect::<Option<_>>()?;
    numbers.sort_by(|a, b| number_order(*a, *b));
    Some(numbers.into_iter().map(number).collect())
}
