//! Comparisons that JavaScript has a plainer way to write.

use super::{Attempt, Lowering};
use crate::egg::builtins::Builtin;
use crate::egg::compiler::ir::{Expr, ExprKind, Literal, Types};
use crate::js::{self, Site, expr};

impl Lowering {
    /// `==(typeOf(x), "number")` and `==(<(a, b), false)`. Gives `args` back for any other.
    pub fn comparison(
        &mut self,
        builtin: Builtin,
        mut args: Vec<Expr>,
        site: Site,
    ) -> Attempt<js::Expr> {
        let (Some(if_equal), [left, right]) = (builtin.tests_equality(), &mut *args) else {
            return Err(args);
        };
        let (subject, constant) =
            if matches!(left.kind, ExprKind::Literal(_)) { (right, left) } else { (left, right) };
        let test = match (&mut subject.kind, &constant.kind) {
            (_, &ExprKind::Literal(Literal::Boolean(wanted)))
                if subject.types.is(Types::BOOLEAN) =>
            {
                let value = self.value(subject.take());
                if wanted { value } else { expr::not(value) }
            }
            (
                ExprKind::Primitive(Builtin::TypeOf, operands),
                ExprKind::Literal(Literal::Text(name)),
            ) if let [operand] = &**operands
                && !(name == "object" && operand.types.may_be(Types::ARRAY)) =>
            {
                let value = self.value(operands[0].take());
                if name == "array" {
                    expr::method(expr::ident("Array"), "isArray", [value], site)
                } else {
                    expr::has_type(value, name)
                }
            }
            _ => return Err(args),
        };
        Ok(if if_equal { test } else { expr::not(test) })
    }
}
