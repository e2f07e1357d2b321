//! Finds the functions that are only called for their effects. They need no `return`.

use rustc_hash::FxHashSet;

use crate::egg::builtins::Builtin;
use crate::egg::compiler::analysis::host_values::HostValues;
use crate::egg::compiler::analysis::reachability::Reachability;
use crate::egg::compiler::analysis::usage::Usage;
use crate::egg::compiler::ir::{
    Check, Expr, ExprKind, FunctionId, PerVariable, Program, VariableId,
};

pub fn mark(program: &mut Program, usage: &PerVariable<Usage>) {
    let mut result_is_used = Reachability::from_exports(program);
    // A function that nothing calls is kept if it has a comment. It should keep its `return` too.
    let uncalled = program.described.iter().filter(|&&it| usage[it].reads == 0);
    uncalled.for_each(|&variable| result_is_used.mark(variable, None));
    let mut finder = UseFinder {
        usage,
        host: HostValues::of(program, usage),
        result_is_used,
        candidates: Vec::new(),
        callbacks: FxHashSet::default(),
    };
    finder.visit(
        &program.body,
        if program.value_is_used { ValueUse::Used } else { ValueUse::Dropped },
    );
    let UseFinder { result_is_used, candidates, callbacks, .. } = finder;
    let result_is_used = result_is_used.finish();
    if callbacks.is_empty() && candidates.iter().all(|&it| result_is_used[it]) {
        return;
    }
    program.body.walk_mut(&mut |expr| match &mut expr.kind {
        ExprKind::Function(function) => {
            function.result_is_used &= !callbacks.contains(&function.id);
        }
        ExprKind::Assign(variable, value) => {
            if let ExprKind::Function(function) = &mut value.kind {
                function.result_is_used = result_is_used[*variable];
            }
        }
        _ => {}
    });
}

/// What happens to a value.
#[derive(Clone, Copy, PartialEq)]
enum ValueUse {
    Used,
    Dropped,
    /// The value is the result of the function in this variable.
    ResultOf(VariableId),
}

struct UseFinder<'a> {
    usage: &'a PerVariable<Usage>,
    host: HostValues,
    /// For each variable, whether the result of a function that is assigned to it may be used.
    result_is_used: Reachability,
    /// The variables whose function may turn out to need no result.
    candidates: Vec<VariableId>,
    /// The functions that are written where a callback's result is dropped.
    callbacks: FxHashSet<FunctionId>,
}

impl UseFinder<'_> {
    fn visit(&mut self, expr: &Expr, value_use: ValueUse) {
        let mut first_child = 0;
        match &expr.kind {
            ExprKind::Call(Check::None, parts) => {
                if let ExprKind::Read(callee) = parts[0].kind {
                    first_child = 1;
                    match value_use {
                        ValueUse::Used => self.result_is_used.mark(callee, None),
                        ValueUse::ResultOf(caller) => {
                            self.result_is_used.mark(callee, Some(caller));
                        }
                        ValueUse::Dropped => {}
                    }
                }
            }
            ExprKind::Assign(variable, value) => match &value.kind {
                ExprKind::Function(function)
                    if value_use == ValueUse::Dropped
                        && function.is_plain()
                        && self.usage[*variable].is_assigned_once()
                        // Through its own name, it may be called for a result after all.
                        && function.own_name.is_none() =>
                {
                    self.candidates.push(*variable);
                    return self.visit(&function.body, ValueUse::ResultOf(*variable));
                }
                _ => self.result_is_used.mark(*variable, None),
            },
            ExprKind::Read(variable) => self.result_is_used.mark(*variable, None),
            _ => {}
        }
        let callback = match &expr.kind {
            ExprKind::Primitive(Builtin::ForEach, _) => Some(1),
            ExprKind::Call(_, parts) => {
                self.host.callback_without_result(&parts[0]).map(|it| it + 1)
            }
            _ => None,
        };
        for (index, child) in expr.children().iter().enumerate().skip(first_child) {
            match &child.kind {
                ExprKind::Read(_) if callback == Some(index) => continue,
                ExprKind::Function(function)
                    if callback == Some(index)
                        && function.own_name.is_none()
                        && function.is_plain() =>
                {
                    self.callbacks.insert(function.id);
                    self.visit(&function.body, ValueUse::Dropped);
                    continue;
                }
                _ => {}
            }
            let value_use = match expr.uses_child(index, true) {
                _ if expr.is_tail(index) => value_use,
                true => ValueUse::Used,
                false => ValueUse::Dropped,
            };
            self.visit(child, value_use);
        }
    }
}
