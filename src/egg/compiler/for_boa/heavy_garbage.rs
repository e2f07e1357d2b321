//! Whether a dead array or closure can own far more memory than it takes itself. Boa's collector
//! would not notice, and watching memory for it slows a program by a tenth or more.

use crate::egg::builtins::Builtin;
use crate::egg::compiler::ir::{Expr, ExprKind, Program, Types};

/// An array of this many items is still about the size that the collector takes it for.
const FEW_ITEMS: usize = 64;

pub fn is_possible(program: &Program) -> bool {
    let body = &program.body;
    body.any(&mut makes_long_array) || body.any(&mut makes_long_text) && body.any(&mut makes_owners)
}

fn makes_long_array(expr: &Expr) -> bool {
    use Builtin::{Concat, Filter, Keys, Map, Push, Put, Range, Slice, Sort, Split};
    if let ExprKind::Primitive(Put, args) = &expr.kind {
        return args.get(1).is_some_and(|key| key.as_text().is_none());
    }
    let is_call = matches!(expr.kind, ExprKind::Call(..) | ExprKind::Primitive(..));
    matches!(
        expr.builtin(),
        Some(Push | Slice | Split | Map | Filter | Range | Sort | Concat | Keys | Put)
    ) || is_call && expr.children().len() > FEW_ITEMS
}

fn makes_long_text(expr: &Expr) -> bool {
    match expr.builtin() {
        Some(Builtin::Add) => expr.types.may_be(Types::STRING | Types::FUNCTION),
        other => matches!(other, Some(Builtin::Join | Builtin::ReadLine | Builtin::Concat)),
    }
}

/// Arrays, objects, or closures that are made more than once.
fn makes_owners(expr: &Expr) -> bool {
    let is_function = &mut |inner: &Expr| matches!(inner.kind, ExprKind::Function(_));
    match expr.kind {
        ExprKind::Function(_) | ExprKind::While(_) => {
            expr.children().iter().any(|child| child.any(is_function))
        }
        _ => matches!(expr.builtin(), Some(Builtin::Array | Builtin::Object)),
    }
}
