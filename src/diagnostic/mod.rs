//! Errors and warnings as data.

mod error;
mod render;

pub use error::Error;
pub use render::printable;

use std::fmt;
use std::ops::Range;

use serde_json::json;

use crate::source::limits::MAX_NESTING;
use crate::source::{Sources, Span};

/// How serious a [`Diagnostic`] is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    /// The program cannot be compiled, or it failed when it ran.
    Error,
    /// The program compiles, but probably does not do what its author meant.
    Warning,
    /// The program runs, but this part of it is surely not meant.
    Hint,
}

impl Severity {
    fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Hint => "hint",
        }
    }
}

/// An error, a warning or a hint with its place. It displays as the command line shows it.
///
/// ```
/// let Err(eggc::Error::Rejected(errors)) = eggc::Program::from_text("print(1") else {
///     panic!("the parenthesis is never closed");
/// };
/// assert_eq!((errors[0].line(), errors[0].column()), (1, 8));
/// assert!(errors[0].to_string().contains("never closed"));
/// ```
#[derive(Clone)]
pub struct Diagnostic {
    problem: Problem,
    sources: Sources,
}

impl Diagnostic {
    /// Whether this is an error, a warning or a hint.
    pub fn severity(&self) -> Severity {
        self.problem.0.severity
    }

    /// The headline, without the excerpt.
    pub fn message(&self) -> &str {
        &self.problem.0.message
    }

    /// The name of the file it is in.
    pub fn file(&self) -> &str {
        self.sources.file_at(self.problem.span().start).name()
    }

    /// The line it starts on, counted from 1.
    pub fn line(&self) -> usize {
        self.line_and_column(self.problem.span().start).0
    }

    /// The column it starts at, counted in characters from 1.
    pub fn column(&self) -> usize {
        self.line_and_column(self.problem.span().start).1
    }

    /// The bytes that it is about, in [`Source::text`](crate::Source::text) of its file.
    pub fn range(&self) -> Range<usize> {
        let Span { start, end } = self.problem.span();
        let file = self.sources.file_at(start);
        file.local(start)..file.local(end)
    }

    pub(crate) fn details(&self) -> &Details {
        &self.problem.0
    }

    #[cfg_attr(not(feature = "commands"), expect(dead_code))]
    pub(crate) fn sources(&self) -> &Sources {
        &self.sources
    }

    pub(crate) fn render(&self, colour: bool) -> String {
        render::render(&self.problem.0, &self.sources, colour)
    }

    pub(crate) fn to_json(&self) -> serde_json::Value {
        let (end_line, end_column) = self.line_and_column(self.problem.span().end);
        let fixes = self.problem.0.fixes.iter().map(|fix @ Fix { span, replacement, .. }| {
            let [start, end] = [span.start, span.end].map(|at| self.line_and_column(at));
            json!({ "line": start.0, "column": start.1, "endLine": end.0, "endColumn": end.1, "replacement": replacement, "title": fix.title(&self.sources) })
        });
        json!({
            "severity": self.severity().name(),
            "message": self.message(),
            "file": self.file(),
            "line": self.line(),
            "column": self.column(),
            "endLine": end_line,
            "endColumn": end_column,
            "help": self.problem.0.help,
            "fixes": fixes.collect::<Vec<_>>(),
            "rendered": self.render(false),
        })
    }

