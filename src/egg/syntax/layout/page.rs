//! Choosing where the lines of a document break, in one pass from left to right.

use super::{Application, Document, Gap, Shape, Style, last_line, width};

const LINE_WIDTH: usize = 80;

/// Of a function's body, and of arguments that cannot go under the first.
pub const INDENT: usize = 2;

/// Past this column, arguments start on a new line if that gains room.
const MAX_ALIGNMENT: usize = 40;

/// Deeper code is not indented further.
const MAX_INDENT: usize = 50;

/// A longer run of `)` has no room kept for it, and goes on in the next line.
const MAX_CLOSERS: usize = 20;

/// Words up to this wide share lines, so that a table of numbers is not one long column.
const SHORT_WORD: usize = 8;

pub struct Page {
    text: String,
    line: usize,
    column: usize,
    line_end: &'static str,
}

/// Where a document is written.
#[derive(Clone, Copy)]
struct Slot {
    /// What a body inside it is indented from.
    margin: usize,
    /// The characters of punctuation that follow it on its last line.
    trail: usize,
    /// Whether it is a later `if` of a chain.
    is_link: bool,
}

impl Slot {
    fn new(margin: usize, trail: usize) -> Self {
        Self { margin, trail, is_link: false }
    }

    fn reserved(self) -> usize {
        if self.trail > MAX_CLOSERS { 1 } else { self.trail }
    }
}

/// A list that waits for its `)`.
struct Unclosed<'a> {
    slot: Slot,
    /// The column of its arguments.
    indent: usize,
    gap: Gap<'a>,
}

impl Page {
    pub fn new(line_end: &'static str) -> Self {
        Self { text: String::new(), line: 0, column: 0, line_end }
    }

    /// Lays out a whole file, and returns its text.
    pub fn render(mut self, before: Gap, document: &Document, after: Gap) -> String {
        for line in before.all_lines() {
            self.push(line);
            self.new_line(0);
        }
        self.write(document, Slot::new(0, 0));
        self.close_with_comments(after, 0, 0);
        self.text
    }

    /// Follows last arguments in a loop, since a chain of them has no limit.
    fn write(&mut self, mut document: &Document, mut slot: Slot) {
        let mut unclosed = Vec::new();
        while let Some(application) = document.as_application() {
            if application.style == Style::Path {
                self.path(application, slot);
                break;
            }
            self.write(&application.operator, Slot::new(slot.margin, "(".len()));
            slot.margin += INDENT * usize::from(application.operator.is_hanging_path());
            let goes_on_chain = slot.is_link && application.has_next_link();
            if !goes_on_chain && self.has_room(application.list_width() + slot.reserved()) {
                self.flat_list(application);
                break;
            }
            self.push("(");
            let (gap, last) = (application.gap(application.args.len()), application.args.last());
            let trail = if gap.is_empty() { slot.trail + ")".len() } else { 0 };
            let (indent, inner) = self.lead_to_last(application, slot, trail);
            unclosed.push(Unclosed { slot, indent, gap });
            let Some(last) = last else { break };
            (document, slot) = (last, inner);
        }
        if let Shape::Word(text) = &document.shape {
            self.push_word(text);
        }

        let is_long_run = slot.trail > MAX_CLOSERS;
        for Unclosed { slot, indent, gap } in unclosed.into_iter().rev() {
            if !gap.is_empty() {
                self.close_with_comments(gap, indent, slot.margin);
            } else if is_long_run && !self.has_room("),".len()) {
                self.new_line(slot.margin);
            }
            self.push(")");
        }
    }

    fn path(&mut self, path: &Application, slot: Slot) {
        let (keys, gap) = (&path.args[0], path.gap(0));
        let trail = if gap.is_empty() { MAX_CLOSERS.min(keys.width + slot.trail) } else { 0 };
        self.write(&path.operator, Slot::new(slot.margin, trail));
        if !gap.is_empty() {
            self.break_line(gap, slot.margin + INDENT);
        }
        self.flat(keys);
    }

