//! Breaking applications into lines, in the book's style. `eggc fmt` and `eggc explain` share it.

mod gap;
mod page;

pub use gap::Gap;
pub use page::{INDENT, Page};

use std::borrow::Cow;

use unicode_width::UnicodeWidthStr;

use super::Form;
use crate::egg::builtins::Builtin;

/// The width of what has a comment or a blank line inside, and so fits on no line.
const ENDLESS: usize = 1 << 20;

pub struct Document<'a> {
    /// The document's width in columns, when it is all on one line.
    width: usize,
    shape: Shape<'a>,
}

enum Shape<'a> {
    Word(Cow<'a, str>),
    Application(Box<Application<'a>>),
}

struct Application<'a> {
    operator: Document<'a>,
    args: Vec<Document<'a>>,
    /// The gaps before each argument, and before the `)`. The list is empty when none has anything to keep.
    gaps: Vec<Gap<'a>>,
    style: Style,
    /// If it ends in a function, the width up to that function's body: `map(items, fun(item,`.
    header_width: Option<usize>,
}

/// What to do with arguments that do not fit on one line.
#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// Each argument goes under the first.
    Aligned,
    /// Each argument goes under the first, unless the last is a function, which then starts on the first line.
    Call,
    /// The arguments share lines, under the first.
    Names,
    /// Keys go under the first, each with its value beside it.
    Pairs,
    /// The last argument is a body, on an indented line of its own.
    Function,
    /// The arguments are aligned, but another conditional in the last place starts under this one.
    Conditional,
    /// There are no parentheses: the one argument is the `.done` of `find(id).done`.
    Path,
}

impl Style {
    /// The style of an application. `operator` is as it is written.
    pub fn of(form: Option<Form>, operator: &str) -> Self {
        match form {
            None if operator == Builtin::Object.row().name => Self::Pairs,
            Some(Form::Import | Form::Export) => Self::Names,
            Some(Form::Fun) => Self::Function,
            Some(Form::If) => Self::Conditional,
            Some(Form::Define | Form::Set) | None => Self::Call,
            Some(_) => Self::Aligned,
        }
    }
}

impl<'a> Document<'a> {
    pub fn word(text: impl Into<Cow<'a, str>>) -> Self {
        let text = text.into();
        // Only the first and the last line of a string share a line with code.
        let ends = first_line(&text).zip(last_line(&text));
        let width = ends.map_or_else(|| width(&text), |(first, last)| width(first) + width(last));
        Self { width, shape: Shape::Word(text) }
    }

    pub fn application(operator: Self, args: Vec<Self>, gaps: Vec<Gap<'a>>, style: Style) -> Self {
        let mut application = Application { operator, args, gaps, style, header_width: None };
        application.header_width = application.measure_header();
        let width = ENDLESS.min(application.operator.width + application.list_width());
        Self { width, shape: Shape::Application(Box::new(application)) }
    }

    pub fn path(start: Self, gap: Gap<'a>, keys: Self) -> Self {
        let gaps = Vec::from_iter((!gap.is_empty()).then_some(gap));
        Self::application(start, vec![keys], gaps, Style::Path)
    }

    /// Whether it ends in keys that start a line.
    fn is_hanging_path(&self) -> bool {
        self.as_application().is_some_and(|it| it.style == Style::Path && !it.gaps.is_empty())
    }

    fn as_application(&self) -> Option<&Application<'a>> {
        match &self.shape {
            Shape::Application(application) => Some(application),
            Shape::Word(_) => None,
        }
    }

    /// How much of it must go on its first line.
    fn least_width(&self) -> usize {
        self.as_application().map_or(self.width, |it| it.operator.least_width() + "(".len())
    }
}

impl<'a> Application<'a> {
    fn gap(&self, index: usize) -> Gap<'a> {
        self.gaps.get(index).copied().unwrap_or_default()
    }

    /// The width of the arguments and their parentheses, on one line.
    fn list_width(&self) -> usize {
        match self.style {
            _ if !self.gaps.is_empty() => ENDLESS,
            Style::Path => self.args[0].width,
            _ => row_width(&self.args).max("()".len()),
        }
    }

    fn measure_header(&self) -> Option<usize> {
        let (last, others) = self.args.split_last()?;
        let header_of = |arg: &Document| arg.as_application()?.header_width;
        let rest = match self.style {
            Style::Function if (0..others.len()).all(|index| self.gap(index).is_empty()) => 0,
            Style::Call
                if self.gaps.is_empty() && !others.iter().any(|it| header_of(it).is_some()) =>
            {
                " ".len() * usize::from(!others.is_empty()) + header_of(last)?
            }
            _ => return None,
        };
        Some(self.operator.width + row_width(others).max("(".len()) + rest)
    }

    fn is_conditional(&self) -> bool {
        self.style == Style::Conditional && self.args.len() == 3
    }

    /// Whether it is an `if` whose last argument is another.
    fn has_next_link(&self) -> bool {
        self.is_conditional() && self.args[2].as_application().is_some_and(Self::is_conditional)
    }
}

/// Without recursion on last arguments, since they may form a very long chain.
impl Drop for Application<'_> {
    fn drop(&mut self) {
        let mut last = self.args.pop();
        while let Some(Document { shape: Shape::Application(mut link), .. }) = last {
            last = link.args.pop();
            link.args.clear();
        }
    }
}

/// Each with two characters of punctuation, as in `(a, b)`.
fn row_width(documents: &[Document]) -> usize {
    documents.iter().fold(0, |sum, it| ENDLESS.min(sum + it.width + 2))
}

/// The columns that text without a line end takes in a terminal.
pub fn width(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.width() }
}

fn first_line(text: &str) -> Option<&str> {
    text.split_once(['\n', '\r']).map(|(line, _)| line)
}

fn last_line(text: &str) -> Option<&str> {
    text.rsplit_once(['\n', '\r']).map(|(_, line)| line)
}
