//! The functions that may sit in a table unused.
//!
//! In `get(areas, shape.kind)(shape)`, the analysis passes every shape to every function. If there are
//! only circles, the function for squares seems to get a circle.

use rustc_hash::FxHashSet;

use super::constants::texts;
use crate::egg::builtins::Builtin;
use crate::egg::compiler::analysis::flow::{Spot, Survey, Thing, Trace, Values};
use crate::egg::compiler::ir::FunctionId;

/// Those that are only ever looked up, or one of several that a call may mean.
pub fn perhaps_unused<'a>(survey: &'a Survey<'a>, trace: &Trace<'a>) -> FxHashSet<FunctionId> {
    let (mut candidates, mut used) = (FxHashSet::default(), Vec::new());
    for (spot, (callee, _)) in survey.spots().filter_map(|it| Some((it, it.call()?))) {
        let asked = asked_for(spot, trace);
        if asked.is_none() && callee.things().nth(1).is_none() {
            used.extend(functions(callee));
        } else {
            candidates.extend(functions(callee));
            used.extend(asked.into_iter().flatten());
        }
    }
    used.iter().for_each(|it| _ = candidates.remove(it));
    candidates
}

/// For `get(table, key)(...)`: the functions under the texts that are seen to reach `key`.
fn asked_for<'a>(call: Spot<'a>, trace: &Trace<'a>) -> Option<Vec<FunctionId>> {
    let callee = call.children().next()?.original();
    let [table, key] = callee
        .first()
        .filter(|_| callee.expr.builtin() == Some(Builtin::Get) && callee.as_member().is_none())?;
    let (keys, members) = (texts(trace, key), table.values().things().flat_map(Thing::members));
    let chosen = members.filter(|it| it.key.is_some_and(|key| keys.contains(&key.as_str())));
    Some(chosen.flat_map(|it| functions(it.values)).collect())
}

fn functions(values: Values<'_>) -> impl Iterator<Item = FunctionId> {
    values.things().filter_map(|it| Some(it.as_function()?.0))
}
