//! Whether a program can fail after printing more than a pipe holds. Node would lose the excess, so
//! such a program gets a guard, and all others stay plain.

use crate::egg::builtins::Builtin;
use crate::egg::compiler::ir::{
    Check, Effects, Expr, ExprKind, Literal, Program, Proof, Types, may_throw,
};

/// Well within any system's pipe.
const SAFE_BYTES: usize = 4096;

pub fn is_possible(program: &Program) -> bool {
    // A library that only defines things must leave its importer's streams alone.
    if program.body.steps().into_iter().all(only_defines) {
        return false;
    }
    let mut survey = Survey { printed: 0, goes_on_after_much: false, may_fail: false };
    survey.visit(&program.body, Repetition { repeats: false, recurses: false });
    survey.goes_on_after_much && survey.may_fail
}

fn only_defines(step: &Expr) -> bool {
    match &step.kind {
        ExprKind::Assign(_, value) => {
            matches!(value.kind, ExprKind::Imported(..)) || only_defines(value)
        }
        _ => step.cannot_fail(),
    }
}

struct Survey {
    /// The most bytes that can have been printed so far.
    printed: usize,
    /// Whether a call or a failure can come after more than is safe.
    goes_on_after_much: bool,
    may_fail: bool,
}

#[derive(Clone, Copy)]
struct Repetition {
    repeats: bool,
    recurses: bool,
}

impl Survey {
    fn visit(&mut self, expr: &Expr, repetition: Repetition) {
        let inside = match &expr.kind {
            ExprKind::Function(function) => {
                Repetition { repeats: true, recurses: function.may_recurse }
            }
            ExprKind::While(_) => Repetition { repeats: true, ..repetition },
            _ => repetition,
        };
        expr.children().iter().for_each(|child| self.visit(child, inside));

        let fails = match &expr.kind {
            ExprKind::Primitive(Builtin::Print, args) if !repetition.repeats => {
                self.printed += args.first().map_or(0, printed_bytes) + 1;
                false
            }
            ExprKind::Primitive(Builtin::Print, _) | ExprKind::Builtin(Builtin::Print) => {
                self.goes_on_after_much = true;
                false
            }
            ExprKind::Primitive(builtin, args) => {
                may_throw(*builtin, args)
                    || builtin.row().effects == Effects::Calls && repetition.recurses
            }
            ExprKind::Builtin(builtin) => {
                builtin.row().effects != Effects::None && !expr.has(Proof::CallbackAccepts)
            }
            ExprKind::Call(check, _) | ExprKind::Become(check, _) => {
                *check != Check::None || repetition.recurses
            }
            ExprKind::Fail(_)
            | ExprKind::Await(_)
            | ExprKind::Imported(..)
            | ExprKind::Literal(Literal::Global(_)) => true,
            _ => false,
        };
        self.may_fail |= fails;
        self.goes_on_after_much |= self.printed > SAFE_BYTES
            && (fails || matches!(expr.kind, ExprKind::Call(..) | ExprKind::Become(..)));
    }
}

fn printed_bytes(value: &Expr) -> usize {
    const LONGEST_NUMBER: usize = 25;
    match &value.kind {
        ExprKind::Literal(Literal::Text(text)) => text.len(),
        _ if value.types.is(Types::NUMERIC | Types::ANY_FUNCTION) => LONGEST_NUMBER,
        _ => SAFE_BYTES,
    }
}
