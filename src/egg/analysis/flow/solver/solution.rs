//! What the solved cells say about types and calls.

use rustc_hash::FxHashSet;

use super::{Call, CallId, Cell, Object, Record, Solver};
use crate::egg::ir::{FunctionId, Types};

pub struct Solution<'a> {
    solver: &'a Solver,
    /// What an array may be, given all that the program puts in any array or object.
    array_types: Types,
    escaped_arities: FxHashSet<usize>,
    needs_arity: Vec<bool>,
}

impl Solver {
    pub fn solution(&self) -> Solution<'_> {
        let mut array_types =
            if self.is_open { Types::ARRAY | Types::HOLDS_FOREIGN } else { Types::ARRAY };
        for object in &self.objects {
            let (Object::Array { items, .. } | Object::Record(Record { values: items, .. })) =
                object
            else {
                continue;
            };
            for (item, array) in
                [(Types::FUNCTION, Types::HOLDS_FUNCTION), (Types::STRING, Types::HOLDS_STRING)]
            {
                if self.cells[items.0 as usize].types.may_be(item) {
                    array_types = array_types | array;
                }
            }
        }
        let escaped = || self.functions((0..self.objects.len()).filter(|&it| self.has_escaped[it]));
        let mut solution = Solution {
            solver: self,
            array_types,
            escaped_arities: escaped().map(|(_, arity)| arity).collect(),
            needs_arity: vec![false; self.function_count],
        };

        let mut escaped_are_checked = self.is_open || self.has_hidden_calls;
        for call in &self.calls {
            if solution.mismatches(call) {
                self.callees(call).for_each(|(id, _)| solution.needs_arity[id.0] = true);
                escaped_are_checked |= self.cells[call.callee.0 as usize].is_unknown;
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
        let contents = &self.solver.cells[cell.0 as usize];
        let is_shared = |object: &u32| {
            let Solver { has_escaped, pooled, pools, .. } = self.solver;
            has_escaped[*object as usize] || pooled.contains(object) || pools.contains(object)
        };
        let types = match contents.types {
            types if self.solver.is_open && contents.objects.iter().any(is_shared) => {
                types | Types::SHARED
            }
            types => types,
        };
        match types {
            _ if types.may_be(Types::ARRAY) => types | self.array_types,
            _ if types.may_be(Types::OBJECT) => types | self.array_types & Types::ANY_OBJECT,
            _ => types,
        }
    }

    pub fn needs_arity(&self, function: FunctionId) -> bool {
        self.needs_arity[function.0]
    }

    /// Whether the call can meet a function that takes another number of arguments.
    pub fn may_mismatch(&self, call: CallId) -> bool {
        self.mismatches(&self.solver.calls[call.0 as usize])
    }

    pub fn may_be_foreign(&self, call: CallId) -> bool {
        self.solver.cells[self.solver.calls[call.0 as usize].callee.0 as usize].is_unknown
    }

    fn mismatches(&self, call: &Call) -> bool {
        let differs = |arity: usize| arity != call.args.len();
        self.solver.callees(call).any(|(_, arity)| differs(arity))
            || (self.solver.cells[call.callee.0 as usize].is_unknown
                && (self.solver.is_open || self.escaped_arities.iter().copied().any(differs)))
    }
}
