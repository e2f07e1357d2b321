//! Choosing what to compile.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::parse::{Node, NodeKind, Parser, Routine};
use super::word_id::WordId;

/// The default compiles nothing.
#[derive(Default)]
pub struct CompilationPlan {
    /// The program, if all that it runs is compiled and it needs no evaluator.
    pub main: Option<Vec<Node>>,
    /// Blocks by their `{`, and for the evaluator also loops by their `loop`.
    /// None of them calls anything that is not here.
    pub functions: BTreeMap<WordId, Vec<Node>>,
    /// What each call runs, by its target.
    pub callees: FxHashMap<WordId, Routine>,
}

/// `main` is the program's own statements, if they could be read.
pub fn plan(parser: &Parser, main: Option<Vec<Node>>) -> CompilationPlan {
    let words = parser.words;
    if let Some(main) = main {
        let mut plan = CompilationPlan::default();
        let called = plan.note_calls(&main, parser);
        if plan.add_functions(called.iter().flat_map(Routine::blocks).copied().collect(), parser) {
            return CompilationPlan { main: Some(main), ..plan };
        }
    }

    let mut plan = CompilationPlan::default();
    let is_mentioned = |name| words.program().any(|at| words.key(at) == name);
    let looks_like_code = |&open: &WordId| match words.assigned_to(open) {
        Some(name) => words.program().contains(open) || is_mentioned(name),
        None => words.key(open.previous()) == "run" || words.arity(open) > 0,
    };
    let blocks = words.all().filter(|&at| words.is_open(at)).filter(looks_like_code);
    plan.add_functions(blocks.collect(), parser);
    plan.add_loops(parser);
    plan
}

impl CompilationPlan {
    /// Adds these blocks and all that they call, as far as possible. Returns whether that was all.
    fn add_functions(&mut self, mut pending: Vec<WordId>, parser: &Parser) -> bool {
        // By first block, so that many calls of a routine with many blocks stay linear.
        let mut callers = FxHashMap::<WordId, Vec<WordId>>::default();
        let mut first_blocks = FxHashMap::default();
        let (mut seen, mut failed) = (FxHashSet::default(), Vec::new());
        while let Some(open) = pending.pop() {
            if !seen.insert(open) {
                continue;
            }
            let Ok(body) = parser.function(open) else {
                failed.push(open);
                continue;
            };
            for routine in self.note_calls(&body, parser) {
                let first = routine.first_block();
                let new_routine = || {
                    first_blocks.extend(routine.blocks().iter().map(|&block| (block, first)));
                    pending.extend(routine.blocks());
                    Vec::new()
                };
                callers.entry(first).or_insert_with(new_routine).push(open);
            }
            self.functions.insert(open, body);
        }
        let is_complete = failed.is_empty();
        while let Some(open) = failed.pop() {
            self.functions.remove(&open);
            failed.extend(
                first_blocks.get(&open).and_then(|first| callers.remove(first)).unwrap_or_default(),
            );
        }
        is_complete
    }

    /// Adds the outermost loops that the evaluator would otherwise run.
    fn add_loops(&mut self, parser: &Parser) {
        let (mut rest, mut is_compiled) = (parser.words.program(), FxHashMap::default());
        while let Some(at) = rest.next() {
            if self.functions.contains_key(&at) {
                rest.start = parser.words.closer(at);
            } else if parser.words.key(at) == "loop"
                && let Ok(node) = parser.statement(&mut at.until(rest.end), 0)
                && self.note_calls(std::slice::from_ref(&node), parser).iter().all(|routine| {
                    let check =
                        || routine.blocks().iter().all(|it| self.functions.contains_key(it));
                    *is_compiled.entry(routine.first_block()).or_insert_with(check)
                })
            {
                rest.start = node.words.end;
                self.functions.insert(at, vec![node]);
            }
        }
    }

    /// Returns each routine that the statements call, once.
    fn note_calls(&mut self, statements: &[Node], parser: &Parser) -> Vec<Routine> {
        let mut called = BTreeMap::new();
        let mut visit = |node: &Node| {
            if let NodeKind::Call { target, .. } = node.kind
                && let Some(routine) = parser.routine(target)
            {
                called.insert(routine.first_block(), routine.clone());
                self.callees.insert(target, routine);
            }
        };
        statements.iter().for_each(|statement| statement.walk(&mut visit));
        called.into_values().collect()
    }
}
