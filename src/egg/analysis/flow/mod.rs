//! Which values can reach each expression, in the whole program.
//!
//! [`constraints`] gives every expression a cell and says how values move between cells, and
//! [`solver`] moves them until nothing changes. The answers narrow each expression's types, and
//! leave a check only at the calls that can go wrong.

mod constraints;
mod solver;

use crate::egg::ir::{Check, ExprKind, PerVariable, Program, Types};

/// Annotates the program, and returns what each variable can hold.
pub fn analyse(program: &mut Program) -> PerVariable<Types> {
    let constraints::Cells { mut solver, of_nodes, of_variables } = constraints::gather(program);
    solver.solve();
    let solution = solver.solution();

    let mut cells = of_nodes.into_iter();
    program.body.walk_mut(&mut |expr| {
        let (cell, call) = cells.next().expect("both walks meet the same nodes");
        expr.types = solution.types(cell);
        match (&mut expr.kind, call) {
            (ExprKind::Function(function), _) => {
                function.needs_arity = solution.needs_arity(function.id);
            }
            (ExprKind::Call(check, parts), Some(call)) if *check != Check::None => {
                *check = match parts[0].types {
                    _ if *check == Check::Method && solution.may_be_foreign(call) => Check::Method,
                    _ if solution.may_mismatch(call) => Check::Arity,
                    types if types.is(Types::ANY_FUNCTION) => Check::None,
                    types if types.is(Types::ANY_FUNCTION | Types::UNDEFINED) => Check::Defined,
                    _ => Check::Function,
                };
            }
            _ => {}
        }
    });

    of_variables.map(|&cell| solution.types(cell))
}
