//! Calls, with no more of a check than the analysis asks for.

use super::Lowering;
use super::control::CAUGHT;
use super::objects::access;
use crate::egg::builtins::Builtin;
use crate::egg::compiler::ir::{Check, Expr, ExprKind, Types};
use crate::js::block::{Emit, Operands};
use crate::js::{self, BinaryOp, Site, expr};

impl Lowering {
    pub(super) fn call(&mut self, check: Check, mut parts: Vec<Expr>, site: Site) -> js::Expr {
        if check == Check::Handler {
            let mut values = self.operands(Operands::default(), parts);
            values.push(expr::ident(CAUGHT));
            return expr::invoke("$handle", values, site);
        }
        let callee = parts.remove(0);
        if matches!(callee.kind, ExprKind::Fail(_)) {
            return self.value(callee);
        }
        if check.is_of_method() {
            let ExprKind::Primitive(_, mut member) = callee.kind else {
                unreachable!("the validator checks that a method is a member")
            };
            let (holder, key) = (member[0].take(), member[1].take());
            return if check == Check::Method {
                self.method_call(holder, key, parts, site)
            } else {
                self.host_method_call(holder, key, parts, site)
            };
        }
        // The check is part of the callee, so it comes before the arguments, as in the book.
        let mut operands = Operands::default();
        let is_fixed = check == Check::None && self.is_fixed(&callee);
        self.operand(&mut operands, is_fixed, |it| {
            let (types, callee) = (callee.types, it.value(callee));
            it.checked(callee, check, parts.len(), types, site)
        });
        let mut args = self.operands(operands, parts);
        expr::call(args.remove(0), args, site)
    }

    /// `$callee(p.move, 1).call(p, x)`, which reads both `p` and `move` once.
    fn method_call(&mut self, holder: Expr, key: Expr, args: Vec<Expr>, site: Site) -> js::Expr {
        let (is_fixed, is_direct) =
            (self.is_fixed(&holder), self.is_direct(Builtin::Get, holder.types, &key));
        let holder = self.value(holder);
        let holder = if is_fixed { holder } else { self.block.save(holder) };
        let place = vec![holder.clone(), self.value(key)];
        let method =
            if is_direct { access(place, site) } else { expr::invoke("$get", place, site) };

        let mut operands = Operands::default();
        self.operand(&mut operands, false, |_| {
            expr::invoke("$callee", [method, expr::number(args.len() as f64)], site)
        });
        self.operand(&mut operands, true, |_| holder);
        let mut values = self.operands(operands, args);
        expr::method(values.remove(0), "call", values, site)
    }

    /// `pen.stroke(x)`. If the arguments take statements, the method is read before those.
    fn host_method_call(
        &mut self,
        holder: Expr,
        key: Expr,
        args: Vec<Expr>,
        site: Site,
    ) -> js::Expr {
        let (is_fixed, holder, key) = (self.is_fixed(&holder), self.value(holder), self.value(key));
        let (statements, mut values) = self.nested(|it| it.operands(Operands::default(), args));
        if statements.is_empty() {
            return expr::call(access(vec![holder, key], site), values, site);
        }
        let holder = if is_fixed { holder } else { self.block.save(holder) };
        let method = self.block.save(access(vec![holder.clone(), key], site));
        self.block.extend(statements);
        values.insert(0, holder);
        expr::method(method, "call", values, site)
    }

    fn checked(
        &mut self,
        callee: js::Expr,
        check: Check,
        count: usize,
        types: Types,
        site: Site,
    ) -> js::Expr {
        let refuse = || expr::invoke("$notAFunction", [], site);
        match check {
            Check::None | Check::HostMethod => callee,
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
            // V8 is as fast with the helper, which reads better.
            Check::Arity if self.imports_javascript => {
                expr::invoke("$callee", [callee, expr::number(count as f64)], site)
            }
            Check::Arity | Check::Method | Check::Handler => {
                let (callee, count) = (self.block.share(callee), expr::number(count as f64));
                let fits = |arity| expr::binary(arity, BinaryOp::EqEqEq, count.clone(), site);
                // An object may have a key called "arity" too.
                let fits = if self.has_objects && types.may_be(Types::OBJECT) {
                    expr::binary(
                        expr::has_type(callee.clone(), "function"),
                        BinaryOp::LogicalAnd,
                        fits(expr::property(callee.clone(), "arity", site)),
                        site,
                    )
                } else {
                    fits(self.dialect.arity_of(callee.clone(), site))
                };
                let other = expr::invoke("$callee", [callee.clone(), count], site);
                expr::conditional(fits, callee, other, site)
            }
        }
    }
}
