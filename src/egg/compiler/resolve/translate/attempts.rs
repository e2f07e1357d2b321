//! `try`, whose body may stop anywhere while the program goes on.

use super::Resolver;
use crate::egg::compiler::ir::{Check, Expr, ExprKind};
use crate::egg::syntax::Node;
use crate::source::Span;

impl Resolver<'_> {
    /// Translates a `try`. Its two parts are like the branches of an `if`: only what both define is
    /// defined afterwards. What the body defines is possible in the handler, as it is anywhere later in
    /// the text.
    pub(super) fn attempt(
        &mut self,
        body: &Node,
        handler: &Node,
        span: Span,
        is_used: bool,
    ) -> Expr {
        self.catches = true;
        self.scopes.enter_try();
        let (body, by_body) = self.branch(body.span, |it| it.expression(body, is_used));
        self.scopes.leave_try();
        let (handler, by_handler) = self.branch(handler.span, |it| it.value(handler));
        self.scopes.join_branches(by_body, &by_handler, span.end);

        let message = self.scopes.hidden("message".into(), span);
        let catch = Expr::assign(message, Expr::new(ExprKind::Caught, span), span);
        let call = ExprKind::Call(Check::Handler, Box::new([handler, Expr::read(message, span)]));
        let recovery = Expr::sequence(vec![catch, Expr::new(call, span)], span);
        Expr::new(ExprKind::Try(Box::new([body, recovery])), span)
    }
}
