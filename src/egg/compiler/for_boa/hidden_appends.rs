//! Spells other appends the way that [`appends`](super::appends) looks for. `concat` of two strings
//! becomes `+`, and `set(s, if(c, +(s, "x"), s))` becomes `if(c, set(s, +(s, "x")), s)`.

use super::appends::start_of_append;
use crate::egg::builtins::Builtin;
use crate::egg::compiler::analysis::usage::Usage;
use crate::egg::compiler::ir::{Expr, ExprKind, PerVariable, Program, Types, VariableId};

/// Needs the flow analysis's types. Returns whether it changed anything.
pub fn spell_out(program: &mut Program, _: &PerVariable<Usage>) -> bool {
    let mut has_changed = false;
    program.body.walk_mut(&mut |expr| match &mut expr.kind {
        ExprKind::Primitive(builtin @ Builtin::Concat, args)
            if args.len() == 2 && args.iter().all(|it| it.types == Types::STRING) =>
        {
            (*builtin, expr.types, has_changed) = (Builtin::Add, Types::STRING, true);
        }
        ExprKind::Assign(variable, value) if branches(value) && may_append(value, *variable) => {
            assign_in_tails(value, *variable);
            (*expr, has_changed) = (value.take(), true);
        }
        _ => {}
    });
    has_changed
}

fn branches(value: &Expr) -> bool {
    matches!(value.kind, ExprKind::If(_) | ExprKind::Sequence(_))
}

fn may_append(value: &Expr, variable: VariableId) -> bool {
    if branches(value) {
        value.tails().any(|tail| may_append(tail, variable))
    } else {
        start_of_append(value, variable).is_some()
    }
}

fn assign_in_tails(value: &mut Expr, variable: VariableId) {
    if branches(value) {
        value.tails_mut().for_each(|tail| assign_in_tails(tail, variable));
    } else if !matches!(value.kind, ExprKind::Read(read) if read == variable) {
        *value = Expr::assign(variable, value.take(), value.span);
    }
}
