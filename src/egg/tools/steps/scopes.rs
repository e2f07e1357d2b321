//! The scopes of a recorded run, by number, and their values as a picture shows them.

use boa_gc::Gc;
use rustc_hash::FxHashMap;
use serde::Serialize;
use swc_atoms::Atom;

use crate::egg::interpreter::{Scope, Value};
use crate::egg::syntax::Node;
use crate::values::number_to_text;

pub const PREDEFINED: usize = 0;
pub const TOP_LEVEL: usize = 1;

const ITEMS_SHOWN: usize = 6;
const LEVELS_SHOWN: usize = 2;
const CHARACTERS_SHOWN: usize = 32;

#[derive(Default)]
pub struct Scopes {
    numbers: FxHashMap<*const Scope, usize>,
    /// So that no address is used twice.
    kept: Vec<Gc<Scope>>,
    pub boxes: Vec<ScopeBox>,
}

#[derive(Serialize)]
pub struct ScopeBox {
    pub title: String,
    pub parent: Option<usize>,
}

#[derive(Clone, Default, PartialEq, Serialize)]
pub struct Shown {
    pub text: String,
    /// The scopes that the functions in it have closed over.
    pub closures: Vec<usize>,
}

impl Scopes {
    pub fn number(&self, scope: &Scope) -> Option<usize> {
        self.numbers.get(&std::ptr::from_ref(scope)).copied()
    }

    /// Numbers a scope that is new. The first is the top level, which brings the predefined names.
    pub fn add(&mut self, scope: &Gc<Scope>, title: String) -> usize {
        let parent = scope.chain().nth(1).expect("only the predefined names have no parent");
        if self.boxes.is_empty() {
            self.numbers.insert(parent, PREDEFINED);
            self.boxes.push(ScopeBox { title: "predefined names".into(), parent: None });
        }
        let number = self.boxes.len();
        self.boxes.push(ScopeBox { title, parent: self.number(parent) });
        self.numbers.insert(&raw const **scope, number);
        self.kept.push(scope.clone());
        number
    }

    /// The number of the first scope that has `name`, how far out it is, and the value there.
    pub fn find(
        &self,
        scope: &Scope,
        name: &Atom,
        skipped: usize,
    ) -> Option<(usize, usize, Value)> {
        let mut chain = scope.chain().enumerate().skip(skipped);
        chain.find_map(|(distance, it)| Some((self.number(it)?, distance, it.own(name)?)))
    }

    pub fn show(&self, value: &Value) -> Shown {
        let mut closures = Vec::new();
        Shown { text: self.text(value, 0, &mut closures), closures }
    }

    fn text(&self, value: &Value, level: usize, closures: &mut Vec<usize>) -> String {
        let most = if level < LEVELS_SHOWN { ITEMS_SHOWN } else { 0 };
        let mut inner = |value: &Value| self.text(value, level + 1, closures);
        match value {
            Value::Undefined => "undefined".into(),
            Value::Boolean(boolean) => boolean.to_string(),
            Value::Number(number) => number_to_text(*number),
            Value::Text(units) => format!("\"{}\"", start_of(units)),
            Value::Builtin(builtin) => format!("built-in {}", builtin.row().name),
            Value::Array(items) => {
                let items = items.borrow();
                format!("[{}]", listed(items.iter().take(most).map(inner), items.len()))
            }
            Value::Object(object) => {
                let members = object.borrow().members();
                let shown = members
                    .iter()
                    .take(most)
                    .map(|(key, it)| format!("{}: {}", start_of(key), inner(it)));
                format!("{{{}}}", listed(shown, members.len()))
            }
            Value::Closure(closure) => {
                closures.extend(self.number(&closure.scope));
                let names = closure.code.args.split_last().map_or(&[][..], |it| it.1);
                let names = names.iter().filter_map(Node::as_word).take(ITEMS_SHOWN);
                format!("fun({}…)", names.flat_map(|it| [it.as_str(), ", "]).collect::<String>())
            }
        }
    }
}

/// `count` is how many there would be in all.
pub fn listed(shown: impl Iterator<Item = String>, count: usize) -> String {
    let mut parts: Vec<_> = shown.take(ITEMS_SHOWN).collect();
    match count - parts.len() {
        0 => {}
        _ if parts.is_empty() => parts.push("…".into()),
        left => parts.push(format!("… {left} more")),
    }
    parts.join(", ")
}

fn start_of(units: &[u16]) -> String {
    let start = String::from_utf16_lossy(&units[..units.len().min(CHARACTERS_SHOWN)]);
    start.replace('\n', "↵") + if units.len() > CHARACTERS_SHOWN { "…" } else { "" }
}
