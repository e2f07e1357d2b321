//! Moves values between cells until nothing changes: a worklist solver for subset constraints, as in
//! 0-CFA and Andersen's points-to analysis.
//!
//! ```text
//! do(define(apply, fun(f, x, f(x))), apply(fun(n, *(n, 2)), 3))
//! ```
//!
//! What `n` holds depends on what `f(x)` calls, which depends on what reaches `f`. So a call is a rule
//! that watches its callee's cell. When a function arrives there, the arguments start to flow to its
//! parameters, and its result to the call. Cells only grow, and a watcher runs again whenever its cell
//! has, so at the end every rule holds at once: no run can put a value where the solver has not.
//!
//! A cell holds a set of types, and the functions, arrays and objects that it may be. It lists at most
//! [`MAX_OBJECTS`] of those, so it changes a bounded number of times and the solver is linear. An
//! array or an object that does not fit joins a *pool*, whose members all count as holding what any of
//! them holds. A function that does not fit, and whatever JavaScript can see, *escapes*: from then on
//! anything may be passed to it or stored in it, and it may turn up wherever a value is unknown.

mod records;
mod solution;

pub use records::Name;

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};
use swc_atoms::Atom;

use super::constraints::apply_indirectly;
use crate::egg::builtins::{Builtin, TABLE};
use crate::egg::ir::{Effects, FunctionId, Program, Types};
use records::Record;

const MAX_OBJECTS: usize = 24;

/// An array that is written out with no more items than this is taken for a record.
const MAX_FIELDS: usize = 12;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Cell(u32);

impl Cell {
    /// Any value at all.
    pub const UNKNOWN: Self = Self(Types::PRIMITIVE.bits() as u32 + 1);

    /// The shared cell for values of these primitive types.
    pub fn of(types: Types) -> Self {
        debug_assert!(types.is(Types::PRIMITIVE));
        Self(types.bits().into())
    }

    fn never_changes(self) -> bool {
        self.0 <= Self::UNKNOWN.0
    }
}

#[derive(Debug, Clone, Copy)]
pub struct CallId(u32);

/// What to do with the values that reach a cell.
#[derive(Debug, Clone, Copy)]
pub enum Rule {
    FlowTo(Cell),
    Escape,
    /// They are called.
    Call(CallId),
    /// They are called as a member of this, which JavaScript's functions can see.
    This(Cell),
    /// Their items are read; with an `index`, only that one.
    Load {
        index: Option<u8>,
        result: Cell,
    },
    /// `value` becomes one of their items.
    Store {
        value: Cell,
    },
    /// Their member is read. Without a `key`, it may be any.
    Get {
        key: Option<Name>,
        result: Cell,
    },
    Put {
        key: Option<Name>,
        value: Cell,
    },
    /// They are operands. Only `+` `joins` strings.
    Arithmetic {
        joins: bool,
        other: Cell,
        result: Cell,
    },
    Length {
        result: Cell,
    },
    /// If one is an array, `copy` reaches `result`.
    Copy {
        copy: Cell,
        result: Cell,
    },
    /// They are keys of `element`, where `"length"` gives a number.
    Key {
        result: Cell,
    },
}

#[derive(Default)]
struct Contents {
    types: Types,
    /// Whether it may also be any object that has escaped.
    is_unknown: bool,
    /// Indexes into [`Solver::objects`]. It only grows.
    objects: SmallVec<[u32; 2]>,
    /// The head of a list that runs through [`Watcher::next`].
    first_watcher: Option<u32>,
}

enum Object {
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
    },
    Record(Record),
}

impl Object {
    /// The cells that whoever holds the object can put values in.
    fn inputs(&self) -> Vec<Cell> {
        match self {
            Self::Builtin(_) => Vec::new(),
            Self::Function { parameters, .. } => parameters.to_vec(),
            Self::Array { items, fields } => fields.iter().chain([items]).copied().collect(),
            Self::Record(record) => record.cells().collect(),
        }
    }

    /// The cell that whoever holds the object can get values from.
    fn output(&self) -> Option<Cell> {
        match self {
            Self::Builtin(_) => None,
            Self::Function { result: output, .. } | Self::Array { items: output, .. } => {
                Some(*output)
            }
            Self::Record(record) => Some(record.values),
        }
    }
}

