//! The objects that can do without a prototype.
//!
//! `table[key]` on a plain object would find `toString`, which Egg's `get` must not. With no prototype it
//! is exact. But such an object prints otherwise and has no text, and V8 is slow at its written keys. So
//! it is only for one that is looked into by computed keys alone, and that nobody ever sees whole.

use rustc_hash::FxHashSet;

use super::{Cell, Rule, Solver};
use crate::egg::compiler::ir::Types;

/// What the program does with objects, beyond what the rules record.
#[derive(Default)]
pub struct Sightings {
    /// What each `object(...)` makes whose keys are all written out.
    pub literals: Vec<Cell>,
    /// The holder and the key of each access by a computed key.
    pub lookups: Vec<[Cell; 2]>,
    /// What may be printed.
    pub shown: Vec<Cell>,
}

impl Solver {
    pub(super) fn dictionaries(&self, converted: &FxHashSet<u32>) -> FxHashSet<u32> {
        let Sightings { literals, lookups, shown } = &self.sightings;
        let objects = |cell: Cell| self.contents(cell).objects.iter().copied();
        // A number is never the name of something inherited.
        let by_text =
            lookups.iter().filter(|[_, key]| self.contents(*key).types.may_be(Types::STRING));
        let looked_into: FxHashSet<_> = by_text.flat_map(|&[holder, _]| objects(holder)).collect();
        let mut found: FxHashSet<_> = literals.iter().flat_map(|&it| objects(it)).collect();
        found.retain(|&it| {
            looked_into.contains(&it) && !converted.contains(&it) && !self.is_astray(it)
        });
        if found.is_empty() {
            return found;
        }

        for watcher in &self.watchers {
            if let Rule::Get { key: Some(_), .. } | Rule::Put { key: Some(_), .. } = watcher.rule {
                objects(watcher.cell).for_each(|it| _ = found.remove(&it));
            }
        }
        // The report of an error shows the value that was raised.
        let (mut seen, mut pending) = (FxHashSet::default(), [&shown[..], &[self.raised]].concat());
        while let Some(cell) = pending.pop() {
            pending.extend(
                objects(cell).filter(|&it| seen.insert(it)).filter_map(|it| self.items_of(it)),
            );
        }
        &found - &seen
    }
}
