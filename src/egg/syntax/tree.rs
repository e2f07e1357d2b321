//! The syntax tree as `eggc ast` shows it.

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::{Node, NodeKind};
use crate::front_end::tree::Tree;
use crate::source::limits::with_deep_stack;
use crate::values::number_to_text;

/// The book's own JSON shape.
impl Serialize for Node {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        let kind = match self.kind {
            NodeKind::Number(_) | NodeKind::Text(_) => "value",
            NodeKind::Word(_) => "word",
            NodeKind::Apply(_) => "apply",
        };
        map.serialize_entry("type", kind)?;
        match &self.kind {
            NodeKind::Number(number) => {
                // Through JavaScript's spelling, so that 10 is not written as 10.0.
                let number = number_to_text(*number).parse::<serde_json::Number>().ok();
                map.serialize_entry("value", &number)?;
            }
            NodeKind::Text(text) => map.serialize_entry("value", text.as_str())?,
            NodeKind::Word(name) => map.serialize_entry("name", name.as_str())?,
            NodeKind::Apply(application) => {
                map.serialize_entry("operator", &application.operator)?;
                with_deep_stack(|| map.serialize_entry("args", &application.args))?;
            }
        }
        map.end()
    }
}

impl Node {
    pub fn tree(&self) -> Tree {
        match &self.kind {
            NodeKind::Number(number) => Tree::new("value", self.span).text(number_to_text(*number)),
            NodeKind::Text(text) => Tree::new("value", self.span).text(format!("\"{text}\"")),
            NodeKind::Word(name) => Tree::new("word", self.span).text(name.as_str()),
            NodeKind::Apply(_) => with_deep_stack(|| {
                Tree::new("apply", self.span).with(self.children().map(Node::tree))
            }),
        }
    }
}
