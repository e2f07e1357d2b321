//! Egg's objects. Each key that is written out has a cell of its own.

use smallvec::{SmallVec, smallvec};
use swc_atoms::Atom;

use super::host::is_inherited;
use super::{Cell, Object, Origin, Rule, Solver};
use crate::egg::compiler::ir::Types;
use crate::js::expr::as_index;

/// Further keys share a cell, so that one access has a bounded cost.
const MAX_NAMED_FIELDS: usize = 32;

/// A key that is written out.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Name {
    number: u32,
    is_of_list: bool,
    small_index: Option<u8>,
    /// Whether even `false` has it, as it has `toString`.
    is_inherited: bool,
}

impl Name {
    pub const LENGTH: Self =
        Self { number: 0, is_of_list: true, small_index: None, is_inherited: false };

    /// Whether it is `"length"` or an index, and so is no method.
    pub fn is_of_list(self) -> bool {
        self.is_of_list
    }

    pub fn small_index(self) -> Option<u8> {
        self.small_index
    }
}

pub(super) struct Record {
    /// First the keys that it is made with, and then those that are only read or stored later.
    named: Vec<(Name, Cell)>,
    made_with: usize,
    /// What is stored under computed keys, which may be any of the later ones.
    pub others: Cell,
    /// All the values that the record holds.
    pub values: Cell,
}

impl Record {
    pub fn cells(&self) -> impl Iterator<Item = Cell> {
        self.members().map(|(_, cell)| cell)
    }

    /// Each cell with its key, which is `None` for the one that the further keys share.
    pub fn members(&self) -> impl Iterator<Item = (Option<Name>, Cell)> {
        self.named.iter().map(|&(name, cell)| (Some(name), cell)).chain([(None, self.others)])
    }

    /// The members that it is made with.
    pub fn original(&self) -> &[(Name, Cell)] {
        &self.named[..self.made_with]
    }

    pub fn is_made_with(&self, key: Option<Name>) -> bool {
        self.original().iter().any(|&(name, _)| Some(name) == key)
    }

    pub fn field(&self, key: Option<Name>) -> Option<Cell> {
        self.named.iter().find_map(|&(name, cell)| (Some(name) == key).then_some(cell))
    }

    /// The cells that writing `key` can change.
    pub fn targets(&self, key: Option<Name>) -> SmallVec<[Cell; 4]> {
        match key {
            Some(_) => smallvec![self.field(key).unwrap_or(self.others)],
            None => self.cells().collect(),
        }
    }
}

impl Solver {
    pub fn name(&mut self, key: &Atom) -> Name {
        let number = self.names.len() as u32 + 1;
        let next = || {
            let index = as_index(key);
            let small_index = index.and_then(|it| it.try_into().ok());
            Name {
                number,
                is_of_list: index.is_some(),
                small_index,
                is_inherited: is_inherited(key),
            }
        };
        if key == "length" {
            Name::LENGTH
        } else {
            *self.names.entry(key.clone()).or_insert_with(next)
        }
    }

    /// The name of a key, if the program has written it.
    pub(super) fn named(&self, key: &Atom) -> Option<Name> {
        if key == "length" { Some(Name::LENGTH) } else { self.names.get(key).copied() }
    }

    pub fn object(&mut self, members: &[(Option<Name>, Cell)]) -> Cell {
        let mut named: Vec<(Name, Cell)> = Vec::new();
        for name in members.iter().filter_map(|(key, _)| *key).take(MAX_NAMED_FIELDS) {
            if named.iter().all(|it| it.0 != name) {
                named.push((name, self.cell()));
            }
        }
        let record =
            Record { made_with: named.len(), named, others: self.cell(), values: self.cell() };
        record.cells().for_each(|cell| self.flow(cell, record.values));
        let fields: SmallVec<[_; 8]> = members.iter().map(|&(key, _)| record.field(key)).collect();
        let object = self.new_object(Types::OBJECT, Object::Record(record));
        for (&(key, value), field) in members.iter().zip(fields) {
            match field {
                Some(field) => self.flow(value, field),
                None => self.watch(object, Rule::Put { key, value }),
            }
        }
        object
    }

