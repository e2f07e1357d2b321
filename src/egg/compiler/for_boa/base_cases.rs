//! Two ways to make fewer calls in a recursion.
//!
//! A small function is inlined into itself once, which halves the depth. And where a function calls
//! itself more than once, about half of all calls only reach the base case, so the caller tests for it:
//!
//! ```text
//! fib(-(n, 1))   becomes   do(define(m, -(n, 1)), if(<(m, 2), m, fib(m)))
//! ```
//!
//! `fib` then makes the same test again, so the test must have no effects.

use super::builder::{Builder, rewrite};
use crate::egg::compiler::analysis::usage::Usage;
use crate::egg::compiler::ir::{
    Check, Effects, Expr, ExprKind, Function, PerVariable, Program, VariableId,
};
use crate::egg::compiler::optimize::inline::{copy, substitute};

/// In nodes, for a body that is unrolled, and for a test or a base case.
const MAX_BODY: usize = 60;
const MAX_PART: usize = 24;
const MAX_CALLS: usize = 9;
const MAX_PARAMETERS: usize = 8;
const MAX_FUNCTIONS: usize = 200;

pub fn shorten(program: &mut Program, usage: &PerVariable<Usage>) {
    let (mut body, mut spare) = (program.body.take(), MAX_FUNCTIONS);
    body.walk_mut(&mut |expr| {
        let ExprKind::Assign(name, value) = &mut expr.kind else { return };
        let ExprKind::Function(function) = &mut value.kind else { return };
        let (name, is_captured) = (*name, |it: &VariableId| usage[*it].is_captured);
        if !usage[name].is_recursive
            || !usage[name].is_assigned_once()
            || !function.is_plain()
            || spare == 0
            || function.parameters.len() > MAX_PARAMETERS
            || function.parameters.iter().any(is_captured)
        {
            return;
        }
        spare -= 1;
        let mut calls = 0;
        function.body.walk(&mut |it| calls += usize::from(is_call_of(it, name)));
        let guard = guard(&function.body, name)
            .filter(|_| (calls > 1 || function.loops) && calls <= MAX_CALLS);
        if calls * calls <= MAX_CALLS && !function.loops && can_copy(&function.body, MAX_BODY) {
            replace_calls(function, name, &function.body.clone(), false, program);
        }
        if let Some(guard) = guard {
            replace_calls(function, name, &guard, true, program);
        }
    });
    program.body = body;
}

fn is_call_of(expr: &Expr, name: VariableId) -> bool {
    matches!(expr.kind, ExprKind::Call(Check::None, _)) && expr.callee() == Some(name)
}

fn can_copy(code: &Expr, max_size: usize) -> bool {
    let mut size = 0;
    !code.any(&mut |it| {
        size += 1;
        size > max_size || matches!(it.kind, ExprKind::Function(_) | ExprKind::IsDefined(_))
    })
}

/// The function's outermost `if` with its base case. A read of `name` marks where the call is to go.
fn guard(body: &Expr, name: VariableId) -> Option<Expr> {
    let ExprKind::If(parts) = &body.kind else { return None };
    let is_simple = |part: &Expr| {
        part.effects() <= Effects::Throws
            && can_copy(part, MAX_PART)
            && !part.any(&mut |it| it.variable() == Some(name))
    };
    let (test, call) =
        (Some(&parts[0]).filter(|it| is_simple(it))?.clone(), Expr::read(name, body.span));
    match &**parts {
        [_, base, ..] if is_simple(base) => Some(Expr::branch(test, base.clone(), call, body.span)),
        [_, _, base] if is_simple(base) => Some(Expr::branch(test, call, base.clone(), body.span)),
        _ => None,
    }
}

/// Replaces each call that the function makes of itself with a copy of `code`. In the copy, the
/// parameters stand for the arguments of that call.
fn replace_calls(
    function: &mut Function,
    name: VariableId,
    code: &Expr,
    is_guard: bool,
    program: &mut Program,
) {
    let assigns = |expr: &Expr| expr.any(&mut |it| matches!(it.kind, ExprKind::Assign(..)));
    rewrite(&mut function.body, function.id, &mut |call, owner| {
        if !is_call_of(call, name) {
            return;
        }
        let parameters_stay = !assigns(code) && !assigns(call);
        let copy::Copy { mut body, variables } =
            copy::of(code, function.id, owner, call.span, program);
        let mut new = Builder { variables: &mut program.variables, owner, span: call.span };
        let mut steps = Vec::new();
        for (parameter, arg) in function.parameters.iter().zip(&mut call.children_mut()[1..]) {
            let copy =
                variables.get(parameter).copied().unwrap_or_else(|| new.variable("argument"));
            if parameters_stay
                && matches!(arg.kind, ExprKind::Read(it) if function.parameters.contains(&it))
            {
                substitute(&mut body, copy, arg.clone());
            } else {
                steps.push(new.set(copy, std::mem::replace(arg, new.read(copy))));
            }
        }
        if is_guard {
            substitute(&mut body, name, call.take());
        }
        steps.push(body);
        *call = new.all(steps);
    });
}
