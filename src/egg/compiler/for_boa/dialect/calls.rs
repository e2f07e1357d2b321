//! The check of a callee, written out. V8 inlines a helper that does the same, and Boa does not.

use crate::egg::compiler::ir::{Check, Types};
use crate::egg::compiler::lower::Lowering;
use crate::js::block::Emit;
use crate::js::{self, BinaryOp, Site, expr};

pub fn checked_in_place(
    it: &mut Lowering,
    (callee, types): (js::Expr, Types),
    check: Check,
    count: usize,
    site: Site,
) -> js::Expr {
    // Given nothing, it fails.
    let refuse = || expr::invoke("$callable", [], site);
    if check == Check::Defined {
        return expr::binary(callee, BinaryOp::NullishCoalescing, refuse(), site);
    }
    let (callee, count) = (it.block().share(callee), expr::number(count as f64));
    let is_function = expr::has_type(callee.clone(), "function");
    if check == Check::Function {
        return expr::conditional(is_function, callee, refuse(), site);
    }
    let fits = |holder| {
        expr::binary(expr::property(holder, "arity", site), BinaryOp::EqEqEq, count.clone(), site)
    };
    // An object may have a key called "arity" too.
    let fits = if it.has_objects && types.may_be(Types::OBJECT) {
        expr::binary(is_function, BinaryOp::LogicalAnd, fits(callee.clone()), site)
    } else {
        // `(f ?? 0).arity` takes Boa fewer jumps than `f?.arity`.
        fits(expr::binary(callee.clone(), BinaryOp::NullishCoalescing, expr::number(0.0), site))
    };
    expr::conditional(fits, callee.clone(), expr::invoke("$callee", [callee, count], site), site)
}
