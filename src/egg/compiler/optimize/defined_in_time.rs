//! Drops the test of whether a variable is defined, in a function that cannot run before it is.
//!
//! ```text
//! do(define(forms, object("if", fun(form, evaluate(form.1)))), define(evaluate, fun(form, ...)))
//! ```
//!
//! The resolver sees only as far as the variable that a function is stored in. The flow analysis knows
//! what each call can reach, wherever the function has been put.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::egg::builtins::{Builtin, LooksInto};
use crate::egg::compiler::analysis::flow::{Spot, Survey, Thing};
use crate::egg::compiler::analysis::usage::Usage;
use crate::egg::compiler::ir::{
    Effects, Expr, ExprKind, FunctionId, PerVariable, Program, VariableId,
};

/// Each function's variables need a search of their own. All searches together visit the program at
/// most this many times.
const BUDGET: usize = 4;

/// Each is a variable, and a function that tests it.
type Tests = FxHashSet<(VariableId, FunctionId)>;

/// Returns whether it changed anything.
pub fn drop_tests(program: &mut Program, usage: &PerVariable<Usage>) -> bool {
    let doubtful =
        program.variables.ids().filter(|&it| usage[it].is_tested && usage[it].is_captured);
    let mut owners: Vec<_> = doubtful.map(|it| program.variables[it].owner).collect();
    if owners.is_empty() {
        return false;
    }
    owners.sort_by_key(|it| it.0);
    owners.dedup();
    let needless = needless_tests(&Survey::while_loading(program, usage), &owners);
    drop_from(&mut program.body, FunctionId::MAIN, &needless);
    !needless.is_empty()
}

fn drop_from(expr: &mut Expr, mut function: FunctionId, needless: &Tests) {
    if let ExprKind::Function(inner) = &expr.kind {
        function = inner.id;
    }
    expr.children_mut().iter_mut().for_each(|child| drop_from(child, function, needless));
    if let ExprKind::If(parts) = &mut expr.kind
        && let ExprKind::IsDefined(variable) = parts[0].kind
        && needless.contains(&(variable, function))
    {
        *expr = parts[1].take();
    }
}

fn needless_tests<'a>(survey: &'a Survey<'a>, owners: &[FunctionId]) -> Tests {
    let (mut testers, mut astray) = (FxHashMap::<_, Vec<_>>::default(), Vec::new());
    for spot in survey.spots() {
        match &spot.expr.kind {
            ExprKind::IsDefined(variable) => {
                testers.entry(*variable).or_default().push(spot.owner());
            }
            ExprKind::Function(it) if spot.values().things().any(Thing::is_astray) => {
                astray.push((spot.index, it.id));
            }
            _ => {}
        }
    }
    let (program, mut needless, mut budget) =
        (survey.program, Tests::default(), BUDGET * survey.len());
    for &owner in owners {
        let is_main = owner == FunctionId::MAIN;
        let mut search = Search {
            may_have_run: FxHashSet::default(),
            astray: &astray,
            has_lost_track: false,
            budget: &mut budget,
        };
        // A closure could outlive a call that fails half way, and then run.
        let (outlives_failure, mut has_closure) =
            (!is_main && (program.catches || program.is_open), false);
        let mut steps = vec![if is_main { survey.root() } else { body_of(survey, owner) }];
        while let Some(step) = steps.pop() {
            if let ExprKind::Sequence(_) = step.expr.kind {
                steps.extend(step.children().collect::<Vec<_>>().into_iter().rev());
                continue;
            }
            let (defined, value) = match &step.expr.kind {
                ExprKind::Assign(variable, value) => (Some(*variable), &**value),
                _ => (None, step.expr),
            };
            has_closure |= value.any(&mut |it| matches!(it.kind, ExprKind::Function(_)));
            let made_until = if is_main { step.index + step.size() } else { usize::MAX };
            if outlives_failure && has_closure && !value.cannot_fail()
                || !search.run(step, made_until)
            {
                break;
            }
            if let Some(variable) = defined.filter(|&it| program.variables[it].owner == owner) {
                let testers = testers.remove(&variable).into_iter().flatten();
                let late = testers.filter(|it| *it != owner && !search.may_have_run.contains(it));
                needless.extend(late.map(|it| (variable, it)));
            }
        }
    }
    needless
}

/// What the steps of one function may have called so far.
struct Search<'a> {
    may_have_run: FxHashSet<FunctionId>,
    /// The other functions that unknown code may call, each with its index in the survey.
    astray: &'a [(usize, FunctionId)],
    /// Whether a function that may have run calls unknown code. It may do so again at any later call.
    has_lost_track: bool,
    /// How many more expressions may be visited.
    budget: &'a mut usize,
}

impl Search<'_> {
    /// Notes all that `step` may call. The functions from the index `made_until` on do not exist yet.
    /// Says whether the budget was enough.
    fn run(&mut self, step: Spot, made_until: usize) -> bool {
        let mut pending = vec![step];
        while let Some(spot) = pending.pop() {
            let Some(left) = self.budget.checked_sub(1) else { return false };
            *self.budget = left;
            if spot.only_schedules() {
                // Of `a.on(b)`, that leaves `a` and `b`.
                let mut parts = spot.children();
                pending.extend(parts.next().into_iter().flat_map(Spot::children).chain(parts));
            } else if spot.as_function().is_none() {
                pending.extend(spot.children());
                let called = self.called_by(spot, step, made_until).into_iter();
                let new = called.filter(|&it| self.may_have_run.insert(it));
                pending.extend(new.map(|it| body_of(spot.survey, it)));
            }
        }
        true
    }

    fn called_by(&mut self, spot: Spot, step: Spot, made_until: usize) -> Vec<FunctionId> {
        let callees = spot.call().into_iter().flat_map(|(callee, _)| callee.things());
        let mut called: Vec<_> = callees.filter_map(|it| Some(it.as_function()?.0)).collect();
        let is_unknown = runs_unknown_code(spot);
        self.has_lost_track |= is_unknown && spot.owner() != step.owner();
        if is_unknown || self.has_lost_track && !called.is_empty() {
            let made;
            (made, self.astray) =
                self.astray.split_at(self.astray.partition_point(|it| it.0 < made_until));
            called.extend(made.iter().map(|it| it.1));
        }
        called
    }
}

fn runs_unknown_code(spot: Spot) -> bool {
    let is_open = spot.survey.program.is_open;
    let may_call =
        |it: Thing| it.as_builtin().is_some_and(|it| is_open || it.row().effects == Effects::Calls);
    if spot.call().is_some_and(|(callee, _)| callee.is_unknown() || callee.things().any(may_call)) {
        return true;
    }
    // JavaScript's values may have getters, and so may what is inside them.
    let is_shared =
        |it: Spot| it.values().is_unknown() || it.values().things().any(Thing::is_astray);
    match spot.expr.kind {
        ExprKind::Imported(import, _) => !spot.survey.program.imports[import as usize].is_of_host(),
        ExprKind::Await(_)
        | ExprKind::Caught
        | ExprKind::Thrown
        | ExprKind::Primitive(Builtin::New, _) => is_open,
        ExprKind::Primitive(builtin, _) if is_open => match builtin.row().looks_into {
            LooksInto::Nothing => false,
            LooksInto::First => spot.children().take(1).any(is_shared),
            LooksInto::All => spot.children().any(|it| {
                is_shared(it) || it.values().things().any(|it| it.as_function().is_none())
            }),
        },
        _ => false,
    }
}

fn body_of<'a>(survey: &'a Survey<'a>, function: FunctionId) -> Spot<'a> {
    survey.function(function).0.children().next().expect("a function has a body")
}
