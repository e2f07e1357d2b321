//! Calls, with no more of a check than the analysis asks for.

use super::Lowering;
use crate::egg::ir::{Check, Expr, ExprKind, Types};
use crate::js::block::{Emit, Operands};
use crate::js::{self, BinaryOp, Site, expr};

impl Lowering {
    pub(super) fn call(&mut self, check: Check, mut parts: Vec<Expr>, site: Site) -> js::Expr {
        let callee = parts.remove(0);
        if matches!(callee.kind, ExprKind::Fail(_)) {
            return self.value(callee);
        }
        // The check is part of the callee, so it comes before the arguments, as in the book.
        let mut operands = Operands::default();
        let is_fixed = check == Check::None && self.is_fixed(&callee);
        self.operand(&mut operands, is_fixed, |it| {
            let may_be_object = it.has_objects && callee.types.may_be(Types::OBJECT);
            let callee = it.value(callee);
            it.checked(callee, check, parts.len(), may_be_object, site)
        });
        let mut args = self.operands(operands, parts);
        expr::call(args.remove(0), args, site)
    }

    fn checked(
        &mut self,
        callee: js::Expr,
        check: Check,
        count: usize,
        may_be_object: bool,
        site: Site,
    ) -> js::Expr {
        let refuse = || expr::invoke("$notAFunction", [], site);
        match check {
            Check::None => callee,
            Check::Defined => expr::binary(callee, BinaryOp::NullishCoalescing, refuse(), site),
            Check::Function => {
                let callee = self.block.share(callee);
                expr::conditional(
                    expr::has_type(callee.clone(), "function"),
                    callee,
                    refuse(),
                    site,
                )
            }
            Check::Arity => {
                let (callee, count) = (self.block.share(callee), expr::number(count as f64));
                let arity = expr::property(callee.clone(), "arity", site);
                let fits = |arity| expr::binary(arity, BinaryOp::EqEqEq, count.clone(), site);
                // An object may have a key called "arity" too.
                let fits = if may_be_object {
                    expr::binary(
                        expr::has_type(callee.clone(), "function"),
                        BinaryOp::LogicalAnd,
                        fits(arity),
                        site,
                    )
                } else {
                    fits(expr::optional(arity))
                };
                let other = expr::invoke("$callee", [callee.clone(), count], site);
                expr::conditional(fits, callee, other, site)
            }
        }
    }
}
