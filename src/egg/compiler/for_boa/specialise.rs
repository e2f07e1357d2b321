//! Inlining in rounds. One round makes a function that was an argument or a result plain to see, and
//! the next inlines its calls:
//!
//! ```text
//! do(define(adder, fun(n, fun(x, +(x, n)))), define(next, adder(1)), next(2))
//! ```

use super::while_loops;
use crate::egg::compiler::ir::{Expr, ExprKind, Program};
use crate::egg::compiler::optimize::inline::Policy;

/// For one round. Boa is slow in a function with very many variables. And each call of a recursive
/// function takes room for its own: 100,000 calls fill Boa's stack if each has about 600.
pub const POLICY: Policy = Policy {
    max_size: 80,
    max_size_if_only_call: 400,
    free_units: 3000,
    new_variables: 120,
    new_variables_if_recursive: 48,
    has_exceptions: false,
};

pub fn rounds(program: &Program) -> usize {
    /// Each round walks the whole tree, which takes too long in a program with this many variables.
    const HUGE: usize = 20_000;
    if program.variables.count() > HUGE { 1 } else { 5 }
}

/// In a large program, only the calls that can run often are inlined. In a small one the others cost
/// little, and may show a function that a loop calls.
pub fn is_large(program: &Program) -> bool {
    const VARIABLES: usize = 2000;
    program.variables.count() > VARIABLES
}

/// Inlining a function that calls its parameter shows what it calls. But one with tail calls cannot
/// be inlined, so those become a `while` first.
pub fn spell_out_loops_with_callbacks(program: &mut Program) {
    program.body.walk_mut(&mut |expr| {
        let ExprKind::Function(function) = &mut expr.kind else { return };
        let mut calls_back =
            |it: &Expr| it.callee().is_some_and(|it| function.parameters.contains(&it));
        if function.own_name.is_none()
            && while_loops::is_possible(function)
            && function.body.any(&mut calls_back)
        {
            while_loops::spell_out(function, &mut program.variables);
        }
    });
}

/// `define(f, do(a, fun(...)))` becomes `do(a, define(f, fun(...)))`, so that the next round
/// sees which function `f` holds.
pub fn define_last(expr: &mut Expr) {
    if let ExprKind::Assign(variable, value) = &mut expr.kind
        && let ExprKind::Sequence(steps) = &mut value.kind
        && let Some(last) = steps.last_mut()
    {
        *last = Expr::assign(*variable, last.take(), expr.span);
        define_last(last);
        *expr = value.take();
    }
}
