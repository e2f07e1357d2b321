//! Source text: spans, lines and columns.

mod file;
pub mod limits;
mod line_ends;

pub use file::{SourceFile, Sources};
pub use line_ends::LineEnds;

use serde::{Deserialize, Serialize};

/// The text of one file, and the name that messages call it by.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Source {
    pub(crate) name: String,
    pub(crate) text: String,
}

impl Source {
    /// Takes text as it is, but for a byte-order mark and CR LF or CR line ends, which become LF.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        let mut text = text.into();
        if text.starts_with('\u{feff}') {
            text.remove(0);
        }
        if text.contains('\r') {
            text = text.replace("\r\n", "\n").replace('\r', "\n");
        }
        Self { name: name.into(), text }
    }

    /// The name that messages use.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The decoded text.
    pub fn text(&self) -> &str {
        &self.text
    }
}

/// A range of bytes. Offsets run on from one file of a program to the next; see [`Sources`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: u32, end: u32) -> Self {
        Self { start, end }
    }

    /// The empty span at `offset`.
    pub fn at(offset: u32) -> Self {
        Self::new(offset, offset)
    }

    /// The span from the start of this one to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self::new(self.start, last.end)
    }

    /// The span of the first byte, for pointing at the start of something that may be many lines long.
    pub fn first_byte(self) -> Self {
        Self::new(self.start, self.start + 1)
    }

    /// Whether `offset` is inside, and past the first byte.
    pub fn encloses(self, offset: u32) -> bool {
        self.start < offset && offset < self.end
    }
}

/// Whether a file's name ends in a dot and `extension`, in any letter case.
pub fn has_extension(name: &str, extension: &str) -> bool {
    name.rsplit_once('.').is_some_and(|(_, it)| it.eq_ignore_ascii_case(extension))
}

/// Whether JavaScript's `\s` matches. That differs from Unicode's white space in two characters.
pub fn is_space(character: char) -> bool {
    character == '\u{feff}' || (character.is_whitespace() && character != '\u{85}')
}
