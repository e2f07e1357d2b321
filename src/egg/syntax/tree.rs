//! The syntax tree as `eggc ast` shows it.

use serde_json::json;

use super::{Node, NodeKind};
use crate::front_end::tree::{Field, Tree};
use crate::values::number_to_text;

/// The book's own JSON shape.
pub fn book_fields(tree: &Tree) -> Vec<(&'static str, Field<'_>)> {
    let text = tree.text.as_deref().unwrap_or_default();
    let (name, value) =
        match (&*tree.children, text.strip_prefix('"').and_then(|it| it.strip_suffix('"'))) {
            ([start], _) if tree.kind == "path" => {
                let keys = json!(text.split('.').skip(1).collect::<Vec<_>>());
                return vec![("start", Field::Node(start)), ("keys", Field::Value(keys))];
            }
            ([operator, args @ ..], _) => {
                return vec![("operator", Field::Node(operator)), ("args", Field::List(args))];
            }
            (_, Some(string)) => ("value", json!(string)),
            _ if tree.kind == "word" => ("name", json!(text)),
            // Through JavaScript's spelling, so that 10 is not written as 10.0.
            _ => ("value", json!(text.parse::<serde_json::Number>().ok())),
        };
    vec![(name, Field::Value(value))]
}

impl Node {
    pub fn tree(&self) -> Tree {
        let (mut node, mut links) = (self, Vec::new());
        while let Some(next) = node.as_application().and_then(|it| it.continuation()) {
            let others = node.children().filter(|&child| !std::ptr::eq(child, next));
            links.push(Tree::new("apply", node.span).with(others.map(Self::tree)));
            node = next;
        }
        let last = match &node.kind {
            NodeKind::Number(number) => Tree::new("value", node.span).text(number_to_text(*number)),
            NodeKind::Text(text) => Tree::new("value", node.span).text(format!("\"{text}\"")),
            NodeKind::Word(name) | NodeKind::Path(name) => {
                Tree::new("word", node.span).text(name.as_str())
            }
            NodeKind::Apply(it) if let Some(path) = node.as_path() => {
                let keys: String = path.keys().flat_map(|key| [".", key]).collect();
                Tree::new("path", node.span).text(keys).with([it.operator.tree()])
            }
            NodeKind::Apply(_) => {
                Tree::new("apply", node.span).with(node.children().map(Self::tree))
            }
        };
        links.into_iter().rev().fold(last, |rest, link| link.with([rest]))
    }
}
