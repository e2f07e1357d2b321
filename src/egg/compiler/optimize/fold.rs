//! Computes at compile time what is certain, with JavaScript's exact arithmetic.
//!
//! There are no algebraic rules: `+(x, 0)` is not `x` when `x` is a string, or `-0`. In code
//! for people, `-(size, 1)` stays too, since 19 would not say where it came from.

use crate::egg::builtins::Builtin;
use crate::egg::compiler::analysis::constants::Constants;
use crate::egg::compiler::analysis::usage::Usage;
use crate::egg::compiler::ir::{Expr, ExprKind, Lack, Literal, PerVariable, Program, Types};
use crate::source::Span;

pub fn fold_all(program: &mut Program, usage: &PerVariable<Usage>) {
    fold(program, usage, |_| true);
}

pub fn fold_but_keep_names(program: &mut Program, usage: &PerVariable<Usage>) {
    fold(program, usage, |operation| {
        operation.types.is(Types::BOOLEAN)
            || operation.children().iter().all(|it| matches!(it.kind, ExprKind::Literal(_)))
    });
}

fn fold(program: &mut Program, usage: &PerVariable<Usage>, may_compute: fn(&Expr) -> bool) {
    let mut constants = Constants::new(program);
    program.body.walk_mut(&mut |expr| {
        constants.note(expr, usage);
        if (expr.builtin().is_none() || may_compute(expr))
            && let Some(simpler) = constants.simplify(expr)
        {
            *expr = simpler;
        }
    });
}

impl Constants {
    fn truth(&self, expr: &Expr) -> Option<bool> {
        self.value(expr).map(|literal| literal != Literal::Boolean(false))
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
            let is = |expr, value| self.value(expr) == Some(Literal::Boolean(value));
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
            ExprKind::Primitive(..) => Some(Expr::literal(self.value(expr)?, span)),
            ExprKind::If(parts) => Some(self.choice(std::mem::take(parts).into(), span)),
            ExprKind::Or(lack, parts) => {
                let is_lacking = match (lack, self.value(&parts[0])?) {
                    (Lack::False, value) => value == Literal::Boolean(false),
                    (Lack::Undefined, Literal::Global(name)) => {
                        name == "null" || name == "undefined"
                    }
                    (Lack::Undefined, value) => value == Literal::Undefined,
                };
                Some(parts[usize::from(is_lacking)].take())
            }
            ExprKind::While(parts) if self.truth(&parts[0]) == Some(false) => Some(parts[0].take()),
            _ => None,
        }
    }
}