    fn line_and_column(&self, offset: u32) -> (usize, usize) {
        let position = self.sources.file_at(offset).position(offset);
        (position.line + 1, position.column + 1)
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

impl fmt::Debug for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// A diagnostic as a pass reports it: spans, but no source text yet.
///
/// It is boxed because it travels up through deeply recursive parsers.
#[derive(Debug, Clone)]
pub struct Problem(Box<Details>);

#[derive(Debug, Clone)]
pub struct Details {
    severity: Severity,
    /// The word that stands in for "error", as `TypeError` does in a failed run.
    class: Option<String>,
    message: String,
    pub primary: Label,
    pub related: Vec<Label>,
    /// The notes, each of which is a list of lines.
    notes: Vec<Vec<String>>,
    pub help: Vec<String>,
    pub fixes: Vec<Fix>,
    /// For a problem in an imported file, the import in the first file that leads there.
    pub imported_at: Option<Span>,
}

/// An edit that probably mends the problem.
#[derive(Debug, Clone)]
pub struct Fix {
    pub span: Span,
    pub replacement: String,
    /// A heading for the fix. With one, the message shows the mended line under it.
    heading: Option<&'static str>,
}

impl Fix {
    /// The fix's title, for a menu or a button.
    pub fn title(&self, sources: &Sources) -> String {
        match (sources.file_at(self.span.start).slice(self.span), &*self.replacement) {
            (old, new) if old.trim().is_empty() && !new.is_empty() => format!("Insert `{new}`"),
            (old, "") => format!("Delete `{old}`"),
            (_, new) => format!("Change to `{new}`"),
        }
    }
}

#[derive(Debug, Clone)]
pub struct Label {
    pub span: Span,
    pub text: String,
}

impl Problem {
    pub fn error(message: impl Into<String>, span: Span) -> Self {
        Self::new(Severity::Error, message.into(), span)
    }

    pub fn warning(message: impl Into<String>, span: Span) -> Self {
        Self::new(Severity::Warning, message.into(), span)
    }

    pub fn hint(message: impl Into<String>, span: Span) -> Self {
        Self::new(Severity::Hint, message.into(), span)
    }

    pub fn too_deep(span: Span) -> Self {
        Self::error(format!("nesting is deeper than the limit of {MAX_NESTING} levels"), span)
            .help("give an inner part a name of its own")
    }

    fn new(severity: Severity, message: String, span: Span) -> Self {
        Self(Box::new(Details {
            severity,
            class: None,
            message,
            primary: Label { span, text: String::new() },
            related: Vec::new(),
            notes: Vec::new(),
            help: Vec::new(),
            fixes: Vec::new(),
            imported_at: None,
        }))
    }

    pub fn class(mut self, class: impl Into<String>) -> Self {
        self.0.class = Some(class.into());
        self
    }

    /// Sets the words beside the carets.
    pub fn label(mut self, text: impl Into<String>) -> Self {
        self.0.primary.text = text.into();
        self
    }

    /// Points at another place that explains the problem.
    pub fn related(mut self, span: Span, text: impl Into<String>) -> Self {
        self.0.related.push(Label { span, text: text.into() });
        self
    }

    pub fn imported_at(mut self, import: Option<Span>) -> Self {
        self.0.imported_at = import;
        self
    }

    pub fn note(mut self, lines: impl IntoIterator<Item = String>) -> Self {
        self.0.notes.push(lines.into_iter().collect());
        self
    }

    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.0.help.push(text.into());
        self
    }

    /// Offers an edit to tools. A label or a help should say the same to people.
    pub fn fix(mut self, span: Span, replacement: impl Into<String>) -> Self {
        self.0.fixes.push(Fix { span, replacement: replacement.into(), heading: None });
        self
    }

    /// Offers an edit within one line, and shows the line as it would be.
    pub fn shown_fix(
        mut self,
        span: Span,
        replacement: impl Into<String>,
        heading: &'static str,
    ) -> Self {
        self.0.fixes.push(Fix { span, replacement: replacement.into(), heading: Some(heading) });
        self
    }

    /// Adds "did you mean", if a candidate is close to `name`. The work is bounded, so that a huge
    /// program with many `earlier` problems is still quick to check.
    pub fn suggest<'a>(
        self,
        name: &str,
        candidates: impl IntoIterator<Item = &'a str>,
        earlier: usize,
    ) -> Self {
        const MAX_SUGGESTIONS: usize = 50;
        const MAX_CANDIDATES: usize = 2000;
        let candidates = candidates.into_iter().take(MAX_CANDIDATES);
        match (earlier < MAX_SUGGESTIONS).then(|| closest(name, candidates)).flatten() {
            Some(other) => {
                let span = self.span();
                self.help(format!("did you mean `{other}`?")).fix(span, other)
            }
            None => self,
        }
    }

    pub fn is_hint(&self) -> bool {
        self.0.severity == Severity::Hint
    }

    pub fn message(&self) -> &str {
        &self.0.message
    }

    pub fn span(&self) -> Span {
        self.0.primary.span
    }

    pub fn within(self, sources: &Sources) -> Diagnostic {
        Diagnostic { problem: self, sources: sources.clone() }
    }
}

/// The candidate that `name` is most likely a misspelling of.
pub fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST_COMPARED: usize = 64;
    if name.len() > LONGEST_COMPARED {
        return None;
    }
    let wanted = name.to_lowercase();
    let length = name.chars().count();
    let tolerance = length / 3;
    candidates
        .into_iter()
        .filter(|candidate| {
            *candidate != name && candidate.chars().count().abs_diff(length) <= tolerance
        })
        .map(|candidate| (strsim::osa_distance(&wanted, &candidate.to_lowercase()), candidate))
        .filter(|(distance, _)| *distance <= tolerance)
        .min()
        .map(|(_, candidate)| candidate)
}

/// `1 argument`, `2 arguments`.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
