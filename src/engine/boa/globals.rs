//! What Boa lacks, or does differently from Node.

use std::io::Write;
use std::rc::Rc;

use boa_engine::error::PanicError;
use boa_engine::object::ObjectInitializer;
use boa_engine::object::builtins::JsArray;
use boa_engine::property::{Attribute, PropertyKey};
use boa_engine::value::PreferredType;
use boa_engine::{
    Context, JsArgs, JsData, JsError, JsNativeError, JsResult, JsString, JsValue, NativeFunction,
    Source,
};
use boa_gc::{Finalize, Trace};

use super::shortcuts::Callee;
use super::{arrays, methods, objects, shortcuts};
use crate::values::{self, Heap, Shape, Units};
use crate::world::streams::Stderr;
use crate::world::{Thrown, World};

#[derive(Trace, Finalize, JsData)]
struct WorldData(#[unsafe_ignore_trace] Rc<World<'static>>);

type Native = fn(&JsValue, &[JsValue], &mut Context) -> JsResult<JsValue>;

pub(super) fn install(context: &mut Context, world: &Rc<World<'static>>) -> JsResult<()> {
    context.insert_data(WorldData(world.clone()));
    add_global(context, "console", &[("log", log), ("error", log_error)])?;
    let services: [(&str, Native); 8] = [
        ("shortcut", shortcuts::stand_in),
        ("contain", contain),
        ("args", args),
        ("write", write),
        ("readLine", read_line),
        ("readFile", read_file),
        ("noteChance", note_chance),
        ("toNumber", |_, args, context| {
            to_number(args.get_or_undefined(0), context).map(shortcuts::number)
        }),
    ];
    add_global(context, "eggcHost", &services)?;

    methods::replace(context)
}

fn add_global(context: &mut Context, name: &str, functions: &[(&str, Native)]) -> JsResult<()> {
    let mut object = ObjectInitializer::new(context);
    for &(name, function) in functions {
        object.function(NativeFunction::from_fn_ptr(function), JsString::from(name), 1);
    }
    let object = object.build();
    context.register_global_property(JsString::from(name), object, Attribute::all())
}

pub fn world(context: &Context) -> &World<'static> {
    &context.get_data::<WorldData>().expect("`install` has stored the world").0
}

/// The same function, but an error leaves nothing of it on Boa's stack. Boa does clear that for an
/// error which comes straight from the function that Rust has called, so one catches and throws again.
fn contain(_: &JsValue, args: &[JsValue], context: &mut Context) -> JsResult<JsValue> {
    #[derive(Trace, Finalize, JsData)]
    struct Rethrower(JsValue);

    if !context.has_data::<Rethrower>() {
        let code = "(f, ...args) => { try { return f(...args); } catch (error) { throw error; } }";
        let function = context.eval(Source::from_bytes(code))?;
        context.insert_data(Rethrower(function));
    }
    let call = |_: &JsValue, args: &[JsValue], function: &JsValue, context: &mut Context| {
        let rethrower = context.get_data::<Rethrower>().and_then(|it| Callee::of(&it.0).ok());
        let args = [std::slice::from_ref(function), args].concat();
        rethrower.expect("it has just been made").call(&args, context)
    };
    let native =
        NativeFunction::from_copy_closure_with_captures(call, args.get_or_undefined(0).clone());
    Ok(native.to_js_function(context.realm()).into())
}

fn log(_: &JsValue, args: &[JsValue], context: &mut Context) -> JsResult<JsValue> {
    log_line(args.get_or_undefined(0), context).map(|()| JsValue::undefined())
}

pub fn log_line(value: &JsValue, context: &mut Context) -> JsResult<()> {
    let line = values::log_text(context, value) + "\n";
    Ok(world(context).write(&line)?)
}

fn log_error(_: &JsValue, args: &[JsValue], context: &mut Context) -> JsResult<JsValue> {
    let _ = writeln!(Stderr, "{}", first_as_text(args, context)?);
    Ok(JsValue::undefined())
}

