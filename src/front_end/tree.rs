//! A syntax tree of any language, reduced to what a picture of it needs.

use std::io::{self, Write};

use serde::{Serialize, Serializer};
use serde_json::ser::Formatter;

use crate::diagnostic::printable;
use crate::source::Span;
use crate::source::limits::with_deep_stack;

/// Deeper levels are not indented further, which keeps the picture of a long chain linear in size.
const MAX_INDENT: usize = 100;

#[derive(Debug, Serialize)]
pub struct Tree {
    #[serde(rename = "type")]
    pub kind: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub text: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty", serialize_with = "serialize_at_any_depth")]
    pub children: Vec<Tree>,
    #[serde(skip)]
    pub span: Span,
}

impl Tree {
    pub fn new(kind: &'static str, span: Span) -> Self {
        Self { kind, text: None, children: Vec::new(), span }
    }

    pub fn text(mut self, text: impl Into<String>) -> Self {
        self.text = Some(text.into());
        self
    }

    pub fn with(mut self, children: impl IntoIterator<Item = Self>) -> Self {
        self.children.extend(children);
        self
    }

    /// The tree in box-drawing characters, a node to a line.
    pub fn drawing(&self) -> String {
        let mut drawing = String::new();
        self.draw(&mut Vec::new(), &mut drawing);
        drawing
    }

    fn draw(&self, margin: &mut Vec<&str>, drawing: &mut String) {
        drawing.push_str(self.kind);
        if let Some(text) = &self.text {
            drawing.extend([" ", &printable(text)]);
        }
        drawing.push('\n');
        for (index, child) in self.children.iter().enumerate() {
            let is_last = index + 1 == self.children.len();
            let (branch, below) = if is_last { ("└─ ", "   ") } else { ("├─ ", "│  ") };
            drawing.extend(margin[margin.len().saturating_sub(MAX_INDENT)..].iter().copied());
            drawing.push_str(branch);
            margin.push(below);
            with_deep_stack(|| child.draw(margin, drawing));
            margin.pop();
        }
    }
}

/// Without recursion, since a chain of alternatives can be of any length.
impl Drop for Tree {
    fn drop(&mut self) {
        while let Some(mut child) = self.children.pop() {
            self.children.append(&mut child.children);
        }
    }
}

fn serialize_at_any_depth<S: Serializer>(trees: &[Tree], serializer: S) -> Result<S::Ok, S::Error> {
    with_deep_stack(|| trees.serialize(serializer))
}

/// Indented JSON.
pub fn write_json(output: &mut dyn Write, tree: &impl Serialize) -> serde_json::Result<()> {
    tree.serialize(&mut serde_json::Serializer::with_formatter(output, Indenter::default()))
}

/// `serde_json`'s own pretty layout, but for [`MAX_INDENT`].
#[derive(Default)]
struct Indenter {
    depth: usize,
    is_empty: bool,
}

impl Indenter {
    fn open<W: Write + ?Sized>(&mut self, output: &mut W, bracket: &str) -> io::Result<()> {
        (self.depth, self.is_empty) = (self.depth + 1, true);
        output.write_all(bracket.as_bytes())
    }

    fn close<W: Write + ?Sized>(&mut self, output: &mut W, bracket: &str) -> io::Result<()> {
        self.depth -= 1;
        if !std::mem::take(&mut self.is_empty) {
            self.new_line(output, "")?;
        }
        output.write_all(bracket.as_bytes())
    }

    fn new_line<W: Write + ?Sized>(&mut self, output: &mut W, after: &str) -> io::Result<()> {
        self.is_empty = false;
        write!(output, "{after}\n{}", "  ".repeat(self.depth.min(MAX_INDENT)))
    }
}

impl Formatter for Indenter {
    fn begin_array<W: Write + ?Sized>(&mut self, output: &mut W) -> io::Result<()> {
        self.open(output, "[")
    }

    fn end_array<W: Write + ?Sized>(&mut self, output: &mut W) -> io::Result<()> {
        self.close(output, "]")
    }

    fn begin_array_value<W: Write + ?Sized>(
        &mut self,
        output: &mut W,
        first: bool,
    ) -> io::Result<()> {
        self.new_line(output, if first { "" } else { "," })
    }

    fn begin_object<W: Write + ?Sized>(&mut self, output: &mut W) -> io::Result<()> {
        self.open(output, "{")
    }

    fn end_object<W: Write + ?Sized>(&mut self, output: &mut W) -> io::Result<()> {
        self.close(output, "}")
    }

    fn begin_object_key<W: Write + ?Sized>(
        &mut self,
        output: &mut W,
        first: bool,
    ) -> io::Result<()> {
        self.begin_array_value(output, first)
    }

    fn begin_object_value<W: Write + ?Sized>(&mut self, output: &mut W) -> io::Result<()> {
        output.write_all(b": ")
    }
}
