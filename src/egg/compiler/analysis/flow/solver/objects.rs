//! The functions, arrays and objects that cells hold: how they are made, pooled and lost sight of.

use smallvec::{SmallVec, smallvec};

use super::{Cell, Contents, Origin, Record, Solver};
use crate::egg::builtins::Builtin;
use crate::egg::compiler::ir::{Effects, FunctionId, Types};

const MAX_OBJECTS: usize = 24;

/// An array that is written out with no more items than this is taken for a record.
const MAX_FIELDS: usize = 12;

pub(super) enum Object {
    Builtin(Builtin),
    Function {
        id: FunctionId,
        parameters: Box<[Cell]>,
        result: Cell,
    },
    /// `fields` follows the first few items separately, as a pair or an object needs.
    Array {
        items: Cell,
        fields: Box<[Cell]>,
        /// Whether it is made with no more items than those.
        is_whole: bool,
    },
    Record(Record),
}

impl Object {
    pub fn types(&self) -> Types {
        match self {
            Self::Builtin(_) | Self::Function { .. } => Types::FUNCTION,
            Self::Array { .. } => Types::ARRAY,
            Self::Record(_) => Types::OBJECT,
        }
    }

    /// The cells that whoever holds the object can put values in.
    pub fn inputs(&self) -> SmallVec<[Cell; 8]> {
        match self {
            Self::Builtin(_) => SmallVec::new(),
            Self::Function { parameters, .. } => SmallVec::from_slice(parameters),
            Self::Array { items, fields, .. } => fields.iter().chain([items]).copied().collect(),
            Self::Record(record) => record.cells().collect(),
        }
    }

    /// The cell that whoever holds the object can get values from.
    pub fn output(&self) -> Option<Cell> {
        match self {
            Self::Builtin(_) => None,
            Self::Function { result: output, .. } | Self::Array { items: output, .. } => {
                Some(*output)
            }
            Self::Record(record) => Some(record.values),
        }
    }
}

impl Solver {
    pub fn builtin(&mut self, builtin: Builtin) -> Cell {
        self.has_hidden_calls |= builtin.row().effects == Effects::Calls;
        self.holding(Types::FUNCTION, builtin as u32)
    }

    pub fn function(&mut self, id: FunctionId, parameters: Box<[Cell]>, result: Cell) -> Cell {
        self.new_object(Types::FUNCTION, Object::Function { id, parameters, result })
    }

    /// An array of any number of these.
    pub fn array(&mut self, items: &[Cell]) -> Cell {
        let items = self.union(items);
        self.new_object(
            Types::ARRAY,
            Object::Array { items, fields: Box::default(), is_whole: false },
        )
    }

    /// An array of at least one of these.
    pub fn array_with_first(&mut self, item: Cell) -> Cell {
        let (first, items) = (self.union(&[item]), self.union(&[item]));
        self.new_object(
            Types::ARRAY,
            Object::Array { items, fields: Box::new([first]), is_whole: false },
        )
    }

    /// An array of exactly these.
    pub fn record(&mut self, values: &[Cell]) -> Cell {
        if values.len() > MAX_FIELDS {
            return self.array(values);
        }
        let fields = values.iter().map(|&value| self.union(&[value])).collect();
        let items = self.union(values);
        self.new_object(Types::ARRAY, Object::Array { items, fields, is_whole: true })
    }

    pub(super) fn escape_object(&mut self, object: u32, to: Origin) {
        if self.escaped_to[object as usize] >= to {
            return;
        }
        self.escaped_to[object as usize] = to;
        self.allow_added_members(object);
        let object = &self.objects[object as usize];
        let Some(output) = object.output() else { return };
        object.inputs().into_iter().for_each(|input| self.flow(to.cell(), input));
        self.escape(output, to);
    }

    /// A cell that gets any value once the object is astray.
    pub(super) fn added_members(&mut self, object: u32) -> Cell {
        if let Some(&cell) = self.added_members.get(&object) {
            return cell;
        }
        let cell = self.cell();
        self.added_members.insert(object, cell);
        if self.is_astray(object) {
            self.allow_added_members(object);
        }
        cell
    }

    fn allow_added_members(&mut self, object: u32) {
        self.added_members.get(&object).copied().inspect(|&it| self.flow(Cell::UNKNOWN, it));
    }

    /// Whether the object may turn up in a cell that does not list it.
    pub(super) fn is_astray(&self, object: u32) -> bool {
        self.escaped_to[object as usize] != Origin::Nobody
            || self.pooled.contains(&object)
            || self.pools.contains(&object)
    }

    pub(super) fn new_object(&mut self, types: Types, object: Object) -> Cell {
        self.objects.push(object);
        self.escaped_to.push(Origin::Nobody);
        self.holding(types, self.objects.len() as u32 - 1)
    }

    fn holding(&mut self, types: Types, object: u32) -> Cell {
        self.cells.push(Contents { objects: smallvec![object], ..Contents::default() });
        let cell = Cell(self.cells.len() as u32 - 1);
        self.start(cell, types, Origin::Nobody);
        cell
    }

    pub(super) fn add_object(&mut self, cell: Cell, object: u32) {
        let objects = &mut self.cells[cell.0 as usize].objects;
        if objects.contains(&object) {
            return;
        }
        if objects.len() < MAX_OBJECTS || self.pools.contains(&object) {
            objects.push(object);
            return self.wake_watchers(cell);
        }
        let pool = match self.objects[object as usize] {
            Object::Array { .. } => self.pools[0],
            Object::Record(_) => self.pools[1],
            Object::Function { .. } | Object::Builtin(_) => {
                self.crowded_out.insert(object);
                self.escape_object(object, Origin::Anyone);
                return self.widen(cell, Types::NONE, Origin::Anyone);
            }
        };
        if self.pooled.insert(object) {
            self.allow_added_members(object);
            self.share_contents(object, pool);
            self.share_contents(pool, object);
        }
        self.add_object(cell, pool);
    }

    fn share_contents(&mut self, from: u32, to: u32) {
        let Some(contents) = self.objects[from as usize].output() else { return };
        self.objects[to as usize].inputs().into_iter().for_each(|input| self.flow(contents, input));
    }
}
