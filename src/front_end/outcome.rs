//! How a run ended.

use std::fmt;

use crate::diagnostic::{Diagnostic, Problem};
use crate::source::Sources;
use crate::world::limits::Limit;
use crate::world::{Ending, Thrown};

/// How a program that started came to an end.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Outcome {
    /// It ran to its end. This is its value, as Node's REPL would show it.
    Finished(String),
    /// It threw an error.
    Failed(Box<RuntimeError>),
    /// It reached a limit.
    Stopped(Limit),
    /// It asked Node for this exit status, which is not 0.
    Exited(u8),
}

/// An error that a program threw. It displays with its place in the source and its call stack.
///
/// ```
/// let program = eggc::Program::from_text("do(define(f, fun(g, g())),\n   f(1))")?;
/// let outcome = eggc::run(&program, &eggc::RunOptions::default(), &mut std::io::sink())?;
/// let eggc::Outcome::Failed(error) = outcome else { panic!("1 is not a function") };
/// assert_eq!((error.class(), error.message()), ("TypeError", "Applying a non-function."));
/// assert_eq!((error.diagnostic().line(), error.diagnostic().column()), (1, 21));
/// # Ok::<(), eggc::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct RuntimeError {
    pub(crate) thrown: Thrown,
    diagnostic: Diagnostic,
}

impl RuntimeError {
    /// `TypeError`, `ReferenceError` and so on.
    pub fn class(&self) -> &str {
        &self.thrown.class
    }

    /// The message, without the class.
    pub fn message(&self) -> &str {
        &self.thrown.message
    }

    /// The error with its place.
    pub fn diagnostic(&self) -> &Diagnostic {
        &self.diagnostic
    }
}

impl fmt::Display for RuntimeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.diagnostic.fmt(f)
    }
}

impl std::error::Error for RuntimeError {}

impl Outcome {
    /// The outcome of a run that ended so. `fallback` is the offset to show if the engine gave no place
    /// for an error.
    pub(crate) fn of(
        ending: Ending,
        sources: &Sources,
        fallback: u32,
        function_at: impl Fn(u32) -> Option<String>,
        advise: impl Fn(Problem, &Thrown) -> Problem,
    ) -> Self {
        let thrown = match ending {
            Ending::Value(value) => return Self::Finished(value),
            Ending::Exited(status) => return Self::Exited(status),
            Ending::Thrown(thrown) => thrown,
        };
        // A place that an imported JavaScript module put on its error means nothing here.
        let is_ours = |&place: &u32| place < sources.next_offset();
        let places: Vec<u32> = thrown.places.iter().copied().filter(is_ours).collect();
        let first = places.first().copied().unwrap_or(fallback);
        let span = sources.file_at(first).word_at(first);
        let mut problem = Problem::error(&thrown.message, span).class(&thrown.class);
        for cause in &thrown.causes {
            problem = problem.note([format!("caused by {cause}")]);
        }
        problem = advise(problem, &thrown);
        if places.len() > 1 {
            problem = problem.note(call_stack(&places, sources, function_at));
        }
        Self::Failed(Box::new(RuntimeError { thrown, diagnostic: problem.within(sources) }))
    }
}

fn call_stack(
    places: &[u32],
    sources: &Sources,
    function_at: impl Fn(u32) -> Option<String>,
) -> Vec<String> {
    /// The number of calls to read. Every engine reports at least this many, so all show the same stack.
    const CALLS_READ: usize = 64;
    const LINES_SHOWN: usize = 16;

    let runs: Vec<&[u32]> = places[..places.len().min(CALLS_READ)].chunk_by(u32::eq).collect();
    let mut lines = vec!["call stack, innermost first:".to_owned()];
    lines.extend(runs.iter().take(LINES_SHOWN).map(|run| {
        let function = function_at(run[0]).unwrap_or_else(|| "the top level".into());
        let repeats = if run.len() > 1 { format!(" ({} times)", run.len()) } else { String::new() };
        format!("in {function}, at {}{repeats}", sources.place(run[0]))
    }));
    if places.len() > CALLS_READ || runs.len() > LINES_SHOWN {
        lines.push("... and more calls".into());
    }
    lines
}
