//! Keeps a loop that goes on catching errors from filling the memory, in code for Boa.
//!
//! When an error leaves a call, Boa keeps that call's variables on its stack until the function that
//! caught the error returns. `eggcHost.contain` prevents that, but is slow. So a `try` in a loop turns
//! to it only once the loop has caught some errors:
//!
//! ```js
//! try {
//!   ($$callee = f, $$caught < 32 ? $$callee : eggcHost.contain($$callee))(x);
//! } catch (error) {
//!   $$caught++;
//! }
//! ```

use swc_ecma_ast::{ArrowExpr, CallExpr, Function, TryStmt};
use swc_ecma_visit::{VisitMut, VisitMutWith};

use crate::js::{BinaryOp, Site, Stmt, expr, stmt};

const COUNTER: &str = "$$caught";
const CALLEE: &str = "$$callee";
const FREE_CATCHES: f64 = 32.0;

/// Its fields are about the current function.
#[derive(Default)]
pub struct ContainErrors {
    is_in_loop: bool,
    is_in_try: bool,
    needs_counter: bool,
}

impl VisitMut for ContainErrors {
    fn visit_mut_stmt(&mut self, statement: &mut Stmt) {
        if self.is_in_loop || !statement.is_while_stmt() {
            return statement.visit_mut_children_with(self);
        }
        let mut inside = Self { is_in_loop: true, ..Self::default() };
        statement.visit_mut_children_with(&mut inside);
        if inside.needs_counter {
            let names =
                [(expr::ident(COUNTER), Some(expr::number(0.0))), (expr::ident(CALLEE), None)];
            *statement =
                stmt::block(vec![stmt::variables(names, Site::NONE), std::mem::take(statement)]);
        }
    }

    fn visit_mut_try_stmt(&mut self, attempt: &mut TryStmt) {
        let was_in_try = std::mem::replace(&mut self.is_in_try, self.is_in_loop);
        attempt.block.visit_mut_with(self);
        self.is_in_try = was_in_try;
        attempt.handler.visit_mut_with(self);
        if let Some(handler) = attempt.handler.as_mut().filter(|_| self.needs_counter) {
            let count = expr::step(expr::ident(COUNTER), true, Site::NONE);
            handler.body.stmts.insert(0, stmt::evaluate(count));
        }
    }

    fn visit_mut_call_expr(&mut self, call: &mut CallExpr) {
        call.visit_mut_children_with(self);
        let Some(callee) = call.callee.as_mut_expr().filter(|_| self.is_in_try) else { return };
        // A method is native, and so is `$error` as a rule. Those put nothing on the stack.
        if callee.is_member() || callee.is_ident_ref_to("$error") {
            return;
        }
        let (function, site) = (|| expr::ident(CALLEE), Site::NONE);
        let is_early =
            expr::binary(expr::ident(COUNTER), BinaryOp::Lt, expr::number(FREE_CATCHES), site);
        let contained = expr::method(expr::ident("eggcHost"), "contain", [function()], site);
        let saved = expr::assign(function(), std::mem::take(&mut **callee), site);
        **callee = expr::after(saved, expr::conditional(is_early, function(), contained, site));
        self.needs_counter = true;
    }

    fn visit_mut_arrow_expr(&mut self, arrow: &mut ArrowExpr) {
        arrow.visit_mut_children_with(&mut Self::default());
    }

    fn visit_mut_function(&mut self, function: &mut Function) {
        function.visit_mut_children_with(&mut Self::default());
    }
}
