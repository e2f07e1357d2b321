//! Which code can run often. To speed up any other takes longer than to run it.

use crate::egg::compiler::analysis::reachability::Reachability;
use crate::egg::compiler::analysis::usage::Usage;
use crate::egg::compiler::ir::{Expr, ExprKind, FunctionId, PerVariable, Program, VariableId};

pub struct Repetition {
    /// For each function, whether it is sure to be called at most once.
    pub runs_once: Vec<bool>,
    /// Whether some call by name is in a loop, or in any other function.
    pub has_repeated_call: bool,
}

/// A function runs once if only one call names it, and that is in no loop of a function that runs once.
pub fn survey(program: &Program, usage: &PerVariable<Usage>) -> Repetition {
    let mut survey = Survey {
        usage,
        repeats: Reachability::new(program),
        holders: Vec::new(),
        calls: Vec::new(),
    };
    survey.visit(&program.body, Frequency::Once);
    let repeats = survey.repeats.finish();
    let mut runs_once = vec![false; program.function_count];
    runs_once[FunctionId::MAIN.0] = true;
    for (function, holder) in survey.holders {
        runs_once[function.0] = !repeats[holder];
    }
    let is_repeated = |call| match call {
        Frequency::Once => false,
        Frequency::AsOftenAs(holder) => repeats[holder],
        Frequency::Often => true,
    };
    Repetition { runs_once, has_repeated_call: survey.calls.into_iter().any(is_repeated) }
}

#[derive(Clone, Copy)]
enum Frequency {
    Once,
    /// Once for each call of the function in this variable.
    AsOftenAs(VariableId),
    Often,
}

struct Survey<'a> {
    usage: &'a PerVariable<Usage>,
    /// The variables whose function may be called more than once.
    repeats: Reachability,
    /// Each function that has only one use, with its variable.
    holders: Vec<(FunctionId, VariableId)>,
    /// How often each call by name runs.
    calls: Vec<Frequency>,
}

impl Survey<'_> {
    fn visit(&mut self, expr: &Expr, mut frequency: Frequency) {
        let mut children = expr.children();
        match &expr.kind {
            ExprKind::Assign(holder, value)
                if let ExprKind::Function(function) = &value.kind
                    && self.usage[*holder].reads <= 1
                    && !function.loops
                    && function.own_name.is_none() =>
            {
                self.holders.push((function.id, *holder));
                return self.visit(&function.body, Frequency::AsOftenAs(*holder));
            }
            ExprKind::Function(_) | ExprKind::While(_) => frequency = Frequency::Often,
            ExprKind::Read(variable) => self.repeats.mark(*variable, None),
            _ if let Some(callee) = expr.callee() => {
                match frequency {
                    Frequency::Once => {}
                    Frequency::AsOftenAs(caller) => self.repeats.mark(callee, Some(caller)),
                    Frequency::Often => self.repeats.mark(callee, None),
                }
                self.calls.push(frequency);
                children = &children[1..];
            }
            _ => {}
        }
        children.iter().for_each(|child| self.visit(child, frequency));
    }
}
