//! The line at the end of each built file, by which a later build knows that it may replace it.

use super::placement::{MAP_COMMENT, escaped};
use crate::cli::input::Origin;

/// Later releases must know this too, so it never changes.
const OPENING: &str = "Built by eggc from ";

#[derive(Clone, Copy)]
pub enum Syntax {
    JavaScript,
    Html,
    /// A source map. JSON has no comments, so the mark is the object's last member.
    SourceMap,
}

impl Syntax {
    const ALL: [Self; 3] = [Self::JavaScript, Self::Html, Self::SourceMap];

    fn around(self) -> [&'static str; 2] {
        match self {
            Self::JavaScript => ["// ", ""],
            Self::Html => ["<!-- ", " -->"],
            Self::SourceMap => ["\"x_eggc\":\"", "\"}"],
        }
    }
}

/// Only the file's own name, so that a program gives the same bytes wherever it is built.
pub fn source_name(origin: &Origin) -> String {
    let could_end_mark = |c: char| "\"<>\\\u{2028}\u{2029}".contains(c) || c.is_control();
    match origin {
        Origin::File { path, .. } => {
            escaped(&path.file_name().unwrap_or_default().to_string_lossy(), could_end_mark)
        }
        Origin::Stdin => "standard input".into(),
        Origin::Text(_) => "the command line".into(),
    }
}

pub fn marked(mut text: String, syntax: Syntax, source: &str) -> String {
    if let Syntax::SourceMap = syntax {
        text.replace_range(text.len() - "}".len().., ",");
    }
    if !text.is_empty() && !text.ends_with('\n') {
        text.push('\n');
    }
    let [before, after] = syntax.around();
    text + &format!("{before}{OPENING}{source}. The next build replaces this file.{after}\n")
}

/// The comment that names a source map may follow the mark, since some tools need that last.
pub fn is_marked(bytes: &[u8]) -> bool {
    let mut lines = bytes.rsplit(|&byte| byte == b'\n').map(<[u8]>::trim_ascii);
    let last = lines.find(|line| !line.is_empty() && !line.starts_with(MAP_COMMENT.as_bytes()));
    Syntax::ALL.into_iter().any(|syntax| {
        let words = last.and_then(|line| line.strip_prefix(syntax.around()[0].as_bytes()));
        words.is_some_and(|words| words.starts_with(OPENING.as_bytes()))
    })
}
