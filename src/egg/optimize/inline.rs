//! Replaces calls of small helpers, such as `fun(n, +(n, 1))`, with their bodies.
//!
//! Only a function that calls no other is copied, so this ends, and recursion stays as written.
//! Two budgets keep it from making anything worse: one for the size of the program, and one for the
//! variables that each function gains.

mod arguments;

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::size;
use crate::egg::analysis::usage::Usage;
use crate::egg::ir::{
    Check, Effects, Expr, ExprKind, Function, FunctionId, PerVariable, Program, Types, Variable,
    VariableId,
};
use crate::js::InlinedCalls;
use crate::source::Span;
use arguments::Passing;

/// The largest body that is copied, as [`size`] counts.
const MAX_SIZE: usize = 24;

/// A program earns one unit for each node that it has, besides these.
const FREE_UNITS: usize = 2000;

/// So a large program grows by half at most.
const UNITS_PER_COPIED_NODE: usize = 2;

/// How many variables a function may gain, unless it is recursive. Boa is slow with very many.
const MAX_NEW_VARIABLES: usize = 32;

/// Deeper calls stay, so that copies cannot nest the output past what engines load.
const MAX_DEPTH: usize = 30;

pub fn inline(program: &mut Program, usage: &mut PerVariable<Usage>) {
    let mut inliner = Inliner {
        callees: program.variables.table(|| Callee::Unseen),
        disturbing: program.disturbing(),
        usage,
        variables: &mut program.variables,
        inlined: &mut program.inlined,
        missed_a_call: false,
        spare_size: FREE_UNITS,
        spare_variables: vec![MAX_NEW_VARIABLES; program.function_count],
    };
    inliner.visit(&mut program.body, FunctionId::MAIN, 0);
    if inliner.missed_a_call {
        inliner.visit(&mut program.body, FunctionId::MAIN, 0);
    }
}

#[derive(Clone)]
enum Callee {
    Unseen,
    /// A call came before the definition in the text.
    CalledEarly,
    Helper(Rc<Helper>),
}

struct Helper {
    function: Function,
    size: usize,
    /// The variables and temporaries that its body needs, apart from its parameters.
    variables: usize,
}

struct Inliner<'a> {
    callees: PerVariable<Callee>,
    usage: &'a mut PerVariable<Usage>,
    variables: &'a mut PerVariable<Variable>,
    inlined: &'a mut InlinedCalls,
    disturbing: Effects,
    missed_a_call: bool,
    spare_size: usize,
    /// For each function.
    spare_variables: Vec<usize>,
}

impl Inliner<'_> {
    fn visit(&mut self, expr: &mut Expr, mut owner: FunctionId, depth: usize) {
        self.spare_size += 1;
        if let ExprKind::Function(function) = &expr.kind {
            owner = function.id;
            if function.may_recurse {
                self.spare_variables[owner.0] = 0;
            }
        }
        expr.children_mut().iter_mut().for_each(|child| self.visit(child, owner, depth + 1));

        match &mut expr.kind {
            ExprKind::Assign(variable, value) if self.usage[*variable].is_assigned_once() => {
                if let ExprKind::Function(function) = &value.kind
                    && self.usage[*variable].reads > 0
                    && let Some(helper) = self.as_helper(function)
                {
                    self.missed_a_call |= matches!(self.callees[*variable], Callee::CalledEarly);
                    self.callees[*variable] = Callee::Helper(Rc::new(helper));
                }
            }
            ExprKind::Call(Check::None, parts) if depth <= MAX_DEPTH => {
                let ExprKind::Read(callee) = parts[0].kind else { return };
                let Callee::Helper(helper) = self.callees[callee].clone() else {
                    self.callees[callee] = Callee::CalledEarly;
                    return;
                };
                let passing = arguments::plan(
                    &helper.function,
                    &parts[1..],
                    self.usage,
                    self.variables,
                    self.disturbing,
                );
                if self.afford(&helper, &passing, owner) {
                    let args = parts[1..].iter_mut().map(Expr::take).zip(passing);
                    *expr = self.expand(&helper.function, args, owner, expr.span);
                }
            }
            _ => {}
        }
    }

    fn as_helper(&self, function: &Function) -> Option<Helper> {
        let (mut size, mut variables) = (0, 0);
        let is_unfit = function.body.any(&mut |expr| {
            size += size::of_node(expr, self.variables);
            match &expr.kind {
                ExprKind::Function(_)
                | ExprKind::Call(..)
                | ExprKind::TailCall(_)
                | ExprKind::While(_)
                | ExprKind::IsDefined(_) => {
                    return true;
                }
                ExprKind::Primitive(builtin, _) if builtin.row().effects == Effects::Calls => {
                    return true;
                }
                // Each becomes a statement, for which the operands before it may have to be saved.
                ExprKind::Assign(..) | ExprKind::Sequence(_) | ExprKind::Fail(_) => variables += 1,
                ExprKind::Or(parts) if !parts[0].types.is(Types::BOOLEAN) => variables += 1,
                _ => {}
            }
            size > MAX_SIZE
        });
        (!is_unfit).then(|| Helper { function: function.clone(), size, variables })
    }

    /// Takes the cost of one copy from both budgets, if they have that much left.
    fn afford(&mut self, helper: &Helper, passing: &[Passing], owner: FunctionId) -> bool {
        let steps =
            passing.iter().filter(|it| matches!(it, Passing::InVariable | Passing::ForEffects));
        let variables = self.spare_variables[owner.0].checked_sub(helper.variables + steps.count());
        let left = self.spare_size.checked_sub(UNITS_PER_COPIED_NODE * helper.size).zip(variables);
        left.map(|left| (self.spare_size, self.spare_variables[owner.0]) = left).is_some()
    }

    fn expand(
        &mut self,
        helper: &Function,
        args: impl Iterator<Item = (Expr, Passing)>,
        owner: FunctionId,
        call: Span,
    ) -> Expr {
        let mut body = helper.body.clone();
        let mut copies = FxHashMap::default();
        body.walk_mut(&mut |expr| {
            if let ExprKind::Read(variable) | ExprKind::Assign(variable, _) = &mut expr.kind
                && self.variables[*variable].owner == helper.id
            {
                *variable = *copies.entry(*variable).or_insert_with(|| self.copy(*variable, owner));
            }
            if matches!(expr.kind, ExprKind::Primitive(..) | ExprKind::Fail(_)) {
                expr.span = self.inlined.record(expr.span, call);
            }
        });

        let mut steps = Vec::new();
        for (parameter, (arg, passing)) in helper.parameters.iter().zip(args) {
            match passing {
                Passing::InPlace => substitute(&mut body, copies[parameter], arg),
                Passing::InVariable => steps.push(Expr::assign(copies[parameter], arg, call)),
                Passing::ForEffects => steps.push(arg),
                Passing::Dropped => {}
            }
        }
        steps.push(body);
        Expr::sequence(steps, call)
    }

    fn copy(&mut self, variable: VariableId, owner: FunctionId) -> VariableId {
        self.usage.push(self.usage[variable]);
        self.callees.push(Callee::Unseen);
        self.variables.push(Variable { name: self.variables[variable].name.clone(), owner })
    }
}

/// Only a leaf is ever needed more than once.
fn substitute(body: &mut Expr, parameter: VariableId, mut arg: Expr) {
    body.walk_mut(&mut |expr| {
        if expr.variable() == Some(parameter) {
            *expr = if arg.children().is_empty() { arg.clone() } else { arg.take() };
        }
    });
}