struct Watcher {
    cell: Cell,
    rule: Rule,
    objects_seen: u8,
    unknown_seen: bool,
    is_queued: bool,
    next: Option<u32>,
}

struct Call {
    callee: Cell,
    args: Box<[Cell]>,
    result: Cell,
}

pub struct Solver {
    cells: Vec<Contents>,
    /// The built-ins come first, in the order of their table.
    objects: Vec<Object>,
    has_escaped: Vec<bool>,
    /// The objects that stand for the pooled arrays, and for the pooled records.
    pools: [u32; 2],
    pooled: FxHashSet<u32>,
    watchers: Vec<Watcher>,
    queue: VecDeque<u32>,
    calls: Vec<Call>,
    names: FxHashMap<Atom, Name>,
    function_count: usize,
    /// Whether `map` or one like it is used as a value, and may so call any escaped function.
    has_hidden_calls: bool,
    /// Whether values come from, or go to, code that is compiled separately.
    pub is_open: bool,
    /// Whether arrays, strings and the rest have JavaScript's members.
    pub imports_javascript: bool,
}

impl Solver {
    pub fn new(&Program { function_count, is_open, imports_javascript, .. }: &Program) -> Self {
        let constants =
            Types::primitive_sets().map(|types| Contents { types, ..Contents::default() });
        let types = if is_open { Types::ANY } else { Types::ANY_OF_EGG };
        let unknown = Contents { types, is_unknown: true, ..Contents::default() };
        let mut solver = Self {
            pools: [0, 1].map(|index| TABLE.len() as u32 + index),
            pooled: FxHashSet::default(),
            cells: constants.chain([unknown]).collect(),
            objects: TABLE.iter().map(|row| Object::Builtin(row.builtin)).collect(),
            has_escaped: vec![false; TABLE.len()],
            watchers: Vec::new(),
            queue: VecDeque::new(),
            calls: Vec::new(),
            names: FxHashMap::default(),
            function_count,
            has_hidden_calls: false,
            is_open,
            imports_javascript,
        };
        solver.array(&[]);
        solver.object(&[]);
        solver
    }

    pub fn cell(&mut self) -> Cell {
        self.cells.push(Contents::default());
        Cell(self.cells.len() as u32 - 1)
    }

    pub fn union(&mut self, sources: &[Cell]) -> Cell {
        let union = self.cell();
        sources.iter().for_each(|&source| self.flow(source, union));
        union
    }

