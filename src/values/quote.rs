//! How Node shows a string inside an array or an object.

use std::fmt::Write;

use super::inspect::LINE_WIDTH;

const MAX_SHOWN: usize = 10_000;

pub(super) fn quote(units: &[u16], indent: usize) -> String {
    let (shown, hidden) = units.split_at(units.len().min(MAX_SHOWN));
    let mut quoted = if shown.len() > LINE_WIDTH - indent - 4 {
        let lines = shown.split_inclusive(|&unit| unit == u16::from(b'\n')).map(quote_line);
        lines.collect::<Vec<_>>().join(&format!(" +\n{}", " ".repeat(indent + 2)))
    } else {
        quote_line(shown)
    };
    if !hidden.is_empty() {
        let plural = if hidden.len() > 1 { "s" } else { "" };
        let _ = write!(quoted, "... {} more character{plural}", hidden.len());
    }
    quoted
}

pub(super) fn quote_key(units: &[u16]) -> String {
    let key = String::from_utf16_lossy(units);
    let is_word = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
    match key.as_bytes() {
        b"__proto__" => "['__proto__']".into(),
        [first, ..] if !first.is_ascii_digit() && key.bytes().all(is_word) => key,
        _ => quote_line(units),
    }
}

fn quote_line(units: &[u16]) -> String {
    let text = String::from_utf16_lossy(units);
    let mark = match ['\'', '"', '`'].into_iter().find(|&mark| !text.contains(mark)) {
        Some('`') if text.contains("${") => '\'',
        mark => mark.unwrap_or('\''),
    };
    let mut quoted = String::from(mark);
    for decoded in char::decode_utf16(units.iter().copied()) {
        let _ = match decoded {
            Ok('\u{8}') => quoted.write_str("\\b"),
            Ok('\u{c}') => quoted.write_str("\\f"),
            Ok(c @ ('\t' | '\n' | '\r' | '\\')) => write!(quoted, "{}", c.escape_default()),
            Ok(c) if c == mark => write!(quoted, "\\{c}"),
            Ok(c) if c.is_control() => write!(quoted, "\\x{:02X}", u32::from(c)),
            Ok(c) => quoted.write_char(c),
            Err(lone) => write!(quoted, "\\u{:x}", lone.unpaired_surrogate()),
        };
    }
    quoted.push(mark);
    quoted
}
