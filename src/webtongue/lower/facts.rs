//! What is known about a whole program, to keep its JavaScript plain.

use rustc_hash::{FxHashMap, FxHashSet};
use swc_atoms::Atom;

use crate::webtongue::builtins::{Builtin, ValueKind};
use crate::webtongue::parse::{Node, NodeKind};
use crate::webtongue::plan::CompilationPlan;
use crate::webtongue::word_id::WordId;
use crate::webtongue::words::Words;

/// Which produced values must be stored in `$last`, where `run` finds its result.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Recording {
    /// No `run` is used as a value.
    Nothing,
    /// Every block that is run for its value produces one, so only the last in a block matters.
    Results,
    Everything,
}

pub struct Facts<'a> {
    pub recording: Recording,
    /// The Mezzanine's variables, each with its `{`.
    pub mezzanine: FxHashMap<&'a Atom, WordId>,
    /// The variables that the program defines before it runs any block.
    pub defined_before_calls: FxHashSet<&'a Atom>,
    /// The variables that may hold text. `None` when the evaluator can put anything anywhere.
    textual: Option<FxHashSet<&'a Atom>>,
    pub exits: bool,
}

impl<'a> Facts<'a> {
    pub fn gather(words: &'a Words, plan: &CompilationPlan) -> Self {
        let routines = words.mezzanine().filter(|&at| words.is_open(at));
        let mut facts = Self {
            recording: Recording::Everything,
            mezzanine: routines.filter_map(|open| Some((words.assigned_to(open)?, open))).collect(),
            defined_before_calls: FxHashSet::default(),
            textual: None,
            exits: false,
        };
        let Some(main) = &plan.main else { return facts };

        let parameters = plan.functions.keys().flat_map(|&open| words.parameters(open));
        let mut textual: FxHashSet<_> =
            parameters.map(|at| words.key(at)).chain(facts.mezzanine.keys().copied()).collect();
        let mut run_for_value = FxHashMap::default();
        for statement in main.iter().chain(plan.functions.values().flatten()) {
            statement.walk(&mut |node| {
                facts.exits |=
                    matches!(node.kind, NodeKind::Builtin(Builtin { name: "exit", .. }, _));
                if matches!(&node.kind, NodeKind::Let(value) if !is_evident_number(value)) {
                    textual.insert(words.key(node.name()));
                }
                for argument in arguments(node) {
                    if let NodeKind::Call { target, .. } = argument.kind {
                        let routine = &plan.callees[&target];
                        run_for_value.insert(routine.first_block(), routine.blocks());
                    }
                }
            });
        }
        let produces = |open: &WordId| {
            words.arity(*open) > 0 || plan.functions[open].iter().any(Node::produces)
        };
        if run_for_value.values().copied().flatten().all(produces) {
            facts.recording =
                if run_for_value.is_empty() { Recording::Nothing } else { Recording::Results };
        }

        let before_calls = main.iter().take_while(|statement| !calls(statement));
        let lets = before_calls.filter(|statement| matches!(statement.kind, NodeKind::Let(_)));
        facts.defined_before_calls = lets.map(|statement| words.key(statement.name())).collect();
        Self { textual: Some(textual), ..facts }
    }

    pub fn holds_only_numbers(&self, name: &Atom) -> bool {
        self.textual.as_ref().is_some_and(|textual| !textual.contains(name))
    }
}

/// The children whose values are used.
fn arguments(node: &Node) -> &[Node] {
    match node.kind {
        NodeKind::If(_) => &node.children()[..1],
        NodeKind::Loop(_) | NodeKind::Inline(_) => &[],
        _ => node.children(),
    }
}

fn is_evident_number(node: &Node) -> bool {
    match node.kind {
        NodeKind::Builtin(builtin, _) => {
            matches!(builtin.result, Some(ValueKind::Number | ValueKind::Truth))
        }
        _ => matches!(node.kind, NodeKind::Number(_)),
    }
}

fn calls(node: &Node) -> bool {
    matches!(node.kind, NodeKind::Call { .. }) || node.children().iter().any(calls)
}
