//! Which functions must carry their arity at run time: those that can end up at a checked call.
//!
//! This is the rough answer, for when the flow analysis does not run.

use super::usage::Usage;
use crate::egg::compiler::ir::{Check, Effects, Expr, ExprKind, PerVariable, Program, VariableId};

pub fn mark_roughly(program: &mut Program, usage: &PerVariable<Usage>) {
    let mut direct_calls = program.variables.table(|| 0);
    // Another module may check any function that it is given.
    let mut has_checked_call = program.is_open;
    program.body.walk(&mut |expr| match &expr.kind {
        ExprKind::Builtin(builtin) | ExprKind::Primitive(builtin, _) => {
            has_checked_call |= builtin.row().effects == Effects::Calls;
        }
        ExprKind::Become(..) => has_checked_call = true,
        ExprKind::Call(check, parts) => match parts[0].kind {
            ExprKind::Read(callee) if *check == Check::None => direct_calls[callee] += 1,
            ExprKind::Fail(_) => {}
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
    if let ExprKind::Function(function) = &mut expr.kind {
        function.needs_arity = may_be_checked && has_checked_call;
    }
    for index in 0..expr.children().len() {
        let may_be_checked = match expr.kind {
            ExprKind::Assign(variable, _) => may_be_checked || !is_only_called(variable),
            ExprKind::Call(Check::None, _) if index == 0 => false,
            _ => expr.uses_child(index, may_be_checked),
        };
        mark(&mut expr.children_mut()[index], may_be_checked, has_checked_call, is_only_called);
    }
}
