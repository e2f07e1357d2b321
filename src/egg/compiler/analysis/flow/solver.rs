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
//! `MAX_OBJECTS` of those, so it changes a bounded number of times and the solver is linear. An
//! array or an object that does not fit joins a *pool*, whose members all count as holding what any of
//! them holds. A function that does not fit, and whatever JavaScript can see, *escapes*: from then on
//! anything may be passed to it or stored in it, and it may turn up wherever a value is unknown.

mod contents;
mod dictionaries;
mod handing_out;
mod host;
mod objects;
mod records;
mod rules;
mod solution;
mod values;

pub use handing_out::kinds_of;
pub use host::{is_inherited, kinds_with_member, standard_members};
pub use records::Name;
pub use rules::Rule;
pub use solution::Solution;
pub use values::{Changes, Thing, Values};

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use swc_atoms::Atom;

use crate::egg::builtins::TABLE;
use crate::egg::compiler::analysis::reflection;
use crate::egg::compiler::ir::{Program, Types};
use dictionaries::Sightings;
use handing_out::HandedOut;
use objects::Object;
use records::Record;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Cell(u32);

impl Cell {
    /// Any value at all.
    pub const UNKNOWN: Self = Self(Types::PRIMITIVE.bits() as u32 + 2);
    /// Any value that the host gives.
    pub const HOST: Self = Self(Self::UNKNOWN.0 - 1);

    /// The shared cell for values of these primitive types.
    pub fn of(types: Types) -> Self {
        debug_assert!(types.is(Types::PRIMITIVE));
        Self(types.bits().into())
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn never_changes(self) -> bool {
        self.0 <= Self::UNKNOWN.0
    }
}

/// Whom a value that the program cannot follow may come from, or go to.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Default)]
pub enum Origin {
    #[default]
    Nobody,
    /// The globals and Node's own modules.
    Host,
    /// The host or other modules, which may have been built from Egg.
    Anyone,
}

impl Origin {
    fn cell(self) -> Cell {
        if self == Self::Host { Cell::HOST } else { Cell::UNKNOWN }
    }
}

#[derive(Debug, Clone, Copy)]
pub struct CallId(u32);

#[derive(Default)]
struct Contents {
    types: Types,
    /// Whom the values may come from. Unless that is nobody, any object that has escaped may be here.
    origin: Origin,
    /// The objects here, as indexes into [`Solver::objects`]. The list only grows.
    objects: SmallVec<[u32; 2]>,
    /// The head of a list that runs through [`Watcher::next`].
    first_watcher: Option<u32>,
}

impl Contents {
    fn is_unknown(&self) -> bool {
        self.origin != Origin::Nobody
    }
}

struct Watcher {
    cell: Cell,
    rule: Rule,
    objects_seen: u8,
    origin_seen: Origin,
    is_queued: bool,
    next: Option<u32>,
}

struct Call {
    callee: Cell,
    args: SmallVec<[Cell; 4]>,
    result: Cell,
    is_become: bool,
}

#[expect(clippy::struct_excessive_bools, reason = "they are independent facts")]
pub struct Solver {
    cells: Vec<Contents>,
    /// The built-ins come first, in the order of their table.
    objects: Vec<Object>,
    escaped_to: Vec<Origin>,
    /// The objects that stand for the pooled arrays, and for the pooled records.
    pools: [u32; 2],
    pooled: FxHashSet<u32>,
    /// What JavaScript may have added to each array or function whose members are read.
    added_members: FxHashMap<u32, Cell>,
    watchers: Vec<Watcher>,
    queue: VecDeque<u32>,
    calls: Vec<Call>,
    names: FxHashMap<Atom, Name>,
    /// What is stored in values that are not Egg's objects, by its key.
    foreign_stores: Vec<(Option<Name>, Cell)>,
    handed_out: HandedOut,
    /// The functions that escaped only because some cell was full.
    crowded_out: FxHashSet<u32>,
    /// The types that start in a cell, and come from no other. They are kept only to trace values.
    pub starts: Option<Vec<(Cell, Types)>>,
    /// What `error` is given.
    pub raised: Cell,
    /// What a handler's second parameter gets, once one has been met.
    thrown: Option<Cell>,
    /// What may be made text or a number.
    pub converted: Vec<Cell>,
    /// The objects that may have a symbol for a key.
    with_symbols: Vec<Cell>,
    /// What `print` is given where it is used as a value.
    pub printed_indirectly: Vec<Cell>,
    pub sightings: Sightings,
    function_count: usize,
    /// Whether `map` or one like it is used as a value, and may so call any escaped function.
    has_hidden_calls: bool,
    /// Whether values come from, or go to, code that is compiled separately.
    pub is_open: bool,
    /// Whether arrays, strings and the rest have JavaScript's members.
    pub imports_javascript: bool,
    uses_reflection: bool,
}

impl Solver {
    /// Whoever imports a library may also import JavaScript.
    pub fn new(program: &Program, is_library: bool) -> Self {
        let function_count = program.function_count;
        let [is_open, imports_javascript] =
            [program.is_open, program.imports_javascript].map(|it| it || is_library);
        let constants =
            Types::primitive_sets().map(|types| Contents { types, ..Contents::default() });
        let types = if is_open { Types::ANY } else { Types::ANY_OF_EGG };
        let unknown = [Origin::Host, Origin::Anyone].map(|origin| Contents {
            types,
            origin,
            ..Contents::default()
        });
        let mut solver = Self {
            pools: [0, 1].map(|index| TABLE.len() as u32 + index),
            pooled: FxHashSet::default(),
            added_members: FxHashMap::default(),
            cells: constants.chain(unknown).collect(),
            objects: TABLE.iter().map(|row| Object::Builtin(row.builtin)).collect(),
            escaped_to: vec![Origin::Nobody; TABLE.len()],
            watchers: Vec::new(),
            queue: VecDeque::new(),
            calls: Vec::new(),
            names: FxHashMap::default(),
            foreign_stores: Vec::new(),
            crowded_out: FxHashSet::default(),
            starts: None,
            handed_out: HandedOut::default(),
            raised: Cell::UNKNOWN,
            thrown: None,
            converted: Vec::new(),
            with_symbols: Vec::new(),
            printed_indirectly: Vec::new(),
            sightings: Sightings::default(),
            function_count,
            has_hidden_calls: false,
            is_open,
            imports_javascript,
            uses_reflection: reflection::is_used(program),
        };
        solver.array(&[]);
        solver.object(&[]);
        solver.raised = solver.cell();
        if is_open {
            solver.escape(solver.raised, Origin::Anyone);
        }
        solver
    }

