//! Where the words, strings and comments of a text start and end.

use super::vocabulary::added_number;
use crate::source::is_space;

/// What ends a comment.
pub const LINE_ENDS: [char; 3] = ['\n', '\u{2028}', '\u{2029}'];

/// Whether `text` stops inside a string or a list of arguments.
#[cfg(feature = "cli")]
pub fn is_unfinished(text: &str) -> bool {
    let mut depth = 0_isize;
    for (_, token) in tokens(text) {
        match token {
            "(" => depth += 1,
            ")" if depth == 0 => return false,
            ")" => depth -= 1,
            _ if is_open_string(token) => return true,
            _ => {}
        }
    }
    depth > 0
}

/// Whether `text` is one word that reads as a name in any file.
pub fn is_name(text: &str) -> bool {
    !text.is_empty()
        && !text.contains(ends_word)
        && book_number(text).is_none()
        && added_number(text).is_none()
}

/// As in the book, digits are a number when no ASCII letter or `_` follows them.
pub(super) fn book_number(token: &str) -> Option<&str> {
    let rest = token.trim_start_matches(|c: char| c.is_ascii_digit());
    let digits = &token[..token.len() - rest.len()];
    (!digits.is_empty() && !rest.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_'))
        .then_some(digits)
}

/// Whether `text` has nothing but white space and comments.
#[cfg(feature = "cli")]
pub fn is_blank(text: &str) -> bool {
    space_length(text) == text.len()
}

/// Each word, string and punctuation mark with its offset. The parser itself needs no tokens.
pub fn tokens(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let start = at + space_length(&text[at..]);
        at = start + token_length(&text[start..]);
        (start < text.len()).then(|| (start, &text[start..at]))
    })
}

#[inline]
pub(super) fn space_length(text: &str) -> usize {
    // Most calls end here, without decoding a character.
    match text.as_bytes() {
        [b'$'..=b'~', ..] => 0,
        [b' ', b'$'..=b'~', ..] => 1,
        _ => long_space_length(text),
    }
}

fn long_space_length(text: &str) -> usize {
    let mut rest = text.trim_start_matches(is_space);
    while rest.starts_with('#') {
        let line_end = rest.find(LINE_ENDS).unwrap_or(rest.len());
        rest = rest[line_end..].trim_start_matches(is_space);
    }
    text.len() - rest.len()
}

pub(super) fn token_length(text: &str) -> usize {
    match text.as_bytes().first() {
        Some(b'(' | b')' | b',') => 1,
        Some(b'"') => text[1..].find('"').map_or(text.len(), |end| end + 2),
        _ => {
            let plain = text.bytes().take_while(|byte| matches!(byte, b'-'..=b'~')).count();
            match text.as_bytes().get(plain) {
                Some(b'(' | b')' | b',') => plain,
                _ => text[plain..].find(ends_word).map_or(text.len(), |rest| plain + rest),
            }
        }
    }
}

pub fn ends_word(character: char) -> bool {
    matches!(character, '(' | ')' | ',' | '#' | '"') || is_space(character)
}

pub fn is_open_string(token: &str) -> bool {
    token.strip_prefix('"').is_some_and(|rest| !rest.ends_with('"'))
}
