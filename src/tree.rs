//! A syntax tree of any language, reduced to what a picture of it needs.

use serde::Serialize;

use crate::diagnostic::printable;
use crate::source::Span;

#[derive(Debug, Serialize)]
pub struct Tree {
    #[serde(rename = "type")]
    pub kind: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub text: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub children: Vec<Tree>,
    #[serde(skip)]
    pub span: Span,
}

impl Tree {
    pub fn new(kind: &'static str, span: Span) -> Self {
        Self { kind, text: None, children: Vec::new(), span }
    }

    pub fn text(self, text: impl Into<String>) -> Self {
        Self { text: Some(text.into()), ..self }
    }

    pub fn with(mut self, children: impl IntoIterator<Item = Self>) -> Self {
        self.children.extend(children);
        self
    }

    /// The tree in box-drawing characters, a node to a line.
    pub fn drawing(&self) -> String {
        let mut drawing = String::new();
        self.draw("", &mut drawing);
        drawing
    }

    fn draw(&self, margin: &str, drawing: &mut String) {
        drawing.push_str(self.kind);
        if let Some(text) = &self.text {
            drawing.extend([" ", &printable(text)]);
        }
        drawing.push('\n');
        for (index, child) in self.children.iter().enumerate() {
            let is_last = index + 1 == self.children.len();
            let (branch, below) = if is_last { ("└─ ", "   ") } else { ("├─ ", "│  ") };
            drawing.extend([margin, branch]);
            child.draw(&format!("{margin}{below}"), drawing);
        }
    }
}
