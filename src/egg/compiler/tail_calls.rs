//! A function that ends by calling itself starts again instead, and uses no stack.
//!
//! The language promises this of a call by a name from outside the function, so it is done with or
//! without the optimiser. It runs first: a call that only an optimisation would move into tail
//! position must still overflow as it does in the interpreter.

use swc_atoms::Atom;

use super::analysis::usage::Usage;
use super::ir::{
    Check, Expr, ExprKind, Function, FunctionId, Literal, PerVariable, Program, Variable,
    VariableId,
};
use crate::egg::builtins::Builtin;
use crate::source::Span;

/// Returns whether it changed anything.
pub fn make_loops(program: &mut Program, usage: &PerVariable<Usage>) -> bool {
    let mut eliminator =
        Eliminator { variables: &mut program.variables, usage, made_a_loop: false };
    if usage.any(|it| it.is_recursive || (it.is_captured && it.takes_any_function_until > 0)) {
        eliminator.visit(&mut program.body, None);
    }
    eliminator.made_a_loop
}

struct Eliminator<'a> {
    variables: &'a mut PerVariable<Variable>,
    usage: &'a PerVariable<Usage>,
    made_a_loop: bool,
}

impl Eliminator<'_> {
    /// `holder` is the variable that the value of `expr` is assigned to.
    fn visit(&mut self, expr: &mut Expr, holder: Option<VariableId>) {
        for index in 0..expr.children().len() {
            let holder = match expr.kind {
                ExprKind::Assign(variable, _) => Some(variable),
                _ => holder.filter(|_| expr.is_tail(index)),
            };
            self.visit(&mut expr.children_mut()[index], holder);
        }
        if let ExprKind::Function(function) = &mut expr.kind {
            self.make_loop(function, expr.span, holder);
        }
    }

    fn make_loop(&mut self, function: &mut Function, span: Span, holder: Option<VariableId>) {
        let Function { id, parameters, body, own_name, loops, .. } = function;
        let may_be_itself = |variable: VariableId| {
            self.variables[variable].owner != *id
                && (holder == Some(variable)
                    || span.start < self.usage[variable].takes_any_function_until)
        };
        // In a loop, an `if` may choose another function for the name on a later pass.
        let sure_name = holder.filter(|&it| {
            self.usage[it].is_assigned_once() && self.usage[it].takes_any_function_until != u32::MAX
        });
        let is_sure = |call: &Expr| matches!(call.children()[0].kind, ExprKind::Read(it) if Some(it) == sure_name);
        let mut calls = Vec::new();
        self_calls(body, &may_be_itself, parameters.len(), &mut calls);
        // Any other `become` keeps the promise by itself.
        calls.retain(|call| is_sure(call) || !call.becomes());
        *loops = !calls.is_empty();
        self.made_a_loop |= *loops;

        for call in calls {
            *call = if is_sure(call) {
                let args = call.children_mut()[1..].iter_mut().map(Expr::take).collect();
                Expr::new(ExprKind::TailCall(args), call.span)
            } else {
                let itself = *own_name.get_or_insert_with(|| self.variable("self".into(), *id));
                self.guarded(call, itself, *id)
            };
        }
    }

    /// The callee may be another function, so the call loops only if it turns out to be `itself`.
    fn guarded(&mut self, call: &mut Expr, itself: VariableId, owner: FunctionId) -> Expr {
        let span = call.span;
        let equal = |left, right| Expr::primitive(Builtin::Equal, [left, right], span);
        let (mut steps, mut saved) = (Vec::new(), Vec::new());
        for (index, part) in call.children_mut().iter_mut().enumerate() {
            let variable = self.variable(if index == 0 { "callee" } else { "next" }.into(), owner);
            steps.push(Expr::assign(variable, part.take(), span));
            saved.push(Expr::read(variable, span));
        }
        let callee_type = Expr::primitive(Builtin::TypeOf, [saved[0].clone()], span);
        let is_function = equal(callee_type, Expr::literal(Literal::Text("function".into()), span));
        let check =
            Expr::branch(is_function, Expr::boolean(true, span), Expr::not_a_function(span), span);
        steps.insert(1, check);

        let is_itself = equal(saved[0].clone(), Expr::read(itself, span));
        let again = Expr::new(ExprKind::TailCall(saved[1..].into()), span);
        let other = Expr::new(ExprKind::Call(Check::Arity, saved.into()), span);
        steps.push(Expr::branch(is_itself, again, other, span));
        Expr::sequence(steps, span)
    }

    fn variable(&mut self, name: Atom, owner: FunctionId) -> VariableId {
        self.variables.push(Variable { name, owner, declared: None })
    }
}

/// Collects the calls in tail position in `expr` that have `arity` arguments and a wanted callee.
fn self_calls<'a>(
    expr: &'a mut Expr,
    is_wanted: &impl Fn(VariableId) -> bool,
    arity: usize,
    found: &mut Vec<&'a mut Expr>,
) {
    if let ExprKind::Call(_, parts) | ExprKind::Become(_, parts) = &expr.kind {
        if parts.len() == arity + 1 && may_read(&parts[0], is_wanted) {
            found.push(expr);
        }
        return;
    }
    expr.tails_mut().for_each(|tail| self_calls(tail, is_wanted, arity, found));
}

/// Whether `callee` may have the value of a wanted variable, as when a local may or may not hide it.
fn may_read(callee: &Expr, is_wanted: &impl Fn(VariableId) -> bool) -> bool {
    matches!(callee.kind, ExprKind::Read(read) if is_wanted(read))
        || callee.tails().any(|tail| may_read(tail, is_wanted))
}
