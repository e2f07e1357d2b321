//! `fun(n, text, if(..., text, again(-(n, 1), +(text, "x"))))` appends in a loop too. This spells its
//! tail calls out as a `while` with a `set`, which is what [`appends`](super::appends) looks for.

use super::Builder;
use super::appends::start_of_append;
use crate::egg::analysis::usage::Usage;
use crate::egg::builtins::Builtin;
use crate::egg::ir::{Expr, ExprKind, Literal, PerVariable, Program, Types, VariableId};

/// Needs the flow analysis's types. Returns whether it changed anything.
pub fn make_loops(program: &mut Program, _: &PerVariable<Usage>) -> bool {
    let mut has_changed = false;
    program.body.walk_mut(&mut |expr| {
        let ExprKind::Function(function) = &mut expr.kind else { return };
        let (parameters, body) = (&function.parameters, &mut function.body);
        // A tail call makes its variables anew. Only a closure or a test of one could tell.
        let can_tell = |it: &Expr| matches!(it.kind, ExprKind::Function(_) | ExprKind::IsDefined(_));
        let appends = |it: &Expr| {
            matches!(&it.kind, ExprKind::TailCall(args) if args.iter().zip(parameters).any(|(arg, &to)| is_append(arg, to)))
        };
        if !function.loops || body.any(&mut { can_tell }) || !body.any(&mut { appends }) {
            return;
        }
        let mut code = Builder { variables: &mut program.variables, owner: function.id, span: body.span };
        let [goes_on, result] = ["again", "result"].map(|name| code.variable(name));
        spell_out(body, parameters, goes_on, &mut code);
        let pass = code.all([code.set(goes_on, code.no()), code.set(result, body.take())]);
        *body = code.all([
            code.set(goes_on, Expr::boolean(true, code.span)),
            code.set(result, code.no()),
            code.repeat(code.read(goes_on), pass),
            code.read(result),
        ]);
        (function.loops, has_changed) = (false, true);
    });
    has_changed
}

/// The pieces will be added up first, which gives the same only if `parameter` is a string.
fn is_append(arg: &Expr, parameter: VariableId) -> bool {
    start_of_append(arg, parameter).is_some_and(|start| start.types == Types::STRING)
}

fn spell_out(expr: &mut Expr, parameters: &[VariableId], goes_on: VariableId, code: &mut Builder) {
    let may_assign = matches!(expr.kind, ExprKind::TailCall(_))
        && expr
            .any(&mut |it| matches!(it.kind, ExprKind::Assign(to, _) if parameters.contains(&to)));
    let ExprKind::TailCall(args) = &mut expr.kind else {
        return expr.tails_mut().for_each(|tail| spell_out(tail, parameters, goes_on, code));
    };
    let (mut steps, mut updates) = (Vec::new(), Vec::new());
    for (arg, &parameter) in args.iter_mut().zip(parameters) {
        let next = code.variable("next");
        let mut update = code.read(next);
        if !may_assign && is_append(arg, parameter) {
            let string = std::mem::replace(
                leftmost(arg),
                Expr::literal(Literal::Text("".into()), code.span),
            );
            update = code.apply(Builtin::Add, [string, update]);
        }
        steps.push(code.set(next, arg.take()));
        updates.push(code.set(parameter, update));
    }
    updates.push(code.set(goes_on, Expr::boolean(true, code.span)));
    *expr = code.all([steps, updates].concat());
}

fn leftmost(sum: &mut Expr) -> &mut Expr {
    if sum.children().is_empty() { sum } else { leftmost(&mut sum.children_mut()[0]) }
}