    pub(super) fn read_member(&mut self, object: u32, key: Option<Name>, result: Cell) {
        let Some(record) = self.record_with(object, key) else { return };
        let source =
            if key.is_some() { record.field(key).unwrap_or(record.others) } else { record.values };
        let missing = if record.is_made_with(key) { Types::NONE } else { Types::UNDEFINED };
        [source, Cell::of(missing)].into_iter().for_each(|it| self.flow(it, result));
    }

    pub(super) fn write_member(&mut self, object: u32, key: Option<Name>, value: Cell) {
        let targets = self.record_with(object, key).map(|record| record.targets(key));
        targets.into_iter().flatten().for_each(|target| self.flow(value, target));
    }

    /// The record, which first gets a cell for `key` if it has none and there is room.
    fn record_with(&mut self, object: u32, key: Option<Name>) -> Option<&Record> {
        let next = Cell(self.cells.len() as u32);
        let Object::Record(record) = &mut self.objects[object as usize] else { return None };
        if let Some(name) =
            key.filter(|_| record.field(key).is_none() && record.named.len() < MAX_NAMED_FIELDS)
        {
            record.named.push((name, next));
            let (others, values, field) = (record.others, record.values, self.cell());
            self.flow(others, field);
            self.flow(field, values);
        }
        if let Object::Record(record) = &self.objects[object as usize] {
            Some(record)
        } else {
            None
        }
    }

    /// An object that has more keys than these, with `others` under them.
    pub(super) fn object_with_others(
        &mut self,
        members: &[(Option<Name>, Cell)],
        others: Cell,
    ) -> Cell {
        let object = self.object(members);
        if let Some(Object::Record(record)) = self.objects.last() {
            self.flow(others, record.others);
        }
        object
    }

    /// JavaScript itself looks for some symbols. What an object has under `Symbol.toPrimitive` is
    /// called to make a number or text of it, with the object as `this`, and must be a function.
    pub fn note_computed_key(&mut self, holder: Cell, key: Cell, value: Cell) {
        if self.is_open {
            let with_symbol = self.when(key, Types::EXOTIC, holder);
            self.with_symbols.push(with_symbol);
            self.converted.push(with_symbol);
            let with_method = self.when(value, Types::FUNCTION, with_symbol);
            self.escape(with_method, Origin::Host);
        }
    }

    pub fn get(&mut self, holder: Cell, key: Option<Name>) -> Cell {
        self.derived(holder, |result| Rule::Get { key, result })
    }

    /// What `get` finds in those of `types` that are not objects, apart from the items of an array.
    pub(super) fn member_of_others(&self, types: Types, key: Option<Name>) -> Cell {
        let has_length = types.may_be(Types::ARRAY | Types::STRING | Types::FUNCTION);
        let has_nothing = types.may_be(Types::NUMBER | Types::BOOLEAN);
        let length = if has_length { Types::NUMBER } else { Types::NONE };
        Cell::of(match key {
            Some(Name::LENGTH) if !has_nothing => length,
            _ if !has_length && !has_nothing => Types::NONE,
            // A list or a setting is often `false` at first.
            Some(key) if !has_length && !types.may_be(Types::NUMBER) && !key.is_inherited => {
                Types::UNDEFINED
            }
            _ if self.imports_javascript && !key.is_some_and(Name::is_of_list) => {
                return Cell::HOST;
            }
            Some(Name::LENGTH) | None => length | types & Types::STRING | Types::UNDEFINED,
            // Each array tells for itself whether it has that item.
            Some(key)
                if key.small_index.is_some() && types.is(Types::ANY_LIST | Types::UNDEFINED) =>
            {
                Types::NONE
            }
            Some(key) if key.is_of_list => types & Types::STRING | Types::UNDEFINED,
            Some(_) => Types::UNDEFINED,
        })
    }
}
