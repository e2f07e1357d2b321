//! Tasarım's operators and functions in Rust, on Boa's values. Each is a [`Shortcut`] for its helper in
//! `runtime/tasarim/`, where `values.js` says how values are held.

mod characters;
mod numbers;

use std::cmp::Ordering;

use boa_engine::object::builtins::JsArray;
use boa_engine::{Context, JsString, JsValue};

use super::arithmetic::show_double;
use super::syntax::Operator;
use crate::engine::boa::shortcuts::{Arguments, Attempt, Shortcut, Stop};
use crate::engine::boa::{arrays, strings, world};
use crate::values::math::as_index;
use crate::world::CallDepth;

pub fn shortcut(helper: &str) -> Option<Shortcut> {
    Some(match helper {
        "$add" => |args, context| operate(Operator::Add, args, context),
        "$subtract" => |args, context| operate(Operator::Subtract, args, context),
        "$multiply" => |args, context| operate(Operator::Multiply, args, context),
        "$divide" => |args, context| operate(Operator::Divide, args, context),
        "$modulo" => |args, context| operate(Operator::Modulo, args, context),
        "$power" => |args, context| operate(Operator::Power, args, context),
        "$shiftLeft" => |args, context| operate(Operator::ShiftLeft, args, context),
        "$shiftRight" => |args, context| operate(Operator::ShiftRight, args, context),
        "$negate" => |args, context| numbers::negate(args.get(0), context),
        "$less" => |args, _| compare(args, Ordering::is_lt),
        "$atMost" => |args, _| compare(args, Ordering::is_le),
        "$greater" => |args, _| compare(args, Ordering::is_gt),
        "$atLeast" => |args, _| compare(args, Ordering::is_ge),
        "$equal" => |args, context| Ok(are_equal(args.get(0), args.get(1), context)?.into()),
        "$index" => index,
        "$test" => |args, _| args.get(0).as_boolean().map(Into::into).ok_or(Stop::Declined),
        "$length" | "$lengthOf" => length,
        "$cons" | "$prepend" => cons,
        "$uncons" | "$headAndTail" => uncons,
        "$print" => print,
        "$input" => input,
        "$read" => |args, context| {
            let path = exactly(1, args)?.text(0)?.to_std_string_lossy();
            Ok(JsString::from(world(context).read_file(&path)?).into())
        },
        "$assert" => |args, _| {
            let holds = args.0.iter().all(|it| it.as_boolean() == Some(true));
            holds.then(JsValue::null).ok_or(Stop::Declined)
        },
        "$time" => |args, context| {
            exactly(0, args)?;
            Ok(numbers::integer((context.clock().now().nanos_since_epoch() * 1000).into()))
        },
        _ => return None,
    })
}

fn exactly(count: usize, args: Arguments) -> Attempt<Arguments> {
    (args.0.len() == count).then_some(args).ok_or(Stop::Declined)
}

fn operate(operator: Operator, args: Arguments, context: &mut Context) -> Attempt {
    if let Some(number) = numbers::operate(operator, args.get(0), args.get(1), context) {
        return Ok(number);
    }
    match (operator, args.text(0)) {
        (Operator::Add, Ok(text)) => Ok(strings::joined(&text, &args.text(1)?)?.into()),
        _ => on_lists(operator, &args.array(0)?, &args.array(1)?, context),
    }
}

fn on_lists(operator: Operator, a: &JsArray, b: &JsArray, context: &mut Context) -> Attempt {
    let (mut items, others) = (arrays::all(a, context)?, arrays::all(b, context)?);
    match operator {
        Operator::Add => items.extend(others),
        Operator::Multiply => {
            let pairs = items.iter().flat_map(|a| others.iter().map(|b| [a.clone(), b.clone()]));
            items = pairs.map(|pair| arrays::new(pair, context)).collect();
        }
        Operator::Subtract => {
            for unwanted in &others {
                for index in 0..items.len() {
                    if are_equal(&items[index], unwanted, context)? {
                        items.remove(index);
                        break;
                    }
                }
            }
        }
        _ => return Err(Stop::Declined),
    }
    Ok(arrays::new(items, context))
}

fn compare(args: Arguments, holds: fn(Ordering) -> bool) -> Attempt {
    Ok(numbers::order(args.get(0), args.get(1))?.is_some_and(holds).into())
}

fn are_equal(a: &JsValue, b: &JsValue, context: &mut Context) -> Attempt<bool> {
    if let Ok(order) = numbers::order(a, b) {
        return Ok(order == Some(Ordering::Equal));
    }
    let (Some(a), Some(b)) = (arrays::of(a), arrays::of(b)) else {
        // A function does not even equal itself.
        return Ok(!a.is_object() && a.strict_equals(b));
    };
    if arrays::length(&a, context)? != arrays::length(&b, context)? {
        return Ok(false);
    }
    CallDepth::check_stack()?;
    for (a, b) in (0..).map_while(|index| arrays::item(&a, index).zip(arrays::item(&b, index))) {
        if !are_equal(&a, &b, context)? {
            return Ok(false);
        }
    }
    Ok(true)
}

fn index(args: Arguments, _: &mut Context) -> Attempt {
    let index = as_index(args.number(1)?).ok_or(Stop::Declined)?;
    let item = match args.text(0) {
        Ok(text) => characters::at(&text, index).map(JsValue::from),
        Err(_) => arrays::item(&*args.array(0)?, index),
    };
    item.ok_or(Stop::Declined)
}

fn length(args: Arguments, context: &mut Context) -> Attempt {
    Ok(match exactly(1, args)?.text(0) {
        Ok(text) => characters::count(&text).into(),
        Err(_) => arrays::length(&args.array(0)?, context)?.into(),
    })
}

fn cons(args: Arguments, context: &mut Context) -> Attempt {
    let tail = arrays::all(&exactly(2, args)?.array(1)?, context)?;
    Ok(arrays::new([args.get(0).clone()].into_iter().chain(tail), context))
}

fn uncons(args: Arguments, context: &mut Context) -> Attempt {
    let mut items = arrays::all(&exactly(1, args)?.array(0)?, context)?.into_iter();
    let Some(head) = items.next() else { return Ok(JsValue::null()) };
    Ok(arrays::new([head, arrays::new(items, context)], context))
}

fn print(args: Arguments, context: &mut Context) -> Attempt {
    let mut line = String::new();
    show_all(args.0, ' ', &mut line, context)?;
    world(context).write(&(line + "\n"))?;
    Ok(JsValue::null())
}

fn show_all(
    values: &[JsValue],
    separator: char,
    line: &mut String,
    context: &mut Context,
) -> Attempt<()> {
    CallDepth::check_stack()?;
    for (index, value) in values.iter().enumerate() {
        line.extend((index > 0).then_some(separator));
        if let Some(list) = arrays::of(value) {
            line.push('[');
            show_all(&arrays::all(&list, context)?, ',', line, context)?;
            line.push(']');
        } else if value.is_callable() {
            line.push_str("<function>");
        } else if let Some(double) = numbers::unboxed(value) {
            line.push_str(&show_double(double));
        } else {
            line.push_str(&value.to_string(context)?.to_std_string_lossy());
        }
    }
    Ok(())
}

fn input(args: Arguments, context: &mut Context) -> Attempt {
    if !args.0.is_empty() {
        world(context).write(&exactly(1, args)?.text(0)?.to_std_string_lossy())?;
    }
    Ok(world(context).read_line()?.map_or(JsValue::null(), |line| JsString::from(line).into()))
}
