//! Values that go to code which keeps to their declared types.
//!
//! An object that escapes may come to hold anything, so no shape could be given for it. One that is
//! only *handed out* keeps its shape, and its functions get what their parameters are declared to take.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Cell, Object, Origin, Rule, Solver};
use crate::egg::compiler::ir::Types;
use crate::js::types::Type;

#[derive(Default)]
pub(super) struct HandedOut {
    pub objects: FxHashSet<u32>,
    /// The arrays and objects that stand for what the other code passes in.
    pub given: FxHashSet<u32>,
    /// The type of a parameter, by its cell.
    declared: FxHashMap<Cell, Type>,
}

/// The kinds of value that have this type.
pub fn kinds_of(declared: &Type) -> Types {
    match declared {
        Type::Named(name, _) => match name.as_str() {
            "true" => Types::TRUE,
            "false" => Types::FALSE,
            "boolean" | "number" | "string" | "undefined" => Types::named(name),
            "ReadonlyArray" => Types::ARRAY,
            "bigint" | "null" | "symbol" => Types::EXOTIC,
            _ if name.starts_with('"') => Types::STRING,
            _ if name.parse::<i32>().is_ok() => Types::NUMBER,
            _ => Types::KINDS,
        },
        Type::Array(_) | Type::Tuple(_) => Types::ARRAY,
        // To TypeScript, a string has the members of `{}` and of `{ length: number }`.
        Type::Record { members, others: None } if members.iter().all(|it| it.name == "length") => {
            Types::KINDS
        }
        Type::Record { .. } => Types::OBJECT,
        Type::Function { .. } => Types::FUNCTION,
        Type::Union(all) => all.iter().fold(Types::NONE, |all, it| all | kinds_of(it)),
    }
}

impl Solver {
    pub fn hand_out(&mut self, cell: Cell) {
        self.watch(cell, Rule::HandOut);
    }

    /// Limits what a parameter gets once its function is handed out.
    pub fn declare(&mut self, parameter: Cell, declared: Type) {
        self.handed_out.declared.insert(parameter, declared);
    }

    /// Solves, with all that the other code may do. `kept` has what the program can read again later.
    pub fn solve_with_others(&mut self, kept: &[Cell]) {
        loop {
            self.solve();
            self.hand_out_uncalled_functions();
            if self.queue.is_empty() {
                self.fill_empty_collections();
                self.change_what_comes_back(kept);
            }
            if self.queue.is_empty() {
                return;
            }
        }
    }

    pub(super) fn hand_out_object(&mut self, object: u32) {
        if !self.handed_out.objects.insert(object) {
            return;
        }
        if let Object::Function { parameters, .. } = &self.objects[object as usize] {
            for parameter in parameters.clone() {
                let declared = self.handed_out.declared.remove(&parameter);
                let given = declared.map_or(Cell::UNKNOWN, |it| self.given(&it));
                self.flow(given, parameter);
            }
        }
        self.objects[object as usize].output().inspect(|&output| self.hand_out(output));
    }

    /// A cell for any value of this type that the other code has made.
    fn given(&mut self, declared: &Type) -> Cell {
        let cell = match (declared, kinds_of(declared)) {
            (_, kinds) if kinds.is(Types::PRIMITIVE) => return Cell::of(kinds),
            (Type::Union(all), _) => {
                let all: Vec<_> = all.iter().map(|it| self.given(it)).collect();
                return self.union(&all);
            }
            (Type::Array(items), _) => {
                let items = self.given(items);
                self.array(&[items])
            }
            (Type::Named(_, items), Types::ARRAY) => {
                let items = self.given(&items[0]);
                self.array(&[items])
            }
            (Type::Tuple(items), _) => {
                let items: Vec<_> = items.iter().map(|it| self.given(it)).collect();
                self.record(&items)
            }
            (Type::Record { members, others }, Types::OBJECT) => {
                let members: Vec<_> = (members.iter())
                    .map(|it| (Some(self.name(&it.name)), self.given(&it.values())))
                    .collect();
                let others = others.as_ref().map_or(Cell::UNKNOWN, |it| self.given(it));
                self.object_with_others(&members, others)
            }
            (_, Types::KINDS) => return Cell::UNKNOWN,
            (_, kinds) => return self.only(kinds, Cell::UNKNOWN),
        };
        self.handed_out.given.insert(self.contents(cell).objects[0]);
        self.hand_out(cell);
        cell
    }

    /// Without a call, nothing would be known of what such a function gives.
    fn hand_out_uncalled_functions(&mut self) {
        let callees = self.calls.iter().flat_map(|call| &self.contents(call.callee).objects);
        let called: FxHashSet<_> = callees.copied().collect();
        for object in (0..self.objects.len() as u32).filter(|it| !called.contains(it)) {
            let is_function = matches!(self.objects[object as usize], Object::Function { .. });
            if is_function && !self.is_astray(object) {
                self.hand_out_object(object);
            }
        }
    }

    /// One that the program never fills is declared to hold anything.
    fn fill_empty_collections(&mut self) {
        let objects = self.handed_out.objects.iter().map(|&it| &self.objects[it as usize]);
        let is_empty = |it: &&Object| {
            it.types() != Types::FUNCTION
                && it.output().is_some_and(|it| self.contents(it).types == Types::NONE)
        };
        let inputs: Vec<_> = objects.filter(is_empty).flat_map(Object::inputs).collect();
        inputs.into_iter().for_each(|input| self.flow(Cell::UNKNOWN, input));
    }

    /// What the program is passed may be its own, coming back. So whatever it stores in such a value
    /// may show in those that it has both handed out and kept.
    fn change_what_comes_back(&mut self, kept: &[Cell]) {
        let is_foreign = |cell| {
            let contents = self.contents(cell);
            contents.origin != Origin::Nobody
                || contents.objects.iter().any(|it| self.handed_out.given.contains(it))
        };
        let (mut keys, mut stores_items) = (FxHashSet::default(), false);
        for watcher in self.watchers.iter().filter(|it| is_foreign(it.cell)) {
            match watcher.rule {
                Rule::Put { key, .. } => _ = keys.insert(key),
                Rule::Store { .. } => stores_items = true,
                _ => {}
            }
        }
        let (mut seen, mut pending) = (self.handed_out.given.clone(), kept.to_vec());
        let mut changed = Vec::new();
        while let Some(cell) = pending.pop() {
            for &index in self.contents(cell).objects.iter().filter(|&&it| seen.insert(it)) {
                let object = &self.objects[index as usize];
                pending.extend(object.output().filter(|_| object.types() != Types::FUNCTION));
                match object {
                    _ if !self.handed_out.objects.contains(&index) => {}
                    Object::Record(record) => {
                        changed.extend(keys.iter().flat_map(|&key| record.targets(key)));
                    }
                    Object::Array { .. } if stores_items => changed.extend(object.inputs()),
                    _ => {}
                }
            }
        }
        changed.into_iter().for_each(|cell| self.flow(Cell::UNKNOWN, cell));
    }
}
