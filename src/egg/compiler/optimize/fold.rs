//! Computes at compile time what is certain, with JavaScript's exact arithmetic.
//!
//! There are no algebraic rules: `+(x, 0)` is not `x` when `x` is a string, or `-0`. A named
//! constant keeps its name unless a whole operation folds away.

use crate::egg::builtins::Builtin;
use crate::egg::compiler::analysis::usage::Usage;
use crate::egg::compiler::ir::{Expr, ExprKind, Lack, Literal, PerVariable, Program};
use crate::source::Span;
use crate::values::number_to_text;

/// Longer strings are joined at run time. Otherwise a constant would be copied to each of its uses,
/// and repeated doubling would fill the compiler.
const MAX_TEXT_BYTES: usize = 24;

pub fn fold(program: &mut Program, usage: &PerVariable<Usage>) {
    let mut constants = Constants(program.variables.table(|| None));
    program.body.walk_mut(&mut |expr| {
        if let ExprKind::Assign(variable, value) = &expr.kind
            && usage[*variable].is_assigned_once()
        {
            constants.0[*variable] = constants.value(value).cloned();
        }
        if let Some(simpler) = constants.simplify(expr) {
            *expr = simpler;
        }
    });
}

struct Constants(PerVariable<Option<Literal>>);

impl Constants {
    fn value<'a>(&'a self, expr: &'a Expr) -> Option<&'a Literal> {
        match &expr.kind {
            ExprKind::Literal(literal) => Some(literal),
            ExprKind::Read(variable) => self.0[*variable].as_ref(),
            _ => None,
        }
    }

    fn truth(&self, expr: &Expr) -> Option<bool> {
        self.value(expr).map(|literal| *literal != Literal::Boolean(false))
    }

    fn choice(&self, mut parts: Vec<Expr>, span: Span) -> Expr {
        // Drops the alternatives whose test is false, and all after one whose test is true. Those
        // that stay are moved to the front, and `kept` counts their parts.
        let (mut kept, mut otherwise) = (0, parts.len() - 1);
        for test in (0..otherwise).step_by(2) {
            match self.truth(&parts[test]) {
                Some(false) => {}
                Some(true) => {
                    otherwise = test + 1;
                    break;
                }
                None => {
                    parts.swap(kept, test);
                    parts.swap(kept + 1, test + 1);
                    kept += 2;
                }
            }
        }
        parts.swap(kept, otherwise);
        parts.truncate(kept + 1);

        if let [.., test, then, otherwise] = &mut *parts {
            if let ExprKind::Primitive(Builtin::Not, args) = &mut test.kind
                && let [negated] = &mut **args
            {
                *test = negated.take();
                std::mem::swap(then, otherwise);
            }
            let is = |expr, value| self.value(expr) == Some(&Literal::Boolean(value));
            if is(then, false) && is(otherwise, true) {
                *test = Expr::primitive(Builtin::Not, [test.take()], span);
                parts.truncate(kept - 1);
            }
        }
        if parts.len() == 1 { parts.remove(0) } else { Expr::new(ExprKind::If(parts.into()), span) }
    }

    fn simplify(&self, expr: &mut Expr) -> Option<Expr> {
        let span = expr.span;
        match &mut expr.kind {
            ExprKind::Primitive(builtin, args) => {
                let literal = match &**args {
                    [only] if *builtin == Builtin::Not => Literal::Boolean(!self.truth(only)?),
                    [left, right] => operate(*builtin, self.value(left)?, self.value(right)?)?,
                    _ => return None,
                };
                Some(Expr::literal(literal, span))
            }
            ExprKind::If(parts) => Some(self.choice(std::mem::take(parts).into(), span)),
            ExprKind::Or(lack, parts) => {
                let is_lacking = match (lack, self.value(&parts[0])?) {
                    (Lack::False, value) => *value == Literal::Boolean(false),
                    (Lack::Undefined, Literal::Global(name)) => {
                        name == "null" || name == "undefined"
                    }
                    (Lack::Undefined, value) => *value == Literal::Undefined,
                };
                Some(parts[usize::from(is_lacking)].take())
            }
            ExprKind::While(parts) if self.truth(&parts[0]) == Some(false) => Some(parts[0].take()),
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
