//! The arrays and objects of a recorded run, by number.
//!
//! Each is copied once, when the run first shows it. After that only its changes are recorded.

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::scopes::Scopes;
use super::text::{start_of, text};
use crate::egg::interpreter::Value;
use crate::values::math::as_index;
use crate::values::{Units, number_to_text};

/// How many items of one array are copied, at first and once a third of the room is used.
const ITEMS_COPIED: [usize; 2] = [1000, 12];
/// The items and changes that one recording has room for.
const MAX_RECORDED: usize = 150_000;
/// All that is numbered stays in memory, with the items that are not copied too.
const MAX_KEPT: usize = 6 << 20;
const KEY_LENGTH: usize = 200;

/// A value as the picture shows it.
#[derive(Clone, Serialize)]
#[serde(untagged)]
pub enum Shown {
    Text(String),
    /// A function, with the scope that it has closed over.
    Function {
        text: String,
        scope: usize,
    },
    Container {
        container: usize,
    },
}

#[derive(Serialize)]
pub struct Container {
    /// The length of an array. An object has none.
    length: Option<usize>,
    members: Vec<(String, Shown)>,
}

#[derive(Serialize)]
pub struct Store {
    container: usize,
    key: String,
    /// The member's new value, or `None` if the member is gone.
    value: Option<Shown>,
    length: Option<usize>,
}

enum Key {
    Index(usize),
    Name(Units),
}

#[derive(Default)]
pub struct Heap {
    numbers: FxHashMap<usize, usize>,
    /// The values that have numbers, kept alive so that no address is used twice. Those past the end of
    /// `containers` are yet to be copied.
    kept: Vec<Value>,
    pub containers: Vec<Container>,
    /// The members that a built-in may be changing, with their holders and their old values.
    watched: Vec<(Value, Key, Option<Value>)>,
    stores: Vec<Store>,
    recorded: usize,
    items_kept: usize,
}

impl Heap {
    pub fn is_full(&self) -> bool {
        self.recorded > MAX_RECORDED || self.items_kept > MAX_KEPT
    }

    pub fn show(&mut self, value: &Value, scopes: &Scopes) -> Shown {
        let shown = self.refer_to(value, scopes);
        while let Some(next) = self.kept.get(self.containers.len()).filter(|_| !self.is_full()) {
            let container = self.copy(&next.clone(), scopes);
            self.recorded += 1 + container.members.len();
            self.containers.push(container);
        }
        shown
    }

    /// Notes the members that a built-in may store, before it runs. It can change its first argument
    /// only at the end, or at the key that is its second.
    pub fn watch(&mut self, args: &[Value], scopes: &Scopes) {
        let keys = match args {
            [Value::Array(items), rest @ ..] => {
                let length = items.borrow().len();
                let given = match rest {
                    [Value::Number(index), ..] => {
                        as_index(*index).filter(|it| it.saturating_add(1) < length)
                    }
                    _ => None,
                };
                [given, length.checked_sub(1), Some(length)]
                    .into_iter()
                    .flatten()
                    .map(Key::Index)
                    .collect()
            }
            [Value::Object(_), Value::Text(key), ..] => vec![Key::Name(key.to_vec())],
            [Value::Object(_), Value::Number(key), ..] => {
                vec![Key::Name(number_to_text(*key).encode_utf16().collect())]
            }
            _ => return,
        };
        self.show(&args[0], scopes);
        for key in keys {
            let old = member(&args[0], &key);
            self.watched.push((args[0].clone(), key, old));
        }
    }

    /// Records a store for each watched member that has changed, after the built-in has run.
    pub fn note_changes(&mut self, scopes: &Scopes) {
        for (holder, key, old) in std::mem::take(&mut self.watched) {
            let new = member(&holder, &key);
            let is_same = match (&old, &new) {
                (Some(Value::Number(a)), Some(Value::Number(b))) => a.to_bits() == b.to_bits(),
                (Some(a), Some(b)) => a.is(b),
                _ => old.is_none() && new.is_none(),
            };
            if !is_same && let Some(container) = self.number(&holder) {
                let value = new.map(|it| self.show(&it, scopes));
                self.stores.push(Store {
                    container,
                    key: key.text(),
                    value,
                    length: length(&holder),
                });
                self.recorded += 1;
            }
        }
    }

    /// The stores since this was last asked.
    pub fn take_stores(&mut self) -> Vec<Store> {
        std::mem::take(&mut self.stores)
    }

    fn refer_to(&mut self, value: &Value, scopes: &Scopes) -> Shown {
        match value {
            _ if let Some(container) = self.number(value) => Shown::Container { container },
            Value::Closure(closure) if let Some(scope) = scopes.number(&closure.scope) => {
                Shown::Function { text: text(value), scope }
            }
            _ => Shown::Text(text(value)),
        }
    }

    fn number(&mut self, value: &Value) -> Option<usize> {
        let address = match value {
            Value::Array(items) => std::ptr::from_ref(&**items).addr(),
            Value::Object(object) => std::ptr::from_ref(&**object).addr(),
            _ => return None,
        };
        Some(*self.numbers.entry(address).or_insert_with(|| {
            self.items_kept += length(value).unwrap_or(0);
            self.kept.push(value.clone());
            self.kept.len() - 1
        }))
    }

    fn copy(&mut self, value: &Value, scopes: &Scopes) -> Container {
        let members: Vec<_> = match value {
            Value::Array(items) => {
                let most = ITEMS_COPIED[usize::from(self.recorded > MAX_RECORDED / 3)];
                (0..most).map(Key::Index).zip(items.borrow().iter().cloned()).collect()
            }
            Value::Object(object) => object
                .borrow()
                .members()
                .into_iter()
                .map(|(key, it)| (Key::Name(key), it))
                .collect(),
            _ => Vec::new(),
        };
        let members = members.iter().map(|(key, it)| (key.text(), self.refer_to(it, scopes)));
        Container { length: length(value), members: members.collect() }
    }
}

impl Key {
    fn text(&self) -> String {
        match self {
            Self::Index(index) => index.to_string(),
            Self::Name(units) => start_of(units, KEY_LENGTH),
        }
    }
}

fn member(holder: &Value, key: &Key) -> Option<Value> {
    match (holder, key) {
        (Value::Array(items), Key::Index(index)) => items.borrow().get(*index).cloned(),
        (Value::Object(object), Key::Name(name)) => object.borrow().find(name),
        _ => None,
    }
}

fn length(value: &Value) -> Option<usize> {
    if let Value::Array(items) = value { Some(items.borrow().len()) } else { None }
}
