//! A key that nothing which gets there can have.

use rustc_hash::FxHashSet;
use swc_atoms::Atom;

use super::Hints;
use crate::diagnostic::Problem;
use crate::egg::builtins::Builtin;
use crate::egg::compiler::analysis::flow::{Spot, Thing, Trace};
use crate::egg::compiler::findings::evidence::Level;
use crate::egg::compiler::findings::members::{nearest_key, owner, suggest};
use crate::egg::compiler::findings::with_maker;
use crate::egg::compiler::ir::{ExprKind, JavaScriptImport, Lack, Literal, Types};

/// Whether a read is a mistake depends on where its `undefined` goes, so all are judged at the end.
#[derive(Default)]
pub struct Notes<'a> {
    /// The reads of a key that the holder lacks, each with its holder and its key.
    misses: Vec<(Spot<'a>, Spot<'a>, Atom)>,
    /// What the program allows to be `undefined`, as in `??(options.width, 80)` or `==(options.wide, true)`.
    optional: Vec<Spot<'a>>,
    /// The expressions that may be `undefined` and that the program compares with something else.
    compared: Vec<Spot<'a>>,
    /// The index of the last callee. Where that is sure to be missing, there is a warning.
    callee: Option<usize>,
}

impl<'a> Notes<'a> {
    pub fn note(&mut self, spot: Spot<'a>) {
        let may_be_missing = |it: &Spot| it.kinds().may_be(Types::UNDEFINED);
        match spot.expr.kind {
            ExprKind::Call(..) | ExprKind::Become(..) => self.callee = Some(spot.index + 1),
            ExprKind::Or(Lack::Undefined, _) => self.optional.extend(spot.children().next()),
            ExprKind::Primitive(Builtin::TypeOf, _) => {
                self.optional.extend(spot.children().filter(may_be_missing));
            }
            ExprKind::Primitive(operator, _) if operator.tests_equality().is_some() => {
                let is_nothing = |it: Spot| {
                    matches!(
                        it.expr.kind,
                        ExprKind::Literal(Literal::Undefined | Literal::Boolean(_))
                    ) || it.values().is_unknown() && it.as_import().is_some()
                };
                let list = if spot.children().any(is_nothing) {
                    &mut self.optional
                } else {
                    &mut self.compared
                };
                list.extend(spot.children().filter(may_be_missing));
            }
            ExprKind::Primitive(Builtin::Length, _) => {
                spot.children().next().inspect(|&holder| self.read(spot, holder, &"length".into()));
            }
            _ if Some(spot.index) == self.callee && spot.kinds() == Types::UNDEFINED => {}
            _ if let Some((holder, key)) = spot.as_member() => self.read(spot, holder, key),
            _ => {}
        }
    }

    fn read(&mut self, spot: Spot<'a>, holder: Spot<'a>, key: &Atom) {
        let values = holder.values();
        let has_it = if key == "length" {
            values.kinds().may_be(Types::STRING | Types::ARRAY | Types::FUNCTION)
        } else {
            // JavaScript lets a program add members to arrays and functions.
            let may_be_added =
                || values.kinds().may_be(Types::ARRAY | Types::FUNCTION) && values.knows_of(key);
            let has_others = values.kinds().may_be(Types::FUNCTION);
            spot.survey.reaches_javascript()
                && (has_others || values.is_standard(key) || may_be_added())
        };
        if !has_it && present(holder) != Types::NONE && values.lacks(key) {
            self.misses.push((spot, holder, key.clone()));
        }
    }
}

