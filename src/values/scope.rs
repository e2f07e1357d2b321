//! An interpreter's run-time scope: a table of names, and the scope around it.

use boa_gc::{Finalize, Gc, GcRefCell, Trace};
use rustc_hash::FxHashMap;
use swc_atoms::Atom;

#[derive(Trace, Finalize)]
pub struct Scope<V: Trace + 'static> {
    bindings: GcRefCell<FxHashMap<Name, V>>,
    parent: Option<Gc<Self>>,
}

#[derive(PartialEq, Eq, Hash, Trace, Finalize)]
struct Name(#[unsafe_ignore_trace] Atom);

impl std::borrow::Borrow<Atom> for Name {
    fn borrow(&self) -> &Atom {
        &self.0
    }
}

impl<V: Trace + Clone> Scope<V> {
    pub fn outermost() -> Gc<Self> {
        Gc::new(Self { bindings: GcRefCell::default(), parent: None })
    }

    pub fn inside(parent: &Gc<Self>) -> Gc<Self> {
        Gc::new(Self { bindings: GcRefCell::default(), parent: Some(parent.clone()) })
    }

    pub fn define(&self, name: &Atom, value: V) {
        self.bindings.borrow_mut().insert(Name(name.clone()), value);
    }

    pub fn own(&self, name: &Atom) -> Option<V> {
        self.bindings.borrow().get(name).cloned()
    }

    pub fn own_count(&self) -> usize {
        self.bindings.borrow().len()
    }

    #[cfg(feature = "cli")]
    pub fn own_names(&self) -> Vec<Atom> {
        self.bindings.borrow().keys().map(|name| name.0.clone()).collect()
    }

    pub fn get(&self, name: &Atom) -> Option<V> {
        self.chain().find_map(|scope| scope.own(name))
    }

    /// The innermost scope that has `name`.
    pub fn owner(&self, name: &Atom) -> Option<&Self> {
        self.chain().find(|scope| scope.bindings.borrow().contains_key(name))
    }

    /// This scope, and then each one around it.
    pub fn chain(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |scope| scope.parent.as_deref())
    }
}
