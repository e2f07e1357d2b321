//! Calls, with no more of a check than the analysis asks for.

use super::Lowering;
use super::objects::access;
use crate::egg::builtins::Builtin;
use crate::egg::compiler::ir::{Check, Expr, ExprKind, Proof};
use crate::js::block::{Emit, Operands};
use crate::js::{self, Site, expr};

impl Lowering {
    pub(super) fn call(&mut self, check: Check, mut parts: Vec<Expr>, site: Site) -> js::Expr {
        match check {
            _ if matches!(parts[0].kind, ExprKind::Fail(_)) => self.value(parts.remove(0)),
            Check::Handler => {
                let mut values = self.operands(Operands::default(), parts);
                values.push(expr::ident(self.caught()));
                expr::invoke("$handle", values, site)
            }
            Check::HostMethod => self.host_method_call(parts, site),
            Check::Method => {
                let mut values = self.method_holder_and_arguments(parts, site);
                expr::method(values.remove(0), "call", values, site)
            }
            _ => {
                let mut values = self.callee_and_arguments(check, parts, site);
                expr::call(values.remove(0), values, site)
            }
        }
    }

    /// `runtime/egg/become.js` explains it.
    pub(super) fn successor(&mut self, check: Check, parts: Vec<Expr>, site: Site) -> js::Expr {
        /// As many as `$become` has parameters for.
        const MAX_ARGUMENTS: usize = 3;
        let mut values = match check {
            Check::HostMethod => return self.call(check, parts, site),
            Check::Method => {
                let mut values = self.method_holder_and_arguments(parts, site);
                let bound = expr::invoke("$bound", values.drain(..2).collect::<Vec<_>>(), site);
                values.insert(0, bound);
                values
            }
            _ => self.callee_and_arguments(check, parts, site),
        };
        let is_fun = !matches!(check, Check::Arity | Check::Method);
        if is_fun && values.len() > 1 + MAX_ARGUMENTS {
            let args = expr::array(values.split_off(1), site);
            values = vec![expr::ident("$spread"), values.remove(0), args];
        }
        // A function that waits has given its promise long ago, and cannot return to a chain.
        values.insert(0, if self.enclosing.waits { expr::undefined() } else { expr::this() });
        expr::invoke(if is_fun { "$become" } else { "$becomeAny" }, values, site)
    }

    /// The check is part of the callee, so it comes before the arguments, as in the book.
    fn callee_and_arguments(
        &mut self,
        check: Check,
        mut parts: Vec<Expr>,
        site: Site,
    ) -> Vec<js::Expr> {
        let (mut callee, mut operands) = (parts.remove(0), Operands::default());
        callee.proof = (check == Check::None).then_some(Proof::CallbackFits);
        let is_fixed = check == Check::None && self.is_fixed(&callee);
        self.operand(&mut operands, is_fixed, |it| {
            let (types, callee) = (callee.types, it.value(callee));
            match check {
                Check::None | Check::HostMethod => callee,
                _ => it.dialect.checked(it, (callee, types), check, parts.len(), site),
            }
        });
        self.operands(operands, parts)
    }

    /// `$callee(p.move, 1)`, `p` and `x`, which read both `p` and `move` once.
    fn method_holder_and_arguments(&mut self, mut args: Vec<Expr>, site: Site) -> Vec<js::Expr> {
        let [holder, key] = take_member(&mut args);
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
        self.operands(operands, args)
    }

    /// `pen.stroke(x)`. If the arguments take statements, the method is read before those.
    fn host_method_call(&mut self, mut args: Vec<Expr>, site: Site) -> js::Expr {
        let [holder, key] = take_member(&mut args);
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
}

/// Takes the callee from a call's parts, and gives its holder and its key.
fn take_member(parts: &mut Vec<Expr>) -> [Expr; 2] {
    let mut member = parts.remove(0);
    [0, 1].map(|index| member.children_mut()[index].take())
}