impl<'a> Hints<'a, '_> {
    pub(super) fn examine_keys(&mut self) {
        if self.keys.misses.is_empty() {
            return;
        }
        let trace = &self.examiner.evidence().trace;
        let [optional, compared] = [&self.keys.optional, &self.keys.compared].map(|spots| {
            let makers = spots.iter().flat_map(|&it| trace.makers(it, Types::UNDEFINED, |_| true));
            makers.map(|maker| maker.spot.index).collect::<FxHashSet<_>>()
        });
        for (spot, holder, key) in &self.keys.misses {
            // `==(x.tag, "pair")` may be right for other values than this program passes.
            let is_generic = compared.contains(&spot.index) && holder.values().knows_of(key);
            // A handler's result may well be tested later, whatever this part of it is.
            let is_optional = if is_message(*holder, trace) {
                self.keys.optional.iter().any(|it| it.index == spot.index)
            } else {
                optional.contains(&spot.index)
            };
            if !is_optional && !is_generic {
                let hint = self.hint_at_key(*spot, *holder, key);
                self.found.extend(hint);
            }
        }
    }

    fn hint_at_key(&self, spot: Spot<'a>, holder: Spot<'a>, key: &Atom) -> Option<Problem> {
        let (values, kinds, examiner) = (holder.values(), present(holder), self.examiner);
        let nearest = nearest_key(holder, key);
        // Other code may have added the key.
        let imports = &spot.survey.program.imports;
        let is_unsure = match kinds {
            Types::STRING | Types::NUMBER | Types::ARRAY => {
                !imports.iter().all(JavaScriptImport::is_of_host)
            }
            _ => values.things().any(Thing::is_astray),
        };
        let at = spot.expr.key_span(examiner.written.sources);
        // `get(ages, "nobody")` may be meant to find nothing.
        let written_key = spot.expr.as_member().map(|[_, key]| &key.kind);
        let is_look_up = matches!(written_key, Some(ExprKind::Literal(Literal::Text(_))));
        if is_unsure && values.knows_of(key) && kinds.may_be(Types::OBJECT) {
            return None;
        }
        let evidence = examiner.evidence();
        // Whichever values get here, nothing has `lfet`. But `values` may be another kind's `value`.
        let is_misspelt = nearest.is_some_and(|it| !it.starts_with(&**key) && !key.starts_with(it))
            && !values.knows_of(key)
            && evidence.level(spot) != Level::Never;
        let any_maker = || evidence.trace.makers(holder, kinds, |_| is_misspelt).next();
        let maker = evidence.witnesses(holder, kinds).next().or_else(any_maker)?;
        let is_message = is_message(holder, &evidence.trace);
        if nearest.is_none()
            && !is_message
            && (is_unsure || is_look_up && kinds.may_be(Types::OBJECT))
        {
            return None;
        }
        let subject = owner(holder);
        let hint = Problem::hint(format!("{subject} has no `{key}`"), at.unwrap_or(spot.expr.span))
            .label("this is always `undefined`");
        if is_message {
            let hint = hint.help("a handler's first parameter is the message itself");
            return Some(hint.help("for what was thrown, write `fun(message, failure, ...)`"));
        }
        let hint = with_maker(hint, holder, maker);
        Some(match nearest {
            Some(other) => suggest(examiner, hint, spot, other),
            None if kinds != Types::OBJECT => hint,
            None if key == "length" => hint.help("`length(keys(x))` counts an object's keys"),
            None => hint.help(listed(&values.keys(false))),
        })
    }
}

/// Whether it is the first parameter of a handler.
fn is_message<'a>(holder: Spot<'a>, trace: &Trace<'a>) -> bool {
    trace.all_makers(holder).next().is_some_and(|it| matches!(it.spot.expr.kind, ExprKind::Caught))
}

/// `false` and `undefined` stand for no value at all, and a test has usually kept them away.
fn present(holder: Spot) -> Types {
    holder.kinds().without(Types::UNDEFINED | Types::FALSE)
}

fn listed(keys: &[&str]) -> String {
    const SHOWN: usize = 8;
    let shown: Vec<_> = keys.iter().take(SHOWN).map(|key| format!("`{key}`")).collect();
    match keys.len() {
        0 => "it never gets any key".into(),
        count => {
            format!("it has {}{}", shown.join(", "), if count > SHOWN { " and more" } else { "" })
        }
    }
}
