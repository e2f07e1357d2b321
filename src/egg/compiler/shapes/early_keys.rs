//! The keys that an object is sure to get before other code can see it.
//!
//! In `fun(do(define(self, object()), set(self.size, 0), self))`, `size` is as certain as if the
//! object were made with it.

use rustc_hash::{FxHashMap, FxHashSet};
use swc_atoms::Atom;

use crate::egg::builtins::Builtin;
use crate::egg::compiler::analysis::flow::{Spot, Survey};
use crate::egg::compiler::ir::{ExprKind, VariableId};

/// Each key with the number of its object.
pub type EarlyKeys = FxHashSet<(u32, Atom)>;

pub fn find<'a>(survey: &'a Survey<'a>) -> EarlyKeys {
    let functions = survey.spots().filter(|it| it.as_function().is_some());
    let mut keys = EarlyKeys::default();
    for body in functions.flat_map(Spot::children).chain([survey.root()]) {
        let (unfinished, mentioned) = Default::default();
        Walk { keys: &mut keys, unfinished, mentioned }.step(body);
    }
    keys
}

struct Walk<'k> {
    keys: &'k mut EarlyKeys,
    /// The variables whose objects no other code can have seen, each with its object's number.
    unfinished: FxHashMap<VariableId, u32>,
    /// The unfinished variables that the next call or failure may bring to light.
    mentioned: Vec<VariableId>,
}

impl Walk<'_> {
    fn step(&mut self, step: Spot) {
        match (&step.expr.kind, step.expr.children()) {
            (ExprKind::Sequence(_), _) => step.children().for_each(|it| self.step(it)),
            (ExprKind::Primitive(Builtin::Put, _), [holder, key, _])
                if let (ExprKind::Read(variable), Some(key)) = (&holder.kind, key.as_text())
                    && self.unfinished.contains_key(variable) =>
            {
                step.children().skip(2).for_each(|value| self.step(value));
                self.keys.extend(self.unfinished.get(variable).map(|&it| (it, key.clone())));
            }
            (&ExprKind::Assign(variable, _), [value]) => {
                step.children().for_each(|value| self.step(value));
                let usage = step.survey.usage[variable];
                if matches!(value.kind, ExprKind::Primitive(Builtin::Object, _))
                    && usage.is_assigned_once()
                    && !usage.is_tested
                {
                    let made = step.values().things().next();
                    self.unfinished.extend(made.map(|it| (variable, it.number)));
                }
            }
            _ => {
                if !self.unfinished.is_empty() {
                    step.expr.walk(&mut |it| self.mentioned.extend(it.variable()));
                }
                if !step.expr.cannot_fail() {
                    self.mentioned.drain(..).for_each(|it| _ = self.unfinished.remove(&it));
                }
            }
        }
    }
}
