//! The types that a function cannot succeed without.
//!
//! A body is read backwards. `split(text, ".")` needs a string, so up to there `text` must be one. Two
//! steps need what either does, and an `if` needs only what all of its branches do.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};
use swc_atoms::Atom;

use super::need::Need;
use crate::egg::builtins::Builtin;
use crate::egg::compiler::analysis::flow::{Narrowing, standard_members};
use crate::egg::compiler::analysis::usage::Usage;
use crate::egg::compiler::ir::{
    Effects, Expr, ExprKind, Function, FunctionId, PerVariable, Program, Types, VariableId,
};
use crate::js::types::Type;

/// Further variables and longer chains of calls are taken to need nothing.
const MAX_VARIABLES: usize = 32;
const MAX_DEPTH: usize = 8;

/// What the variables must hold for the rest of a function to succeed. `None` if it cannot.
type Needs = Option<BTreeMap<VariableId, Need>>;

struct Reader<'a> {
    program: &'a Program,
    usage: &'a PerVariable<Usage>,
    narrowing: Narrowing<'a>,
    /// The function that a variable always holds.
    held: PerVariable<Option<&'a Function>>,
    /// The keys that the program stores under, and that a caller so need not supply. `None` is any.
    stored: FxHashSet<Option<&'a Atom>>,
    /// The functions whose calls are sure to store no member.
    only_read: FxHashSet<FunctionId>,
    /// The needs of each function's parameters. While it is being read, it has none.
    known: FxHashMap<FunctionId, Option<Vec<Need>>>,
    depth: usize,
}

pub fn needed(program: &Program, usage: &PerVariable<Usage>) -> Vec<(VariableId, Type)> {
    let (mut held, mut stored) = (program.variables.table(|| None), FxHashSet::default());
    let mut functions = Vec::new();
    program.body.walk(&mut |expr| match (&expr.kind, expr.children()) {
        (ExprKind::Function(function), _) => functions.push(&**function),
        (&ExprKind::Assign(variable, _), [value]) if usage[variable].is_assigned_once() => {
            held[variable] = match &value.kind {
                ExprKind::Function(function) => Some(&**function),
                ExprKind::Read(other) => held[*other],
                _ => None,
            };
        }
        (ExprKind::Primitive(Builtin::Put, _), [_, key, ..]) if key.as_text().is_some() => {
            stored.insert(key.as_text());
        }
        _ => {}
    });
    for function in &functions {
        let fills_parameter = &mut |it: &Expr| {
            matches!((&it.kind, it.children()), (ExprKind::Primitive(Builtin::Put, _), [holder, key, ..])
                if key.as_text().is_none() && holder.variable().is_some_and(|it| function.parameters.contains(&it)))
        };
        stored.extend(function.body.any(fills_parameter).then_some(None));
    }
    let (narrowing, (only_read, known)) = (Narrowing::new(usage), Default::default());
    let mut reader = Reader { program, usage, narrowing, held, stored, only_read, known, depth: 0 };
    for function in &functions {
        if !function.body.any(&mut |it| reader.may_store(it, function.id)) {
            reader.only_read.insert(function.id);
        }
    }
    let needs: Vec<_> = functions.iter().map(|it| reader.parameters_of(it)).collect();
    let pairs = functions
        .iter()
        .zip(needs)
        .flat_map(|(it, needs)| it.parameters.iter().zip(needs.unwrap_or_default()));
    pairs
        .map(|(&parameter, need)| (parameter, need.as_type()))
        .filter(|it| !it.1.is("any"))
        .collect()
}

impl<'a> Reader<'a> {
    fn parameters_of(&mut self, function: &'a Function) -> Option<Vec<Need>> {
        let nothing = || Some(vec![Need::NOTHING; function.parameters.len()]);
        if let Some(known) = self.known.get(&function.id) {
            return known.clone();
        }
        if self.depth > MAX_DEPTH {
            return nothing();
        }
        self.known.insert(function.id, nothing());
        self.depth += 1;
        let needs = self.before(&function.body, Need::NOTHING, Some(BTreeMap::new()));
        self.depth -= 1;
        let is_stored = |key: &Atom| {
            !self.only_read.contains(&function.id)
                && (self.stored.contains(&Some(key)) || self.stored.contains(&None))
        };
        let of = |mut needs: BTreeMap<_, Need>| {
            let of_one = |it| needs.remove(it).unwrap_or(Need::NOTHING).without_members(&is_stored);
            function.parameters.iter().map(of_one).collect()
        };
        self.known.insert(function.id, needs.map(of));
        self.known[&function.id].clone()
    }

