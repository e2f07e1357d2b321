//! A test that can never be `false`, since in Egg `0`, `""` and `undefined` are all true.

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use super::Hints;
use crate::diagnostic::Problem;
use crate::egg::builtins::Builtin;
use crate::egg::compiler::analysis::flow::{Maker, Spot};
use crate::egg::compiler::findings::evidence::Level;
use crate::egg::compiler::ir::{Effects, ExprKind, FunctionId, Lack, Literal, Types};
use crate::source::Span;

/// The kinds that have a value which JavaScript takes for false.
const SEEMS_FALSE: Types = Types::SUM.with(Types::UNDEFINED);

/// The indexes of the `new(Map)`s that may be given `false`. `None` stands for a map that is not known.
pub type Maps = OnceCell<FxHashSet<Option<usize>>>;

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
                let callback = spot.children().nth(1).filter(|it| it.as_function().is_some());
                callback
                    .and_then(|it| it.children().next())
                    .inspect(|&test| self.examine_test(test, spot));
            }
            _ => {}
        }
    }

    fn examine_test(&mut self, test: Spot<'a>, form: Spot<'a>) {
        let test = test.last_step();
        // The first operand is a test of the `and` or the `or` itself.
        if let Some([_, last]) = test
            .first()
            .filter(|_| is_and(test) || matches!(test.expr.kind, ExprKind::Or(Lack::False, _)))
        {
            return if is_done_for_effect(last) {
            } else {
                self.examine_test(last, test)
            };
        }
        let Some((kinds, maker)) = self.never_false(test, form) else { return };
        if self.examiner.evidence().level(test) == Level::Never {
            return;
        }
        let hint = Problem::hint("this test is never `false`", test.expr.span)
            .label(format!("it is {}, and only `false` counts as false", kinds.in_words()));
        let hint = self.with_cure(hint, test, form, maker);
        self.found.push(self.examiner.with_maker(hint, test, maker));
    }

    /// What the test can be, and a value of it that its author surely takes for false.
    fn never_false(&self, test: Spot<'a>, form: Spot<'a>) -> Option<(Types, Maker<'a>)> {
        let kinds = test.kinds();
        if test.values().is_unknown() {
            let stored = self.stored_in_map(test.original())?;
            return Some((stored, Maker { spot: test.original(), kinds: Types::UNDEFINED }));
        }
        if kinds == Types::FUNCTION {
            // A question that was not asked, as in `if(isEmpty, ...)`.
            let asks = test.values().things().all(|it| it.contents().kinds().is(Types::BOOLEAN));
            let function = Some(test.original()).filter(|it| asks && it.as_function().is_some())?;
            return Some((kinds, Maker { spot: function, kinds }));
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
        let maker = direct
            .chain(evidence.witnesses(test, kinds & SEEMS_FALSE).filter(is_telling))
            .max_by_key(|it| it.kinds == Types::UNDEFINED)?;
        Some((kinds, maker))
    }

    /// For `map.get(key)`: what it can give, unless that may be `false`.
    fn stored_in_map(&self, call: Spot<'a>) -> Option<Types> {
        let map = method_of_map(call, "get")??;
        let with_false = self.maps.get_or_init(|| {
            let stores_false =
                |it: &Spot| it.children().nth(2).is_some_and(|it| it.kinds().may_be(Types::FALSE));
            call.survey
                .spots()
                .filter(stores_false)
                .filter_map(|it| method_of_map(it, "set"))
                .collect()
        });
        (!with_false.contains(&Some(map)) && !with_false.contains(&None))
            .then_some(Types::UNDEFINED)
    }

    fn with_cure(&self, hint: Problem, test: Spot, form: Spot, maker: Maker) -> Problem {
        let (at, text) = (test.expr.span, self.examiner.text(test.expr.span));
        let example = if text.len() <= 30 && !text.contains('\n') { text } else { "x" };
        let word = |at: Span, word: &str| {
            let is_there = self.examiner.text(at).strip_prefix(word)?.starts_with('(');
            is_there.then(|| Span::new(at.start, at.start + word.len() as u32))
        };
        let cure = |help: &str, place: Option<Span>, word: &str| {
            place.into_iter().fold(hint.clone().help(help), |hint, place| hint.fix(place, word))
        };
        let is_first_of_or =
            matches!(form.expr.kind, ExprKind::Or(..)) && test.index == form.index + 1;
        match maker.kinds {
            Types::FUNCTION => hint.help("to use what the function gives, call it"),
            Types::UNDEFINED if self.modules.book_only => {
                hint.help("test the index against `length` first")
            }
            Types::UNDEFINED if is_first_of_or => {
                let is_pair = form.children().all(|it| it.expr.span != form.expr.span)
                    && self.examiner.text(Span::new(form.expr.span.start, at.start)).trim_end()
                        == "or(";
                cure(
                    "`??(value, otherwise)` gives the second where the first is `undefined`",
                    word(form.expr.span, "or").filter(|_| is_pair),
                    "??",
                )
            }
            Types::UNDEFINED if method_of_map(test, "get").is_some() => {
                let key = test
                    .children()
                    .next()
                    .and_then(|it| it.expr.key_span(self.examiner.written.sources));
                cure("to ask whether the key is there, use the map's `has`", key, "has")
            }
            Types::UNDEFINED
                if test.expr.as_member().is_some()
                    && test.children().next().is_some_and(|it| it.kinds() == Types::OBJECT) =>
            {
                cure(
                    "to ask whether the key is there, use `has(object, key)`",
                    word(at, "get"),
                    "has",
                )
            }
            Types::UNDEFINED => hint.help(format!("compare it, as in `!==({example}, undefined)`")),
            Types::STRING => hint.help(format!("compare it, as in `>(length({example}), 0)`")),
            _ if maker.spot.expr.builtin() == Some(Builtin::IndexOf) => {
                hint.help(format!("compare it, as in `>=({example}, 0)`"))
            }
            _ => hint.help(format!("compare it, as in `>({example}, 0)`")),
        }
    }
}

/// The resolver makes `and(a, b)` an `if` whose `false` has no place of its own.
fn is_and(spot: Spot) -> bool {
    matches!(&spot.expr.kind, ExprKind::If(parts) if matches!(&**parts, [_, _, last] if last.span == spot.expr.span && matches!(last.kind, ExprKind::Literal(_))))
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

/// For a call of this method: the index of the `new(Map)` that it is called on, if that is known.
#[expect(clippy::option_option, reason = "a call of another method is not one of an unknown map")]
fn method_of_map(call: Spot, name: &str) -> Option<Option<usize>> {
    let ExprKind::Call(..) = call.expr.kind else { return None };
    let (holder, _) = call.children().next()?.as_member().filter(|(_, key)| *key == name)?;
    let made = holder.original();
    let is_map = matches!(&made.expr.kind, ExprKind::Primitive(Builtin::New, args) if args.len() == 1)
        && matches!(
            made.children().next().and_then(Spot::as_import),
            Some(("globalThis", "Map" | "WeakMap"))
        );
    Some(is_map.then_some(made.index))
}
