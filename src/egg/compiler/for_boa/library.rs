//! Egg's built-ins in Rust, on Boa's values. Each is a [`Shortcut`] for its helper in `runtime/egg/`.

mod lists;
mod members;
mod operators;

use std::cmp::Ordering::{self, Greater, Less};

use boa_engine::{Context, JsNativeError, JsString, JsValue, js_string};

use crate::egg::builtins::{Builtin, TABLE};
use crate::engine::boa::shortcuts::{Arguments, Attempt, Shortcut, Stop, number};
use crate::engine::boa::{arrays, log_line, objects, strings, to_number, world};
use crate::values::{self, math};

pub fn shortcut(helper: &str) -> Option<Shortcut> {
    match helper {
        "$log" => of_builtin(Builtin::Print),
        "$expect" => Some(expect),
        "$callback" => Some(lists::callback),
        "$recover" => Some(message_of),
        _ => of_builtin(TABLE.iter().find(|row| row.helper == helper)?.builtin),
    }
}

fn of_builtin(builtin: Builtin) -> Option<Shortcut> {
    use Builtin as B;
    use operators::{arithmetic, comparison, is_equal};
    Some(match builtin {
        B::Add => operators::add,
        B::Subtract => |args, context| arithmetic(args, context, |a, b| a - b),
        B::Multiply => |args, context| arithmetic(args, context, |a, b| a * b),
        B::Divide => |args, context| arithmetic(args, context, |a, b| a / b),
        B::Remainder => |args, context| arithmetic(args, context, |a, b| a % b),
        B::Equal => |args, context| Ok(is_equal(args, context)?.into()),
        B::NotEqual => |args, context| Ok((!is_equal(args, context)?).into()),
        B::Same => |args, _| Ok(args.get(0).strict_equals(args.get(1)).into()),
        B::NotSame => |args, _| Ok((!args.get(0).strict_equals(args.get(1))).into()),
        B::Less => |args, context| comparison(args, context, Ordering::is_lt),
        B::Greater => |args, context| comparison(args, context, Ordering::is_gt),
        B::AtMost => |args, context| comparison(args, context, Ordering::is_le),
        B::AtLeast => |args, context| comparison(args, context, Ordering::is_ge),
        B::Not => |args, _| Ok(is_false(args.get(0)).into()),
        B::TypeOf => |args, _| Ok(type_name(args.get(0)).into()),

        B::Floor => |args, _| Ok(number(args.number(0)?.floor())),
        B::Abs => |args, _| Ok(number(args.number(0)?.abs())),
        B::Sqrt => |args, _| Ok(number(args.number(0)?.sqrt())),
        B::Round => |args, _| Ok(number(math::round(args.number(0)?))),
        B::Pow => |args, _| Ok(number(math::power(args.number(0)?, args.number(1)?))),
        B::Min => |args, _| extreme(args, Less),
        B::Max => |args, _| extreme(args, Greater),

        B::Number => |args, context| Ok(number(to_number(&args.text(0)?.into(), context)?)),
        B::String => operators::string,
        B::CharCode => char_code,
        B::FromCharCode => {
            |args, _| Ok(strings::from_units(&[math::as_unit(args.number(0)?)]).into())
        }
        B::Split => |args, context| {
            let pieces = strings::split(&args.text(0)?, &args.text(1)?);
            Ok(arrays::new(pieces.into_iter().map(Into::into), context))
        },
        B::Join => |args, context| {
            let text = values::join(context, &args.array(0)?.into(), &args.text(1)?.to_vec())?;
            Ok(strings::from_units(&text.units).into())
        },

        B::Array => |args, context| Ok(arrays::new(args.0.iter().cloned(), context)),
        B::Length => lists::length,
        B::Element => lists::element,
        B::SetElement => lists::set_element,
        B::Push => lists::push,
        B::Pop => |args, context| Ok(args.array(0)?.pop(context)?),
        B::Slice => lists::slice,
        B::Concat => lists::concat,
        B::IndexOf => lists::index_of,
        B::Range => lists::range,
        B::Map => |args, context| lists::iterate(B::Map, args, context),
        B::Filter => |args, context| lists::iterate(B::Filter, args, context),
        B::Reduce => |args, context| lists::iterate(B::Reduce, args, context),
        B::ForEach => |args, context| lists::iterate(B::ForEach, args, context),
        B::Sort => lists::sort,

        B::Object => members::object,
        B::Get => members::get,
        B::Put => members::put,
        B::Has => members::has,
        B::Remove => members::remove,
        B::Keys => members::keys,

        B::Print => |args, context| {
            log_line(args.get(0), context)?;
            Ok(args.get(0).clone())
        },
        B::ReadLine => |_, context| {
            Ok(world(context).read_line()?.map_or(false.into(), |it| JsString::from(it).into()))
        },
        B::Args => |_, context| {
            let texts = world(context).args.iter().map(|it| JsString::from(&**it).into());
            Ok(arrays::new(texts.collect::<Vec<_>>(), context))
        },
        B::Error => |args, _| {
            let message = args.text(0)?.to_std_string().map_err(|_| Stop::Declined)?;
            Err(JsNativeError::error().with_message(message).into())
        },
        // Boa has no classes to give it, so it only ever fails.
        B::New => return None,
    })
}

fn is_false(value: &JsValue) -> bool {
    value.as_boolean() == Some(false)
}

fn type_name(value: &JsValue) -> JsString {
    if arrays::of(value).is_some() { js_string!("array") } else { value.js_type_of() }
}

fn expect(args: Arguments, _: &mut Context) -> Attempt {
    let value = args.get(2);
    (type_name(value) == args.text(1)?).then(|| value.clone()).ok_or(Stop::Declined)
}

/// A `RangeError` may be a limit, which `try` must not catch.
fn message_of(args: Arguments, context: &mut Context) -> Attempt {
    let error = args.get(0).as_object().ok_or(Stop::Declined)?;
    let errors = context.intrinsics().constructors();
    if error.prototype().is_none_or(|it| it == errors.range_error().prototype()) {
        return Err(Stop::Declined);
    }
    let message = objects::get(&error, &js_string!("message").into());
    message.filter(JsValue::is_string).ok_or(Stop::Declined)
}

fn extreme(args: Arguments, side: Ordering) -> Attempt {
    let mut best = args.number(0)?;
    for index in 1..args.0.len() {
        best = math::extreme(side, best, args.number(index)?);
    }
    Ok(number(best))
}

fn char_code(args: Arguments, _: &mut Context) -> Attempt {
    let (text, position) = (args.text(0)?, math::as_position(args.number(1)?));
    Ok(position.and_then(|at| text.code_unit_at(at)).map_or(JsValue::nan(), JsValue::from))
}
