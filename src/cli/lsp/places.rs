//! The protocol's URIs and positions, and eggc's paths and spans.

use std::path::{Path, PathBuf};

use lsp_types::{Position, Range, Uri};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use crate::cli::paths::{identity, tidy};
use crate::source::{SourceFile, Span};
use crate::system::{SYSTEM, urls};

/// `None` for a document that is not a file, such as a new one with no name yet.
pub fn path(uri: &Uri) -> Option<PathBuf> {
    let url = percent_decode_str(uri.as_ref()).decode_utf8().ok()?;
    Some(tidy(&SYSTEM.path(urls::path_in(&url)?.as_ref())))
}

pub fn uri(path: &Path) -> Uri {
    const ESCAPED: &AsciiSet =
        &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');
    format!("file:{}", utf8_percent_encode(&urls::after_scheme(path), ESCAPED)).into()
}

/// What the server calls a file: one spelling, which messages can show.
pub fn name(path: &Path) -> String {
    SYSTEM.written(&identity(path))
}

pub fn named(name: &str) -> PathBuf {
    SYSTEM.path(name.as_ref())
}

pub fn offset(file: &SourceFile, position: Position) -> u32 {
    file.offset(position.line as usize, position.character as usize)
}

pub fn range(file: &SourceFile, span: Span) -> Range {
    let [start, end] = [span.start, span.end].map(|offset| {
        let position = file.position(offset);
        Position::new(position.line as u32, position.utf16_column as u32)
    });
    Range { start, end }
}
