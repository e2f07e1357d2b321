//! The protocol's URIs and positions, and eggc's paths and spans.

use std::path::{Path, PathBuf};

use lsp_types::{Position, Range, Uri};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use crate::cli::paths::tidy;
use crate::source::{SourceFile, Span};

/// `None` for a document that is not a file, such as a new one with no name yet.
pub fn path(uri: &Uri) -> Option<PathBuf> {
    let uri = uri.as_ref().strip_prefix("file:")?;
    let path =
        uri.strip_prefix("//localhost").or(uri.strip_prefix("//").filter(|it| it.starts_with('/')));
    let path = percent_decode_str(path.unwrap_or(uri)).decode_utf8().ok()?;
    let has_drive = cfg!(windows) && path.get(2..3) == Some(":");
    Some(tidy(Path::new(&path[usize::from(has_drive)..])))
}

pub fn uri(path: &str) -> Uri {
    const ESCAPED: &AsciiSet =
        &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');
    let path = if cfg!(windows) { format!("/{}", path.replace('\\', "/")) } else { path.into() };
    format!("file://{}", utf8_percent_encode(&path, ESCAPED)).into()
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