fn write(_: &JsValue, args: &[JsValue], context: &mut Context) -> JsResult<JsValue> {
    let text = first_as_text(args, context)?;
    world(context).write(&text)?;
    Ok(JsValue::undefined())
}

#[expect(clippy::unnecessary_wraps, reason = "Boa fixes the signature")]
fn args(_: &JsValue, _: &[JsValue], context: &mut Context) -> JsResult<JsValue> {
    let args = world(context).args.clone();
    Ok(JsArray::from_iter(args.into_iter().map(|it| JsString::from(it).into()), context).into())
}

fn read_line(_: &JsValue, _: &[JsValue], context: &mut Context) -> JsResult<JsValue> {
    Ok(world(context).read_line()?.map_or(JsValue::null(), |line| JsString::from(line).into()))
}

fn read_file(_: &JsValue, args: &[JsValue], context: &mut Context) -> JsResult<JsValue> {
    let path = first_as_text(args, context)?;
    Ok(JsString::from(world(context).read_file(&path)?).into())
}

#[expect(clippy::unnecessary_wraps, reason = "Boa fixes the signature")]
fn note_chance(_: &JsValue, _: &[JsValue], context: &mut Context) -> JsResult<JsValue> {
    world(context).remarks.borrow_mut().met_unspecified = true;
    Ok(JsValue::undefined())
}

/// Boa's own reads `"-inf"` and `"0x+1"` as numbers, and rounds a long `0x` at every digit.
pub fn to_number(value: &JsValue, context: &mut Context) -> JsResult<f64> {
    if let Some(number) = value.as_number() {
        return Ok(number);
    }
    let primitive = value.to_primitive(context, PreferredType::Number)?;
    match primitive.as_string() {
        Some(text) => Ok(values::text_to_number(&text.to_std_string_lossy())),
        None => primitive.to_number(context),
    }
}

fn first_as_text(args: &[JsValue], context: &mut Context) -> JsResult<String> {
    Ok(args.get_or_undefined(0).to_string(context)?.to_std_string_lossy())
}

impl From<Thrown> for JsError {
    fn from(thrown: Thrown) -> Self {
        match &*thrown.class {
            // No script can catch this kind.
            "InternalError" => PanicError::new(thrown.message).into(),
            "RangeError" => JsNativeError::range().with_message(thrown.message).into(),
            _ => JsNativeError::error().with_message(thrown.message).into(),
        }
    }
}

impl Heap for Context {
    type Value = JsValue;

    fn shape(&mut self, value: &JsValue) -> Shape {
        if let Some(number) = value.as_number() {
            Shape::Number(number)
        } else if let Some(text) = value.as_string() {
            Shape::Text(text.to_vec())
        } else if let Some(boolean) = value.as_boolean() {
            Shape::Boolean(boolean)
        } else if value.is_callable() {
            Shape::Function
        } else if let Some(object) = value.as_object() {
            let identity = std::ptr::from_ref(object.as_ref()).addr();
            match arrays::of(value).and_then(|array| arrays::length(&array, self).ok()) {
                Some(length) => Shape::Array { identity, length },
                None => Shape::Object { identity },
            }
        } else {
            Shape::Undefined
        }
    }

    fn item(&mut self, array: &JsValue, index: usize) -> JsValue {
        array.as_object().and_then(|array| arrays::item(&array, index)).unwrap_or_default()
    }

    fn members(&mut self, object: &JsValue) -> Vec<(Units, JsValue)> {
        let Some(object) = object.as_object() else { return Vec::new() };
        let keys = objects::keys(&object, self).unwrap_or_default();
        let member = |key: PropertyKey| {
            let name = JsValue::from(&key).to_string(self).ok()?.to_vec();
            Some((name, objects::get(&object, &key)?))
        };
        keys.into_iter().filter_map(member).collect()
    }
}
