//! Removes variables that nothing reads, values that nothing uses, and code after a certain error.

use crate::egg::compiler::analysis::reachability::Reachability;
use crate::egg::compiler::analysis::usage::Usage;
use crate::egg::compiler::ir::{Effects, Expr, ExprKind, PerVariable, Program, VariableId};

pub fn remove(program: &mut Program, usage: &PerVariable<Usage>) {
    let mut search = Search { usage, live: Reachability::from_exports(program) };
    program.described.iter().for_each(|&variable| search.live.mark(variable, None));
    search.find_reads(&program.body, program.value_is_used, None);
    sweep(&mut program.body, program.value_is_used, &search.live.finish());
}

struct Search<'a> {
    usage: &'a PerVariable<Usage>,
    live: Reachability,
}

impl Search<'_> {
    /// Inside `define(a, +(b, 1))`, `needed_by` is `a`: the read of `b` matters only if `a` is read.
    fn find_reads(&mut self, expr: &Expr, is_used: bool, mut needed_by: Option<VariableId>) {
        match &expr.kind {
            ExprKind::Read(variable) | ExprKind::IsDefined(variable) => {
                self.live.mark(*variable, needed_by);
            }
            // Only for a variable with one assignment. `set(s, +(s, s))` in a loop must stay even if
            // nothing else reads `s`, because it ends in an error when the string gets too long.
            ExprKind::Assign(variable, value)
                if !is_used
                    && self.usage[*variable].is_assigned_once()
                    && value.effects() == Effects::None =>
            {
                needed_by = Some(*variable);
            }
            _ => {}
        }
        for (index, child) in expr.children().iter().enumerate() {
            self.find_reads(child, expr.uses_child(index, is_used), needed_by);
        }
    }
}

/// Returns whether `expr` is certain to fail.
fn sweep(expr: &mut Expr, is_used: bool, is_live: &PerVariable<bool>) -> bool {
    while let ExprKind::Assign(variable, value) = &mut expr.kind
        && !is_live[*variable]
    {
        *expr = value.take();
    }
    if !is_used && expr.effects() == Effects::None {
        *expr = Expr::boolean(false, expr.span);
        return false;
    }
    let always_run = match expr.kind {
        ExprKind::Function(_) | ExprKind::Try(_) => 0,
        ExprKind::If(_) | ExprKind::Or(..) | ExprKind::While(_) => 1,
        _ => usize::MAX,
    };
    let mut first_failure = None;
    for index in 0..expr.children().len() {
        let is_used = expr.uses_child(index, is_used);
        if sweep(&mut expr.children_mut()[index], is_used, is_live) && index < always_run {
            first_failure.get_or_insert(index);
        }
    }
    let fails = first_failure.is_some() || matches!(expr.kind, ExprKind::Fail(_));
    if let ExprKind::Sequence(steps) = &mut expr.kind {
        let mut steps = std::mem::take(steps).into_vec();
        steps.truncate(first_failure.map_or(usize::MAX, |index| index + 1));
        let last = steps.pop();
        steps.retain(|step| !matches!(step.kind, ExprKind::Literal(_)));
        steps.extend(last);
        *expr = Expr::sequence(steps, expr.span);
    }
    fails
}
