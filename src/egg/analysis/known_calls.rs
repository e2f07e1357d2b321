//! Calls whose callee is plain to see: a `fun`, or a variable that only ever holds one.
//!
//! A right call loses its run-time check. A wrong one becomes a warning and a throw.

use super::usage::Usage;
use crate::diagnostic::{Problem, counted};
use crate::egg::ir::{Check, Effects, Expr, Kind, PerVariable, Program, Types, VariableId};
use crate::source::Span;

/// The one thing that a variable holds.
#[derive(Clone, Copy)]
enum Held {
    Function { arity: usize, at: Span },
    NotAFunction,
}

pub fn check(program: &mut Program, usage: &PerVariable<Usage>, warnings: &mut Vec<Problem>) {
    let mut held = program.variables.table(|| None);
    program.body.walk(&mut |expr| {
        if let Kind::Assign(variable, value) = &expr.kind
            && usage[*variable].is_assigned_once()
        {
            held[*variable] = held_by(value, &held);
        }
    });

    program.body.walk_mut(&mut |expr| {
        let Kind::Call(check, parts) = &mut expr.kind else { return };
        match held_by(&parts[0], &held) {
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
        Kind::Function(it) => Some(Held::Function { arity: it.parameters.len(), at: expr.span }),
        Kind::Read(variable) => held[*variable],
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
        parts.push(Expr::fail("TypeError", "Wrong number of arguments", span));
        Problem::warning(format!("this function takes {wanted}, but is given {given}"), span)
            .related(Span::new(at.start, at.start + 1), "the function")
    } else {
        // The book finds this out before it evaluates any argument.
        parts.truncate(1);
        parts.push(Expr::not_a_function(span));
        Problem::warning("this is not a function", parts[0].span)
    };
    warnings.push(warning.label("reaching this call is a TypeError"));
    Expr::sequence(parts, span)
}

/// A function needs its arity at run time only if it can end up at a checked call. This is the rough
/// answer, for when the flow analysis does not run.
pub fn clear_unneeded_arities(program: &mut Program, usage: &PerVariable<Usage>) {
    let mut direct_calls = program.variables.table(|| 0);
    // Another module may check any function that it is given.
    let mut has_checked_call = program.is_open;
    program.body.walk(&mut |expr| match &expr.kind {
        Kind::Builtin(builtin) | Kind::Primitive(builtin, _) => {
            has_checked_call |= builtin.row().effects == Effects::Calls;
        }
        Kind::Call(check, parts) => match parts[0].kind {
            Kind::Read(callee) if *check == Check::None => direct_calls[callee] += 1,
            Kind::Fail(_) => {}
            _ => has_checked_call |= *check != Check::None,
        },
        _ => {}
    });
    let is_only_called = |variable| direct_calls[variable] == usage[variable].reads;
    mark(&mut program.body, program.value_is_used, has_checked_call, &is_only_called);
}

/// `may_be_checked` is false when the value of `expr` cannot get to a checked call.
fn mark(
    expr: &mut Expr,
    may_be_checked: bool,
    has_checked_call: bool,
    is_only_called: &impl Fn(VariableId) -> bool,
) {
    if let Kind::Function(function) = &mut expr.kind {
        function.needs_arity = may_be_checked && has_checked_call;
    }
    for index in 0..expr.children().len() {
        let may_be_checked = match expr.kind {
            Kind::Assign(variable, _) => may_be_checked || !is_only_called(variable),
            Kind::Call(Check::None, _) if index == 0 => false,
            _ => expr.uses_child(index, may_be_checked),
        };
        mark(&mut expr.children_mut()[index], may_be_checked, has_checked_call, is_only_called);
    }
}
