//! A syntax tree of any language, reduced to what a picture of it needs.

use std::io::{self, Write};

use serde_json::{Value, json};

use crate::diagnostic::printable;
use crate::source::Span;

/// Deeper levels are not indented further, which keeps the picture of a long chain linear in size.
const MAX_INDENT: usize = 100;

/// A chain of alternatives goes on in last children to any depth, so those are followed in a loop.
#[derive(Debug)]
pub struct Tree {
    pub kind: &'static str,
    pub text: Option<String>,
    pub children: Vec<Tree>,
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

    /// Every node with its depth and whether it is a last child, parents before their children.
    pub fn nodes(&self) -> impl Iterator<Item = (&Self, usize, bool)> {
        let mut pending = vec![(self, 0, true)];
        std::iter::from_fn(move || {
            pending.pop().inspect(|&(tree, depth, _)| {
                let children = tree.children.iter().rev().enumerate();
                pending.extend(children.map(|(from_end, child)| (child, depth + 1, from_end == 0)));
            })
        })
    }

    /// The tree in box-drawing characters, a node to a line.
    pub fn drawing(&self) -> String {
        let (mut drawing, mut margin) = (String::new(), Vec::new());
        for (tree, depth, is_last) in self.nodes() {
            if depth > 0 {
                let (branch, below) =
                    if is_last { ("└─ ", "   ") } else { ("├─ ", "│  ") };
                margin.truncate(depth - 1);
                drawing.extend(margin[margin.len().saturating_sub(MAX_INDENT)..].iter().copied());
                drawing.push_str(branch);
                margin.push(below);
            }
            drawing.push_str(tree.kind);
            if let Some(text) = &tree.text {
                drawing.extend([" ", &printable(text)]);
            }
            drawing.push('\n');
        }
        drawing
    }

    /// The fields after `type` in a node's JSON, unless its language has a shape of its own.
    pub fn fields(&self) -> Vec<(&'static str, Field<'_>)> {
        let text = self.text.as_ref().map(|text| ("text", Field::Value(json!(text))));
        let children =
            (!self.children.is_empty()).then(|| ("children", Field::List(&self.children)));
        text.into_iter().chain(children).collect()
    }

    /// Writes the tree as indented JSON.
    #[cfg_attr(not(feature = "commands"), expect(dead_code))]
    pub fn write_json(&self, output: &mut dyn Write, fields: Fields) -> io::Result<()> {
        let mut pending = vec![Piece::Node(self, 0)];
        while let Some(piece) = pending.pop() {
            match piece {
                Piece::Line(depth) => write!(output, "\n{}", "  ".repeat(depth.min(MAX_INDENT)))?,
                Piece::Text(text) => output.write_all(text.as_bytes())?,
                Piece::Node(tree, depth) => {
                    pending.extend(tree.pieces(depth, fields).into_iter().rev());
                }
            }
        }
        Ok(())
    }

    fn pieces(&self, depth: usize, fields: Fields) -> Vec<Piece<'_>> {
        let text = |text: &str| Piece::Text(text.to_owned());
        let mut pieces =
            vec![text("{"), Piece::Line(depth + 1), text(&format!("\"type\": \"{}\"", self.kind))];
        for (name, field) in fields(self) {
            pieces.extend([text(","), Piece::Line(depth + 1), text(&format!("\"{name}\": "))]);
            match field {
                Field::Value(value) => pieces.push(Piece::Text(value.to_string())),
                Field::Node(child) => pieces.push(Piece::Node(child, depth + 1)),
                Field::List([]) => pieces.push(text("[]")),
                Field::List(children) => {
                    for (index, child) in children.iter().enumerate() {
                        let before = text(if index == 0 { "[" } else { "," });
                        pieces.extend([
                            before,
                            Piece::Line(depth + 2),
                            Piece::Node(child, depth + 2),
                        ]);
                    }
                    pieces.extend([Piece::Line(depth + 1), text("]")]);
                }
            }
        }
        pieces.extend([Piece::Line(depth), text("}")]);
        pieces
    }
}

/// JSON that has yet to be written. The numbers are depths.
enum Piece<'a> {
    Line(usize),
    Text(String),
    Node(&'a Tree, usize),
}

pub enum Field<'a> {
    Value(Value),
    Node(&'a Tree),
    List(&'a [Tree]),
}

pub type Fields = fn(&Tree) -> Vec<(&'static str, Field<'_>)>;

/// Without recursion, since a chain of alternatives can be of any length.
impl Drop for Tree {
    fn drop(&mut self) {
        while let Some(mut child) = self.children.pop() {
            self.children.append(&mut child.children);
        }
    }
}
