//! What the solved cells say about types and calls.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use super::{Call, CallId, Cell, Name, Object, Origin, Solver};
use crate::egg::builtins::Builtin;
use crate::egg::compiler::ir::{Effects, FunctionId, Types};

pub struct Solution<'a> {
    pub(super) solver: &'a Solver,
    types_inside: Vec<Types>,
    escaped_arities: FxHashSet<usize>,
    needs_arity: Vec<bool>,
    /// The objects that are dictionaries. Few programs ask for them, or for those `converted`.
    dictionaries: OnceCell<FxHashSet<u32>>,
    converted: OnceCell<FxHashSet<u32>>,
    pub(super) keys_of_own_methods: OnceCell<FxHashSet<Option<Name>>>,
}

impl Solver {
    pub fn solution(&self) -> Solution<'_> {
        let has_escaped = |&object: &usize| self.escaped_to[object] != Origin::Nobody;
        let escaped = || self.functions((0..self.objects.len()).filter(has_escaped));
        let mut solution = Solution {
            solver: self,
            types_inside: self.types_inside(),
            escaped_arities: escaped().map(|(_, arity)| arity).collect(),
            needs_arity: vec![false; self.function_count],
            dictionaries: OnceCell::new(),
            converted: OnceCell::new(),
            keys_of_own_methods: OnceCell::new(),
        };

        let mut escaped_are_checked = self.is_open || self.has_hidden_calls;
        for call in &self.calls {
            if solution.mismatches(call) {
                self.callees(call).for_each(|(id, _)| solution.needs_arity[id.0] = true);
                escaped_are_checked |= self.contents(call.callee).is_unknown();
            }
        }
        if escaped_are_checked {
            escaped().for_each(|(id, _)| solution.needs_arity[id.0] = true);
        }
        solution
    }

    fn callees(&self, call: &Call) -> impl Iterator<Item = (FunctionId, usize)> {
        self.functions(self.cells[call.callee.0 as usize].objects.iter().map(|&it| it as usize))
    }

    /// The program's own functions among these objects, with their arities.
    fn functions(
        &self,
        objects: impl Iterator<Item = usize>,
    ) -> impl Iterator<Item = (FunctionId, usize)> {
        objects.filter_map(|object| match &self.objects[object] {
            Object::Function { id, parameters, .. } => Some((*id, parameters.len())),
            _ => None,
        })
    }
}

impl Solution<'_> {
    pub fn types(&self, cell: Cell) -> Types {
        let contents = self.solver.contents(cell);
        contents.objects.iter().fold(contents.types, |types, &object| {
            let is_shared = self.solver.is_open && self.solver.is_astray(object);
            let inside = match self.solver.objects[object as usize] {
                Object::Record(_) => self.types_inside[object as usize] & Types::ANY_OBJECT,
                _ => self.types_inside[object as usize],
            };
            types | inside | if is_shared { Types::SHARED } else { Types::NONE }
        })
    }

    /// Whether it holds objects, and all of them can do without a prototype.
    pub fn holds_dictionaries(&self, cell: Cell) -> bool {
        let contents = self.solver.contents(cell);
        let all = || self.dictionaries.get_or_init(|| self.solver.dictionaries(self.converted()));
        !(self.solver.sightings.lookups.is_empty()
            || contents.is_unknown()
            || contents.objects.is_empty())
            && contents.objects.iter().all(|it| all().contains(it))
    }

    fn converted(&self) -> &FxHashSet<u32> {
        self.converted.get_or_init(|| self.solver.converted_objects())
    }

    pub fn may_be_converted(&self, cell: Cell) -> bool {
        let converted = self.converted();
        self.solver
            .contents(cell)
            .objects
            .iter()
            .any(|&it| converted.contains(&it) || self.solver.is_astray(it))
    }

    /// Where it is used as a value.
    pub fn may_print_function(&self) -> bool {
        let shows_one =
            |&cell: &Cell| self.types(cell).may_be(Types::FUNCTION | Types::HOLDS_FUNCTION);
        self.solver.is_astray(Builtin::Print as u32)
            || self.solver.printed_indirectly.iter().any(shows_one)
    }

    /// What the call gives, if its callee is sure to take these arguments and to ignore any more.
    pub fn exact_result(&self, call: CallId) -> Option<Types> {
        let Call { callee, args, result, .. } = &self.solver.calls[call.0 as usize];
        let fits = |&object: &u32| match &self.solver.objects[object as usize] {
            Object::Function { parameters, .. } => parameters.len() == args.len(),
            Object::Builtin(it) => {
                *it.row().arity.end() <= args.len() && it.row().effects != Effects::Calls
            }
            _ => false,
        };
        let callee = self.solver.contents(*callee);
        let is_exact = !callee.is_unknown()
            && callee.types.is(Types::FUNCTION)
            && callee.objects.iter().all(fits);
        is_exact.then(|| self.types(*result))
    }

    pub fn argument_types(&self, call: CallId) -> Vec<Types> {
        self.solver.calls[call.0 as usize].args.iter().map(|&arg| self.types(arg)).collect()
    }

    pub fn needs_arity(&self, function: FunctionId) -> bool {
        self.needs_arity[function.0]
    }

    /// Whether the call can meet a function that takes another number of arguments.
    pub fn may_mismatch(&self, call: CallId) -> bool {
        self.mismatches(&self.solver.calls[call.0 as usize])
    }

    pub fn may_meet_arity(&self, call: CallId, wanted: usize) -> bool {
        let (solver, call) = (self.solver, &self.solver.calls[call.0 as usize]);
        let origin = solver.contents(call.callee).origin;
        solver.callees(call).any(|(_, arity)| arity == wanted)
            || origin == Origin::Anyone && solver.is_open
            || origin != Origin::Nobody && self.escaped_arities.contains(&wanted)
    }

    pub fn may_be_foreign(&self, call: CallId) -> bool {
        self.solver.contents(self.solver.calls[call.0 as usize].callee).is_unknown()
    }

    fn mismatches(&self, call: &Call) -> bool {
        let differs = |arity: usize| arity != call.args.len();
        // `become` tells a `fun` from any other function by its arity, so it too must check.
        let callee = self.solver.contents(call.callee);
        let is_builtin = |&it: &u32| matches!(self.solver.objects[it as usize], Object::Builtin(_));
        call.is_become && (callee.is_unknown() || callee.objects.iter().any(is_builtin))
            || self.solver.callees(call).any(|(_, arity)| differs(arity))
            || (self.solver.contents(call.callee).is_unknown()
                && (self.solver.is_open || self.escaped_arities.iter().copied().any(differs)))
    }
}
