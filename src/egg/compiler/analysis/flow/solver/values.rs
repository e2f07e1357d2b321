//! The values in a solved cell, and what is inside them, in terms that need no knowledge of the solver.

use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};
use swc_atoms::Atom;

use super::host::{standard_members, usual_methods};
use super::{CallId, Cell, Name, Object, Rule, Solver};
use crate::egg::builtins::Builtin;
use crate::egg::compiler::ir::{FunctionId, Types};

/// All that can be in some place.
#[derive(Clone, Copy)]
pub struct Values<'a> {
    solver: &'a Solver,
    changes: &'a OnceCell<Changes>,
    cell: Cell,
}

/// The functions, arrays or objects that one expression makes.
#[derive(Clone, Copy)]
pub struct Thing<'a> {
    /// The number that tells one thing from another.
    pub number: u32,
    /// The place where the thing was found.
    place: Values<'a>,
}

pub struct Member<'a> {
    /// `None` stands for the keys that are computed.
    pub key: Option<&'a Atom>,
    pub values: Values<'a>,
    /// Whether the object is made with it, and does not get it later.
    pub is_original: bool,
}

/// What the program does to arrays and objects after it has made them.
#[derive(Default)]
pub struct Changes {
    /// The keys that are stored in each object, each once.
    puts: FxHashMap<u32, Vec<Option<Name>>>,
    changed_arrays: FxHashSet<u32>,
    keys: FxHashMap<Name, Atom>,
    /// The written keys that anything at all is made with or gets.
    stored: FxHashSet<Name>,
}

impl Solver {
    /// `changes` is filled when it is first needed.
    pub fn values<'a>(&'a self, cell: Cell, changes: &'a OnceCell<Changes>) -> Values<'a> {
        Values { solver: self, changes, cell }
    }

    /// The callee of a call, and its arguments.
    pub fn parts_of(&self, call: CallId) -> (Cell, &[Cell]) {
        let call = &self.calls[call.0 as usize];
        (call.callee, &call.args)
    }

    fn changes(&self) -> Changes {
        let keys = self.names.iter().map(|(key, &name)| (name, key.clone()));
        let keys = keys.chain([(Name::LENGTH, "length".into())]).collect();
        let mut changes = Changes { keys, ..Changes::default() };
        let mut seen = FxHashSet::default();
        for watcher in &self.watchers {
            let objects = &self.contents(watcher.cell).objects;
            match watcher.rule {
                Rule::Put { key, .. } => {
                    changes.stored.extend(key);
                    for &object in objects.iter().filter(|&&it| seen.insert((it, key))) {
                        changes.puts.entry(object).or_default().push(key);
                    }
                }
                Rule::Store { .. } | Rule::Shorten => changes.changed_arrays.extend(objects),
                _ => {}
            }
        }
        for object in &self.objects {
            if let Object::Record(record) = object {
                changes.stored.extend(record.original().iter().map(|&(key, _)| key));
            }
        }
        changes
    }
}

impl<'a> Values<'a> {
    /// Only the [`Types::KINDS`].
    pub fn kinds(self) -> Types {
        self.solver.contents(self.cell).types & Types::KINDS
    }

    /// Whether there may be arrays, objects or functions besides the [`Self::things`].
    pub fn is_unknown(self) -> bool {
        self.solver.contents(self.cell).is_unknown()
    }

    pub fn is_of_host(self) -> bool {
        self.solver.is_of_host(self.cell)
    }

