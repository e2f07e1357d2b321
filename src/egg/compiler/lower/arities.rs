//! Where a function that has a name gets its `arity`.
//!
//! As a rule `parse.arity = 1` follows its definition. Two cases differ:
//!
//! - If only its importers can check it, that line waits until the exports, out of the reader's way.
//! - A bundler keeps a function that is assigned to. So where only the exports need the function, its
//!   value goes by a second name, whose definition a bundler may drop:
//!
//! ```js
//! const parseWithArity = /*#__PURE__*/ Object.assign(parse, { arity: 1 });
//! export { parseWithArity as parse };
//! ```

use rustc_hash::{FxHashMap, FxHashSet};

use super::Lowering;
use crate::egg::compiler::analysis::reachability::Reachability;
use crate::egg::compiler::analysis::usage::Usage;
use crate::egg::compiler::ir::{Check, Expr, ExprKind, PerVariable, Program, Proof, VariableId};
use crate::js::{self, Site, expr, stmt};

const HEADING: &str = "Egg code that calls these checks its number of arguments against `arity`.";

/// The exceptions to the rule.
#[derive(Default)]
pub struct Arities {
    /// The variables whose function is called, but never gets anywhere that checks it.
    unchecked: FxHashSet<VariableId>,
    can_wait: FxHashSet<VariableId>,
    pub need_second_name: FxHashSet<VariableId>,
    waiting: Vec<js::Stmt>,
}

impl Arities {
    pub fn plan(program: &Program, usage: &PerVariable<Usage>, wrapper: js::Wrapper) -> Self {
        let mut plan = Self::default();
        if !program.is_open {
            return plan;
        }
        let mut is_handed_on = program.variables.table(|| false);
        let mut is_needed = Reachability::new(program);
        let mut offered: FxHashSet<_> = program.exports.iter().map(|it| it.1).collect();
        let (steps, mut functions) = (program.body.steps(), FxHashMap::default());
        for (index, step) in steps.iter().enumerate() {
            let is_value = program.value_is_used && index + 1 == steps.len();
            let (holder, value) = match &step.kind {
                ExprKind::Assign(holder, value) => (Some(*holder), &**value),
                _ => (None, *step),
            };
            offered.extend(holder.filter(|_| is_value));
            note_handed_on(value, is_value || holder.is_some(), &mut is_handed_on);
            if wrapper == js::Wrapper::EsModule {
                let condition = holder.filter(|_| value.cannot_fail());
                value.walk(&mut |it| {
                    it.variable().into_iter().for_each(|it| is_needed.mark(it, condition));
                });
            }
            if let (Some(holder), ExprKind::Function(function)) = (holder, &value.kind)
                && usage[holder].is_assigned_once()
                && !usage[holder].is_tested
                && function.own_name.is_none()
            {
                functions.insert(holder, function.needs_arity);
            }
        }

        let may_be_in_cycle = program.may_be_in_cycle();
        let is_needed = is_needed.finish();
        let is_unchecked = |it: &VariableId| !is_handed_on[*it] && !offered.contains(it);
        plan.unchecked = program.variables.ids().filter(is_unchecked).collect();
        for (holder, needs_arity) in functions {
            if !needs_arity || plan.unchecked.contains(&holder) {
                continue;
            }
            plan.can_wait.extend((!is_handed_on[holder] && !may_be_in_cycle).then_some(holder));
            let can_be_dropped = wrapper == js::Wrapper::EsModule && !is_needed[holder];
            plan.need_second_name.extend(can_be_dropped.then_some(holder));
        }
        plan
    }
}

/// Notes the variables whose value goes anywhere but straight to a call that has no check.
fn note_handed_on(expr: &Expr, is_used: bool, is_handed_on: &mut PerVariable<bool>) {
    match expr.kind {
        ExprKind::Read(variable) => is_handed_on[variable] |= !expr.has(Proof::CallbackFits),
        ExprKind::Assign(variable, _) => is_handed_on[variable] |= is_used,
        _ => {}
    }
    let is_unchecked =
        matches!(expr.kind, ExprKind::Call(Check::None, _) | ExprKind::Become(Check::None, _));
    for (index, child) in expr.children().iter().enumerate() {
        if !(is_unchecked && index == 0 && matches!(child.kind, ExprKind::Read(_))) {
            note_handed_on(child, expr.uses_child(index, is_used), is_handed_on);
        }
    }
}

impl Lowering {
    /// For a function that has just been declared.
    pub(super) fn record_arity(&mut self, holder: VariableId, arity: usize) {
        if self.arities.unchecked.contains(&holder) {
            return;
        }
        let (function, arity, site) =
            (self.target(holder), expr::number(arity as f64), Site::GENERATED);
        let statement = match self.declarations.second_names.get(&holder) {
            Some(name) => {
                let arguments = [function, expr::object([("arity", arity)])];
                let counted = expr::method(expr::ident("Object"), "assign", arguments, site);
                stmt::constant(expr::ident(name.clone()), expr::pure(counted), site)
            }
            None => stmt::assign(expr::property(function, "arity", site), arity, site),
        };
        if self.arities.can_wait.contains(&holder) {
            self.arities.waiting.push(statement);
        } else {
            self.block.push(statement);
        }
    }

    /// What has waited for the end of the program.
    pub(super) fn last_arities(&mut self) -> Vec<js::Stmt> {
        let waiting = std::mem::take(&mut self.arities.waiting);
        let heading = (!waiting.is_empty()).then(|| stmt::comment(HEADING));
        heading.into_iter().chain(waiting).collect()
    }
}
