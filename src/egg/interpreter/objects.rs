//! Objects, for the interpreter.

use boa_gc::{Finalize, Gc, GcRefCell, Trace};
use rustc_hash::FxHashMap;

use super::arguments::Arguments;
use super::value::Value;
use super::{Evaluation, Interpreter, Unwind, fail};
use crate::egg::builtins::Builtin;
use crate::values::{Units, note_allocation, number_to_text};
use crate::world::Thrown;

#[derive(Default, Trace, Finalize)]
pub struct Object {
    /// Each value with its place in the order of arrival.
    members: FxHashMap<Units, (usize, Value)>,
    arrivals: usize,
    /// The failure that it describes, which `error` throws again.
    #[unsafe_ignore_trace]
    pub failure: Option<Box<Thrown>>,
}

impl Object {
    pub fn get(&self, key: &[u16]) -> Value {
        self.find(key).unwrap_or(Value::Undefined)
    }

    pub fn find(&self, key: &[u16]) -> Option<Value> {
        self.members.get(key).map(|(_, value)| value.clone())
    }

    fn put(&mut self, key: Units, value: Value) {
        self.arrivals += 1;
        note_allocation(size_of_val(&*key));
        self.members.entry(key).or_insert((self.arrivals, Value::Undefined)).1 = value;
    }

    /// In JavaScript's order: first the keys that could index an array, then the rest as they came.
    pub fn members(&self) -> Vec<(Units, Value)> {
        let mut members: Vec<_> = self.members.iter().collect();
        members.sort_by_cached_key(|(key, (arrival, _))| {
            let key = String::from_utf16_lossy(key);
            (
                key.parse().ok().filter(|index: &u32| index.to_string() == key).unwrap_or(u32::MAX),
                *arrival,
            )
        });
        members.into_iter().map(|(key, (_, value))| (key.clone(), value.clone())).collect()
    }
}

impl Interpreter<'_, '_> {
    pub(super) fn object_builtin(&mut self, builtin: Builtin, args: &Arguments) -> Evaluation {
        if builtin == Builtin::Object {
            return new_object(args);
        }
        let key = if builtin == Builtin::Keys { Units::new() } else { key(args, 1)? };
        Ok(match (builtin, args.get(0)) {
            (Builtin::Get, Value::Object(object)) => object.borrow().get(&key),
            (Builtin::Get, other) => self.element(other, args.get(1))?,
            (Builtin::Put, Value::Undefined) => {
                let key = String::from_utf16_lossy(&key);
                return fail(
                    "TypeError",
                    format!("Cannot set properties of undefined (setting '{key}')"),
                );
            }
            (Builtin::Put, Value::Object(object)) => {
                object.borrow_mut().put(key, args.get(2).clone());
                args.get(2).clone()
            }
            (Builtin::Has, Value::Object(object)) => {
                Value::Boolean(object.borrow().members.contains_key(&key))
            }
            (Builtin::Remove, Value::Object(object)) => {
                Value::Boolean(object.borrow_mut().members.remove(&key).is_some())
            }
            (_, Value::Object(object)) => {
                let members = object.borrow().members();
                Value::array(members.iter().map(|(key, _)| Value::units(key)).collect())
            }
            _ => return args.mismatch(0, "object"),
        })
    }
}

pub(super) fn of_failure(thrown: Box<Thrown>) -> Value {
    let mut object = Object::default();
    for (key, text) in [("name", &thrown.class), ("message", &thrown.message)] {
        object.put(key.encode_utf16().collect(), Value::text(text));
    }
    object.failure = Some(thrown);
    Value::Object(Gc::new(GcRefCell::new(object)))
}

fn new_object(args: &Arguments) -> Evaluation {
    if args.values.len() % 2 == 1 {
        return fail("TypeError", "object: the last key has no value");
    }
    let mut object = Object::default();
    for index in (0..args.values.len()).step_by(2) {
        object.put(key(args, index)?, args.get(index + 1).clone());
    }
    Ok(Value::Object(Gc::new(GcRefCell::new(object))))
}

fn key(args: &Arguments, index: usize) -> Result<Units, Unwind> {
    match args.get(index) {
        Value::Text(units) => Ok(units.to_vec()),
        Value::Number(number) => Ok(number_key(*number)),
        _ => args.mismatch(index, "string or number"),
    }
}

pub(super) fn number_key(number: f64) -> Units {
    number_to_text(number).encode_utf16().collect()
}
