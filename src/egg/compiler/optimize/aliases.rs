//! After `define(plus, +)` or an import, uses the function itself instead of its second name.
//! So too for any constant that is imported under its own name.

use super::size;
use crate::egg::compiler::analysis::usage::Usage;
use crate::egg::compiler::ir::{Expr, ExprKind, PerVariable, Program, Variable};

/// Returns whether it changed anything.
pub fn bypass(program: &mut Program, usage: &PerVariable<Usage>) -> bool {
    if !usage.any(|variable| variable.is_copy && variable.is_assigned_once()) {
        return false;
    }
    let mut finder = CopyFinder {
        usage,
        variables: &program.variables,
        originals: program.variables.table(|| None),
        is_constant: program.variables.table(|| false),
    };
    finder.find(&program.body, false);
    let mut has_changed = false;
    program.body.walk_mut(&mut |expr| match &mut expr.kind {
        ExprKind::Read(variable) => {
            if let Some(original) = &finder.originals[*variable] {
                has_changed |= !matches!(original, ExprKind::Read(it) if it == variable);
                *expr = Expr::new(original.clone(), expr.span);
            }
        }
        ExprKind::Call(_, parts) => {
            if let ExprKind::Builtin(builtin) = parts[0].kind {
                let args: Box<_> = parts[1..].iter_mut().map(Expr::take).collect();
                *expr = Expr::primitive(builtin, args, expr.span);
            }
        }
        _ => {}
    });
    // One variable cannot be declared as two exports, so another name must stay.
    for (name, variable) in &mut program.exports {
        if let Some(ExprKind::Read(original)) = finder.originals[*variable]
            && program.variables[original].name == *name
            && program.variables[*variable].name == *name
        {
            has_changed |= std::mem::replace(variable, original) != original;
        }
    }
    has_changed
}

struct CopyFinder<'a> {
    usage: &'a PerVariable<Usage>,
    variables: &'a PerVariable<Variable>,
    /// For a variable that always holds one function, or is such an import, the most direct way to get its value.
    originals: PerVariable<Option<ExprKind>>,
    /// Whether a variable gets a value only once in a call of its function.
    is_constant: PerVariable<bool>,
}

impl CopyFinder<'_> {
    fn find(&mut self, expr: &Expr, in_loop: bool) {
        if let ExprKind::Assign(variable, value) = &expr.kind
            && self.usage[*variable].is_assigned_once()
        {
            let alias = match &value.kind {
                ExprKind::Builtin(_) => Some(value.kind.clone()),
                ExprKind::Read(other) => self.originals[*other].clone().or_else(|| {
                    let [copy, original] = [*variable, *other].map(|it| &self.variables[it]);
                    let is_import = copy.name == original.name && copy.owner == original.owner;
                    (is_import && self.is_constant[*other]).then(|| value.kind.clone())
                }),
                _ => None,
            };
            self.is_constant[*variable] = !in_loop;
            // In a loop the variable gets a new function on each pass, while its alias may keep an old one.
            let is_original = matches!(value.kind, ExprKind::Function(_))
                && !in_loop
                && size::is_short(expr, self.variables);
            self.originals[*variable] = alias.or(is_original.then_some(ExprKind::Read(*variable)));
        }
        let in_loop = match expr.kind {
            ExprKind::While(_) => true,
            ExprKind::Function(_) => false,
            _ => in_loop,
        };
        expr.children().iter().for_each(|child| self.find(child, in_loop));
    }
}
