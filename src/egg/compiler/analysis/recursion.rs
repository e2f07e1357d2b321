//! Which functions can be on the stack only once.
//!
//! Every variable of a recursive function takes room in each of its calls, so the optimiser must not
//! give it more.

use super::usage::Usage;
use crate::egg::compiler::ir::{Effects, Expr, ExprKind, PerVariable, Program};

/// Clears [`may_recurse`](crate::egg::compiler::ir::Function::may_recurse) where a function calls only earlier
/// ones that cannot.
pub fn mark(program: &mut Program, usage: &PerVariable<Usage>) {
    may_call_back(&mut program.body, usage, &mut program.variables.table(|| false));
}

/// `is_cleared` is true of the variables that only hold a function that cannot recurse.
fn may_call_back(
    expr: &mut Expr,
    usage: &PerVariable<Usage>,
    is_cleared: &mut PerVariable<bool>,
) -> bool {
    let children = expr.children_mut().iter_mut();
    let inside = children.fold(false, |any, child| any | may_call_back(child, usage, is_cleared));
    match &mut expr.kind {
        ExprKind::Function(function) => {
            function.may_recurse = inside;
            false
        }
        ExprKind::Assign(variable, value) if let ExprKind::Function(function) = &value.kind => {
            is_cleared[*variable] = usage[*variable].is_assigned_once() && !function.may_recurse;
            false
        }
        ExprKind::Call(_, parts) | ExprKind::Become(_, parts) => {
            inside || !matches!(parts[0].kind, ExprKind::Read(it) if is_cleared[it])
        }
        ExprKind::Primitive(builtin, _) => inside || builtin.row().effects == Effects::Calls,
        _ => inside,
    }
}
