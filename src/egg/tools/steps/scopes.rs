//! The scopes of a recorded run, by number.

use boa_gc::Gc;
use rustc_hash::FxHashMap;
use serde::Serialize;
use swc_atoms::Atom;

use crate::egg::interpreter::{Scope, Value};

pub const PREDEFINED: usize = 0;
pub const TOP_LEVEL: usize = 1;

#[derive(Default)]
pub struct Scopes {
    numbers: FxHashMap<*const Scope, usize>,
    /// The scopes that have numbers, kept alive so that no address is used twice.
    kept: Vec<Gc<Scope>>,
    pub boxes: Vec<ScopeBox>,
}

#[derive(Serialize)]
pub struct ScopeBox {
    pub title: String,
    pub parent: Option<usize>,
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
}
