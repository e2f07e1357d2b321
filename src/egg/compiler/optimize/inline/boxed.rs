//! The variables that are worth inlining statements for.
//!
//! V8 keeps a variable that a closure holds on the heap, and makes a box for each fraction that is
//! stored there. So a loop that calls `fun(x, set(sum, +(sum, x)))` runs several times as fast once
//! that function is gone. That helps only if every function that mentions `sum` can go.

use crate::egg::compiler::analysis::reachability::Reachability;
use crate::egg::compiler::analysis::usage::Usage;
use crate::egg::compiler::ir::{
    Check, Expr, ExprKind, Function, FunctionId, PerVariable, Program, Types, VariableId,
};

/// The largest function that is inlined for this reason, in nodes.
pub const MAX_SIZE: usize = 80;

pub fn worth_freeing(program: &Program, usage: &PerVariable<Usage>) -> PerVariable<bool> {
    if !usage.any(|it| it.is_captured && !it.is_assigned_once()) {
        return program.variables.table(|| false);
    }
    let [stays, is_hot] = [Reachability::from_exports(program), Reachability::new(program)];
    let mut survey = Survey { program, usage, stays, is_hot };
    survey
        .visit(&program.body, Within { function: FunctionId::MAIN, holder: None, in_loop: false });
    let (stays, mut is_worth) = (survey.stays.finish(), survey.is_hot.finish());
    for variable in program.variables.ids() {
        is_worth[variable] &= !stays[variable] && !usage[variable].is_assigned_once();
    }
    is_worth
}

struct Survey<'a> {
    program: &'a Program,
    usage: &'a PerVariable<Usage>,
    /// The functions that cannot be inlined away, and the variables that those hold.
    stays: Reachability,
    /// The functions that a loop calls, and the variables that it gives numbers.
    is_hot: Reachability,
}

#[derive(Clone, Copy)]
struct Within {
    function: FunctionId,
    /// The variable that holds that function, if the function could be inlined.
    holder: Option<VariableId>,
    in_loop: bool,
}

impl Survey<'_> {
    fn visit(&mut self, expr: &Expr, mut within: Within) {
        let mut children = expr.children();
        match &expr.kind {
            ExprKind::Assign(variable, value)
                if let ExprKind::Function(function) = &value.kind
                    && self.could_inline(*variable, function) =>
            {
                let inside =
                    Within { function: function.id, holder: Some(*variable), in_loop: false };
                return self.visit(&function.body, inside);
            }
            ExprKind::Function(it) => {
                within = Within { function: it.id, holder: None, in_loop: it.loops }
            }
            ExprKind::While(_) => within.in_loop = true,
            ExprKind::Call(Check::None, parts) if let Some(callee) = expr.callee() => {
                self.mention(callee, within, true);
                children = &parts[1..];
            }
            ExprKind::Read(variable) if self.usage[*variable].is_assigned_once() => {
                self.stays.mark(*variable, None);
            }
            ExprKind::Read(variable) | ExprKind::IsDefined(variable) => {
                self.mention(*variable, within, false);
            }
            ExprKind::Assign(variable, value) => {
                self.mention(*variable, within, value.types.may_be(Types::NUMBER));
            }
            _ => {}
        }
        children.iter().for_each(|child| self.visit(child, within));
    }

    fn mention(&mut self, variable: VariableId, within: Within, heats: bool) {
        let owner = |it| self.program.variables[it].owner;
        if owner(variable) != within.function {
            self.stays.mark(variable, within.holder.filter(|&it| owner(it) == owner(variable)));
        }
        if heats && (within.in_loop || within.holder.is_some()) {
            self.is_hot.mark(variable, within.holder);
        }
    }

    fn could_inline(&self, holder: VariableId, function: &Function) -> bool {
        let mut size = 0;
        let mut is_unfit = |it: &Expr| {
            size += 1;
            size > MAX_SIZE
                || matches!(
                    it.kind,
                    ExprKind::Function(_) | ExprKind::While(_) | ExprKind::IsDefined(_)
                )
        };
        let usage = self.usage[holder];
        usage.is_assigned_once()
            && !usage.is_recursive
            && !function.loops
            && function.is_plain()
            && !function.body.any(&mut is_unfit)
    }
}
