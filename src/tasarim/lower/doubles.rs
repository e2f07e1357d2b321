//! Doubles without their box. A variable or a result that is always a double holds a bare number.

use super::Lowering;
use super::operators::native;
use crate::front_end::table::VariableId;
use crate::js::{self, BinaryOp, Site, UnaryOp, expr};
use crate::tasarim::infer::Slot;
use crate::tasarim::kinds::Kind;
use crate::tasarim::syntax::{Expr, ExprKind, Literal, Operator};

impl Lowering<'_> {
    pub(super) fn value_for(&mut self, variable: VariableId, value: &Expr) -> js::Expr {
        self.value_as(self.kinds.of_slot(Slot::Variable(variable)), value)
    }

    /// Lowers `value` to the form that a place of this kind holds.
    pub(super) fn value_as(&mut self, place: Kind, value: &Expr) -> js::Expr {
        if place == Kind::Double { self.bare(value) } else { self.value(value) }
    }

    /// A double or an integer as a JavaScript number.
    pub(super) fn bare(&mut self, value: &Expr) -> js::Expr {
        let (site, kind) = (Site::from(value.span), self.kinds.of(value));
        match &value.kind {
            // An integer can be -0 inside, which must not show in a double.
            _ if kind.is_small() => match self.value(value) {
                number if number.is_lit() => number,
                number => expr::binary(number, BinaryOp::Add, expr::number(0.0), site),
            },
            _ if kind != Kind::Double => expr::invoke("$toDouble", [self.value(value)], site),
            ExprKind::Literal(Literal::Double(double)) => expr::number(*double),
            ExprKind::Negate(operand) => expr::unary(UnaryOp::Minus, self.bare(operand)),
            ExprKind::Binary(operator, at, operands) => {
                let (left, right, site) =
                    (self.bare(&operands[0]), self.bare(&operands[1]), Site::from(*at));
                match operator {
                    Operator::Power => {
                        expr::method(expr::ident("Math"), "pow", [left, right], site)
                    }
                    Operator::Divide if !is_nonzero(&right) => {
                        expr::invoke("$quotient", [left, right], site)
                    }
                    _ => native(*operator, left, right, site),
                }
            }
            _ => self.as_held(value, kind),
        }
    }
}

fn is_nonzero(number: &js::Expr) -> bool {
    number.as_lit().and_then(|it| it.as_num()).is_some_and(|it| it.value != 0.0)
}
