//! The loops that a function's calls of itself become.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Destination, Lowering};
use crate::egg::compiler::ir::{
    Effects, Expr, ExprKind, Function, PerVariable, Variable, VariableId,
};
use crate::js::block::Emit;
use crate::js::{Site, Stmt, expr, stmt};

/// Gives each pass of the loop a copy of the parameters that must not change under a closure.
///
/// In `fun(n, all, do(push(all, fun(n)), again(-(n, 1), all)))`, each closure has an `n` of its own.
pub(super) fn copy_kept_parameters(
    function: &mut Function,
    variables: &mut PerVariable<Variable>,
    for_debugger: bool,
) {
    let Function { parameters, body, .. } = function;
    let [mut kept, mut replaced, mut assigned] = <[FxHashSet<_>; 3]>::default();
    note_kept(body, true, &mut kept);
    if kept.is_empty() {
        return;
    }
    note_replaced(body, parameters, &mut replaced);
    body.walk(&mut |it| {
        if let ExprKind::Assign(variable, _) = it.kind {
            assigned.insert(variable);
        }
    });

    let (span, mut copies, mut steps) = (body.span, FxHashMap::default(), Vec::new());
    let changes = |it: &&VariableId| replaced.contains(*it) || assigned.contains(*it);
    for &parameter in parameters.iter().filter(|it| kept.contains(it)).filter(changes) {
        let mut copy = variables[parameter].clone();
        if !for_debugger {
            copy.name = format!("current-{}", copy.name).into();
        }
        let copy = *copies.entry(parameter).or_insert(variables.push(copy));
        steps.push(Expr::assign(copy, Expr::read(parameter, span), span));
    }
    // Outside the closures, the parameter itself will do unless a `set` must reach both.
    let copy_for = |variable, in_closure| {
        copies.get(&variable).copied().filter(|_| in_closure || assigned.contains(&variable))
    };
    use_copies(body, false, &copy_for);
    steps.push(body.take());
    *body = Expr::sequence(steps, span);
}

/// Notes what those closures mention that may still be there in a later pass.
fn note_kept(expr: &Expr, is_tail: bool, kept: &mut FxHashSet<VariableId>) {
    if is_tail && !restarts(expr) {
        return;
    }
    if let ExprKind::Function(function) = &expr.kind {
        return function.body.walk(&mut |it| kept.extend(it.variable()));
    }
    let calls_back = expr.builtin().is_some_and(|it| it.callback_arity().is_some());
    for (index, child) in expr.children().iter().enumerate() {
        match &child.kind {
            // `map` has done with its callback when it returns.
            ExprKind::Function(it)
                if calls_back && index == 1 && it.is_plain() && it.own_name.is_none() =>
            {
                note_kept(&it.body, false, kept);
            }
            _ => note_kept(child, is_tail && expr.is_tail(index), kept),
        }
    }
}

/// Notes the parameters that some tail call does not pass on as they are.
fn note_replaced(expr: &Expr, parameters: &[VariableId], replaced: &mut FxHashSet<VariableId>) {
    if let ExprKind::TailCall(args) = &expr.kind {
        let changed = parameters.iter().zip(args).filter(|(it, arg)| !arg.reads(**it));
        replaced.extend(changed.map(|(it, _)| it));
    }
    expr.tails().for_each(|tail| note_replaced(tail, parameters, replaced));
}

fn use_copies(
    expr: &mut Expr,
    mut in_closure: bool,
    copy_for: &impl Fn(VariableId, bool) -> Option<VariableId>,
) {
    match &mut expr.kind {
        ExprKind::Read(variable) | ExprKind::Assign(variable, _) => {
            *variable = copy_for(*variable, in_closure).unwrap_or(*variable);
        }
        ExprKind::Function(_) => in_closure = true,
        _ => {}
    }
    expr.children_mut().iter_mut().for_each(|child| use_copies(child, in_closure, copy_for));
}

pub(super) fn restarts(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::TailCall(_)) || expr.tails().any(restarts)
}

impl Lowering {
    /// Gives the parameters their new values, all as if at once: a parallel move.
    ///
    /// In `gcd(b, %(a, b))`, assigning `a` first would spoil the second argument. So a parameter is
    /// assigned on the spot only if no later argument mentions it. Nothing else can see it change,
    /// since a closure that outlasts the pass has a copy. Any other argument is saved
    /// in a constant, and assigned at the end. `-(n, 1)` needs no temporary: it has no effects and
    /// reads only its own parameter, so it can wait, unless a later argument might `set` that.
    pub(super) fn tail_call(&mut self, args: Vec<Expr>, site: Site) {
        let mut last_mention = FxHashMap::default();
        for (index, arg) in args.iter().enumerate() {
            arg.walk(&mut |it| {
                last_mention.extend(it.variable().map(|variable| (variable, index)));
            });
        }
        let last_write = args.iter().rposition(|arg| arg.effects() >= Effects::Writes);
        let parameters = self.enclosing.parameters.clone();

        let mut postponed = Vec::new();
        for (index, (arg, parameter)) in args.into_iter().zip(parameters).enumerate() {
            self.stop_at(arg.span);
            let can_wait = last_write.is_none_or(|last| last < index);
            if arg.reads(parameter) && (can_wait || self.is_fixed(&arg)) {
                continue;
            }
            if last_mention.get(&parameter).is_none_or(|&last| last <= index) {
                self.lower(arg, Destination::Assign(parameter));
            } else if can_wait && depends_only_on(&arg, parameter) {
                postponed
                    .extend(self.statements(|it| it.lower(arg, Destination::Assign(parameter))));
            } else {
                let value = self.value(arg);
                let name = format!("next-{}", self.declarations.names[parameter]);
                let value = self.save_as(&name, value);
                postponed.push(stmt::assign(self.target(parameter), value, site));
            }
        }
        self.block.extend(postponed);
        self.block.push(stmt::continue_loop());
    }
}

/// Like `-(n, 1)`: it can be computed after the other parameters have changed.
fn depends_only_on(arg: &Expr, parameter: VariableId) -> bool {
    arg.effects() == Effects::None
        && !arg.any(&mut |it| it.variable().is_some_and(|v| v != parameter))
}

pub(super) fn as_loop(mut body: Vec<Stmt>, site: Site) -> Vec<Stmt> {
    if let Some(Stmt::Continue(_)) = body.last() {
        body.pop();
    }
    // `while (true) { if (done) return result; ... }` is `while (!done) { ... } return result`.
    if let Some(Stmt::If(first)) = body.first_mut()
        && first.alt.is_none()
        && let Stmt::Block(exit) = &mut *first.cons
        && let [Stmt::Return(_)] = exit.stmts.as_slice()
    {
        let (done, result) = (std::mem::take(&mut *first.test), exit.stmts.remove(0));
        body.remove(0);
        let result =
            Some(result).filter(|it| it.as_return_stmt().is_some_and(|it| it.arg.is_some()));
        return [stmt::while_loop(expr::not(done), body, site)].into_iter().chain(result).collect();
    }
    vec![stmt::forever(body, site)]
}