    pub fn thrown(&mut self) -> Cell {
        if let Some(thrown) = self.thrown {
            return thrown;
        }
        let members =
            ["name", "message"].map(|key| (Some(self.name(&key.into())), Cell::of(Types::STRING)));
        let own = [self.raised, self.object(&members)];
        let thrown = if self.is_open { Cell::UNKNOWN } else { self.union(&own) };
        *self.thrown.insert(thrown)
    }

    /// Makes room for this many more cells, and as many rules.
    pub fn reserve(&mut self, count: usize) {
        self.cells.reserve(count);
        self.watchers.reserve(count);
        self.queue.reserve(count);
    }

    pub fn cell_count(&self) -> usize {
        self.cells.len()
    }

    /// Each way that values take, as the cell that they go to, the one that they come from, and
    /// the types that pass.
    pub fn flows(&self) -> impl Iterator<Item = (Cell, Cell, Types)> {
        self.watchers.iter().filter_map(|watcher| match watcher.rule {
            Rule::FlowTo(to, kept) => {
                Some((to, watcher.cell, kept & self.contents(watcher.cell).types))
            }
            _ => None,
        })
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

    pub fn call(&mut self, callee: Cell, args: &[Cell]) -> Cell {
        let (id, result) = (CallId(self.calls.len() as u32), self.cell());
        self.calls.push(Call {
            callee,
            args: SmallVec::from_slice(args),
            result,
            is_become: false,
        });
        self.watch(callee, Rule::Call(id));
        result
    }

    pub fn mark_last_call_as_become(&mut self) {
        self.calls.last_mut().into_iter().for_each(|call| call.is_become = true);
    }

    pub fn last_call(&self) -> Option<CallId> {
        (self.calls.len() as u32).checked_sub(1).map(CallId)
    }

    pub fn flow(&mut self, from: Cell, to: Cell) {
        if from.never_changes() {
            let Contents { types, origin, .. } = self.cells[from.0 as usize];
            self.start(to, types, origin);
        } else {
            self.watch(from, Rule::FlowTo(to, Types::ANY));
        }
    }

    /// A new cell for those values of `source` that have one of these types.
    pub fn only(&mut self, types: Types, source: Cell) -> Cell {
        self.derived(source, |result| Rule::FlowTo(result, types))
    }

    /// A new cell that gets the values of `then`, once `test` may have one of these types.
    pub fn when(&mut self, test: Cell, types: Types, then: Cell) -> Cell {
        self.derived(test, |result| Rule::When { types, then, result })
    }

    pub fn escape(&mut self, cell: Cell, to: Origin) {
        self.watch(cell, Rule::Escape(to));
    }

    pub fn watch(&mut self, cell: Cell, rule: Rule) {
        let id = self.watchers.len() as u32;
        let contents = &mut self.cells[cell.0 as usize];
        let next = contents.first_watcher.replace(id);
        // There is nothing to pass on yet, and the first value will wake it.
        let is_idle = contents.types == Types::NONE
            && !matches!(rule, Rule::Arithmetic { .. } | Rule::Length { .. });
        let watcher = Watcher {
            cell,
            rule,
            objects_seen: 0,
            origin_seen: Origin::Nobody,
            is_queued: !is_idle,
            next,
        };
        self.watchers.push(watcher);
        if !is_idle {
            self.queue.push_back(id);
        }
    }

    pub fn solve(&mut self) {
        while let Some(id) = self.queue.pop_front() {
            let watcher = &mut self.watchers[id as usize];
            let (cell, rule) = (watcher.cell.0 as usize, watcher.rule);
            let Contents { types, origin, ref objects, .. } = self.cells[cell];
            let new_objects = usize::from(watcher.objects_seen)..objects.len();
            let has_new_origin = origin > watcher.origin_seen;
            watcher.objects_seen = objects.len() as u8;
            watcher.origin_seen = origin;
            watcher.is_queued = false;

            self.apply_to_types(rule, types);
            for index in new_objects {
                self.apply_to_object(rule, self.cells[cell].objects[index]);
            }
            if has_new_origin {
                self.apply_to_unknown(rule, origin);
            }
        }
    }

    fn contents(&self, cell: Cell) -> &Contents {
        &self.cells[cell.0 as usize]
    }

    /// Adds values that flow from no other cell.
    fn start(&mut self, cell: Cell, types: Types, origin: Origin) {
        if let Some(starts) = &mut self.starts {
            starts.push((cell, types));
        }
        self.widen(cell, types, origin);
    }

    fn widen(&mut self, cell: Cell, types: Types, origin: Origin) {
        let contents = &mut self.cells[cell.0 as usize];
        if !types.is(contents.types) || origin > contents.origin {
            contents.types = contents.types | types;
            contents.origin = origin.max(contents.origin);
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
