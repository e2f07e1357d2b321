//! The source's comments: where each goes in the printed code, and how it stays mere text there.

use std::ops::Range;

use super::jsdoc;
use super::mappings::Mappings;
use crate::source::{Span, is_space};

pub struct Comment {
    /// The comment's lines. An empty one stands for a blank line.
    pub lines: Vec<String>,
    /// The source that the comment is about, or `None` for the whole program.
    pub subject: Option<Span>,
    /// What the subject is a part of, if it never has code of its own, as a key or a `)` has not.
    pub whole: Option<Span>,
    pub file_end: u32,
}

/// Each comment with an offset in the line that it goes above, in order. That is the first line
/// that comes from its subject, or else from what follows a mere part. A comment whose code the
/// optimiser has removed goes with it.
pub(super) fn place<'a>(
    comments: &'a [Comment],
    mappings: &Mappings,
    code: &str,
    body: &Range<usize>,
) -> Vec<(usize, &'a Comment)> {
    /// Subjects nest, so looking at all of each would not be linear.
    const LOOKED_AT: usize = 64;
    let mut origins = Vec::new();
    for point in mappings.points.iter().filter(|_| !comments.is_empty()) {
        origins
            .extend(mappings.inlined.offsets(point.site).into_iter().map(|it| (it, point.offset)));
    }
    origins.sort_unstable();
    // A module's last step comes after its body, as the default export.
    let last = origins.iter().map(|it| it.1).max().filter(|&it| it >= body.end);
    let end = last.and_then(|at| Some(at + code[at..].find('\n')? + 1)).unwrap_or(body.end);
    let offset = |comment: &Comment| {
        let Some(subject) = comment.subject else { return Some(body.start) };
        let (earlier, later) = origins.split_at(origins.partition_point(|it| it.0 < subject.start));
        let up_to =
            |end| later.iter().take(LOOKED_AT).take_while(move |it| it.0 < end).map(|it| it.1);
        let last_before = earlier.last().map_or(0, |it| it.1);
        let next = || up_to(comment.file_end).filter(|&it| it > last_before).min();
        let has_code = |whole: Span| {
            earlier.last().is_some_and(|it| it.0 >= whole.start)
                || up_to(whole.end).next().is_some()
        };
        let stays = subject.start == comment.file_end || comment.whole.is_some_and(has_code);
        up_to(subject.end).min().or_else(|| stays.then(|| next().unwrap_or(end)))
    };
    let mut placed: Vec<_> = comments.iter().filter_map(|it| Some((offset(it)?, it))).collect();
    placed.sort_by_key(|it| it.0);
    placed
}

/// A backslash goes into whatever could end the comment or a `<script>`, or give a tool an order.
pub(super) fn harmless(line: &str) -> String {
    #[rustfmt::skip]
    const ORDERS: [&str; 18] = [
        "#", "/", "!", "eslint", "oxlint", "jshint", "jslint", "tslint", "biome-", "deno-", "dprint-",
        "prettier-", "istanbul ", "c8 ", "v8 ", "node:coverage", "webpack", "$flow",
    ];
    /// Each is split after its first character.
    const ANYWHERE: [&str; 12] = [
        "*/",
        "</script",
        "<script",
        "<!--",
        "sourcemappingurl",
        "sourceurl",
        "debugid=",
        "#__",
        "@__",
        "@lic",
        "@preserve",
        "@copyright",
    ];
    let lower = line.to_ascii_lowercase();
    let (indent, mut text) = (line.len() - line.trim_start_matches(is_space).len(), String::new());
    for (at, character) in line.char_indices() {
        let (before, rest) = lower.split_at(at);
        if at == indent && ORDERS.iter().any(|it| rest.starts_with(it)) {
            text.push('\\');
        }
        let is_tag = character == '@'
            && !before.ends_with(char::is_alphanumeric)
            && rest[1..].starts_with(char::is_alphabetic)
            && !(at == indent && jsdoc::is_tag(&line[at..]));
        match character {
            // Line ends, and what would show the rest of the line in another order.
            '\0'..='\x08'
            | '\n'..='\x1f'
            | '\x7f'..='\u{9f}'
            | '\u{2028}'..='\u{202e}'
            | '\u{2066}'..='\u{2069}' => {
                text.extend(character.escape_unicode());
            }
            _ if is_tag || ANYWHERE.iter().any(|it| rest.starts_with(it)) => {
                text.extend([character, '\\']);
            }
            _ => text.push(character),
        }
    }
    text
}
