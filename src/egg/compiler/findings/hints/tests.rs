//! A test that can never be `false`, since in Egg `0`, `""` and `undefined` are all true.

use swc_atoms::Atom;

use super::Hints;
use super::maps::holder_of;
use crate::diagnostic::Problem;
use crate::egg::builtins::Builtin;
use crate::egg::compiler::analysis::flow::{Maker, Spot};
use crate::egg::compiler::findings::evidence::Level;
use crate::egg::compiler::findings::members::nearest_key;
use crate::egg::compiler::findings::with_maker;
use crate::egg::compiler::ir::{Effects, Expr, ExprKind, FunctionId, Lack, Literal, Types};
use crate::source::Span;

/// The kinds that have a value which JavaScript takes for false.
const SEEMS_FALSE: Types = Types::SUM.with(Types::UNDEFINED);

impl<'a> Hints<'a, '_> {
    pub(super) fn examine_tests(&mut self, spot: Spot<'a>) {
        let count = spot.expr.children().len();
        match spot.expr.kind {
            ExprKind::If(_) => {
                // `and(push(items, x), more)` does one thing after another.
                let is_step = |it: &Spot| is_and(spot) && is_done_for_effect(*it);
                let tests = spot.children().take(count - 1).step_by(2);
                tests.filter(|it| !is_step(it)).for_each(|test| self.examine_test(test, spot));
            }
            ExprKind::While(_)
            | ExprKind::Or(Lack::False, _)
            | ExprKind::Primitive(Builtin::Not, _) => {
                spot.children().next().inspect(|&test| self.examine_test(test, spot));
            }
            ExprKind::Primitive(Builtin::Filter, _) => {
                let callback = spot.children().nth(1).map(Spot::original);
                (callback.filter(|it| it.as_function().is_some()))
                    .and_then(|it| it.children().next())
                    .inspect(|&test| self.examine_test(test, spot));
            }
            _ => {}
        }
    }

    fn examine_test(&mut self, test: Spot<'a>, form: Spot<'a>) {
        let test = test.last_step();
        // The first operand is a test of the `and` or the `or` itself.
        if is_and(test) || matches!(test.expr.kind, ExprKind::Or(Lack::False, _)) {
            // `or(and(c, x), y)` chooses a value, and `and(has(o, k), get(o, k))` allows for a missing one.
            let is_guard = |it: &Expr| it.builtin() == Some(Builtin::Has);
            let is_meant = is_and(test)
                && (matches!(form.expr.kind, ExprKind::Or(..))
                    || is_guard(&test.expr.children()[0]));
            let second = test.children().nth(1).filter(|&it| !is_meant && !is_done_for_effect(it));
            return second.into_iter().for_each(|it| self.examine_test(it, test));
        }
        // The hint at a misspelt key says more.
        let is_misspelt = |(holder, key): (Spot, &Atom)| {
            holder.values().lacks(key)
                && test.kinds() == Types::UNDEFINED
                && nearest_key(holder, key).is_some()
        };
        let Some(maker) = self.never_false(test, form) else { return };
        if self.examiner.evidence().level(test) == Level::Never
            || test.as_member().is_some_and(is_misspelt)
        {
            return;
        }
        let value = if test.values().is_unknown() {
            "a stored value or `undefined`".into()
        } else {
            test.kinds().in_words()
        };
        let hint = Problem::hint("this test is never `false`", test.expr.span)
            .label(format!("it is {value}, and only `false` counts as false"));
        let hint = self.with_cure(hint, test, form, maker);
        self.found.push(with_maker(hint, test, maker));
    }

    /// If the test is never `false`: a value of it that its author surely takes for false.
    fn never_false(&self, test: Spot<'a>, form: Spot<'a>) -> Option<Maker<'a>> {
        let kinds = test.kinds();
        if test.values().is_unknown() {
            let maker = Maker { spot: test.original(), kinds: Types::UNDEFINED };
            return self.gets_no_false(maker.spot).then_some(maker);
        }
        if kinds == Types::FUNCTION {
            // A question that was not asked, as in `if(isEmpty, ...)`.
            let asks = test.values().things().all(|it| it.contents().kinds().is(Types::BOOLEAN));
            let function = Some(test.original()).filter(|it| asks && it.as_function().is_some())?;
            return Some(Maker { spot: function, kinds });
        }
        if kinds.may_be(Types::FALSE) || !kinds.may_be(SEEMS_FALSE) || is_literal(test) {
            return None;
        }
        // Another caller might pass `false` for a parameter, and a setting might be changed to it.
        // So the value must be computed nearby, or be one that looks false.
        let (evidence, is_loop) =
            (self.examiner.evidence(), matches!(form.expr.kind, ExprKind::While(_)));
        let may_pass = |it: Spot| !is_parameter(it) && evidence.level(it) != Level::Never;
        let direct = evidence.trace.makers(test, kinds & SEEMS_FALSE, may_pass);
        let direct = direct.filter(|it| is_loop || !is_literal(it.spot));
        let is_telling = |it: &Maker| {
            looks_false(it.spot) || !is_literal(it.spot) && it.spot.owner() == test.owner()
        };
        direct
            .chain(evidence.witnesses(test, kinds & SEEMS_FALSE).filter(is_telling))
            // Flags that happen to be all `true` are tested rightly, unless one may be missing.
            .filter(|&it| !kinds.may_be(Types::TRUE) || evidence.is_likely_to_miss(it))
            .max_by_key(|it| it.kinds == Types::UNDEFINED)
    }

    fn with_cure(&self, hint: Problem, test: Spot, form: Spot, maker: Maker) -> Problem {
        let text = self.examiner.text(test.expr.span);
        let example = if text.len() <= 30 && !text.contains('\n') { text } else { "x" };
        let comparison = match maker.kinds {
            Types::FUNCTION => return hint.help("to use what the function gives, call it"),
            Types::UNDEFINED if self.modules.book_only => {
                return hint.help("test the index against `length` first");
            }
            Types::UNDEFINED if let Some((help, fix)) = self.cure_for_missing(test, form) => {
                return fix
                    .into_iter()
                    .fold(hint.help(help), |hint, (at, word)| hint.fix(at, word));
            }
            Types::UNDEFINED => format!("!==({example}, undefined)"),
            Types::STRING => format!(">(length({example}), 0)"),
            _ if maker.spot.expr.builtin() == Some(Builtin::IndexOf) => format!(">=({example}, 0)"),
            _ => format!("!=({example}, 0)"),
        };
        hint.help(format!("compare it, as in `{comparison}`"))
    }

    /// The advice for a test that is a look-up, and the one word to change if that is enough.
    fn cure_for_missing(&self, test: Spot, form: Spot) -> Option<(&str, Option<(Span, &str)>)> {
        let sources = self.examiner.written.sources;
        let operator = |of: Spot, word| {
            let at = sources.file_at(of.expr.span.start).word_at(of.expr.span.start);
            Some(at).filter(|&at| self.examiner.text(at) == word)
        };
        if matches!(form.expr.kind, ExprKind::Or(..)) && test.index == form.index + 1 {
            // A longer `or` is made of several that share its span.
            let before = self.examiner.text(Span::new(form.expr.span.start, test.expr.span.start));
            let is_pair = before.trim_end() == "or("
                && form.children().all(|it| it.expr.span != form.expr.span);
            let fix = operator(form, "or").filter(|_| is_pair).zip(Some("??"));
            return Some((
                "`??(value, otherwise)` gives the second where the first is `undefined`",
                fix,
            ));
        }
        let first = test.children().next()?;
        let word = match holder_of(test, "get") {
            Some(_) if test.values().is_unknown() => first.expr.key_span(sources),
            None if test.expr.as_member().is_some() && first.kinds() == Types::OBJECT => {
                operator(test, "get")
            }
            _ => return None,
        };
        Some(("to ask whether the key is there, use `has`", word.zip(Some("has"))))
    }
}

