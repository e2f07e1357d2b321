//! Whether a dead array or closure can own far more memory than it takes itself. Boa's collector
//! would not notice, and watching memory for it slows a program by a tenth or more.
//!
//! So memory is watched, unless one of two proofs holds for every expression. Each lists what is
//! known to be harmless: a built-in that neither names is taken for the worst.

use crate::egg::builtins::Builtin as B;
use crate::egg::compiler::ir::{Expr, ExprKind, FunctionId, Program, Types};

/// An array of this many items is still about the size that the collector takes it for.
const FEW_ITEMS: usize = 64;

pub fn is_possible(program: &Program) -> bool {
    let always = |test: fn(&Expr) -> bool| !program.body.any(&mut |expr| !test(expr));
    !(always(makes_nothing_large) && has_small_scopes(program) || always(makes_no_owner))
}

/// These give a number, a boolean, one character or a value that was there already, and store nothing.
#[rustfmt::skip]
const MAKE_NOTHING: [B; 31] = [
    B::Subtract, B::Multiply, B::Divide, B::Remainder, B::Equal, B::NotEqual, B::Less, B::Greater,
    B::AtMost, B::AtLeast, B::Not, B::Floor, B::Abs, B::Sqrt, B::Min, B::Max, B::Round, B::Pow,
    B::Number, B::CharCode, B::FromCharCode, B::TypeOf, B::Length, B::Element, B::IndexOf, B::Get,
    B::Has, B::Print, B::Same, B::NotSame,
    // Without a `try`, it happens once.
    B::Error,
];

/// No string and no array is longer than the source has written it.
fn makes_nothing_large(expr: &Expr) -> bool {
    match &expr.kind {
        // An error's message may be a copy of any string.
        ExprKind::Try(_) => false,
        ExprKind::Call(_, args) | ExprKind::Become(_, args) | ExprKind::Primitive(_, args)
            if args.len() > FEW_ITEMS =>
        {
            false
        }
        ExprKind::Primitive(B::Add, _) => !expr.types.may_be(Types::STRING),
        ExprKind::Primitive(B::Put, args) => args.get(1).is_some_and(|key| key.as_text().is_some()),
        _ => expr.builtin().is_none_or(|it| {
            MAKE_NOTHING.contains(&it)
                || [B::Array, B::Object, B::Pop, B::Remove, B::Reduce, B::ForEach].contains(&it)
        }),
    }
}

/// A closure holds the variables of its maker as an array holds items.
fn has_small_scopes(program: &Program) -> bool {
    let mut counts = vec![0; program.function_count];
    program.variables.ids().for_each(|it| counts[program.variables[it].owner.0] += 1);
    counts[FunctionId::MAIN.0] = 0;
    counts.into_iter().all(|count| count <= 4 * FEW_ITEMS)
}

/// There may be long strings, but nothing that dies holds them. Boa frees a string by itself at once.
fn makes_no_owner(expr: &Expr) -> bool {
    let is_function = &mut |inner: &Expr| matches!(inner.kind, ExprKind::Function(_));
    match &expr.kind {
        ExprKind::Try(_) => false,
        ExprKind::Function(_) | ExprKind::While(_) => {
            !expr.children().iter().any(|child| child.any(is_function))
        }
        ExprKind::Primitive(B::Slice | B::Concat, _) => expr.types.is(Types::STRING),
        _ => (expr.builtin()).is_none_or(|it| {
            MAKE_NOTHING.contains(&it) || [B::Add, B::String, B::ReadLine].contains(&it)
        }),
    }
}
