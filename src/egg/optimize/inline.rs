//! Replaces calls of small helpers, such as `fun(n, +(n, 1))`, with their bodies.
//!
//! Only a function that calls no other is copied, so this ends, and recursion stays as written.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::egg::analysis::usage::Usage;
use crate::egg::ir::{
    Check, Effects, Expr, Function, FunctionId, Kind, PerVariable, Program, Variable, VariableId,
};
use crate::js::InlinedCalls;
use crate::source::Span;

/// The most nodes that a copied body may have.
const MAX_SIZE: usize = 24;

/// Deeper calls stay, so that copies cannot nest the output past what engines load.
const MAX_DEPTH: usize = 30;

pub fn inline(program: &mut Program, usage: &mut PerVariable<Usage>) {
    let mut pass = Pass {
        callees: program.variables.table(|| Callee::Unseen),
        usage,
        variables: &mut program.variables,
        inlined: &mut program.inlined,
        missed_a_call: false,
    };
    pass.visit(&mut program.body, FunctionId::MAIN, 0);
    if pass.missed_a_call {
        pass.visit(&mut program.body, FunctionId::MAIN, 0);
    }
}

#[derive(Clone)]
enum Callee {
    Unseen,
    /// A call came before the definition in the text.
    CalledEarly,
    Helper(Rc<Function>),
}

struct Pass<'a> {
    callees: PerVariable<Callee>,
    usage: &'a mut PerVariable<Usage>,
    variables: &'a mut PerVariable<Variable>,
    inlined: &'a mut InlinedCalls,
    missed_a_call: bool,
}

impl Pass<'_> {
    fn visit(&mut self, expr: &mut Expr, mut owner: FunctionId, depth: usize) {
        if let Kind::Function(function) = &expr.kind {
            owner = function.id;
        }
        expr.children_mut().iter_mut().for_each(|child| self.visit(child, owner, depth + 1));

        match &mut expr.kind {
            Kind::Assign(variable, value) if self.usage[*variable].is_assigned_once() => {
                if let Kind::Function(function) = &value.kind
                    && self.usage[*variable].reads > 0
                    && is_helper(function)
                {
                    self.missed_a_call |= matches!(self.callees[*variable], Callee::CalledEarly);
                    self.callees[*variable] = Callee::Helper(Rc::new((**function).clone()));
                }
            }
            Kind::Call(Check::None, parts) if depth <= MAX_DEPTH => {
                let Kind::Read(callee) = parts[0].kind else { return };
                match self.callees[callee].clone() {
                    Callee::Helper(helper) => {
                        *expr = self.expand(&helper, &mut parts[1..], owner, expr.span);
                    }
                    _ => self.callees[callee] = Callee::CalledEarly,
                }
            }
            _ => {}
        }
    }

    fn expand(
        &mut self,
        helper: &Function,
        args: &mut [Expr],
        owner: FunctionId,
        call: Span,
    ) -> Expr {
        let mut body = helper.body.clone();
        let mut copies = FxHashMap::default();
        body.walk_mut(&mut |expr| {
            if let Kind::Read(variable) | Kind::Assign(variable, _) = &mut expr.kind
                && self.variables[*variable].owner == helper.id
            {
                *variable = *copies.entry(*variable).or_insert_with(|| self.copy(*variable, owner));
            }
            if matches!(expr.kind, Kind::Primitive(..) | Kind::Fail(_)) {
                expr.span = self.inlined.record(expr.span, call);
            }
        });

        // From the last argument to the first, each goes into the body or into a variable before it.
        let mut steps = Vec::new();
        let mut later = Later { body_writes: body.effects() >= Effects::Writes, args_write: false };
        for (parameter, arg) in helper.parameters.iter().zip(args).rev() {
            let (effects, arg) = (arg.effects(), arg.take());
            match copies.get(parameter) {
                Some(&copy) if self.can_move(&arg, copy, &body, later, steps.is_empty()) => {
                    substitute(&mut body, copy, arg);
                }
                Some(&copy) => steps.push(Expr::assign(copy, arg, call)),
                None if effects == Effects::None => {}
                None => steps.push(arg),
            }
            later.args_write |= effects >= Effects::Writes;
        }
        steps.reverse();
        steps.push(body);
        Expr::sequence(steps, call)
    }

    fn copy(&mut self, variable: VariableId, owner: FunctionId) -> VariableId {
        self.usage.push(self.usage[variable]);
        self.callees.push(Callee::Unseen);
        self.variables.push(Variable { name: self.variables[variable].name.clone(), owner })
    }

    /// Whether `arg` may be evaluated where `body` reads `parameter`, rather than before the body.
    /// `is_last` says that no later argument is left between the two.
    fn can_move(
        &self,
        arg: &Expr,
        parameter: VariableId,
        body: &Expr,
        later: Later,
        is_last: bool,
    ) -> bool {
        let assigns =
            |variable| body.any(&mut |it| matches!(it.kind, Kind::Assign(to, _) if to == variable));
        let is_read_once = || {
            let mut reads = 0;
            body.walk(&mut |it| reads += usize::from(it.variable() == Some(parameter)));
            reads == 1
        };
        match arg.kind {
            _ if !self.usage[parameter].is_assigned_once() => false,
            _ if self.is_constant(arg) => true,
            Kind::Read(variable) if !later.args_write && !assigns(variable) => true,
            _ if !is_read_once() => false,
            _ if arg.effects() == Effects::None && !later.args_write && !later.body_writes => true,
            _ => is_last && self.first_step(body, parameter) == Some(true),
        }
    }

    fn is_constant(&self, expr: &Expr) -> bool {
        match expr.kind {
            Kind::Literal(_) | Kind::Builtin(_) => true,
            Kind::Read(variable) => self.usage[variable].is_assigned_once(),
            _ => false,
        }
    }

    /// Whether the first thing that `expr` does is read `parameter`; `None` if it does nothing.
    fn first_step(&self, expr: &Expr, parameter: VariableId) -> Option<bool> {
        let always_run = match expr.kind {
            Kind::Read(variable) if variable == parameter => return Some(true),
            _ if self.is_constant(expr) => return None,
            Kind::If(_) | Kind::Or(_) => &expr.children()[..1],
            Kind::Primitive(..) | Kind::Assign(..) | Kind::Sequence(_) => expr.children(),
            _ => &[],
        };
        always_run.iter().find_map(|child| self.first_step(child, parameter)).or(Some(false))
    }
}

/// What runs after an argument, and could change its value if it were evaluated later.
#[derive(Clone, Copy)]
struct Later {
    body_writes: bool,
    args_write: bool,
}

fn is_helper(function: &Function) -> bool {
    let mut size = 0;
    !function.body.any(&mut |expr| {
        size += 1;
        size > MAX_SIZE
            || match &expr.kind {
                Kind::Primitive(builtin, _) => builtin.row().effects == Effects::Calls,
                Kind::Function(_)
                | Kind::Call(..)
                | Kind::TailCall(_)
                | Kind::While(_)
                | Kind::IsDefined(_) => true,
                _ => false,
            }
    })
}

/// Only a leaf is ever needed more than once.
fn substitute(body: &mut Expr, parameter: VariableId, mut arg: Expr) {
    body.walk_mut(&mut |expr| {
        if expr.variable() == Some(parameter) {
            *expr = if arg.children().is_empty() { arg.clone() } else { arg.take() };
        }
    });
}
