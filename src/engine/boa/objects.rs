//! The members of Egg's objects on Boa, where adding a new name is slow and removing one takes as long
//! as the object is big.
//!
//! So an object that is used as a dictionary moves its names into a hash table. It stays the same
//! object, and `p.x` still works on it:
//!
//! ```text
//! the object, now with only index keys → its prototype, the Table → a Proxy that looks in that table
//! ```

use boa_engine::builtins::object::OrdinaryObject;
use boa_engine::object::builtins::JsProxy;
use boa_engine::property::{PropertyDescriptor, PropertyKey};
use boa_engine::{Context, JsArgs, JsData, JsObject, JsResult, JsString, JsValue, js_string};
use boa_gc::{Finalize, Trace};
use rustc_hash::FxHashMap;

#[derive(Default, Trace, Finalize, JsData)]
struct Table {
    /// Each value with its place in the order of arrival.
    members: FxHashMap<JsString, (usize, JsValue)>,
    arrivals: usize,
}

/// The one `Proxy` behind all tables.
#[derive(Trace, Finalize, JsData)]
struct Lookup(JsObject);

pub fn of(value: &JsValue) -> Option<JsObject> {
    value.as_object().filter(JsObject::is_ordinary)
}

/// Like `{}`, so that Boa's caches know its shape.
pub fn new(context: &Context) -> JsObject {
    let prototype = context.intrinsics().constructors().object().prototype();
    JsObject::new(context.root_shape(), prototype, OrdinaryObject).upcast()
}

pub(super) fn plain(value: JsValue) -> PropertyDescriptor {
    let builder = PropertyDescriptor::builder().value(value);
    builder.writable(true).enumerable(true).configurable(true).build()
}

fn table(object: &JsObject) -> Option<JsObject<Table>> {
    object.prototype()?.downcast().ok()
}

pub fn is_dictionary(object: &JsObject) -> bool {
    table(object).is_some()
}

/// Never finds what the object inherits.
pub fn get(object: &JsObject, key: &PropertyKey) -> Option<JsValue> {
    match (key, table(object)) {
        (PropertyKey::String(name), Some(table)) => {
            table.borrow().data().members.get(name).map(|(_, value)| value.clone())
        }
        _ => object.borrow().properties().get(key)?.value().cloned(),
    }
}

pub fn put(object: &JsObject, key: PropertyKey, value: JsValue) {
    match (key, table(object)) {
        (PropertyKey::String(name), Some(table)) => {
            let mut table = table.borrow_mut();
            let Table { members, arrivals } = table.data_mut();
            *arrivals += 1;
            members.entry(name).or_insert((*arrivals, JsValue::undefined())).1 = value;
        }
        (key, _) => drop(object.insert_property(key, plain(value))),
    }
}

/// Whether the key was there.
pub fn remove(object: &JsObject, key: PropertyKey, context: &mut Context) -> JsResult<bool> {
    /// With no more keys than this, Boa's own way is quicker than making a table.
    const FEW: usize = 8;
    if get(object, &key).is_none() {
        return Ok(false);
    }
    match &key {
        PropertyKey::String(name)
            if is_dictionary(object) || keys(object, context)?.len() > FEW =>
        {
            make_dictionary(object, context)?;
            let remove = |it: JsObject<Table>| it.borrow_mut().data_mut().members.remove(name);
            Ok(table(object).and_then(remove).is_some())
        }
        _ => object.delete_property_or_throw(key, context),
    }
}

/// In JavaScript's order.
pub fn keys(object: &JsObject, context: &mut Context) -> JsResult<Vec<PropertyKey>> {
    let mut keys = object.own_property_keys(context)?;
    keys.retain(|key| !matches!(key, PropertyKey::Symbol(_)));
    if let Some(table) = table(object) {
        let table = table.borrow();
        let members = table.data().members.iter();
        let mut names: Vec<_> = members.map(|(name, (arrival, _))| (*arrival, name)).collect();
        names.sort_unstable_by_key(|(arrival, _)| *arrival);
        keys.extend(names.into_iter().map(|(_, name)| PropertyKey::String(name.clone())));
    }
    Ok(keys)
}

pub fn make_dictionary(object: &JsObject, context: &mut Context) -> JsResult<()> {
    let (None, Ok(same)) = (table(object), object.clone().downcast::<OrdinaryObject>()) else {
        return Ok(());
    };
    let table = JsObject::from_proto_and_data(lookup(context)?, Table::default());
    // To delete the keys one by one is what is slow. So it trades its contents with an empty object.
    let other = JsObject::new_unique(table, OrdinaryObject);
    std::mem::swap(&mut *same.borrow_mut(), &mut *other.borrow_mut());
    let old = other.upcast();
    for key in keys(&old, context)? {
        let value = get(&old, &key).unwrap_or_default();
        put(object, key, value);
    }
    Ok(())
}

fn lookup(context: &mut Context) -> JsResult<JsObject> {
    if let Some(lookup) = context.get_data::<Lookup>() {
        return Ok(lookup.0.clone());
    }
    let builder = JsProxy::builder(JsObject::with_null_proto()).get(on_read).set(on_write);
    let proxy = JsObject::from(builder.build(context)?);
    context.insert_data(Lookup(proxy.clone()));
    Ok(proxy)
}

/// It is given the proxy's target, the key, and the object that was read.
fn on_read(_: &JsValue, args: &[JsValue], context: &mut Context) -> JsResult<JsValue> {
    let key = args.get_or_undefined(1).to_property_key(context)?;
    if let PropertyKey::Symbol(_) = key {
        // JavaScript asks for `Symbol.toPrimitive` to make text, which must be "[object Object]".
        let prototype = context.intrinsics().constructors().object().prototype();
        return prototype.get(js_string!("toString"), context);
    }
    Ok(get(&args.get_or_undefined(2).to_object(context)?, &key).unwrap_or_default())
}

/// It is given the target, the key, the value and the object.
fn on_write(_: &JsValue, args: &[JsValue], context: &mut Context) -> JsResult<JsValue> {
    let key = args.get_or_undefined(1).to_property_key(context)?;
    put(&args.get_or_undefined(3).to_object(context)?, key, args.get_or_undefined(2).clone());
    Ok(true.into())
}
