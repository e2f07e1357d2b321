//! A `while` whose counter is set before it and stepped at its end, as a `for`.

use super::{Destination, Lowering};
use crate::egg::builtins::Builtin;
use crate::egg::compiler::ir::{Expr, ExprKind, VariableId};
use crate::js::block::Emit;
use crate::js::{Site, stmt};

/// How many other definitions may stand between the counter's and its loop.
const MAX_BETWEEN: usize = 8;

/// Makes each such loop, with its counter's first assignment, a sequence of its own.
pub(super) fn pair_up(steps: &mut Box<[Expr]>) {
    if steps.len() == 2 || !steps.iter().any(|it| matches!(it.kind, ExprKind::While(_))) {
        return;
    }
    let mut paired = Vec::new();
    for step in std::mem::take(steps) {
        let start = stepped_by(&step).and_then(|counter| start_of(counter, &paired));
        let step = match start.map(|index| paired.remove(index)) {
            Some(start) => {
                let span = start.span;
                Expr::sequence(vec![start, step], span)
            }
            None => step,
        };
        paired.push(step);
    }
    *steps = paired.into();
}

/// The counter, if these are the steps of a sequence that [`pair_up`] would make.
pub(super) fn counter_of(steps: &[Expr]) -> Option<VariableId> {
    let [start, repetition] = steps else { return None };
    stepped_by(repetition).filter(|&counter| starts(counter, start))
}

/// The variable that a loop tests, and steps last.
fn stepped_by(repetition: &Expr) -> Option<VariableId> {
    let ExprKind::While(parts) = &repetition.kind else { return None };
    let [test, Expr { kind: ExprKind::Sequence(body), .. }] = &**parts else { return None };
    let ExprKind::Assign(counter, next) = &body.last()?.kind else { return None };
    // The head of a `for` cannot see what its body declares.
    let is_of_body = &mut |it: &Expr| {
        let other = it.variable().filter(|it| it != counter);
        other.is_some_and(|other| repetition.any(&mut |it| assigns(it, other)))
    };
    let is_counter = mentions(test, *counter) && mentions(next, *counter);
    (is_counter && fits_in_head(next) && !next.any(is_of_body)).then_some(*counter)
}

/// The index of the step that sets the counter, if it can be moved to the end.
fn start_of(counter: VariableId, before: &[Expr]) -> Option<usize> {
    let between = before.iter().rev().take(MAX_BETWEEN + 1).position(|it| mentions(it, counter))?;
    let index = before.len() - 1 - between;
    let is_definition =
        |it: &Expr| matches!(&it.kind, ExprKind::Assign(_, value) if value.cannot_fail());
    let is_literal = matches!(before[index].children(), [Expr { kind: ExprKind::Literal(_), .. }]);
    let can_move = between == 0 || is_literal && before[index + 1..].iter().all(is_definition);
    (can_move && starts(counter, &before[index])).then_some(index)
}

fn starts(counter: VariableId, step: &Expr) -> bool {
    assigns(step, counter) && fits_in_head(&step.children()[0])
}

/// A short expression. `has` may become `in`, which means something else in the head of a `for`.
fn fits_in_head(expr: &Expr) -> bool {
    const MAX_SIZE: usize = 12;
    let mut size = 0;
    !expr.any(&mut |it| {
        size += 1;
        let fits = match it.kind {
            ExprKind::Primitive(builtin, _) => {
                !matches!(builtin, Builtin::Has | Builtin::Object | Builtin::Error | Builtin::Range)
            }
            ExprKind::Literal(_) | ExprKind::Read(_) | ExprKind::Call(..) => true,
            _ => false,
        };
        !fits || size > MAX_SIZE
    })
}

fn assigns(expr: &Expr, variable: VariableId) -> bool {
    matches!(expr.kind, ExprKind::Assign(assigned, _) if assigned == variable)
}

fn mentions(expr: &Expr, variable: VariableId) -> bool {
    expr.any(&mut |it| it.variable() == Some(variable))
}

impl Lowering {
    pub(super) fn counter_of(&self, steps: &[Expr]) -> Option<VariableId> {
        self.is_idiomatic.then(|| counter_of(steps)).flatten()
    }

    pub(super) fn counting_loop(&mut self, counter: VariableId, mut steps: Vec<Expr>) {
        let (start, site) = (steps[0].take(), Site::from(steps[1].span));
        let [test, mut body] = [0, 1].map(|index| steps[1].children_mut()[index].take());
        let step = body.children_mut().last_mut().expect("the body ends with the step").take();

        let is_own = self.declarations.own_counters.contains(&counter);
        if is_own {
            self.declarations.declared_in_place[counter] = Some(self.enclosing.id);
        }
        let mut before = self.statements(|it| it.lower(start, Destination::Discard));
        // A counter that is used after the loop must be declared outside it.
        let first = before.pop_if(|it| it.is_expr() || is_own && it.is_decl());
        self.block.extend(before);

        let (mut statements, test) = self.nested(|it| it.condition(test));
        let test = if statements.is_empty() {
            Some(test)
        } else {
            statements.push(stmt::break_unless(test, site));
            None
        };
        statements.extend(self.statements(|it| it.lower(body, Destination::Discard)));
        let mut step = self.statements(|it| it.lower(step, Destination::Discard));
        let last = if step.len() == 1 { step.pop_if(|it| it.is_expr()) } else { None };
        statements.extend(step);
        self.block.push(stmt::for_loop(first, test, last, statements, site));
    }
}
