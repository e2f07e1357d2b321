//! The last pass over printed code: long lines break, and comments go in between the lines.

use std::iter::Peekable;
use std::ops::Range;

use super::comments::{self, Comment};
use super::line_breaks::{self, Break};
use super::mappings::{Mappings, Point};

/// `body` is where the program's own statements are in `code`.
pub(super) fn finish(
    code: &str,
    mappings: &mut Mappings,
    comments: &[Comment],
    body: &Range<usize>,
) -> String {
    let mut page = Page {
        code,
        text: String::with_capacity(code.len()),
        comments: comments::place(comments, mappings, code, body).into_iter().peekable(),
        points: mappings.points.iter_mut().peekable(),
    };
    let indent_of = |line: &str| line.len() - line.trim_start_matches(' ').len();
    let (top_level, mut start, mut wants_gap) = (indent_of(&code[body.start..]), 0, false);
    let mut hanging: Vec<Hanging> = Vec::new();
    for line in code.split_terminator('\n') {
        let printed_indent = indent_of(line);
        let shift = hanging.last().filter(|_| !line.is_empty()).map_or(0, |it| it.shift);
        let closed = hanging.pop_if(|it| printed_indent <= it.printed_indent && !line.is_empty());
        let is_in_chain = closed.as_ref().is_some_and(|it| it.is_in_chain);
        let (breaks, mut indent) =
            (line_breaks::find(line, shift, is_in_chain), printed_indent + shift);
        // Like the other statements of several lines, a broken one is set off by empty lines.
        let is_tall = indent == top_level && !breaks.is_empty() && line.ends_with(';');
        if (is_tall || wants_gap)
            && indent == top_level
            && page.text.ends_with(";\n")
            && !line.is_empty()
        {
            page.text.push('\n');
        }
        wants_gap = is_tall;
        let mut from = start + printed_indent;
        for Break { range, indent: next_indent } in breaks {
            page.line(indent, from..start + range.start);
            (indent, from) = (next_indent, start + range.end);
        }
        page.line(indent, from..start + line.len());
        let outer_shift = hanging.last().map_or(0, |it| it.shift);
        if line.ends_with('{') && indent > printed_indent + outer_shift {
            let is_in_chain = code[from..].starts_with('.');
            hanging.push(Hanging { printed_indent, shift: indent - printed_indent, is_in_chain });
        }
        start += line.len() + 1;
    }
    page.comments_before(usize::MAX, 0);
    page.points.for_each(|point| point.offset = page.text.len());
    page.text
}

/// A block that opens at the end of a broken line, and so moves to the right with it.
struct Hanging {
    /// The indent of that line before it was broken, which the block's last line has too.
    printed_indent: usize,
    shift: usize,
    /// Whether it is in a chain of calls that each have a line.
    is_in_chain: bool,
}

struct Page<'a> {
    code: &'a str,
    text: String,
    comments: Peekable<std::vec::IntoIter<(usize, &'a Comment)>>,
    points: Peekable<std::slice::IterMut<'a, Point>>,
}

impl Page<'_> {
    fn line(&mut self, indent: usize, range: Range<usize>) {
        let line = &self.code[range.clone()];
        let has_own_comment = line.starts_with("//");
        // What is said of `} else if (...) {` goes into the block that it opens.
        if !(line.starts_with('}') && line.ends_with('{')) {
            self.comments_before(range.end, indent);
        }
        if has_own_comment && !(self.text.is_empty() || self.text.ends_with("\n\n")) {
            self.text.push('\n');
        }
        self.text.extend(std::iter::repeat_n(' ', indent));
        while let Some(point) = self.points.next_if(|it| it.offset <= range.end) {
            point.offset = self.text.len() + point.offset.saturating_sub(range.start);
        }
        self.text.extend([line, "\n"]);
    }

    fn comments_before(&mut self, end: usize, indent: usize) {
        while let Some((_, comment)) = self.comments.next_if(|it| it.0 < end) {
            let follows_statement = self.text.ends_with(";\n") || self.text.ends_with("}\n");
            let previous = self.text.trim_end().rsplit('\n').next().unwrap_or_default();
            if follows_statement && !previous.trim_start().starts_with("//") {
                self.text.push('\n');
            }
            for line in &comment.lines {
                if !line.is_empty() {
                    self.text.extend(std::iter::repeat_n(' ', indent));
                    self.text.extend([format!("// {}", comments::harmless(line)).trim_end()]);
                }
                self.text.push('\n');
            }
        }
    }
}
