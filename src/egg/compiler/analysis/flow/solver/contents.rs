//! What is somewhere inside each array and object, and which of them may be made text.

use rustc_hash::FxHashSet;

use super::{Cell, Object, Solver};
use crate::egg::compiler::ir::Types;

impl Solver {
    /// For each object, its `HOLDS_` types.
    pub(super) fn types_inside(&self) -> Vec<Types> {
        let mut inside = vec![Types::NONE; self.objects.len()];
        let mut holders = vec![Vec::new(); self.objects.len()];
        let with_symbols = self.with_symbols.iter().flat_map(|&it| &self.contents(it).objects);
        let mut pending: Vec<_> =
            with_symbols.map(|&it| (it as usize, Types::HOLDS_FOREIGN)).collect();
        for holder in 0..self.objects.len() {
            let Some(items) = self.items_of(holder as u32).map(|it| self.contents(it)) else {
                continue;
            };
            items.objects.iter().for_each(|&item| holders[item as usize].push(holder));
            let is_foreign = items.types.may_be(Types::FOREIGN)
                || self.is_open && items.objects.iter().any(|&it| self.is_astray(it));
            let found = [
                (
                    items.types.may_be(Types::FUNCTION | Types::HOLDS_FUNCTION),
                    Types::HOLDS_FUNCTION,
                ),
                (items.types.may_be(Types::STRING | Types::HOLDS_STRING), Types::HOLDS_STRING),
                (is_foreign, Types::HOLDS_FOREIGN),
            ];
            pending.extend(found.into_iter().filter(|it| it.0).map(|it| (holder, it.1)));
        }
        while let Some((object, types)) = pending.pop() {
            if !types.is(inside[object]) {
                inside[object] = inside[object] | types;
                pending.extend(holders[object].iter().map(|&holder| (holder, types)));
            }
        }
        inside
    }

    /// The text of an array has that of its items.
    pub(super) fn converted_objects(&self) -> FxHashSet<u32> {
        let (mut found, mut pending) = (FxHashSet::default(), self.converted.clone());
        while let Some(cell) = pending.pop() {
            for &object in self.contents(cell).objects.iter().filter(|&&it| found.insert(it)) {
                if let Object::Array { items, .. } = self.objects[object as usize] {
                    pending.push(items);
                }
            }
        }
        found
    }

    pub(super) fn items_of(&self, object: u32) -> Option<Cell> {
        let object = &self.objects[object as usize];
        object.output().filter(|_| object.types() != Types::FUNCTION)
    }
}
