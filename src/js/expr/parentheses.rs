//! Where an expression needs parentheses. swc prints none of its own, so the builders add them.

use swc_common::DUMMY_SP;
use swc_ecma_ast as ast;

use crate::js::{BinaryOp, Expr, Site};

const ASSIGNMENT: u8 = 0;
pub(super) const CONDITIONAL: u8 = 1;
const NULLISH: u8 = 2;
const LOGICAL: u8 = 3;
pub(super) const UNARY: u8 = 20;
pub(super) const PRIMARY: u8 = 21;

/// Keeps a function from being read as a declaration, and an object as a block.
pub fn anywhere(expr: Expr) -> Expr {
    if expr.is_fn_expr() || expr.is_object() { parenthesized(expr) } else { expr }
}

pub(in crate::js) fn parenthesized(expr: Expr) -> Expr {
    ast::ParenExpr { span: DUMMY_SP, expr: expr.into() }.into()
}

pub(super) fn binary_precedence(op: BinaryOp) -> u8 {
    if op == BinaryOp::NullishCoalescing { NULLISH } else { LOGICAL + op.precedence() }
}

/// Puts `expr` in parentheses unless it binds at least as tightly as `needed`.
#[expect(clippy::unnecessary_box_returns, reason = "swc's nodes hold their operands in boxes")]
pub(super) fn at_least(needed: u8, expr: Expr, site: Site) -> Box<Expr> {
    let precedence = match &expr {
        // `function` needs parentheses only at the start of a statement, where it may end up.
        Expr::Assign(_) | Expr::Arrow(_) | Expr::Fn(_) => ASSIGNMENT,
        Expr::Cond(_) => CONDITIONAL,
        // So does an object, which as a branch of `?:` cannot end up there.
        Expr::Object(_) => NULLISH,
        Expr::Bin(operation) => binary_precedence(operation.op),
        Expr::Unary(_)
        | Expr::Await(_)
        | Expr::Update(_)
        | Expr::Lit(ast::Lit::Num(_) | ast::Lit::BigInt(_)) => UNARY,
        _ => PRIMARY,
    };
    let expr = Box::new(expr);
    if precedence >= needed { expr } else { ast::ParenExpr { span: site.plain(), expr }.into() }
}

pub(super) fn unparenthesized(expr: Expr) -> Expr {
    match expr {
        // Without them, `(a, b)` would be two arguments.
        Expr::Paren(inner) if !inner.expr.is_seq() => *inner.expr,
        other => other,
    }
}
