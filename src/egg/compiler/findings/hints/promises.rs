//! A promise that is used as if it were its value, and a `forEach` that does not wait.

use super::Hints;
use crate::diagnostic::Problem;
use crate::egg::builtins::{Builtin, Uses};
use crate::egg::compiler::analysis::flow::{Spot, Values};
use crate::egg::compiler::findings::evidence::Level;
use crate::egg::compiler::ir::{ExprKind, Lack, Types};

/// Those of Node's functions in `node:…/promises` that give something else.
const NO_PROMISES: [&str; 4] = ["watch", "glob", "setInterval", "createInterface"];

const MEMBERS: [&str; 4] = ["then", "catch", "finally", "constructor"];

/// How many functions deep a result is followed, as through `fun(path, readFile(path))`.
const MAX_DEPTH: usize = 3;

impl<'a> Hints<'a, '_> {
    pub(super) fn examine_promises(&mut self, spot: Spot<'a>) {
        if !spot.survey.program.imports_javascript {
            return;
        }
        self.examine_for_each(spot);
        for (index, operand) in spot.children().enumerate() {
            if let Some(maker) = promise(operand, MAX_DEPTH).filter(|_| needs_value(spot, index))
                && self.examiner.evidence().level(spot) != Level::Never
            {
                let (at, made) = (operand.expr.span, maker.expr.span);
                let hint = Problem::hint("this is a promise, not its value", at)
                    .help("wait for it with `await(...)`")
                    .fix(at, format!("await({})", self.examiner.text(at)));
                self.found.push(if made == at {
                    hint
                } else {
                    hint.related(made, "the promise is made here")
                });
            }
        }
    }

    fn examine_for_each(&mut self, spot: Spot<'a>) {
        let Some([first, callback]) = spot.first() else { return };
        let is_method = || first.as_member().is_some_and(|(_, key)| key == "forEach");
        let is_for_each = match spot.expr.kind {
            ExprKind::Primitive(builtin, _) => builtin == Builtin::ForEach,
            ExprKind::Call(..) => is_method() && first.values().things().next().is_none(),
            _ => false,
        };
        if is_for_each && all_wait(spot, callback.values()) {
            let (sources, start) = (self.examiner.written.sources, spot.expr.span.start);
            let method = first.expr.key_span(sources).filter(|_| spot.expr.builtin().is_none());
            let at = method.unwrap_or_else(|| sources.file_at(start).word_at(start));
            let hint = Problem::hint("`forEach` does not wait for its function", at)
                .label("it starts every call, and goes straight on")
                .related(callback.expr.span.first_byte(), "this has an `await`")
                .help("use a `while` to go one at a time, or `await(Promise.all(map(...)))` for all at once");
            self.found.push(hint);
        }
    }
}

/// Whether it makes no sense for the child at `index` to be a promise.
fn needs_value(parent: Spot, index: usize) -> bool {
    match parent.expr.kind {
        ExprKind::If(ref parts) => index.is_multiple_of(2) && index + 1 < parts.len(),
        ExprKind::While(_) | ExprKind::Or(Lack::False, _) | ExprKind::Call(..) => index == 0,
        ExprKind::Primitive(Builtin::Get, _) => {
            index == 0 && parent.as_member().is_none_or(|(_, key)| !MEMBERS.contains(&key.as_str()))
        }
        ExprKind::Primitive(
            Builtin::Length
            | Builtin::Element
            | Builtin::Not
            | Builtin::Print
            | Builtin::Keys
            | Builtin::Has,
            _,
        ) => index == 0,
        ExprKind::Primitive(builtin, _) if builtin.tests_equality().is_some() => {
            // Two promises may be compared with each other.
            parent.children().any(|it| it.kinds().is(Types::SUM | Types::TRUE))
        }
        ExprKind::Primitive(builtin, _) => {
            builtin.row().uses == Uses::Converts && builtin != Builtin::Error
                || !builtin.tolerates(index, Types::KINDS, true).may_be(Types::OBJECT)
        }
        _ => false,
    }
}

/// The call that makes it, if it is sure to be a promise.
fn promise(spot: Spot, depth: usize) -> Option<Spot> {
    if !spot.values().is_unknown() {
        return None;
    }
    let call = spot.original();
    let ExprKind::Call(..) = call.expr.kind else { return None };
    let callee = call.children().next()?;
    let is_promise = match (callee.as_import(), callee.as_member()) {
        (Some(("globalThis", name)), _) => name == "fetch",
        (Some((module, name)), _) => {
            module.starts_with("node:")
                && module.ends_with("/promises")
                && !NO_PROMISES.contains(&name)
        }
        (_, Some((holder, key))) if holder.as_import() == Some(("globalThis", "Promise")) => {
            key != "withResolvers"
        }
        (_, Some((holder, key))) if MEMBERS.contains(&key.as_str()) => {
            promise(holder, depth.checked_sub(1)?).is_some()
        }
        _ if all_wait(call, callee.values()) => true,
        _ => {
            let function = callee.original();
            let body = function.children().next().filter(|_| function.as_function().is_some())?;
            promise(body.last_step(), depth.checked_sub(1)?).is_some()
        }
    };
    is_promise.then_some(call)
}

fn all_wait(spot: Spot, functions: Values) -> bool {
    let waits = |id| spot.survey.function(id).1.waits;
    spot.survey.program.anything_waits
        && !functions.is_unknown()
        && functions.kinds().may_be(Types::FUNCTION)
        && functions.things().all(|it| it.as_function().is_some_and(|(id, _)| waits(id)))
}
