//! The comments and blank lines between two expressions.

use crate::egg::syntax::LINE_ENDS;
use crate::source::is_space;

/// The source from one expression to the next, punctuation included.
#[derive(Clone, Copy, Default)]
pub struct Gap<'a>(&'a str);

impl<'a> Gap<'a> {
    /// The gap between two arguments, where a blank line is worth keeping by itself.
    pub fn between(text: &'a str) -> Self {
        let has_blank_line = || Self(text).lines().next().is_some();
        if text.contains('#') || text.len() > 2 && has_blank_line() { Self(text) } else { Self("") }
    }

    /// The gap at either end of a list or a file, where only comments are worth keeping.
    pub fn at_edge(text: &'a str) -> Self {
        Self(if text.contains('#') { text } else { "" })
    }

    /// The gap before the dot of a path that follows a call, where the author chooses whether a line ends.
    pub fn in_chain(text: &'a str) -> Self {
        Self(if text.contains(LINE_ENDS) { text } else { "" })
    }

    pub fn is_empty(self) -> bool {
        self.0.is_empty()
    }

    /// The comment on the line where the gap starts.
    pub(super) fn beside(self) -> Option<&'a str> {
        comment_in(self.0.split(LINE_ENDS).next()?)
    }

    /// The later comments, with one `""` for each run of blank lines.
    pub(super) fn lines(self) -> impl Iterator<Item = &'a str> {
        let (mut lines, mut was_blank) = (self.0.split(LINE_ENDS).skip(1).peekable(), false);
        std::iter::from_fn(move || {
            loop {
                let line = lines.next()?;
                // The last line is where the next expression starts.
                let is_blank = lines.peek().is_some() && line.chars().all(is_space);
                let kept = comment_in(line).or((is_blank && !was_blank).then_some(""));
                if kept.is_some() {
                    was_blank = is_blank;
                    return kept;
                }
            }
        })
    }

    /// All comments and the blank lines after them, wherever the first one stands.
    pub(super) fn all_lines(self) -> impl Iterator<Item = &'a str> {
        self.beside().into_iter().chain(self.lines()).skip_while(|line| line.is_empty())
    }
}

fn comment_in(line: &str) -> Option<&str> {
    line.find('#').map(|start| &line[start..])
}