    pub fn things(self) -> impl Iterator<Item = Thing<'a>> {
        let objects = self.solver.contents(self.cell).objects.iter();
        objects.map(move |&number| Thing { number, place: self })
    }

    pub fn things_of(self, kind: Types) -> impl Iterator<Item = Thing<'a>> {
        self.things().filter(move |thing| thing.kind() == kind)
    }

    /// Whether no object here can have the key, as far as the program itself gives them keys.
    pub fn lacks(self, key: &Atom) -> bool {
        !self.is_unknown() && !self.things().any(|it| it.is_given(key))
    }

    /// Whether JavaScript gives such a member to some of these values.
    pub fn is_standard(self, key: &str) -> bool {
        standard_members(self.kinds().without(Types::OBJECT | Types::UNDEFINED)).any(|it| it == key)
    }

    /// The keys that some of these values are known to have, each once.
    pub fn keys(self, with_methods: bool) -> Vec<&'a str> {
        let own = self.things().flat_map(Thing::members).filter_map(|it| Some(it.key?.as_str()));
        let length = self.kinds().may_be(Types::ARRAY | Types::STRING).then_some("length");
        let has_methods = if with_methods { self.kinds() } else { Types::NONE };
        let mut seen = FxHashSet::default();
        let all = own.chain(length).chain(usual_methods(has_methods));
        all.filter(|key| seen.insert(*key)).collect()
    }

    /// Whether the program gives this key to any value at all, here or elsewhere.
    pub fn knows_of(self, key: &Atom) -> bool {
        self.solver.names.get(key).is_some_and(|name| self.changes().stored.contains(name))
    }

    fn changes(self) -> &'a Changes {
        self.changes.get_or_init(|| self.solver.changes())
    }
}

impl<'a> Thing<'a> {
    pub fn kind(self) -> Types {
        self.object().types()
    }

    /// Whether code that the analysis has lost sight of may call it or change it.
    pub fn is_astray(self) -> bool {
        self.place.solver.is_astray(self.number)
    }

    pub fn is_handed_out(self) -> bool {
        self.place.solver.handed_out.objects.contains(&self.number)
    }

    /// Whether it stands for what other code passes to a function that is handed out.
    pub fn is_foreign(self) -> bool {
        self.place.solver.handed_out.given.contains(&self.number)
    }

    /// Whether it is a function that went astray only because too many met in one place.
    pub fn is_crowded_out(self) -> bool {
        self.place.solver.crowded_out.contains(&self.number)
    }

    /// Whether it may have a key such as `Symbol.toPrimitive`, by which JavaScript asks for its number.
    pub fn may_have_symbols(self) -> bool {
        self.is_astray() && self.members().iter().any(|it| it.key.is_none())
    }

    pub fn as_builtin(self) -> Option<Builtin> {
        if let Object::Builtin(builtin) = self.object() { Some(*builtin) } else { None }
    }

    /// One of the program's own functions, and how many parameters it has.
    pub fn as_function(self) -> Option<(FunctionId, usize)> {
        match self.object() {
            Object::Function { id, parameters, .. } => Some((*id, parameters.len())),
            _ => None,
        }
    }

    /// The items of an array, the members of an object, or the results of a function.
    pub fn contents(self) -> Values<'a> {
        self.at(self.object().output().unwrap_or(Cell::UNKNOWN))
    }

    /// Each item of a short array that stays as it was written.
    pub fn fixed_items(self) -> Option<Vec<Values<'a>>> {
        let Object::Array { fields, is_whole: true, .. } = self.object() else { return None };
        let is_fixed = !self.is_astray() && !self.changes().changed_arrays.contains(&self.number);
        (is_fixed && !fields.is_empty()).then(|| fields.iter().map(|&it| self.at(it)).collect())
    }

    /// The members of an object. One that is astray may have others.
    pub fn members(self) -> Vec<Member<'a>> {
        let Object::Record(record) = self.object() else { return Vec::new() };
        let changes = self.changes();
        let member = |key: Option<Name>, cell, is_original| Member {
            key: key.map(|key| &changes.keys[&key]),
            values: self.at(cell),
            is_original,
        };
        let original = record.original().iter().map(|&(key, cell)| member(Some(key), cell, true));
        let puts = changes.puts.get(&self.number).into_iter().flatten().copied();
        let added = puts.filter(|&key| !record.is_made_with(key));
        let added = added.map(|key| member(key, record.field(key).unwrap_or(record.others), false));
        original.chain(added).collect()
    }

    /// Whether the program may give it this key.
    pub fn is_given(self, key: &Atom) -> bool {
        let Object::Record(record) = self.object() else { return false };
        let name = self.place.solver.named(key);
        let puts = || self.changes().puts.get(&self.number).into_iter().flatten();
        record.is_made_with(name) || puts().any(|&put| put.is_none() || put == name)
    }

    fn object(self) -> &'a Object {
        &self.place.solver.objects[self.number as usize]
    }

    fn changes(self) -> &'a Changes {
        self.place.changes()
    }

    fn at(self, cell: Cell) -> Values<'a> {
        Values { cell, ..self.place }
    }
}
