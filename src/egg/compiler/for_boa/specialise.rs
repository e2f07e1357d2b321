//! Inlining in rounds. One round makes a function that was an argument or a result plain to see, and
//! the next inlines its calls:
//!
//! ```text
//! do(define(adder, fun(n, fun(x, +(x, n)))), define(next, adder(1)), next(2))
//! ```

use super::while_loops;
use crate::egg::compiler::analysis::{known_calls, recursion, usage};
use crate::egg::compiler::ir::{Expr, ExprKind, Program};
use crate::egg::compiler::optimize::{aliases, dead_code, inline};

const ROUNDS: usize = 5;

/// A program with more variables gets one round. Most of it will hardly run.
const LARGE: usize = 20_000;

pub fn specialise(program: &mut Program) {
    let is_large = program.variables.ids().nth(LARGE).is_some();
    spell_out_loops_with_callbacks(program);
    for _ in 0..if is_large { 1 } else { ROUNDS } {
        let mut usage = usage::count(program);
        aliases::bypass(program, &usage);
        known_calls::check(program, &usage, &mut Vec::new());
        dead_code::remove(program, &usage);
        usage = usage::count(program);
        recursion::mark(program, &usage);
        if !inline::inline(program, &mut usage, inline::FOR_BOA) {
            break;
        }
        program.body.walk_mut(&mut define_last);
    }
}

/// A function with tail calls cannot be inlined, which is worth it if it calls a parameter.
fn spell_out_loops_with_callbacks(program: &mut Program) {
    program.body.walk_mut(&mut |expr| {
        let ExprKind::Function(function) = &mut expr.kind else { return };
        let mut calls_back =
            |it: &Expr| it.callee().is_some_and(|it| function.parameters.contains(&it));
        if function.own_name.is_none()
            && while_loops::is_possible(function)
            && function.body.any(&mut calls_back)
        {
            while_loops::spell_out(function, |_, _| false, &mut program.variables);
        }
    });
}

/// `define(f, do(a, fun(...)))` becomes `do(a, define(f, fun(...)))`.
fn define_last(expr: &mut Expr) {
    if let ExprKind::Assign(variable, value) = &mut expr.kind
        && let ExprKind::Sequence(steps) = &mut value.kind
        && let Some(last) = steps.last_mut()
    {
        *last = Expr::assign(*variable, last.take(), expr.span);
        define_last(last);
        *expr = value.take();
    }
}
