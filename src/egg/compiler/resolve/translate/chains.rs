//! `do`, `if`, `and` and `or`. Each may go on in its last argument for any length, so they are read
//! in a loop and come out flat.

use super::Resolver;
use crate::egg::compiler::ir::{Expr, ExprKind, Lack};
use crate::egg::syntax::{Application, Form, Node, Shape};
use crate::source::Span;

impl Resolver<'_> {
    /// `if(a, x, do(s, if(b, y, z)))` becomes one `if` with the tests `a` and `do(s, b)`.
    pub(super) fn chain(&mut self, mut node: &Node, is_used: bool) -> Expr {
        let whole = node.span;
        // The steps since the last test, and the span that they start.
        let (mut steps, mut since) = (Vec::new(), whole);
        let (mut first_steps, mut parts, mut open) = (Vec::new(), Vec::new(), Vec::new());
        loop {
            match node.as_application().map(Application::shape) {
                Some(Shape::Do([before @ .., last])) => {
                    steps.extend(before.iter().map(|step| self.expression(step, false)));
                    node = last;
                }
                Some(Shape::If { test, then, otherwise }) => {
                    if parts.is_empty() {
                        (first_steps, since) = (std::mem::take(&mut steps), test.span);
                    }
                    steps.push(self.value(test));
                    let (then, defined) = self.branch(then.span, |it| it.expression(then, is_used));
                    parts.extend([Expr::sequence(std::mem::take(&mut steps), since), then]);
                    open.push((node.span, defined, self.scopes.enter_branch(otherwise.span.start)));
                    (node, since) = (otherwise, otherwise.span);
                }
                _ => break,
            }
        }
        steps.push(self.expression(node, is_used));
        let last = Expr::sequence(steps, since);
        let Some(&(first_if, ..)) = open.first() else { return last };

        for (span, by_then, outer) in open.into_iter().rev() {
            let by_otherwise = self.scopes.leave_branch(outer);
            self.scopes.join_branches(by_then, &by_otherwise, span.end);
        }
        parts.push(last);
        first_steps.push(Expr::new(ExprKind::If(parts.into()), first_if));
        Expr::sequence(first_steps, whole)
    }

    /// `or(a, or(b, c))` is `or(a, b, c)`, and likewise `and`.
    pub(super) fn logical(
        &mut self,
        form: Form,
        mut application: &Application,
        span: Span,
    ) -> Expr {
        let mut operands = Vec::from_iter(&application.args);
        while let Some(next) = application.continuation().and_then(Node::as_application) {
            operands.pop();
            operands.extend(&next.args);
            application = next;
        }
        self.balanced(form, &operands, span)
    }

    /// Translates an `and` or an `or`. Both are associative, so halving the operands keeps a long list
    /// from nesting deeply.
    fn balanced(&mut self, form: Form, operands: &[&Node], span: Span) -> Expr {
        let (first, rest) = match operands {
            [] => return Expr::boolean(form == Form::And, span),
            [only] => return self.value(only),
            _ => operands.split_at(operands.len() / 2),
        };
        let first = self.balanced(form, first, span);
        let (rest, _) = self.branch(rest[0].span, |it| it.balanced(form, rest, span));
        if form == Form::And {
            Expr::branch(first, rest, Expr::boolean(false, span), span)
        } else {
            Expr::new(ExprKind::Or(Lack::False, Box::new([first, rest])), span)
        }
    }
}
