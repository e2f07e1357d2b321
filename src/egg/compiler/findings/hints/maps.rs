//! What little is known of JavaScript's `Map`s: whether `get` can give `false`.

use rustc_hash::FxHashSet;

use super::Hints;
use crate::egg::builtins::Builtin;
use crate::egg::compiler::analysis::flow::{Maker, Spot};
use crate::egg::compiler::ir::{ExprKind, Types};

/// The host's members that give a boolean, apart from those that start with `is`.
const QUESTIONS: [&str; 10] =
    ["delete", "done", "endsWith", "every", "has", "includes", "ok", "some", "startsWith", "test"];

/// The indexes of the `new(Map)`s that are given `false`. `None` stands for a map that is not known.
pub type WithFalse = FxHashSet<Option<usize>>;

impl<'a> Hints<'a, '_> {
    /// Whether it is `map.get(key)`, of a map that holds no `false`.
    pub(super) fn gets_no_false(&self, call: Spot<'a>) -> bool {
        let Some(map) = holder_of(call, "get").and_then(new_map) else { return false };
        let with_false = self.maps.get_or_init(|| {
            let stores = call.survey.spots().filter(|&it| self.stores_false(it));
            stores.map(|it| holder_of(it, "set").and_then(new_map)).collect()
        });
        !with_false.contains(&Some(map)) && !with_false.contains(&None)
    }

    /// Whether the call stores `false` in a map. To the analysis, anything from the host may be
    /// `false`, so here it must also look so.
    fn stores_false(&self, call: Spot<'a>) -> bool {
        let value = holder_of(call, "set").and_then(|_| call.children().nth(2));
        let trace = &self.examiner.evidence().trace;
        let is_boolean = |it: Maker| !it.spot.values().is_unknown() || is_question(it.spot);
        value.is_some_and(|it| trace.makers(it, Types::FALSE, |_| true).any(is_boolean))
    }
}

/// The `map` of `map.method(...)`.
pub fn holder_of<'a>(call: Spot<'a>, method: &str) -> Option<Spot<'a>> {
    let ExprKind::Call(..) = call.expr.kind else { return None };
    let (holder, key) = call.children().next()?.as_member()?;
    (key == method).then_some(holder)
}

/// The index of the `new(Map)` that it is.
fn new_map(spot: Spot) -> Option<usize> {
    let made = spot.original();
    let ExprKind::Primitive(Builtin::New, args) = &made.expr.kind else { return None };
    let class = made.children().next()?.as_import()?;
    (args.len() == 1 && matches!(class, ("globalThis", "Map" | "WeakMap"))).then_some(made.index)
}

fn is_question(spot: Spot) -> bool {
    let is_call = matches!(spot.expr.kind, ExprKind::Call(..));
    let named = spot.children().next().filter(|_| is_call).unwrap_or(spot);
    let name = named.as_member().map(|(_, key)| key.as_str()).or(named.as_import().map(|it| it.1));
    name.is_some_and(|it| {
        it.starts_with("is") || it.starts_with("exists") || QUESTIONS.contains(&it)
    })
}
