//! A function that ends by calling itself starts again instead, and uses no stack.
//!
//! The language promises this, so it is done with or without the optimiser. It runs first: a call
//! that only an optimisation would move into tail position must still overflow as it does in the
//! interpreter.

use super::analysis::usage::Usage;
use super::builtins::Builtin;
use super::ir::{
    Check, Expr, Function, FunctionId, Kind, Literal, PerVariable, Program, Variable, VariableId,
};

/// Returns whether it changed anything.
pub fn make_loops(program: &mut Program, usage: &PerVariable<Usage>) -> bool {
    let mut pass = Pass { variables: &mut program.variables, usage, made_a_loop: false };
    if usage.any(|variable| variable.is_recursive) {
        pass.visit(&mut program.body, FunctionId::MAIN);
    }
    pass.made_a_loop
}

struct Pass<'a> {
    variables: &'a mut PerVariable<Variable>,
    usage: &'a PerVariable<Usage>,
    made_a_loop: bool,
}

impl Pass<'_> {
    fn visit(&mut self, expr: &mut Expr, mut owner: FunctionId) {
        if let Kind::Function(function) = &expr.kind {
            owner = function.id;
        }
        expr.children_mut().iter_mut().for_each(|child| self.visit(child, owner));

        let Kind::Assign(name, value) = &mut expr.kind else { return };
        let Kind::Function(function) = &mut value.kind else { return };
        let Function { id, parameters, body, loops, .. } = &mut **function;
        let mut calls = Vec::new();
        self_calls(body, *name, parameters.len(), &mut calls);
        *loops = !calls.is_empty();
        self.made_a_loop |= *loops;

        if !self.usage[*name].is_assigned_once() && *loops {
            let itself = self.variable(self.variables[*name].name.clone(), owner);
            calls.into_iter().for_each(|call| *call = self.guarded(call, itself, *id));
            **value = Expr::assign(itself, value.take(), expr.span);
            return;
        }
        for call in calls {
            *call = if let Kind::Read(_) = call.children()[0].kind {
                let args = call.children_mut()[1..].iter_mut().map(Expr::take).collect();
                Expr::new(Kind::TailCall(args), call.span)
            } else {
                self.guarded(call, *name, *id)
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
        let again = Expr::new(Kind::TailCall(saved[1..].into()), span);
        let other = Expr::new(Kind::Call(Check::Arity, saved.into()), span);
        steps.push(Expr::branch(is_itself, again, other, span));
        Expr::sequence(steps, span)
    }

    fn variable(&mut self, name: swc_atoms::Atom, owner: FunctionId) -> VariableId {
        self.variables.push(Variable { name, owner })
    }
}

/// Collects the calls of `name` with `arity` arguments that are in tail position in `expr`.
fn self_calls<'a>(
    expr: &'a mut Expr,
    name: VariableId,
    arity: usize,
    found: &mut Vec<&'a mut Expr>,
) {
    if let Kind::Call(_, parts) = &expr.kind {
        if may_read(&parts[0], name) && parts.len() == arity + 1 {
            found.push(expr);
        }
        return;
    }
    expr.tails_mut().for_each(|tail| self_calls(tail, name, arity, found));
}

/// Whether the value of `callee` may be that of `name`, as when a local may or may not hide it.
fn may_read(callee: &Expr, name: VariableId) -> bool {
    matches!(callee.kind, Kind::Read(read) if read == name)
        || callee.tails().any(|tail| may_read(tail, name))
}