    /// Writes all before the last argument. Returns the column of the arguments, and its slot.
    fn lead_to_last(&mut self, list: &Application, slot: Slot, trail: usize) -> (usize, Slot) {
        let Some((last, others)) = list.args.split_last() else {
            return (slot.margin + INDENT, slot);
        };
        let header_fits = (list.header_width)
            .is_some_and(|header| self.has_room(header - list.operator.width - "(".len()));
        if list.style == Style::Call && header_fits {
            for arg in others {
                self.flat(arg);
                self.push(", ");
            }
            return (slot.margin + INDENT, Slot::new(slot.margin, trail));
        }

        let is_function = list.style == Style::Function;
        let stays = header_fits && !others.is_empty();
        let indent = if stays { self.column } else { self.start_list(list, slot, trail) };
        let is_short = |arg: &Document| arg.as_application().is_none() && arg.width <= SHORT_WORD;
        let fills = is_function
            || list.style == Style::Names
            || list.style == Style::Call && list.args.iter().all(is_short);
        let is_in_chain = slot.is_link || list.has_next_link();
        let (first_line, mut margin) = (self.line, self.column);
        for (index, arg) in list.args.iter().enumerate() {
            let is_last = std::ptr::eq(arg, last);
            if index > 0 {
                self.push(",");
                let follows_test = is_in_chain && index == 1 && self.line == first_line;
                let needed =
                    " ".len() + arg.width + if is_last { trail.min(MAX_CLOSERS) } else { 1 };
                let gap = list.gap(index);
                let follows_key = list.style == Style::Pairs
                    && index % 2 == 1
                    && gap.is_empty()
                    && self.column < MAX_INDENT
                    && self.has_room(arg.least_width() + " ,".len());
                if follows_key {
                    self.push(" ");
                } else if is_last && is_function {
                    self.break_line(gap, slot.margin + INDENT);
                } else if is_last && list.has_next_link() {
                    self.break_line(gap, slot.margin);
                } else if (fills || follows_test) && gap.is_empty() && self.has_room(needed) {
                    self.push(" ");
                } else {
                    self.break_line(gap, indent);
                }
                margin = if follows_key { margin } else { self.column };
            }
            if !is_last {
                self.write(arg, Slot::new(margin, ",".len()));
            }
        }
        let indent = if is_function { slot.margin + INDENT } else { indent };
        (indent, Slot { margin, trail, is_link: list.has_next_link() })
    }

    /// Goes to where the first argument starts, and returns that column.
    fn start_list(&mut self, list: &Application, slot: Slot, trail: usize) -> usize {
        let (aligned, hanging) = (self.column, MAX_INDENT.min(slot.margin + INDENT));
        let has_only_body = list.style == Style::Function && list.args.len() == 1;
        let needed = |(index, arg): (usize, &Document)| {
            let ends_list = index + 1 == list.args.len() && arg.as_application().is_none();
            arg.least_width() + if ends_list { trail.min(MAX_CLOSERS) } else { 1 }
        };
        let widest = list.args.iter().enumerate().map(needed).max().unwrap_or(0);
        let must_hang = aligned + widest > LINE_WIDTH && hanging + widest <= LINE_WIDTH;
        let is_far_right = aligned > MAX_INDENT || aligned > MAX_ALIGNMENT.max(hanging + INDENT);
        if has_only_body || must_hang || is_far_right {
            self.break_line(list.gap(0), hanging);
        } else {
            for line in list.gap(0).all_lines() {
                self.push(line);
                self.new_line(aligned);
            }
        }
        self.column
    }

    fn flat(&mut self, document: &Document) {
        match &document.shape {
            Shape::Word(text) => self.push_word(text),
            Shape::Application(application) => {
                self.flat(&application.operator);
                self.flat_list(application);
            }
        }
    }

    fn flat_list(&mut self, list: &Application) {
        if list.style == Style::Path {
            return self.flat(&list.args[0]);
        }
        self.push("(");
        for (index, arg) in list.args.iter().enumerate() {
            self.push(if index == 0 { "" } else { ", " });
            self.flat(arg);
        }
        self.push(")");
    }

    /// Ends the line, and keeps what was between it and the next.
    fn break_line(&mut self, gap: Gap, indent: usize) {
        self.comments(gap.beside(), gap.lines(), indent);
        self.new_line(indent);
    }

    /// Writes the last comments and ends the line. What follows a comment needs a new line, but no blank one.
    fn close_with_comments(&mut self, gap: Gap, indent: usize, margin: usize) {
        let mut lines: Vec<_> = gap.lines().collect();
        lines.pop_if(|line| line.is_empty());
        self.comments(gap.beside(), lines.into_iter(), indent);
        self.new_line(margin);
    }

    fn comments<'a>(
        &mut self,
        beside: Option<&str>,
        lines: impl Iterator<Item = &'a str>,
        indent: usize,
    ) {
        if let Some(comment) = beside {
            self.push(" ");
            self.push(comment);
        }
        for line in lines {
            self.new_line(indent);
            self.push(line);
        }
    }

    fn has_room(&self, width: usize) -> bool {
        self.column + width <= LINE_WIDTH
    }

    fn new_line(&mut self, indent: usize) {
        self.line += 1;
        // A line with nothing but its indentation is a blank one.
        let kept = self.text.len().saturating_sub(self.column);
        if self.text.as_bytes()[kept..].iter().all(|&byte| byte == b' ') {
            self.text.truncate(kept);
        }
        self.text.push_str(self.line_end);
        self.column = indent.min(MAX_INDENT);
        self.text.extend(std::iter::repeat_n(' ', self.column));
    }

    fn push_word(&mut self, text: &str) {
        self.push(text);
        if let Some(line) = last_line(text) {
            self.column = width(line);
        }
    }

    fn push(&mut self, text: &str) {
        self.text.push_str(text);
        self.column += width(text);
    }
}
