//! What one value must be, for some code to succeed with it.

use std::collections::BTreeMap;

use swc_atoms::Atom;

use super::{MAX_DEPTH, MAX_KINDS, any_of, primitives};
use crate::egg::compiler::ir::Types;
use crate::js::types::{Slot, Type};

#[derive(Clone)]
pub struct Need {
    pub kinds: Types,
    /// If it is an object, the members that it must have. Under `None`, the items if it is an array.
    parts: BTreeMap<Option<Atom>, Need>,
}

impl Need {
    pub const NOTHING: Self = Self::of(Types::KINDS);

    pub const fn of(kinds: Types) -> Self {
        Self { kinds, parts: BTreeMap::new() }
    }

    pub fn with_part(mut self, key: Option<Atom>, part: Self) -> Self {
        if part.kinds.names().count() <= MAX_KINDS && part.depth() < MAX_DEPTH {
            self.parts.insert(key, part);
        }
        self
    }

    /// This need without the members that a function may store itself.
    pub fn without_members(mut self, is_stored: &impl Fn(&Atom) -> bool) -> Self {
        let kept = self.parts.into_iter().filter(|(key, _)| !key.as_ref().is_some_and(is_stored));
        self.parts = kept.map(|(key, part)| (key, part.without_members(is_stored))).collect();
        self
    }

    fn depth(&self) -> usize {
        self.parts.values().map(|part| 1 + part.depth()).max().unwrap_or(0)
    }

    pub fn and(&mut self, other: Self) {
        self.kinds = self.kinds & other.kinds;
        for (key, part) in other.parts {
            self.parts.entry(key).or_insert(Self::NOTHING).and(part);
        }
    }

    pub fn or(mut self, mut other: Self) -> Self {
        let kinds = [self.kinds, other.kinds];
        let keys: Vec<_> = self.parts.keys().chain(other.parts.keys()).cloned().collect();
        let part = |key: Option<Atom>| {
            let holder = if key.is_some() { Types::OBJECT } else { Types::ARRAY };
            let both = [self.parts.remove(&key), other.parts.remove(&key)].into_iter().zip(kinds);
            let parts: Option<Vec<_>> =
                both.filter(|it| it.1.may_be(holder)).map(|it| it.0).collect();
            Some((key, parts?.into_iter().reduce(Self::or)?))
        };
        Self { kinds: kinds[0] | kinds[1], parts: keys.into_iter().filter_map(part).collect() }
    }

    pub fn as_type(&self) -> Type {
        if !(1..=MAX_KINDS).contains(&self.kinds.names().count()) {
            return Type::any();
        }
        let compound = |kind| match kind {
            Types::ARRAY => {
                Type::array(self.parts.get(&None).map_or_else(Type::any, Self::as_type))
            }
            Types::OBJECT => {
                let members = self
                    .parts
                    .iter()
                    .filter_map(|(key, it)| Some(Slot::new(key.as_ref()?, it.as_type())));
                Type::Record { members: members.collect(), others: Some(Type::any().into()) }
            }
            _ => any_of(kind),
        };
        let compounds = [Types::ARRAY, Types::OBJECT, Types::FUNCTION]
            .into_iter()
            .filter(|&it| self.kinds.may_be(it));
        Type::union([primitives(self.kinds)].into_iter().chain(compounds.map(compound)))
    }
}