/// The resolver makes `and(a, b)` an `if` whose `false` has no place of its own.
fn is_and(spot: Spot) -> bool {
    let (ExprKind::If(_), [_, _, last]) = (&spot.expr.kind, spot.expr.children()) else {
        return false;
    };
    last.span == spot.expr.span && matches!(last.kind, ExprKind::Literal(_))
}

fn is_done_for_effect(spot: Spot) -> bool {
    match spot.last_step().expr.kind {
        ExprKind::Primitive(builtin, _) => {
            builtin.row().effects == Effects::Writes && builtin != Builtin::Pop
        }
        ExprKind::Assign(..) => true,
        _ => false,
    }
}

fn is_literal(spot: Spot) -> bool {
    matches!(spot.expr.kind, ExprKind::Literal(_))
}

fn looks_false(spot: Spot) -> bool {
    match &spot.expr.kind {
        ExprKind::Literal(Literal::Number(number)) => *number == 0.0,
        ExprKind::Literal(Literal::Text(text)) => text.is_empty(),
        other => matches!(other, ExprKind::Literal(Literal::Undefined)),
    }
}

fn is_parameter(spot: Spot) -> bool {
    let ExprKind::Read(variable) = spot.expr.kind else { return false };
    let owner = spot.survey.program.variables[variable].owner;
    owner != FunctionId::MAIN && spot.survey.function(owner).1.parameters.contains(&variable)
}
