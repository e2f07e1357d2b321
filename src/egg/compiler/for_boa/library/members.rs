//! The built-ins for objects.

use boa_engine::property::PropertyKey;
use boa_engine::{Context, JsObject, JsString, JsValue};

use super::lists;
use crate::engine::boa::shortcuts::{Arguments, Attempt, Stop};
use crate::engine::boa::{arrays, objects};
use crate::values::CONVERSION_KEYS;

fn holder(args: Arguments) -> Attempt<JsObject> {
    objects::of(args.get(0)).ok_or(Stop::Declined)
}

fn key(value: &JsValue, context: &mut Context) -> Attempt<PropertyKey> {
    if value.is_string() || value.is_number() {
        Ok(value.to_property_key(context)?)
    } else {
        Err(Stop::Declined)
    }
}

/// Only the helper can keep JavaScript from calling such a member.
fn names_conversion(key: &PropertyKey) -> bool {
    matches!(key, PropertyKey::String(it) if CONVERSION_KEYS.iter().any(|key| it == key))
}

pub fn object(args: Arguments, context: &mut Context) -> Attempt {
    let made = objects::new(context);
    for pair in args.0.chunks(2) {
        let [name, value] = pair else { return Err(Stop::Declined) };
        add(&made, key(name, context)?, value, context)?;
    }
    Ok(made.into())
}

pub fn get(args: Arguments, context: &mut Context) -> Attempt {
    let key = key(args.get(1), context)?;
    match holder(args) {
        Ok(object) => Ok(objects::get(&object, &key).unwrap_or_default()),
        Err(_) if args.get(0).is_boolean() || args.get(0).is_number() => Ok(JsValue::undefined()),
        Err(_) => lists::element(args, context),
    }
}

/// A fourth argument says that the key is written in the program, so that the object may stay a record.
pub fn put(args: Arguments, context: &mut Context) -> Attempt {
    let (object, key, value) = (holder(args)?, key(args.get(1), context)?, args.get(2));
    let is_written = args.0.len() > 3;
    if objects::is_dictionary(&object)
        || objects::get(&object, &key).is_some()
        || is_written && !names_conversion(&key)
    {
        objects::put(&object, key, value.clone());
    } else if is_written {
        return Err(Stop::Declined);
    } else {
        add(&object, key, value, context)?;
    }
    Ok(value.clone())
}

/// An object that gets a computed name is likely to get many.
fn add(object: &JsObject, key: PropertyKey, value: &JsValue, context: &mut Context) -> Attempt<()> {
    if let PropertyKey::String(_) = key {
        objects::make_dictionary(object, context)?;
    }
    objects::put(object, key, value.clone());
    Ok(())
}

pub fn has(args: Arguments, context: &mut Context) -> Attempt {
    Ok(objects::get(&holder(args)?, &key(args.get(1), context)?).is_some().into())
}

pub fn remove(args: Arguments, context: &mut Context) -> Attempt {
    Ok(objects::remove(&holder(args)?, key(args.get(1), context)?, context)?.into())
}

pub fn keys(args: Arguments, context: &mut Context) -> Attempt {
    let names = objects::keys(&holder(args)?, context)?.into_iter().map(|key| match key {
        PropertyKey::Index(index) => JsString::from(index.get()).into(),
        name => JsValue::from(name),
    });
    Ok(arrays::new(names, context))
}
