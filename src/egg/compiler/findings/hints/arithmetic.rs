//! A function, an array or an object where a number belongs.

use super::Hints;
use crate::diagnostic::Problem;
use crate::egg::builtins::Builtin;
use crate::egg::compiler::analysis::flow::{Spot, Thing};
use crate::egg::compiler::findings::with_maker;
use crate::egg::compiler::ir::{ExprKind, Types};

impl<'a> Hints<'a, '_> {
    pub(super) fn examine_arithmetic(&mut self, spot: Spot<'a>) {
        let (ExprKind::Primitive(operator, _), Some([left, right])) =
            (&spot.expr.kind, spot.first())
        else {
            return;
        };
        if operator.operator().is_some() && operator.tests_equality().is_none() {
            let hint = self
                .operand(*operator, left, right)
                .or_else(|| self.operand(*operator, right, left));
            self.found.extend(hint);
        }
    }

    fn operand(&self, operator: Builtin, operand: Spot<'a>, other: Spot<'a>) -> Option<Problem> {
        // An item that is read may always be missing.
        let kinds = operand.kinds().without(Types::UNDEFINED);
        if !kinds.is_never(Types::PRIMITIVE | Types::EXOTIC) || operand.values().is_unknown() {
            return None;
        }
        let joins = operator == Builtin::Add && other.kinds().may_be(Types::STRING);
        // An array makes useful text, and JavaScript can teach an object to make anything.
        let is_taught = operand.values().things_of(Types::OBJECT).any(Thing::may_have_symbols);
        if joins && kinds.may_be(Types::ARRAY) || is_taught {
            return None;
        }
        let maker = self.examiner.evidence().witnesses(operand, kinds).next()?;
        let help = match kinds {
            Types::FUNCTION => "to use what the function gives, call it",
            Types::ARRAY if operator == Builtin::Add && other.kinds().may_be(kinds) => {
                "`concat(a, b)` puts two arrays together"
            }
            Types::ARRAY => "take its `length`, or one `element` of it",
            _ => "take one of its members",
        };
        let message = format!("`{}` is given {}", operator.row().name, kinds.in_words());
        let hint =
            Problem::hint(message, operand.expr.span).label("only its text is used").help(help);
        Some(with_maker(hint, operand, maker))
    }
}
