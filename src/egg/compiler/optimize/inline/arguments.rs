//! Where each argument of an inlined call goes.
//!
//! A call evaluates its arguments once each, in order, before its body. Writing one where the body
//! reads its parameter needs no variable, but evaluates it later, and perhaps twice or never.

use crate::egg::compiler::analysis::usage::Usage;
use crate::egg::compiler::ir::{
    Effects, Expr, ExprKind, Function, PerVariable, Program, VariableId,
};
use crate::egg::compiler::optimize::size;

#[derive(Clone, Copy, PartialEq)]
pub enum Passing {
    /// The argument goes where the body reads the parameter.
    InPlace,
    /// The argument goes into a variable, before the body.
    InVariable,
    /// The body never mentions the parameter, but the argument must still run.
    ForEffects,
    Dropped,
}

pub fn plan(
    helper: &Function,
    args: &[Expr],
    usage: &PerVariable<Usage>,
    program: &Program,
) -> Vec<Passing> {
    let (body, variables) = (&helper.body, &program.variables);
    let has_loop = body.any(&mut |it| matches!(it.kind, ExprKind::While(_)));
    let mut later = Later { body, usage, args_write: false, has_steps: false, moved: Vec::new() };
    let mut plan = Vec::new();
    // From the last to the first, since what matters is what an argument would be moved past.
    for (&parameter, arg) in helper.parameters.iter().zip(args).rev() {
        let mut mentions = 0;
        body.walk(&mut |it| mentions += usize::from(it.variable() == Some(parameter)));
        let may_repeat =
            matches!(arg.kind, ExprKind::Literal(_) | ExprKind::Builtin(_) | ExprKind::Read(_))
                && size::is_short(arg, variables);
        let passing = match mentions {
            0 if arg.effects() == Effects::None => Passing::Dropped,
            0 => Passing::ForEffects,
            // A closure would read the argument much later.
            _ if usage[parameter].is_captured && !matches!(arg.kind, ExprKind::Literal(_)) => {
                Passing::InVariable
            }
            _ if (mentions == 1 && !has_loop || may_repeat) && later.can_move(arg, parameter) => {
                Passing::InPlace
            }
            _ => Passing::InVariable,
        };
        later.args_write |= arg.effects() >= Effects::Writes;
        later.has_steps |= matches!(passing, Passing::InVariable | Passing::ForEffects);
        later
            .moved
            .extend((passing == Passing::InPlace && !later.is_constant(arg)).then_some(parameter));
        plan.push(passing);
    }
    plan.reverse();
    plan
}

/// What runs after an argument.
struct Later<'a> {
    body: &'a Expr,
    usage: &'a PerVariable<Usage>,
    /// Whether a later argument may change a variable or an array, or print.
    args_write: bool,
    /// Whether a later argument stays ahead of the body.
    has_steps: bool,
    /// The parameters whose reads now stand for later arguments that are not constant.
    moved: Vec<VariableId>,
}

impl Later<'_> {
    /// Whether `arg` may be evaluated later, where the body reads `parameter`. Any of these will do:
    ///
    /// - It is a variable that nothing changes in between. `minus(x, set(x, 0))` does change `x`.
    /// - It has no effects, and neither has anything in between. In
    ///   `fun(n, do(pop(a), n))(length(a))`, the `pop` comes in between.
    /// - Reading the parameter is the first thing that the body does. `fun(a, b, -(b, a))` reads `b`
    ///   first, so of the arguments `print(1), print(2)` the second may move, and the first may not.
    ///
    /// An argument that assigns never moves. In `minus(define(y, 1), y)` the second argument counts as
    /// a constant and moves freely, so it could end up being read before it is defined.
    fn can_move(&self, arg: &Expr, parameter: VariableId) -> bool {
        let assigns = |variable| {
            self.body.any(&mut |it| matches!(it.kind, ExprKind::Assign(to, _) if to == variable))
        };
        // An assignment that is the whole body comes after every read.
        let reading =
            if let ExprKind::Assign(_, value) = &self.body.kind { value } else { self.body };
        let is_undisturbed = || !self.args_write && reading.effects() < Effects::Writes;
        // A call, or JavaScript's getter, may run a function that sets the variable.
        let is_exposed = |variable: VariableId| {
            self.usage[variable].is_captured && self.body.effects() == Effects::Calls
        };
        match arg.kind {
            _ if !self.usage[parameter].is_assigned_once() => false,
            _ if self.is_constant(arg) => true,
            ExprKind::Read(variable) => {
                !self.args_write && !assigns(variable) && !is_exposed(variable)
            }
            _ if arg.effects() == Effects::None && is_undisturbed() => true,
            _ => {
                !self.has_steps
                    && self.first_step(self.body, parameter) == Some(true)
                    && !arg.any(&mut |it| matches!(it.kind, ExprKind::Assign(..)))
            }
        }
    }

    fn is_constant(&self, expr: &Expr) -> bool {
        match expr.kind {
            ExprKind::Literal(_) | ExprKind::Builtin(_) => true,
            ExprKind::Read(variable) => {
                self.usage[variable].is_assigned_once() && !self.moved.contains(&variable)
            }
            _ => false,
        }
    }

    /// Whether the first thing that `expr` does is read `parameter`; `None` if it does nothing.
    fn first_step(&self, expr: &Expr, parameter: VariableId) -> Option<bool> {
        let always_run = match expr.kind {
            ExprKind::Read(variable) if variable == parameter => return Some(true),
            _ if self.is_constant(expr) => return None,
            ExprKind::If(_) | ExprKind::Or(..) => &expr.children()[..1],
            ExprKind::Primitive(..) | ExprKind::Assign(..) | ExprKind::Sequence(_) => {
                expr.children()
            }
            _ => &[],
        };
        always_run.iter().find_map(|child| self.first_step(child, parameter)).or(Some(false))
    }
}