    /// A new cell that `rule` fills from `source`.
    pub fn derived(&mut self, source: Cell, rule: impl FnOnce(Cell) -> Rule) -> Cell {
        let result = self.cell();
        self.watch(source, rule(result));
        result
    }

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
        self.new_object(Types::ARRAY, Object::Array { items, fields: Box::default() })
    }

    /// An array of exactly these.
    pub fn record(&mut self, values: &[Cell]) -> Cell {
        if values.len() > MAX_FIELDS {
            return self.array(values);
        }
        let fields = values.iter().map(|&value| self.union(&[value])).collect();
        let items = self.union(values);
        self.new_object(Types::ARRAY, Object::Array { items, fields })
    }

    pub fn call(&mut self, callee: Cell, args: &[Cell]) -> (CallId, Cell) {
        let (id, result) = (CallId(self.calls.len() as u32), self.cell());
        self.calls.push(Call { callee, args: args.into(), result });
        self.watch(callee, Rule::Call(id));
        (id, result)
    }

    pub fn flow(&mut self, from: Cell, to: Cell) {
        if from.never_changes() {
            let Contents { types, is_unknown, .. } = self.cells[from.0 as usize];
            self.widen(to, types, is_unknown);
        } else {
            self.watch(from, Rule::FlowTo(to));
        }
    }

    pub fn escape(&mut self, cell: Cell) {
        self.watch(cell, Rule::Escape);
    }

    pub fn watch(&mut self, cell: Cell, rule: Rule) {
        let id = self.watchers.len() as u32;
        let next = self.cells[cell.0 as usize].first_watcher.replace(id);
        let watcher =
            Watcher { cell, rule, objects_seen: 0, unknown_seen: false, is_queued: true, next };
        self.watchers.push(watcher);
        self.queue.push_back(id);
    }

    pub fn solve(&mut self) {
        while let Some(id) = self.queue.pop_front() {
            let watcher = &mut self.watchers[id as usize];
            let (cell, rule) = (watcher.cell.0 as usize, watcher.rule);
            let Contents { types, is_unknown, ref objects, .. } = self.cells[cell];
            let new_objects = usize::from(watcher.objects_seen)..objects.len();
            let is_newly_unknown = is_unknown && !watcher.unknown_seen;
            watcher.objects_seen = objects.len() as u8;
            watcher.unknown_seen = is_unknown;
            watcher.is_queued = false;

            self.apply_to_types(rule, types);
            for index in new_objects {
                self.apply_to_object(rule, self.cells[cell].objects[index]);
            }
            if is_newly_unknown {
                self.apply_to_unknown(rule);
            }
        }
    }

    fn apply_to_types(&mut self, rule: Rule, types: Types) {
        let when = |condition, types| if condition { types } else { Types::NONE };
        let (result, types) = match rule {
            Rule::FlowTo(to) => (to, types),
            Rule::Load { index, result } => {
                let may_miss = index.is_some() && !types.is(Types::ANY_LIST | Types::UNDEFINED);
                (result, types & Types::STRING | when(may_miss, Types::UNDEFINED))
            }
            Rule::Key { result } => (result, when(!types.is(Types::NUMERIC), Types::NUMBER)),
            Rule::Length { result } => {
                let has_none = types.may_be(Types::NUMBER | Types::BOOLEAN | Types::OBJECT);
                (result, Types::NUMBER | when(has_none, Types::UNDEFINED))
            }
            Rule::Arithmetic { joins, other, result } => {
                let both = [types, self.cells[other.0 as usize].types];
                // JavaScript can give an object a `valueOf`, which may give a big integer.
                let is_foreign = |it: Types| self.is_open && !it.is(Types::PRIMITIVE);
                let is_numeric = |it: Types| it.may_be(Types::NUMERIC) || is_foreign(it);
                let number = when(!joins || both.into_iter().all(is_numeric), Types::NUMBER);
                let text = when(joins && !types.is(Types::NUMERIC | Types::EXOTIC), Types::STRING);
                (result, number | text | when(both.into_iter().all(is_foreign), Types::EXOTIC))
            }
            Rule::Get { key, result } => {
                return self.flow(self.member_of_others(types, key), result);
            }
            Rule::Copy { copy, result } if types.may_be(Types::ANY_LIST) => {
                return self.flow(copy, result);
            }
            Rule::Escape
            | Rule::Copy { .. }
            | Rule::Call(_)
            | Rule::This(_)
            | Rule::Store { .. }
            | Rule::Put { .. } => return,
        };
        self.widen(result, types, false);
    }

    fn apply_to_object(&mut self, rule: Rule, object: u32) {
        match (rule, &self.objects[object as usize]) {
            (Rule::FlowTo(to), _) => self.add_object(to, object),
            (Rule::Escape, _) => self.escape_object(object),
            (Rule::Load { index, result }, Object::Array { items, fields }) => {
                let field = index.and_then(|index| fields.get(usize::from(index))).copied();
                self.flow(field.unwrap_or(*items), result);
                if index.is_some() && field.is_none() {
                    self.flow(Cell::of(Types::UNDEFINED), result);
                }
            }
            (Rule::Store { value }, array @ Object::Array { .. }) => {
                array.inputs().into_iter().for_each(|input| self.flow(value, input));
            }
            (
                Rule::Put { value, .. },
                Object::Array { .. } | Object::Function { .. } | Object::Builtin(_),
            ) if self.imports_javascript => {
                self.escape_object(object);
                self.escape(value);
            }
            (Rule::Get { key, .. }, Object::Array { .. } | Object::Function { .. })
                if self.imports_javascript && key != Some(Name::LENGTH) =>
            {
                self.escape_object(object);
            }
            (Rule::Get { key, result }, &Object::Array { items, .. })
                if key != Some(Name::LENGTH) =>
            {
                self.flow(items, result);
            }
            (Rule::Get { key, result }, Object::Record(record)) => {
                record.sources(key).into_iter().for_each(|source| self.flow(source, result));
            }
            (Rule::Load { result, .. } | Rule::Length { result }, Object::Record(record)) => {
                self.flow(record.values, result);
            }
            (Rule::Put { key, value }, Object::Record(record)) => {
                record.targets(key).into_iter().for_each(|target| self.flow(value, target));
            }
            (Rule::Call(call), &Object::Builtin(builtin)) => {
                let Call { args, result, .. } = &self.calls[call.0 as usize];
                let (args, result) = (args.clone(), *result);
                let value = apply_indirectly(self, builtin, &args);
                self.flow(value, result);
            }
            (Rule::Call(call), Object::Function { parameters, result, .. }) => {
                let call = &self.calls[call.0 as usize];
                if call.args.len() == parameters.len() {
                    let passed = call.args.iter().copied().zip(parameters.iter().copied());
                    let flows: Vec<_> = passed.chain([(*result, call.result)]).collect();
                    flows.into_iter().for_each(|(from, to)| self.flow(from, to));
                }
            }
            _ => {}
        }
    }

    fn apply_to_unknown(&mut self, rule: Rule) {
        match rule {
            Rule::FlowTo(to) => self.widen(to, Types::NONE, true),
            // The `length` of a JavaScript object can be anything.
            Rule::Load { result, .. } | Rule::Length { result } | Rule::Get { result, .. } => {
                self.flow(Cell::UNKNOWN, result);
            }
            Rule::Store { value } | Rule::Put { value, .. } | Rule::This(value) => {
                self.escape(value);
            }
            Rule::Call(call) => {
                let Call { args, result, .. } = &self.calls[call.0 as usize];
                let (args, result) = (args.clone(), *result);
                args.into_iter().for_each(|arg| self.escape(arg));
                self.flow(Cell::UNKNOWN, result);
            }
            Rule::Copy { copy, result } => self.flow(copy, result),
            Rule::Escape | Rule::Arithmetic { .. } | Rule::Key { .. } => {}
        }
    }

    fn escape_object(&mut self, object: u32) {
        if std::mem::replace(&mut self.has_escaped[object as usize], true) {
            return;
        }
        let object = &self.objects[object as usize];
        let Some(output) = object.output() else { return };
        object.inputs().into_iter().for_each(|input| self.flow(Cell::UNKNOWN, input));
        self.escape(output);
    }

    fn new_object(&mut self, types: Types, object: Object) -> Cell {
        self.objects.push(object);
        self.has_escaped.push(false);
        self.holding(types, self.objects.len() as u32 - 1)
    }

    fn holding(&mut self, types: Types, object: u32) -> Cell {
        self.cells.push(Contents { types, objects: smallvec![object], ..Contents::default() });
        Cell(self.cells.len() as u32 - 1)
    }

    fn add_object(&mut self, cell: Cell, object: u32) {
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
                self.escape_object(object);
                return self.widen(cell, Types::NONE, true);
            }
        };
        if self.pooled.insert(object) {
            self.share_contents(object, pool);
            self.share_contents(pool, object);
        }
        self.add_object(cell, pool);
    }

    fn share_contents(&mut self, from: u32, to: u32) {
        let Some(contents) = self.objects[from as usize].output() else { return };
        self.objects[to as usize].inputs().into_iter().for_each(|input| self.flow(contents, input));
    }

    fn widen(&mut self, cell: Cell, types: Types, is_unknown: bool) {
        let contents = &mut self.cells[cell.0 as usize];
        if !types.is(contents.types) || (is_unknown && !contents.is_unknown) {
            contents.types = contents.types | types;
            contents.is_unknown |= is_unknown;
            self.wake_watchers(cell);
        }
    }

    fn wake_watchers(&mut self, cell: Cell) {
        let mut next = self.cells[cell.0 as usize].first_watcher;
        while let Some(id) = next {
            let watcher = &mut self.watchers[id as usize];
            if !std::mem::replace(&mut watcher.is_queued, true) {
                self.queue.push_back(id);
            }
            next = watcher.next;
        }
    }
}
