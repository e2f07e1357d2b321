//! Calls whose callee is plain to see: a `fun`, or a variable that only ever holds one.
//!
//! A right call loses its run-time check. A wrong one becomes a warning and a throw.

use super::usage::Usage;
use crate::diagnostic::{Problem, counted};
use crate::egg::compiler::ir::{Check, Expr, ExprKind, PerVariable, Program, Types};
use crate::source::Span;

/// The one thing that a variable holds.
#[derive(Clone, Copy)]
enum Held {
    Function {
        arity: usize,
        at: Span,
    },
    NotAFunction,
    /// `false` or `undefined`. It may stand for "no function", and be tested before each call.
    Nothing,
}

pub fn check(program: &mut Program, usage: &PerVariable<Usage>, warnings: &mut Vec<Problem>) {
    let mut held = program.variables.table(|| None);
    let mut may_have_pairs = program.is_open;
    program.body.walk(&mut |expr| {
        may_have_pairs |= matches!(&expr.kind, ExprKind::Function(it) if it.parameters.len() == 2);
        if let ExprKind::Assign(variable, value) = &expr.kind
            && usage[*variable].is_assigned_once()
        {
            held[*variable] = held_by(value, &held);
        }
    });

    program.body.walk_mut(&mut |expr| {
        let (ExprKind::Call(check, parts) | ExprKind::Become(check, parts)) = &mut expr.kind else {
            return;
        };
        let callee = held_by(&parts[0], &held);
        if *check == Check::Handler {
            if let Some(Held::Function { arity: 2, .. }) = callee {
                let thrown = Expr::new(ExprKind::Thrown, expr.span);
                *parts = std::mem::take(parts).into_iter().chain([thrown]).collect();
            } else if !may_have_pairs || matches!(parts[0].kind, ExprKind::Builtin(_)) {
                *check = Check::Arity;
            }
        }
        match callee {
            Some(Held::Function { arity, .. }) if arity == parts.len() - 1 => *check = Check::None,
            Some(wrong) => {
                *expr = failing_call(wrong, std::mem::take(parts).into(), expr.span, warnings);
            }
            None => {}
        }
    });
}

fn held_by(expr: &Expr, held: &PerVariable<Option<Held>>) -> Option<Held> {
    match &expr.kind {
        ExprKind::Function(it) => {
            Some(Held::Function { arity: it.parameters.len(), at: expr.span })
        }
        ExprKind::Read(variable) => held[*variable],
        _ if [Types::FALSE, Types::UNDEFINED].contains(&expr.types) => Some(Held::Nothing),
        _ if expr.types != Types::NONE && !expr.types.may_be(Types::FUNCTION) => {
            Some(Held::NotAFunction)
        }
        _ => None,
    }
}

fn failing_call(
    callee: Held,
    mut parts: Vec<Expr>,
    span: Span,
    warnings: &mut Vec<Problem>,
) -> Expr {
    let warning = if let Held::Function { arity, at } = callee {
        let (wanted, given) = (counted(arity, "argument"), parts.len() - 1);
        parts.push(Expr::miscount(arity, given, at, span));
        Problem::warning(format!("this function takes {wanted}, but is given {given}"), span)
            .related(at.first_byte(), "the function")
    } else {
        // The book finds this out before it evaluates any argument.
        parts.truncate(1);
        parts.push(Expr::not_a_function(span));
        Problem::warning("this is not a function", parts[0].span)
    };
    // The findings know whether such a test is there.
    if !matches!((callee, &parts[0].kind), (Held::Nothing, ExprKind::Read(_))) {
        warnings.push(warning.label("reaching this call is a TypeError"));
    }
    Expr::sequence(parts, span)
}
