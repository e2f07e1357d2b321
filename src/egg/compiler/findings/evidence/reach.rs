//! Which expressions can run, and which of them only while a `try` is ready for their failure.

use super::constants::outcomes;
use crate::egg::builtins::Builtin;
use crate::egg::compiler::analysis::flow::{Spot, Survey, Thing, Trace};
use crate::egg::compiler::ir::{Check, ExprKind, FunctionId, Types};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Default)]
pub enum Level {
    #[default]
    Never,
    /// The code is in the body of a `try`, or in a function that is called only from such code.
    Caught,
    Reached,
}

pub struct Reach {
    /// The level of each expression, by its index.
    pub levels: Vec<Level>,
    pub calls: Vec<(usize, FunctionId)>,
}

/// A function runs only if it is both made and called.
#[derive(Clone, Copy, Default)]
struct Progress {
    made: Level,
    called: Level,
}

struct Walk<'a, 'b> {
    trace: &'b Trace<'a>,
    reach: Reach,
    functions: Vec<Progress>,
    pending: Vec<(FunctionId, Level)>,
}

impl Reach {
    pub fn new<'a>(survey: &'a Survey<'a>, trace: &Trace<'a>) -> Self {
        let reach = Self { levels: vec![Level::Never; survey.len()], calls: Vec::new() };
        let functions = vec![Progress::default(); survey.program.function_count];
        let mut walk = Walk { trace, reach, functions, pending: Vec::new() };
        walk.run(survey.root(), Level::Reached);
        while let Some((function, level)) = walk.pending.pop() {
            survey.function(function).0.children().for_each(|body| _ = walk.run(body, level));
        }
        walk.reach
    }
}

impl<'a> Walk<'a, '_> {
    /// Walks an expression, and returns whether what follows can run. A mistake does not stop the walk,
    /// or it would hide the next.
    fn run(&mut self, spot: Spot<'a>, level: Level) -> bool {
        let known = &mut self.reach.levels[spot.index];
        *known = level.max(*known);
        match (&spot.expr.kind, spot.first()) {
            (ExprKind::Function(function), _) => {
                self.raise(function.id, |it| it.made = level.max(it.made));
                if let Some(it) = spot.values().things().find(|it| it.is_astray()) {
                    // It may be one of many that a test's `try` calls in turn.
                    let may_be_caught = it.is_crowded_out() && spot.survey.program.catches;
                    self.call(spot, function.id, if may_be_caught { Level::Caught } else { level });
                }
                true
            }
            (ExprKind::If(_), _) => self.choice(spot, level),
            (ExprKind::Or(lack, _), Some([first, second])) => {
                let kinds = outcomes(self.trace, first);
                self.run(first, level)
                    && (kinds.may_be(lack.types()) && self.run(second, level)
                        || !kinds.is(lack.types()))
            }
            (ExprKind::While(_), Some([test, body])) => {
                let (goes_on, kinds) = (self.run(test, level), outcomes(self.trace, test));
                if goes_on && !kinds.is(Types::FALSE) {
                    self.run(body, level);
                }
                goes_on && kinds.may_be(Types::FALSE)
            }
            (ExprKind::Try(_), Some([body, recovery])) => {
                self.run(body, Level::Caught) | self.run(recovery, level)
            }
            (ExprKind::Primitive(Builtin::Error, _), _) => {
                _ = spot.children().all(|child| self.run(child, level));
                false
            }
            _ => spot.children().all(|child| self.run(child, level)) && self.calls(spot, level),
        }
    }

    fn choice(&mut self, spot: Spot<'a>, level: Level) -> bool {
        let (mut parts, mut goes_on) = (spot.children(), false);
        while let Some(test) = parts.next() {
            let is_done = self.run(test, level);
            let Some(branch) = parts.next().filter(|_| is_done) else { return goes_on || is_done };
            let kinds = outcomes(self.trace, test);
            goes_on |= !kinds.is(Types::FALSE) && self.run(branch, level);
            if !kinds.may_be(Types::FALSE) {
                break;
            }
        }
        goes_on
    }

    /// Returns false for the call of a function that only ever fails.
    fn calls(&mut self, spot: Spot<'a>, level: Level) -> bool {
        let Some((callee, args)) = spot.call() else { return true };
        // A callback gets nothing from an array that stays empty.
        if args.clone().any(|arg| arg.kinds() == Types::NONE) {
            return true;
        }
        let is_handler = matches!(spot.expr.kind, ExprKind::Call(Check::Handler, _));
        let mut is_called = false;
        for (function, takes) in callee.things().filter_map(Thing::as_function) {
            if takes == args.len() || is_handler && takes == 2 {
                self.call(spot, function, level);
                is_called = true;
            }
        }
        !is_called || spot.kinds() != Types::NONE
    }

    fn call(&mut self, from: Spot, function: FunctionId, level: Level) {
        self.reach.calls.push((from.index, function));
        self.raise(function, |it| it.called = level.max(it.called));
    }

    fn raise(&mut self, function: FunctionId, change: impl FnOnce(&mut Progress)) {
        let progress = &mut self.functions[function.0];
        let before = progress.made.min(progress.called);
        change(progress);
        let after = progress.made.min(progress.called);
        self.pending.extend((after > before).then_some((function, after)));
    }
}
