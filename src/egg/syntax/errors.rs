//! Syntax errors: the book's message for each, its likely cause, and a fix.

use super::parentheses::{Slip, SlipKind, find_slips};
use super::slips;
use super::tokens::{is_open_string, tokens};
use crate::diagnostic::Problem;
use crate::source::{SourceFile, Span};

/// What the parser could not get past.
#[derive(Clone, Copy)]
pub(super) struct Obstacle {
    pub expected: Expected,
    /// The place where the parser stopped, as an index into the text.
    pub at: usize,
    /// The innermost `(` that is open there.
    pub open: Option<Span>,
}

#[derive(Clone, Copy)]
pub(super) enum Expected {
    Expression,
    /// A `,` or a `)`, after the argument with this span.
    Separator(Span),
    /// The end of the text, after the program with this span.
    End(Span),
}

const EXPECTED_SEPARATOR: &str = "SyntaxError: Expected ',' or ')'";
const TEXT_AFTER_PROGRAM: &str = "SyntaxError: Unexpected text after program";

/// The errors that are independent of each other. The first has the book's message.
pub(super) fn explain(file: &SourceFile, obstacles: &[Obstacle]) -> Vec<Problem> {
    let text = file.text();
    let mut problems: Vec<_> = obstacles.iter().map(|it| Scene::new(file, *it).problem()).collect();
    // Wrong quotes make tokens of what was meant as text, and then nothing later can be trusted.
    let mut strings = tokens(text).map(|(_, token)| token);
    if slips::first_slip(text, text.len()).is_some() || strings.any(is_open_string) {
        problems.truncate(1);
        return problems;
    }

    let slips = find_slips(text);
    let Some(first_slip) = slips.first() else { return problems };
    let follows_missing = |at: usize| {
        let mut gaps = slips.iter().filter_map(|slip| match slip.kind {
            SlipKind::MissingOpener { end } => Some(end),
            SlipKind::MissingCloser { .. } => Some(slip.at),
            SlipKind::ExtraCloser => None,
        });
        gaps.any(|gap| tokens(&text[gap..]).next().is_some_and(|it| gap + it.0 == at))
    };
    let is_symptom = |obstacle: &Obstacle| match obstacle.expected {
        Expected::End(_) => !matches!(first_slip.kind, SlipKind::MissingCloser { .. }),
        Expected::Expression | Expected::Separator(_) => {
            obstacle.at == text.len() || follows_missing(obstacle.at)
        }
    };
    let symptom = obstacles.iter().position(is_symptom);
    let mut message = symptom.map(|index| problems[index].message().to_owned());
    let others = problems.into_iter().zip(obstacles).filter(|(_, it)| !is_symptom(it));
    let mut problems: Vec<_> = others.map(|(problem, _)| problem).collect();
    let groups = slips.chunk_by(|a, b| a.at == b.at);
    let repairs: Vec<_> = groups.map(|group| parenthesis(file, group, message.take())).collect();
    let place = symptom.unwrap_or(problems.len()).min(problems.len());
    problems.splice(place..place, repairs);
    problems
}

/// `slips` are all in one place.
fn parenthesis(file: &SourceFile, slips: &[Slip], message: Option<String>) -> Problem {
    let at = slips[0].at;
    match slips[0].kind {
        SlipKind::ExtraCloser => {
            let span = file.span_of(at..at + 1);
            Problem::error(message.unwrap_or(TEXT_AFTER_PROGRAM.into()), span)
                .label("this parenthesis seems to be one too many")
                .shown_fix(span, "", "delete it")
        }
        SlipKind::MissingOpener { end } => {
            let span = file.span_of(at..end);
            Problem::error(message.unwrap_or(TEXT_AFTER_PROGRAM.into()), span)
                .label("`(` seems to be missing here")
                .shown_fix(span, "(", "open the call")
        }
        SlipKind::MissingCloser { opener } => {
            let (span, missing) = (file.span_of(at..at), ")".repeat(slips.len()));
            Problem::error(message.unwrap_or(EXPECTED_SEPARATOR.into()), span)
                .label(format!("`{missing}` seems to be missing here"))
                .related(file.span_of(opener..opener + 1), "this parenthesis is never closed")
                .shown_fix(span, missing, "close it")
        }
    }
}

