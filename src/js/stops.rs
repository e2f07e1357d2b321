//! The places where a debugger stops for a line of the source.
//!
//! A debugger sets a line's breakpoint at the code that the line's leftmost mapping leads to, and
//! the engine moves it on to the next statement. So a stop is mapped to the line's first column.

use swc_common::Spanned;
use swc_ecma_visit::{VisitMut, VisitMutWith};

use super::site::Role;
use super::{Expr, Site, Stmt, UnaryOp, expr, stmt};
use crate::source::Sources;

/// `void 0;`, for the line that starts at this offset. V8 has nowhere to pause in a mere `0;`.
pub fn stop(line_start: u32) -> Stmt {
    marked(expr::unary(UnaryOp::Void, expr::number(0.0)), line_start)
}

fn marked(mut value: Expr, line_start: u32) -> Stmt {
    value.set_span(Site::at(line_start).span(Role::Stop));
    stmt::evaluate(value)
}

fn line_of_stop(statement: &Stmt) -> Option<u32> {
    let (site, role) = Site::unpack(statement.as_expr()?.expr.span().lo);
    site.offset().filter(|_| role == Role::Stop)
}

/// Whether it is a stop that [`merge`] has left with a mapping and no code.
pub(super) fn is_merged(statement: &Stmt) -> bool {
    line_of_stop(statement).is_some() && statement.as_expr().is_some_and(|it| it.expr.is_ident())
}

/// Takes the code out of each stop that a statement of its own line follows. A step would pause at both.
pub fn merge(statements: &mut Vec<Stmt>, sources: &Sources) {
    statements.visit_mut_with(&mut Merge(sources));
}

struct Merge<'a>(&'a Sources);

impl VisitMut for Merge<'_> {
    fn visit_mut_stmts(&mut self, statements: &mut Vec<Stmt>) {
        statements.visit_mut_children_with(self);
        for next in 1..statements.len() {
            if let Some(line) = line_of_stop(&statements[next - 1])
                && pause_in(&statements[next]).is_some_and(|it| self.0.line_start(it) == line)
            {
                statements[next - 1] = marked(expr::ident(""), line);
            }
        }
    }
}

/// The source offset at which an engine pauses before it runs any of `statement`.
fn pause_in(statement: &Stmt) -> Option<u32> {
    let offset = |span: swc_common::Span| Site::unpack(span.lo).0.offset();
    match statement {
        // V8 has no code for `x = x`.
        Stmt::Expr(it)
            if let Expr::Assign(assignment) = &*it.expr
                && let (Some(left), Some(right)) =
                    (assignment.left.as_ident(), assignment.right.as_ident())
                && left.sym == right.sym =>
        {
            None
        }
        Stmt::Expr(it) => offset(it.expr.span()),
        Stmt::Decl(it) => {
            let value = it.as_var()?.decls.first()?.init.as_ref();
            value.and_then(|value| offset(value.span())).or(offset(it.span()))
        }
        Stmt::If(_) | Stmt::Return(_) | Stmt::Throw(_) => offset(statement.span()),
        _ => None,
    }
}
