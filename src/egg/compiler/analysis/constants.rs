//! The values that are certain at compile time.

use super::usage::Usage;
use crate::egg::builtins::Builtin;
use crate::egg::compiler::ir::{Expr, ExprKind, Literal, PerVariable, Program};
use crate::values::number_to_text;

/// Longer strings are joined at run time. Otherwise a constant would be copied to each of its uses,
/// and repeated doubling would fill the compiler.
const MAX_TEXT_BYTES: usize = 24;

/// The values of the variables whose definitions have been noted.
pub struct Constants(PerVariable<Option<Literal>>);

impl Constants {
    pub fn new(program: &Program) -> Self {
        Self(program.variables.table(|| None))
    }

    /// To be given each node, in the order that they run.
    pub fn note(&mut self, expr: &Expr, usage: &PerVariable<Usage>) {
        if let ExprKind::Assign(variable, value) = &expr.kind
            && usage[*variable].is_assigned_once()
        {
            self.0[*variable] = self.value(value);
        }
    }

    pub fn value(&self, expr: &Expr) -> Option<Literal> {
        match (&expr.kind, expr.children()) {
            (ExprKind::Literal(literal), _) => Some(literal.clone()),
            (ExprKind::Read(variable), _) => self.0[*variable].clone(),
            (ExprKind::Primitive(Builtin::Not, _), [only]) => {
                Some(Literal::Boolean(self.value(only)? == Literal::Boolean(false)))
            }
            (ExprKind::Primitive(builtin, _), [left, right]) => {
                // A long sum leans to the left, so its right side tells sooner that it is unknown.
                let right = self.value(right)?;
                operate(*builtin, &self.value(left)?, &right)
            }
            _ => None,
        }
    }
}

fn operate(operator: Builtin, left: &Literal, right: &Literal) -> Option<Literal> {
    use Literal::{Boolean, Number, Text};
    match (left, right) {
        (Number(a), Number(b)) => Some(match operator {
            Builtin::Add => Number(a + b),
            Builtin::Subtract => Number(a - b),
            Builtin::Multiply => Number(a * b),
            Builtin::Divide => Number(a / b),
            Builtin::Remainder => Number(a % b),
            Builtin::Equal | Builtin::Same => Boolean(a == b),
            Builtin::NotEqual | Builtin::NotSame => Boolean(a != b),
            Builtin::Less => Boolean(a < b),
            Builtin::Greater => Boolean(a > b),
            Builtin::AtMost => Boolean(a <= b),
            Builtin::AtLeast => Boolean(a >= b),
            _ => return None,
        }),
        (Text(_), Text(_)) | (Boolean(_), Boolean(_))
            if operator.tests_equality() == Some(true) =>
        {
            Some(Boolean(left == right))
        }
        (Text(_), _) | (_, Text(_)) if operator == Builtin::Add => {
            let joined = short_text(left)? + &short_text(right)?;
            Some(Text(joined.into()))
        }
        _ => None,
    }
}

fn short_text(literal: &Literal) -> Option<String> {
    match literal {
        Literal::Text(text) if text.len() <= MAX_TEXT_BYTES => Some(text.to_string()),
        Literal::Number(number) => Some(number_to_text(*number)),
        _ => None,
    }
}
