//! Finds the functions that are only called for their effects. They need no `return`.

use super::spread::Spread;
use crate::egg::analysis::usage::Usage;
use crate::egg::ir::{Check, Expr, Kind, PerVariable, Program, VariableId};

pub fn mark(program: &mut Program, usage: &PerVariable<Usage>) {
    let mut pass = Pass { usage, result_is_used: Spread::from_exports(program) };
    pass.visit(&program.body, if program.value_is_used { Fate::Used } else { Fate::Dropped });
    let result_is_used = pass.result_is_used.finish();
    program.body.walk_mut(&mut |expr| {
        if let Kind::Assign(variable, value) = &mut expr.kind
            && let Kind::Function(function) = &mut value.kind
        {
            function.result_is_used = result_is_used[*variable];
        }
    });
}

/// What happens to a value.
#[derive(Clone, Copy, PartialEq)]
enum Fate {
    Used,
    Dropped,
    /// It is the result of the function in this variable.
    ResultOf(VariableId),
}

struct Pass<'a> {
    usage: &'a PerVariable<Usage>,
    /// For each variable, whether the result of a function that is assigned to it may be used.
    result_is_used: Spread,
}

impl Pass<'_> {
    fn visit(&mut self, expr: &Expr, fate: Fate) {
        let mut first_child = 0;
        match &expr.kind {
            Kind::Call(Check::None, parts) => {
                if let Kind::Read(callee) = parts[0].kind {
                    first_child = 1;
                    match fate {
                        Fate::Used => self.result_is_used.mark(callee, None),
                        Fate::ResultOf(caller) => self.result_is_used.mark(callee, Some(caller)),
                        Fate::Dropped => {}
                    }
                }
            }
            Kind::Assign(variable, value) => match &value.kind {
                // A loop is left by `return`, so it keeps its result.
                Kind::Function(function)
                    if fate == Fate::Dropped
                        && self.usage[*variable].is_assigned_once()
                        && !function.loops =>
                {
                    return self.visit(&function.body, Fate::ResultOf(*variable));
                }
                _ => self.result_is_used.mark(*variable, None),
            },
            Kind::Read(variable) => self.result_is_used.mark(*variable, None),
            _ => {}
        }
        for (index, child) in expr.children().iter().enumerate().skip(first_child) {
            let fate = match expr.uses_child(index, true) {
                _ if expr.is_tail(index) => fate,
                true => Fate::Used,
                false => Fate::Dropped,
            };
            self.visit(child, fate);
        }
    }
}
