//! The syntax tree as `eggc ast` shows it: statements where they can be read, and words elsewhere.

use super::parse::{Node, NodeKind, Parser};
use super::word_id::{WordId, WordRange};
use crate::front_end::tree::Tree;

pub fn children(parser: &Parser, mut rest: WordRange) -> Vec<Tree> {
    let mut trees = Vec::new();
    let mut is_readable = true;
    while !rest.is_empty() {
        let mut after = rest.clone();
        let statement = is_readable.then(|| parser.statement(&mut after, 0).ok()).flatten();
        is_readable = statement.is_some();
        trees.push(statement.map_or_else(|| word(parser, rest.start), |node| tree(parser, &node)));
        rest.start = if is_readable { after.start } else { parser.words.after(rest.start) };
    }
    trees
}

fn tree(parser: &Parser, node: &Node) -> Tree {
    let (words, first) = (parser.words, node.words.start);
    let span = words.span(first).to(words.span(node.words.end.previous()));
    let leading_words = match node.kind {
        NodeKind::Number(_) => return Tree::new("value", span).text(words.text(first)),
        NodeKind::Call { target, .. } if target > first => 2,
        NodeKind::Text | NodeKind::Variable | NodeKind::Inline(_) | NodeKind::Call { .. } => {
            return word(parser, first);
        }
        NodeKind::Let(_) | NodeKind::Var | NodeKind::Loop(_) => 2,
        NodeKind::Builtin(..) | NodeKind::If(_) => 1,
    };
    let leading = node.words.clone().take(leading_words).map(|at| word(parser, at));
    Tree::new("apply", span)
        .with(leading)
        .with(node.children().iter().map(|child| tree(parser, child)))
}

/// A word, or the whole block that it opens.
fn word(parser: &Parser, at: WordId) -> Tree {
    let words = parser.words;
    if !words.is_open(at) {
        return Tree::new("word", words.span(at)).text(words.text(at));
    }
    let inside = words.inside(at);
    // `get {` is no pair, and its brace must be left to be read as a block.
    let names = || words.parameters(at).take_while(|&name| !words.is_open(name));
    let gets: Vec<_> = names()
        .map(|name| {
            Tree::new("apply", words.span(name.previous()).to(words.span(name)))
                .with([name.previous(), name].map(|it| word(parser, it)))
        })
        .collect();
    let body = children(parser, names().last().unwrap_or(at).next().until(inside.end));
    Tree::new("block", words.span(at).to(words.span(inside.end))).with(gets).with(body)
}
