//! Boa's arrays, reached by their storage. Its own methods treat each item as a property, at ten
//! times the cost.

use std::ops::Range;

use boa_engine::object::IndexPropertyValues::{DenseElement, DenseF64, DenseI32};
use boa_engine::object::builtins::JsArray;
use boa_engine::property::PropertyDescriptor;
use boa_engine::{Context, JsObject, JsResult, JsString, JsValue, JsVariant, js_string};

use super::objects::plain;
use super::shortcuts::number;

pub fn of(value: &JsValue) -> Option<JsArray> {
    JsArray::from_object(value.as_object().filter(JsObject::is_array)?).ok()
}

pub fn new(items: impl IntoIterator<Item = JsValue>, context: &mut Context) -> JsValue {
    JsArray::from_iter(items, context).into()
}

pub fn length(array: &JsArray, context: &mut Context) -> JsResult<usize> {
    array.length(context).map(|length| length as usize)
}

pub fn item(array: &JsObject, index: usize) -> Option<JsValue> {
    let array = array.borrow();
    match array.properties().index_property_values() {
        DenseElement(all) => all.as_slice().get(index).cloned(),
        DenseI32(all) => all.as_slice().get(index).map(|&it| it.into()),
        _ => array.properties().get(&u32::try_from(index).ok()?.into())?.value().cloned(),
    }
}

pub fn all(array: &JsArray, context: &mut Context) -> JsResult<Vec<JsValue>> {
    part(array, 0..length(array, context)?, context)
}

/// `range` must be within the array.
pub fn part(array: &JsArray, range: Range<usize>, context: &mut Context) -> JsResult<Vec<JsValue>> {
    let length = length(array, context)?;
    Ok(match array.borrow().properties().index_property_values() {
        DenseElement(all) if all.len() == length => all.as_slice()[range].to_vec(),
        DenseI32(all) if all.len() == length => {
            all.as_slice()[range].iter().map(|&it| it.into()).collect()
        }
        DenseF64(all) if all.len() == length => {
            all.as_slice()[range].iter().map(|&it| number(it)).collect()
        }
        _ => range.map(|index| item(array, index).unwrap_or_default()).collect(),
    })
}

pub fn joined(first: &JsArray, second: &JsArray, context: &mut Context) -> JsResult<JsValue> {
    let (first, second) = (all(first, context)?, all(second, context)?);
    Ok(new(first.into_iter().chain(second), context))
}

/// For an array without holes. Boa's own `===` takes several times as long, as it copies both sides twice.
pub fn position(array: &JsArray, wanted: &JsValue) -> Option<usize> {
    let array = array.borrow();
    match (array.properties().index_property_values(), wanted.variant()) {
        (DenseI32(mut all), _) if let Some(number) = wanted.as_number() => {
            all.position(|&it| f64::from(it) == number)
        }
        (DenseF64(mut all), _) if let Some(number) = wanted.as_number() => {
            all.position(|&it| it == number)
        }
        (DenseElement(mut all), _) if let Some(number) = wanted.as_number() => {
            all.position(|it| it.as_number() == Some(number))
        }
        (DenseElement(mut all), JsVariant::String(text)) => {
            let text = text.as_str();
            let is_same = |it: JsString| it.len() == text.len() && it.as_str() == text;
            all.position(|it| it.as_string().is_some_and(is_same))
        }
        (DenseElement(mut all), JsVariant::Object(object)) => {
            all.position(|it| it.as_object().is_some_and(|it| it == object))
        }
        (DenseElement(mut all), _) => all.position(|it| it.strict_equals(wanted)),
        (mut all, _) => all.position(|it| it.value().is_some_and(|it| it.strict_equals(wanted))),
    }
}

/// Gives the new length.
pub fn push(array: &JsArray, items: &[JsValue], context: &mut Context) -> JsResult<JsValue> {
    let length = length(array, context)?;
    (length..).zip(items).for_each(|(index, item)| store(array, index, item.clone()));
    Ok((length + items.len()).into())
}

/// Replaces an item, or adds one if `index` is the length.
pub fn store(array: &JsArray, index: usize, value: JsValue) {
    let was_there = array.insert_property(index, plain(value));
    if !was_there {
        let length = PropertyDescriptor::builder().value(index + 1).writable(true);
        array.insert_property(js_string!("length"), length.enumerable(false).configurable(false));
    }
}
