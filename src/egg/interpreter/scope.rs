//! Run-time scopes: a table of names, and the scope around it.

use boa_gc::{Finalize, Gc, GcRefCell, Trace};
use rustc_hash::FxHashMap;
use swc_atoms::Atom;

use super::value::Value;
use crate::egg::builtins::{Predefined, predefined, predefined_names};

#[derive(Trace, Finalize)]
pub struct Scope {
    bindings: GcRefCell<FxHashMap<Name, Value>>,
    parent: Option<Gc<Scope>>,
}

#[derive(PartialEq, Eq, Hash, Trace, Finalize)]
struct Name(#[unsafe_ignore_trace] Atom);

impl std::borrow::Borrow<Atom> for Name {
    fn borrow(&self) -> &Atom {
        &self.0
    }
}

impl Scope {
    /// The scope of a file's top level, inside one with the predefined names.
    pub fn top_level(book_only: bool) -> Gc<Self> {
        let outermost = Gc::new(Self { bindings: GcRefCell::default(), parent: None });
        for name in predefined_names(book_only) {
            let value = predefined(name, book_only).map_or(Value::Undefined, |it| match it {
                Predefined::Boolean(boolean) => Value::Boolean(boolean),
                Predefined::Function(builtin) => Value::Builtin(builtin),
            });
            outermost.define(&name.into(), value);
        }
        Self::inside(&outermost)
    }

    pub fn inside(parent: &Gc<Self>) -> Gc<Self> {
        Gc::new(Self { bindings: GcRefCell::default(), parent: Some(parent.clone()) })
    }

    pub fn define(&self, name: &Atom, value: Value) {
        self.bindings.borrow_mut().insert(Name(name.clone()), value);
    }

    pub fn own(&self, name: &Atom) -> Option<Value> {
        self.bindings.borrow().get(name).cloned()
    }

    pub fn get(&self, name: &Atom) -> Option<Value> {
        self.chain().find_map(|scope| scope.own(name))
    }

    /// The innermost scope that has `name`.
    pub fn owner(&self, name: &Atom) -> Option<&Self> {
        self.chain().find(|scope| scope.bindings.borrow().contains_key(name))
    }

    pub fn own_names(&self) -> Vec<Atom> {
        self.bindings.borrow().keys().map(|name| name.0.clone()).collect()
    }

    fn chain(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |scope| scope.parent.as_deref())
    }
}
