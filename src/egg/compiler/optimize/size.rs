//! How much output a copy of an expression makes.

use crate::egg::compiler::ir::{Expr, ExprKind, Literal, PerVariable, Variable};

/// About what a node with no text of its own comes to in JavaScript, at most.
const BYTES_PER_NODE: usize = 16;

/// One for the node itself, without its children, and more for a long string, name or message.
pub fn of_node(expr: &Expr, variables: &PerVariable<Variable>) -> usize {
    let bytes = match &expr.kind {
        ExprKind::Literal(Literal::Text(text) | Literal::Key(text)) => text.len(),
        ExprKind::Fail(failure) => failure.message.len(),
        _ => expr.variable().map_or(0, |variable| variables[variable].name.len()),
    };
    1 + bytes / BYTES_PER_NODE
}

/// Whether a literal or a name is short enough to be written wherever it is wanted.
pub fn is_short(leaf: &Expr, variables: &PerVariable<Variable>) -> bool {
    of_node(leaf, variables) <= 2
}
