//! `error` as a `throw`, and the mistakes that are certain.

use super::Lowering;
use crate::egg::builtins::Builtin;
use crate::egg::compiler::ir::{Expr, Failure, Program, Types};
use crate::js::{self, Site, expr, stmt};

/// What an `error` must throw besides a message.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Raising {
    Message,
    /// The value too, unless that is a string. No handler here could take its plain `Error` for one of JavaScript's.
    OtherValues,
    AnyValue,
}

impl Raising {
    pub fn of(program: &Program, takes_failures: bool, layout: js::Layout) -> Self {
        let must_mark_strings = takes_failures && program.is_open || program.is_one_of_several;
        match (takes_failures || may_raise_to_others(program, layout), must_mark_strings) {
            (false, _) => Self::Message,
            (true, false) => Self::OtherValues,
            (true, true) => Self::AnyValue,
        }
    }
}

/// Whether another module's handler, JavaScript or a report may want more of an `error` than its message.
fn may_raise_to_others(program: &Program, layout: js::Layout) -> bool {
    let told_by_message = match (program.is_one_of_several, program.is_open, layout.for_runner) {
        (true, ..) => Types::NONE,
        (_, true, _) => Types::STRING,
        (.., true) => Types::PRIMITIVE,
        _ => return false,
    };
    let is_more = &mut |it: &Expr| {
        it.builtin() == Some(Builtin::Error)
            && !it.children().first().is_some_and(|value| value.types.is(told_by_message))
    };
    program.named_builtins.contains(&Builtin::Error) && program.body.any(is_more)
}

impl Lowering {
    pub(super) fn throw(&mut self, args: Vec<Expr>, site: Site) {
        let (value, types) = self.arguments(Builtin::Error, args);
        let error = |message| expr::construct(expr::ident("Error"), message, site);
        let error = match self.raising {
            Raising::Message | Raising::OtherValues if types[0].is(Types::STRING) => error(value),
            Raising::Message => error(vec![expr::invoke("String", value, site)]),
            _ => expr::invoke("$raised", value, site),
        };
        self.block.push(stmt::throw_value(error, site));
    }

    pub(super) fn fail(&mut self, failure: &Failure, site: Site) {
        self.block.push(match failure.miscount.filter(|_| self.layout.for_runner) {
            Some(counts) => {
                let counts = counts.map(|it| expr::number(it.into()));
                let facts = expr::object(["takes", "given", "function"].into_iter().zip(counts));
                stmt::throw_value(expr::invoke("$miscount", [facts], site), site)
            }
            None => stmt::throw(failure.class, expr::string(&failure.message), site),
        });
    }
}