    /// What is needed before `expr`, if its value must be `wanted` and then `after` must hold.
    fn before(&mut self, expr: &'a Expr, mut wanted: Need, after: Needs) -> Needs {
        let mut needs = after?;
        match (&expr.kind, expr.children()) {
            (&ExprKind::Read(variable), _) => self.add(&mut needs, variable, wanted),
            (ExprKind::Assign(variable, _), [value]) => {
                wanted.and(needs.remove(variable).unwrap_or(Need::NOTHING));
                return self.before(value, wanted, Some(needs));
            }
            (ExprKind::Sequence(_), [steps @ .., last]) => {
                let needs = self.before(last, wanted, Some(needs));
                return steps
                    .iter()
                    .rev()
                    .fold(needs, |needs, step| self.before(step, Need::NOTHING, needs));
            }
            (ExprKind::If(_), [alternatives @ .., last]) => {
                let otherwise = self.before(last, wanted.clone(), Some(needs.clone()));
                return alternatives.chunks(2).rev().fold(otherwise, |otherwise, pair| {
                    let then = self.before(&pair[1], wanted.clone(), Some(needs.clone()));
                    self.test(&pair[0], then, otherwise)
                });
            }
            (ExprKind::Or(lack, _), [first, second]) => {
                if self.before(second, wanted.clone(), Some(BTreeMap::new())).is_some() {
                    wanted.kinds = wanted.kinds | lack.types();
                }
                return self.before(first, wanted, Some(needs));
            }
            (ExprKind::While(_), [test, _]) => {
                return self.before(test, Need::NOTHING, Some(needs));
            }
            (ExprKind::Primitive(Builtin::Error, _) | ExprKind::Fail(_), _) => return None,
            (&ExprKind::Primitive(builtin, _), args) => {
                let of_args = self.of_builtin(builtin, args, wanted);
                return self.all(args, of_args, needs);
            }
            (ExprKind::Call(..) | ExprKind::Become(..), parts @ [callee, args @ ..]) => {
                let mut of_parts = vec![Need::of(Types::FUNCTION)];
                // A function that waits does not fail, but gives a promise that does.
                if let Some(function) = self
                    .function(callee)
                    .filter(|it| it.parameters.len() == args.len() && !it.waits)
                {
                    of_parts.extend(self.parameters_of(function)?);
                }
                return self.all(parts, of_parts, needs);
            }
            (ExprKind::Await(_), [promise]) => {
                return self.before(promise, Need::NOTHING, Some(needs));
            }
            _ => {}
        }
        Some(needs)
    }

    fn all(
        &mut self,
        parts: &'a [Expr],
        mut wanted: Vec<Need>,
        needs: BTreeMap<VariableId, Need>,
    ) -> Needs {
        wanted.resize(parts.len(), Need::NOTHING);
        parts
            .iter()
            .zip(wanted)
            .rev()
            .try_fold(needs, |needs, (part, wanted)| self.before(part, wanted, Some(needs)))
    }

    fn test(&mut self, test: &'a Expr, then: Needs, otherwise: Needs) -> Needs {
        let [then, otherwise] = [(then, true), (otherwise, false)].map(|(needs, is_true)| {
            let mut needs = needs?;
            for (variable, types) in self.narrowing.told_by(test, is_true) {
                self.add(&mut needs, variable, Need::of(types & Types::KINDS));
            }
            Some(needs)
        });
        let either = match (then, otherwise) {
            (Some(then), Some(mut otherwise)) => {
                let shared = |(variable, need): (VariableId, Need)| {
                    Some((variable, need.or(otherwise.remove(&variable)?)))
                };
                Some(then.into_iter().filter_map(shared).collect())
            }
            (then, otherwise) => then.or(otherwise),
        };
        self.before(test, Need::NOTHING, either)
    }

    fn of_builtin(&mut self, builtin: Builtin, args: &'a [Expr], wanted: Need) -> Vec<Need> {
        let (first, has_members) =
            (args.first().map_or(Types::KINDS, |it| it.types), self.program.imports_javascript);
        let of_one = |index| Need::of(builtin.tolerates(index, first, has_members));
        let mut needs: Vec<_> = (0..args.len()).map(of_one).collect();
        match (builtin, args) {
            (Builtin::Get, [_, key]) if let Some(name) = key.as_text() => {
                let is_of_others = name == "length"
                    || key.as_index().is_some()
                    || standard_members(Types::KINDS).any(|it| it == name);
                if !wanted.kinds.may_be(Types::UNDEFINED) && !is_of_others {
                    needs[0] = Need::of(Types::OBJECT).with_part(Some(name.clone()), wanted);
                }
            }
            (Builtin::Slice | Builtin::Concat, [_, ..]) => needs[0].and(Need::of(wanted.kinds)),
            (_, [_, callback, ..]) if let Some(passed) = builtin.callback_arity() => {
                let item = match (&callback.kind, self.function(callback)) {
                    (_, Some(function)) if !function.waits => {
                        self.parameters_of(function).and_then(|it| it.into_iter().nth(passed - 1))
                    }
                    (ExprKind::Builtin(it), _) => {
                        Some(Need::of(it.tolerates(passed - 1, Types::KINDS, has_members)))
                    }
                    _ => None,
                };
                needs[0] = needs[0].clone().with_part(None, item.unwrap_or(Need::NOTHING));
            }
            _ => {}
        }
        needs
    }

    fn add(&self, needs: &mut BTreeMap<VariableId, Need>, variable: VariableId, need: Need) {
        let has_room = needs.len() < MAX_VARIABLES || needs.contains_key(&variable);
        if self.usage[variable].is_assigned_once() && need.kinds != Types::KINDS && has_room {
            needs.entry(variable).or_insert(Need::NOTHING).and(need);
        }
    }

    /// Whether this node of `owner` stores a member, or calls something that may.
    fn may_store(&self, expr: &Expr, owner: FunctionId) -> bool {
        let callee = match (&expr.kind, expr.children()) {
            (ExprKind::Primitive(Builtin::Put, _) | ExprKind::Await(_), _) => return true,
            (ExprKind::Call(..) | ExprKind::Become(..), [callee, ..]) => callee,
            (ExprKind::Primitive(it, _), [_, callback, ..]) if it.callback_arity().is_some() => {
                callback
            }
            _ => return false,
        };
        match callee.kind {
            ExprKind::Builtin(builtin) => builtin.row().effects >= Effects::Writes,
            _ => self
                .function(callee)
                .is_none_or(|it| it.id != owner && !self.only_read.contains(&it.id)),
        }
    }

    fn function<'b>(&self, callee: &'b Expr) -> Option<&'b Function>
    where
        'a: 'b,
    {
        match &callee.kind {
            ExprKind::Function(function) => Some(function),
            ExprKind::Read(variable) => self.held[*variable],
            _ => None,
        }
    }
}