/// An obstacle in its file.
struct Scene<'a> {
    file: &'a SourceFile,
    obstacle: Obstacle,
    rest: &'a str,
    token: &'a str,
}

impl<'a> Scene<'a> {
    fn new(file: &'a SourceFile, obstacle: Obstacle) -> Self {
        let rest = &file.text()[obstacle.at..];
        Self { file, obstacle, rest, token: tokens(rest).next().map_or("", |(_, token)| token) }
    }

    fn problem(&self) -> Problem {
        match self.obstacle.expected {
            Expected::Expression => self.missing_expression(),
            Expected::Separator(previous) => self.missing_separator(previous),
            Expected::End(program) => self.text_after_program(program),
        }
    }

    fn missing_expression(&self) -> Problem {
        let excerpt: String = self.rest.chars().take_while(|&c| c != '\n').take(40).collect();
        let problem = self.error(format!("SyntaxError: Unexpected syntax: {excerpt}").trim_end());
        let (span, is_inside) = (problem.span(), self.obstacle.open.is_some());
        let problem = match self.token {
            "" if !is_inside => problem.label("the program is empty"),
            "(" => problem
                .label("expected an expression")
                .help("a parenthesis must follow an operator, as in `+(1, 2)`; it does not group"),
            "," => problem.label("expected an expression").fix(span, ""),
            token if is_open_string(token) => problem.label("this string is never closed"),
            _ => problem.label("expected an expression"),
        };
        self.explained(problem, None, |problem| problem)
    }

    fn missing_separator(&self, previous: Span) -> Problem {
        let problem = self.error(EXPECTED_SEPARATOR);
        if self.rest.is_empty() {
            return self.explained(problem.label("the file ends here"), None, |problem| problem);
        }
        self.explained(
            problem.label("expected `,` or `)` before this"),
            Some(previous),
            |problem| {
                problem.help("separate arguments with commas").fix(Span::at(previous.end), ",")
            },
        )
    }

    fn text_after_program(&self, program: Span) -> Problem {
        let problem = self.error(TEXT_AFTER_PROGRAM);
        if self.token == ")" {
            return self.explained(problem.label("this parenthesis closes nothing"), None, |it| it);
        }
        let help = "a program is one expression; wrap several in `do(...)`, with commas between";
        let problem = problem.label("the program has already ended");
        self.explained(problem, Some(program), |problem| problem.help(help))
    }

    fn error(&self, message: &str) -> Problem {
        let mut range = self.obstacle.at..self.obstacle.at + self.token.len();
        if self.rest.is_empty() {
            let last = tokens(self.file.text()).last().map_or(0, |(at, token)| at + token.len());
            range = last..last;
        }
        Problem::error(message, self.file.span_of(range))
    }

    /// Adds the likely cause: an open parenthesis, a typing slip, or else the `usual` advice.
    fn explained(
        &self,
        mut problem: Problem,
        previous: Option<Span>,
        usual: impl FnOnce(Problem) -> Problem,
    ) -> Problem {
        if let (Some(parenthesis), "") = (self.obstacle.open, self.rest) {
            problem = problem.related(parenthesis, "this parenthesis is never closed");
        }
        let (text, previous) = (self.file.text(), previous.map(|span| self.file.slice(span)));
        if let Some((range, help)) = slips::first_slip(text, self.obstacle.at) {
            if let Some((length, string)) = slips::straightened(&text[range.start..]) {
                problem = problem.fix(self.file.span_of(range.start..range.start + length), string);
            }
            let span = self.file.span_of(range);
            if span.start != problem.span().start {
                problem = problem.related(span, "the trouble starts here");
            }
            problem.help(help)
        } else if let Some(help) = previous.and_then(|it| slips::slip_after(it, self.rest)) {
            problem.help(help)
        } else {
            usual(problem)
        }
    }
}
