//! Mistakes that the flow analysis can see before a program runs.
//!
//! A check first asks the [`Survey`] whether every value at some place is wrong, which in most
//! programs is nowhere so. Only then does it ask the [`Evidence`], which costs more, whether such a
//! value really gets there.

mod evidence;
mod failures;
mod hints;
mod members;
mod search;

pub use hints::without_silencers;
pub use search::Search;

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use super::analysis::flow::{Maker, Spot, Survey};
use super::analysis::usage::Usage;
use super::ir::{PerVariable, Program};
use crate::diagnostic::Problem;
use crate::egg::syntax::Node;
use crate::egg::syntax::modules::Modules;
use crate::source::{Sources, Span};
use evidence::Evidence;

/// A program as the resolver gave it, so that no finding depends on the optimiser.
#[derive(Clone, Copy)]
pub struct Written<'a> {
    pub program: &'a Program,
    pub usage: &'a PerVariable<Usage>,
    pub sources: &'a Sources,
    pub files: &'a [File],
}

/// What a fix must know of a file to add an import to it.
#[derive(Clone)]
pub struct File {
    root: Span,
    first_step: Option<Span>,
}

impl File {
    pub fn all(modules: &Modules) -> Vec<Self> {
        let of = |root: &Node| {
            let first_step = root.steps().first().map(|step| step.span);
            Self { root: root.span, first_step: first_step.filter(|&step| step != root.span) }
        };
        modules.roots.iter().map(of).collect()
    }
}

/// The operations that fail for every value that reaches them. With `modules`, also the hints.
pub fn find(written: Written, modules: Option<&Modules>) -> Vec<Problem> {
    let survey = Survey::new(written.program, written.usage);
    let examiner = Examiner { written, survey: &survey, evidence: OnceCell::new() };
    let mut found = Vec::new();
    let mut hints = modules.map(|modules| hints::Hints::new(&examiner, modules));
    survey.root().walk(&mut |spot| {
        found.extend(failures::examine(&examiner, spot));
        hints.iter_mut().for_each(|hints| hints.examine(spot));
    });
    found.extend(hints.into_iter().flat_map(hints::Hints::finish));
    found
}

/// The resolver and the passes warn of the calls that are plainly wrong, even where they cannot run.
pub fn merged(mut warnings: Vec<Problem>, found: Vec<Problem>) -> Vec<Problem> {
    let taken: FxHashSet<_> =
        warnings.iter().filter(|_| !found.is_empty()).map(|it| it.span().start).collect();
    warnings.extend(found.into_iter().filter(|it| !taken.contains(&it.span().start)));
    warnings
}

struct Examiner<'a> {
    written: Written<'a>,
    survey: &'a Survey<'a>,
    evidence: OnceCell<Evidence<'a>>,
}

impl<'a> Examiner<'a> {
    fn evidence(&self) -> &Evidence<'a> {
        self.evidence.get_or_init(|| Evidence::new(self.survey))
    }

    fn text(&self, span: Span) -> &'a str {
        self.written.sources.file_at(span.start).slice(span)
    }
}

/// Points to where the value of `operand` was made, unless that is plain to see.
fn with_maker(problem: Problem, operand: Spot, maker: Maker) -> Problem {
    let at = maker.spot.expr.span;
    if at == operand.expr.span {
        return problem;
    }
    problem.related(at, format!("{} is made here", maker.kinds.in_words()))
}
