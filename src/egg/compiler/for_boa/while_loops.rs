//! Spells a function's tail calls out as a `while` with `set`s, which other passes can work on.

use super::builder::Builder;
use crate::egg::compiler::ir::{Expr, ExprKind, Function, PerVariable, Variable, VariableId};

/// Each call has fresh variables, while the passes of a loop share theirs. That makes no difference
/// unless a closure keeps one, or the function asks whether one is defined yet.
pub(super) fn is_possible(function: &Function) -> bool {
    function.loops
        && function.is_plain()
        && !function
            .body
            .any(&mut |it| matches!(it.kind, ExprKind::Function(_) | ExprKind::IsDefined(_)))
}

pub(super) fn spell_out(function: &mut Function, variables: &mut PerVariable<Variable>) {
    let Function { id, parameters, body, loops, .. } = function;
    let mut code = Builder { variables, owner: *id, span: body.span };
    let [goes_on, result] = ["again", "result"].map(|name| code.variable(name));
    Restart { parameters, goes_on }.replace_calls(body, &mut code);
    let pass = code.all([code.set(goes_on, code.no()), code.set(result, body.take())]);
    *body = code.all([
        code.set(goes_on, Expr::boolean(true, code.span)),
        code.set(result, code.no()),
        code.repeat(code.read(goes_on), pass),
        code.read(result),
    ]);
    *loops = false;
}

struct Restart<'a> {
    parameters: &'a [VariableId],
    goes_on: VariableId,
}

impl Restart<'_> {
    fn replace_calls(&self, expr: &mut Expr, code: &mut Builder) {
        let ExprKind::TailCall(args) = &mut expr.kind else {
            return expr.tails_mut().for_each(|tail| self.replace_calls(tail, code));
        };
        let (mut steps, mut updates) = (Vec::new(), Vec::new());
        for (index, &parameter) in self.parameters.iter().enumerate() {
            let arg = args[index].take();
            let later_has = |test: fn(&Expr) -> bool| {
                let mut is_it = |it: &Expr| it.variable() == Some(parameter) && test(it);
                args[index + 1..].iter().any(|later| later.any(&mut is_it))
            };
            let is_steady = !later_has(|it| matches!(it.kind, ExprKind::Assign(..)));
            if is_steady && matches!(arg.kind, ExprKind::Read(read) if read == parameter) {
                continue;
            }
            if !later_has(|_| true) {
                steps.push(code.set(parameter, arg));
                continue;
            }
            let next = code.variable("next");
            steps.push(code.set(next, arg));
            updates.push(code.set(parameter, code.read(next)));
        }
        updates.push(code.set(self.goes_on, Expr::boolean(true, code.span)));
        *expr = code.all([steps, updates].concat());
    }
}
