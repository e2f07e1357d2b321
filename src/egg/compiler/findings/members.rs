//! What can be said of a member that a value does not have.

use swc_atoms::Atom;

use super::Examiner;
use crate::diagnostic::{Problem, closest};
use crate::egg::builtins::{Predefined, predefined};
use crate::egg::compiler::analysis::flow::{Maker, Spot};
use crate::egg::compiler::ir::Types;
use crate::source::Span;

const IMPORT: &str = "import(\"globalThis\")";

/// Adds to a warning, if its `undefined` comes from reading such a member.
pub fn explain_missing<'a>(examiner: &Examiner<'a>, problem: Problem, maker: Maker<'a>) -> Problem {
    let Some((holder, key)) = maker.spot.as_member() else { return problem };
    if holder.values().is_standard(key) && !examiner.survey.reaches_javascript() {
        return offer_import(examiner, problem, holder, key);
    }
    match nearest_key(holder, key).filter(|_| holder.values().lacks(key)) {
        Some(other) => suggest(examiner, problem, maker.spot, other),
        None => problem,
    }
}

/// What a message calls the value whose member is read. A test has usually kept `false` and `undefined` away.
pub fn owner(holder: Spot) -> String {
    match holder.kinds().without(Types::UNDEFINED | Types::FALSE) {
        Types::OBJECT => "this object".into(),
        Types::NONE => holder.kinds().in_words(),
        kinds => kinds.in_words(),
    }
}

pub fn nearest_key<'a>(holder: Spot<'a>, key: &str) -> Option<&'a str> {
    closest(key, holder.values().keys(holder.survey.reaches_javascript()))
}

pub fn suggest(examiner: &Examiner, problem: Problem, member: Spot, key: &str) -> Problem {
    let (problem, sources) =
        (problem.help(format!("did you mean `{key}`?")), examiner.written.sources);
    // A fix names no file, so it must be in that of its problem.
    let file = |at: Span| sources.file_at(at.start).number;
    match member.expr.key_span(sources).filter(|&at| file(at) == file(problem.span())) {
        Some(at) => problem.fix(at, key),
        None => problem,
    }
}

fn offer_import(examiner: &Examiner, mut problem: Problem, holder: Spot, key: &Atom) -> Problem {
    let owner = owner(holder);
    if let Some(Predefined::Function(_)) = predefined(key, false) {
        problem = problem.help(format!("Egg has `{key}` as a function: write `{key}(x, ...)`"));
    }
    problem = problem.help(format!(
        "{owner} has `{key}` only in a program that imports JavaScript: add `{IMPORT}`, and run it with `--engine node`"
    ));
    let at = problem.span().start;
    let file = examiner.written.files.iter().find(|it| (it.root.start..it.root.end).contains(&at));
    match file.map(|it| (it.root, it.first_step)) {
        Some((root, Some(step))) => {
            // Before the step's comment, if it has one.
            let opening = examiner.text(root.to(Span::at(step.start)));
            let at = root.start + opening.find('(').map_or(opening.len(), |at| at + 1) as u32;
            let column = examiner.written.sources.file_at(at).position(at).column;
            let is_at_line_end = examiner.text(Span::new(at, root.end)).starts_with('\n');
            let gap = if is_at_line_end { String::new() } else { format!("\n{:column$}", "") };
            problem.fix(Span::at(at), format!("{IMPORT},{gap}"))
        }
        Some((root, None)) => problem.fix(root, format!("do({IMPORT}, {})", examiner.text(root))),
        None => problem,
    }
}
