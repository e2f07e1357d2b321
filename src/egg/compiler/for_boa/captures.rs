//! Gives a loop a copy of each captured variable that it reads. Boa keeps the copy in a register.
//!
//! The copy must not go out of date, so only a variable that no inner function assigns is copied. Its
//! owner may: if that is this function, it assigns the copy too, and any other is waiting for this call.

use rustc_hash::FxHashMap;

use super::builder::{Budget, Builder};
use crate::egg::compiler::analysis::usage::Usage;
use crate::egg::compiler::ir::{Expr, ExprKind, FunctionId, PerVariable, Program, VariableId};

const PER_FUNCTION: usize = 48;

/// Returns whether it changed anything.
pub fn copy_for_loops(program: &mut Program, usage: &PerVariable<Usage>) -> bool {
    let mut has_copied = false;
    let is_steady = usage
        .map(|it| it.is_captured && !it.is_set_from_inside && !it.is_tested && it.assignments > 0);
    let mut budget = Budget::new(PER_FUNCTION, program.function_count);
    let mut localise = |body: &mut Expr, owner, given: &[VariableId]| {
        let mut code = Builder { variables: &mut program.variables, owner, span: body.span };
        let mut copies = FxHashMap::default();
        let mut steps = Vec::new();
        own_code(body, false, &mut |expr, in_loop| {
            if let ExprKind::Read(variable) = expr.kind
                && in_loop
                && is_steady[variable]
                && !copies.contains_key(&variable)
                && budget.spend(owner)
            {
                let copy = code.variable(code.variables[variable].name.clone());
                copies.insert(variable, copy);
                has_copied = true;
                if code.variables[variable].owner != owner || given.contains(&variable) {
                    steps.push(code.set(copy, code.read(variable)));
                }
            }
        });
        own_code(body, false, &mut |expr, _| match &mut expr.kind {
            ExprKind::Read(variable) => {
                *variable = copies.get(variable).copied().unwrap_or(*variable);
            }
            ExprKind::Assign(variable, _) if let Some(&copy) = copies.get(variable) => {
                *expr = code.set(copy, expr.take());
            }
            _ => {}
        });
        steps.push(body.take());
        *body = code.all(steps);
    };
    program.body.walk_mut(&mut |expr| {
        if let ExprKind::Function(function) = &mut expr.kind {
            let given: Vec<_> = function.given().collect();
            localise(&mut function.body, function.id, &given);
        }
    });
    localise(&mut program.body, FunctionId::MAIN, &program.given);
    has_copied
}

/// Visits the nodes outside inner functions, children first, and says which are in a loop.
fn own_code(expr: &mut Expr, in_loop: bool, visit: &mut impl FnMut(&mut Expr, bool)) {
    if !matches!(expr.kind, ExprKind::Function(_)) {
        let inside = in_loop || matches!(expr.kind, ExprKind::While(_));
        expr.children_mut().iter_mut().for_each(|child| own_code(child, inside, visit));
        visit(expr, in_loop);
    }
}
