//! `fun(n, text, if(..., text, again(-(n, 1), +(text, "x"))))` appends in a loop too. This makes it
//! the `while` with a `set` that [`appends`](super::appends) looks for.

use super::appends::start_of_append;
use super::while_loops;
use crate::egg::compiler::analysis::usage::Usage;
use crate::egg::compiler::ir::{Expr, ExprKind, PerVariable, Program, Types, VariableId};

/// Needs the flow analysis's types. Returns whether it changed anything.
pub fn make_loops(program: &mut Program, _: &PerVariable<Usage>) -> bool {
    let mut has_changed = false;
    program.body.walk_mut(&mut |expr| {
        let ExprKind::Function(function) = &mut expr.kind else { return };
        let mut appends = |it: &Expr| {
            matches!(&it.kind, ExprKind::TailCall(args)
                if args.iter().zip(&function.parameters).any(|(arg, &to)| is_append(arg, to)))
        };
        if while_loops::is_possible(function) && function.body.any(&mut appends) {
            while_loops::spell_out(function, is_append, &mut program.variables);
            has_changed = true;
        }
    });
    has_changed
}

/// `+(+(s, 1), 2)` may become `+(s, +(+("", 1), 2))`, which is the same only if `s` is a string.
fn is_append(arg: &Expr, parameter: VariableId) -> bool {
    start_of_append(arg, parameter).is_some_and(|start| start.types == Types::STRING)
}
