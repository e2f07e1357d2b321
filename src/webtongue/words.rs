//! A program as a list of words, after those of the Mezzanine routines.

use swc_atoms::Atom;

use super::word_id::{WordId, WordRange};
use crate::diagnostic::Problem;
use crate::js::Site;
use crate::source::limits::MAX_NESTING;
use crate::source::{SourceFile, Span, is_space};

const MEZZANINE: &str = include_str!("../../runtime/webtongue/mezzanine.wt");

pub const STAND_ALONE: &str = "`{`, `}` and `**` count only with white space on both sides";

pub struct Words {
    list: Vec<Word>,
    /// The program's first word.
    first: WordId,
}

struct Word {
    text: Atom,
    /// The word in lower case, since names ignore case.
    key: Atom,
    /// The word's place in the source. It means nothing for a word of the Mezzanine.
    span: Span,
    /// The matching `}`, if the word is a `{`.
    closer: WordId,
}

impl Words {
    pub fn mezzanine_only() -> Self {
        let mut words = Self { list: Vec::new(), first: WordId::FIRST };
        words.add(MEZZANINE, 0).expect("the Mezzanine routines are well formed");
        words.first = words.end();
        words
    }

    pub fn read(file: &SourceFile) -> Result<Self, Problem> {
        let (text, mut words) = (file.text(), Self::mezzanine_only());
        let start = if text.starts_with("#!") { text.find('\n').unwrap_or(text.len()) } else { 0 };
        words.add(&text[start..], file.start + start as u32).map(|()| words)
    }

    fn add(&mut self, source: &str, offset: u32) -> Result<(), Problem> {
        let (mut comment, mut open) = (None, Vec::<WordId>::new());
        for text in source.split(is_space).filter(|text| !text.is_empty()) {
            let start = offset + (text.as_ptr().addr() - source.as_ptr().addr()) as u32;
            let (span, index) = (Span::new(start, start + text.len() as u32), self.end());
            match text {
                "**" => {
                    comment = comment.xor(Some(span));
                    continue;
                }
                _ if comment.is_some() => continue,
                "{" if open.len() == MAX_NESTING => return Err(Problem::too_deep(span)),
                "{" => open.push(index),
                "}" => {
                    let opener =
                        open.pop().ok_or_else(|| unmatched("this `}` closes nothing", span))?;
                    self.list[opener.0].closer = index;
                }
                _ => {}
            }
            self.list.push(Word {
                text: text.into(),
                key: text.to_lowercase().into(),
                span,
                closer: index,
            });
        }
        match (comment, open.last()) {
            (Some(span), _) => Err(unmatched("this comment is never closed", span)),
            (None, Some(&open)) => Err(unmatched("this block is never closed", self.span(open))),
            (None, None) => Ok(()),
        }
    }

    fn end(&self) -> WordId {
        WordId(self.list.len())
    }

    pub fn all(&self) -> WordRange {
        WordId::FIRST.until(self.end())
    }

    pub fn mezzanine(&self) -> WordRange {
        WordId::FIRST.until(self.first)
    }

    pub fn program(&self) -> WordRange {
        self.first.until(self.end())
    }

    pub fn text(&self, at: WordId) -> &str {
        &self.list[at.0].text
    }

    pub fn key(&self, at: WordId) -> &Atom {
        &self.list[at.0].key
    }

    pub fn span(&self, at: WordId) -> Span {
        self.list[at.0].span
    }

    pub fn site(&self, at: WordId) -> Site {
        if at < self.first { Site::GENERATED } else { self.span(at).into() }
    }

    pub fn is_open(&self, at: WordId) -> bool {
        self.list.get(at.0).is_some_and(|word| word.text == "{")
    }

    pub fn closer(&self, open: WordId) -> WordId {
        self.list[open.0].closer
    }

    /// What follows a word, or the whole block that it opens.
    pub fn after(&self, at: WordId) -> WordId {
        if self.is_open(at) { self.closer(at) } else { at }.next()
    }

    /// The words of the block that starts at `open`.
    pub fn inside(&self, open: WordId) -> WordRange {
        open.next().until(self.closer(open))
    }

    pub fn joined(&self, range: WordRange) -> String {
        range.map(|at| self.text(at)).collect::<Vec<_>>().join(" ")
    }

    /// The name in `let NAME {`.
    pub fn assigned_to(&self, open: WordId) -> Option<&Atom> {
        let name = open.previous();
        (self.key(name.previous()) == "let").then(|| self.key(name))
    }

    /// The name in each `get NAME` pair that a block starts with.
    pub fn parameters(&self, open: WordId) -> impl Iterator<Item = WordId> {
        let mut rest = self.inside(open);
        std::iter::from_fn(move || {
            rest.next().filter(|&at| self.key(at) == "get").and_then(|_| rest.next())
        })
    }

    pub fn arity(&self, open: WordId) -> usize {
        self.parameters(open).count()
    }

    /// The word as a number, if it starts like one: JavaScript's `parseFloat`.
    pub fn number(&self, at: WordId) -> Option<f64> {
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
