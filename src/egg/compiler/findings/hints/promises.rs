//! A promise that is used as if it were its value, and a `forEach` that does not wait.

use super::Hints;
use crate::diagnostic::Problem;
use crate::egg::builtins::{Builtin, Uses};
use crate::egg::compiler::analysis::flow::{Spot, Values};
use crate::egg::compiler::findings::evidence::Level;
use crate::egg::compiler::ir::{ExprKind, FunctionId, Lack, Types};

/// Those of Node's functions in `node:…/promises` that give something else.
const NO_PROMISES: [&str; 4] = ["watch", "glob", "setInterval", "createInterface"];

const MEMBERS: [&str; 4] = ["then", "catch", "finally", "constructor"];

/// The methods that give a promise of the body of a response.
const BODY_READERS: [&str; 6] = ["arrayBuffer", "blob", "bytes", "formData", "json", "text"];

/// How many functions deep a result is followed, as through `fun(path, readFile(path))`.
const MAX_DEPTH: usize = 3;

impl<'a> Hints<'a, '_> {
    pub(super) fn examine_promises(&mut self, spot: Spot<'a>) {
        if !spot.survey.program.imports_javascript {
            return;
        }
        self.examine_for_each(spot);
        self.examine_wait(spot);
        for (index, operand) in spot.children().enumerate() {
            let Some(Promise { made, is_bare }) = promise(operand, MAX_DEPTH) else { continue };
            let (at, is_here) = (operand.expr.span, made.index == operand.index);
            // One of the program's own functions may be started to run alongside, but hardly `sleep(10)`.
            let is_dropped = is_bare && is_here && is_step_between_waits(spot, index);
            let hint = if is_dropped {
                Problem::hint("nothing waits for this promise", at)
                    .label("the next step starts at once")
            } else if needs_value(spot, index) || passes_to_reader(spot, index) {
                Problem::hint("this is a promise, not its value", at)
            } else {
                continue;
            };
            if self.examiner.evidence().level(spot) != Level::Never {
                let waiting = format!("await({})", self.examiner.text(at));
                let mut hint = hint.help("wait for it with `await(...)`").fix(at, waiting);
                if spot.owner() != FunctionId::MAIN && !spot.survey.function(spot.owner()).1.waits {
                    hint = hint
                        .help("this function then gives a promise, so its callers must wait too");
                }
                let elsewhere = (!is_here).then_some(made.expr.span);
                self.found.push(
                    elsewhere
                        .into_iter()
                        .fold(hint, |it, made| it.related(made, "the promise is made here")),
                );
            }
        }
    }

    fn examine_wait(&mut self, spot: Spot<'a>) {
        let (ExprKind::Await(_), Some([awaited])) = (&spot.expr.kind, spot.first()) else { return };
        let array = awaited.original();
        let has_promises = match (&array.expr.kind, array.first()) {
            (ExprKind::Primitive(Builtin::Map, _), Some([_, callback])) => {
                result_is_promise(callback, MAX_DEPTH).is_some()
            }
            (ExprKind::Primitive(Builtin::Array, _), _) => {
                array.children().any(|item| promise(item, MAX_DEPTH).is_some())
            }
            _ => false,
        };
        if has_promises {
            let hint = Problem::hint(
                "`await` does not wait for the promises in an array",
                awaited.expr.span,
            );
            self.found.push(hint.help("import `Promise`, and write `await(Promise.all(...))`"));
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
        ExprKind::Primitive(Builtin::Get, _) => {
            index == 0 && parent.as_member().is_none_or(|(_, key)| !MEMBERS.contains(&key.as_str()))
        }
        ExprKind::While(_)
        | ExprKind::Or(Lack::False, _)
        | ExprKind::Call(..)
        | ExprKind::Primitive(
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

/// Whether the child at `index` is a step that others follow, in code that has an `await`.
fn is_step_between_waits(parent: Spot, index: usize) -> bool {
    let (survey, owner) = (parent.survey, parent.owner());
    matches!(&parent.expr.kind, ExprKind::Sequence(steps) if index + 1 < steps.len())
        && match owner {
            FunctionId::MAIN => survey.program.top_level_wait.is_some(),
            _ => survey.function(owner).1.waits,
        }
}

/// Whether the child at `index` goes to a function that needs its value, and never waits for it.
fn passes_to_reader(call: Spot, index: usize) -> bool {
    let callee = call.children().next().filter(|_| matches!(call.expr.kind, ExprKind::Call(..)));
    let Some(function) = callee.map(Spot::original) else { return false };
    let parameter = function.as_function().and_then(|it| it.parameters.get(index.checked_sub(1)?));
    let (mut uses, mut plain_uses) = (0, 0);
    function.walk(&mut |parent| {
        for (index, child) in parent.expr.children().iter().enumerate() {
            if parameter.is_some() && child.variable().as_ref() == parameter {
                uses += 1;
                plain_uses += usize::from(
                    needs_value(parent, index) && !matches!(parent.expr.kind, ExprKind::If(_)),
                );
            }
        }
    });
    uses > 0 && uses == plain_uses
}

struct Promise<'a> {
    made: Spot<'a>,
    /// Whether it is as JavaScript gave it, with none of the program's code to follow.
    is_bare: bool,
}

/// Only for what is sure to be one.
fn promise(spot: Spot, depth: usize) -> Option<Promise> {
    let made = Some(spot).filter(|it| it.values().is_unknown())?.original();
    let callee = made.children().next()?;
    let found = |is_promise: bool, is_bare| is_promise.then_some(Promise { made, is_bare });
    match made.expr.kind {
        ExprKind::Call(..) => {}
        ExprKind::Primitive(Builtin::New, _) => {
            return found(callee.as_import() == Some(("globalThis", "Promise")), true);
        }
        _ => return None,
    }
    match (callee.as_import(), callee.as_member()) {
        (Some(("globalThis", name)), _) => found(name == "fetch", true),
        (Some((module, name)), _) => {
            let is_of_promises = module.starts_with("node:") && module.ends_with("/promises");
            found(is_of_promises && !NO_PROMISES.contains(&name), true)
        }
        (_, Some((holder, key))) if holder.as_import() == Some(("globalThis", "Promise")) => {
            found(key != "withResolvers", false)
        }
        (_, Some((holder, key))) if MEMBERS.contains(&key.as_str()) => {
            found(promise(holder, depth.checked_sub(1)?).is_some(), false)
        }
        (_, Some((holder, key))) if BODY_READERS.contains(&key.as_str()) && is_response(holder) => {
            found(true, false)
        }
        _ => found(true, result_is_promise(callee, depth)?),
    }
}

/// If one of the program's functions is sure to give a promise: whether that is bare.
fn result_is_promise(function: Spot, depth: usize) -> Option<bool> {
    if all_wait(function, function.values()) {
        return Some(false);
    }
    let function = function.original();
    let body = function.children().next().filter(|_| function.as_function().is_some())?;
    let result = promise(body.last_step(), depth.checked_sub(1)?)?;
    Some(result.is_bare && result.made.index == body.index)
}

/// Whether it is what `await(fetch(...))` gives.
fn is_response(spot: Spot) -> bool {
    let waiting = Some(spot.original()).filter(|it| matches!(it.expr.kind, ExprKind::Await(_)));
    let call = waiting.and_then(|it| it.children().next()).map(Spot::original);
    let callee = call.filter(|it| it.expr.callee().is_some()).and_then(|it| it.children().next());
    callee.and_then(Spot::as_import) == Some(("globalThis", "fetch"))
}

fn all_wait(spot: Spot, functions: Values) -> bool {
    let waits = |id| spot.survey.function(id).1.waits;
    spot.survey.program.anything_waits
        && !functions.is_unknown()
        && functions.kinds().may_be(Types::FUNCTION)
        && functions.things().all(|it| it.as_function().is_some_and(|(id, _)| waits(id)))
}
