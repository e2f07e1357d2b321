//! A program as a list of words, after those of the Mezzanine routines.

use std::ops::Range;

use swc_atoms::Atom;

use crate::diagnostic::Problem;
use crate::js::Site;
use crate::source::limits::MAX_NESTING;
use crate::source::{SourceFile, Span, is_space};

const MEZZANINE: &str = include_str!("../../runtime/webtongue/mezzanine.wt");

pub const STAND_ALONE: &str = "`{`, `}` and `**` count only with white space on both sides";

pub struct Words {
    list: Vec<Word>,
    /// The index of the program's first word.
    first: usize,
}

struct Word {
    text: Atom,
    /// In lower case, since names ignore it.
    key: Atom,
    /// Means nothing for a word of the Mezzanine.
    span: Span,
    /// For a `{`, the index of its `}`.
    closer: usize,
}

impl Words {
    pub fn mezzanine_only() -> Self {
        let mut words = Self { list: Vec::new(), first: 0 };
        words.add(MEZZANINE, 0).expect("the Mezzanine routines are well formed");
        words.first = words.list.len();
        words
    }

    pub fn read(file: &SourceFile) -> Result<Self, Problem> {
        let (text, mut words) = (file.text(), Self::mezzanine_only());
        let start = if text.starts_with("#!") { text.find('\n').unwrap_or(text.len()) } else { 0 };
        words.add(&text[start..], file.start + start as u32).map(|()| words)
    }

    fn add(&mut self, source: &str, offset: u32) -> Result<(), Problem> {
        let (mut comment, mut open) = (None, Vec::<usize>::new());
        for text in source.split(is_space).filter(|text| !text.is_empty()) {
            let start = offset + (text.as_ptr().addr() - source.as_ptr().addr()) as u32;
            let (span, index) = (Span::new(start, start + text.len() as u32), self.list.len());
            match text {
                "**" => {
                    comment = comment.xor(Some(span));
                    continue;
                }
                _ if comment.is_some() => continue,
                "{" if open.len() == MAX_NESTING => return Err(Problem::too_deep(span)),
                "{" => open.push(index),
                "}" => {
                    self.list
                        [open.pop().ok_or_else(|| unmatched("this `}` closes nothing", span))?]
                    .closer = index;
                }
                _ => {}
            }
            self.list.push(Word {
                text: text.into(),
                key: text.to_lowercase().into(),
                span,
                closer: 0,
            });
        }
        match (comment, open.last()) {
            (Some(span), _) => Err(unmatched("this comment is never closed", span)),
            (None, Some(&open)) => Err(unmatched("this block is never closed", self.span(open))),
            (None, None) => Ok(()),
        }
    }

    pub fn mezzanine(&self) -> Range<usize> {
        0..self.first
    }

    pub fn program(&self) -> Range<usize> {
        self.first..self.list.len()
    }

    pub fn text(&self, at: usize) -> &str {
        &self.list[at].text
    }

    pub fn key(&self, at: usize) -> &Atom {
        &self.list[at].key
    }

    pub fn span(&self, at: usize) -> Span {
        self.list[at].span
    }

    pub fn site(&self, at: usize) -> Site {
        if at < self.first { Site::GENERATED } else { self.span(at).into() }
    }

    pub fn is_open(&self, at: usize) -> bool {
        self.list.get(at).is_some_and(|word| word.text == "{")
    }

    pub fn closer(&self, open: usize) -> usize {
        self.list[open].closer
    }

    /// The words of the block that starts at `open`.
    pub fn inside(&self, open: usize) -> Range<usize> {
        open + 1..self.closer(open)
    }

    pub fn joined(&self, range: Range<usize>) -> String {
        range.map(|at| self.text(at)).collect::<Vec<_>>().join(" ")
    }

    /// The name in `let NAME {`.
    pub fn assigned_to(&self, open: usize) -> Option<&Atom> {
        (self.key(open - 2) == "let").then(|| self.key(open - 1))
    }

    /// How many `get NAME` pairs a block starts with.
    pub fn arity(&self, open: usize) -> usize {
        let Range { start, end } = self.inside(open);
        (start..end).step_by(2).take_while(|&at| at + 1 < end && self.key(at) == "get").count()
    }

    /// The word as a number, if it starts like one: JavaScript's `parseFloat`.
    pub fn number(&self, at: usize) -> Option<f64> {
        let text = self.text(at);
        let digits =
            |from: usize| from + text[from..].bytes().take_while(u8::is_ascii_digit).count();
        let sign = |from: usize| from + usize::from(text[from..].starts_with(['+', '-']));
        if text[sign(0)..].starts_with("Infinity") {
            return text[..sign(0) + "Infinity".len()].parse().ok();
        }
        let mut end = digits(sign(0));
        if text[end..].starts_with('.') {
            end = digits(end + 1);
        }
        let with_exponent =
            text[end..].starts_with(['e', 'E']).then(|| text[..digits(sign(end + 1))].parse().ok());
        with_exponent.flatten().or_else(|| text[..end].parse().ok())
    }
}

fn unmatched(message: &str, span: Span) -> Problem {
    Problem::error(message, span).help(STAND_ALONE)
}
