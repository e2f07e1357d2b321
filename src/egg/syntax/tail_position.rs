//! Where an expression is the last act of its function, which `become` must be.

use super::{Form, Node, Shape};
use crate::diagnostic::Problem;

#[derive(Clone, Copy, PartialEq)]
enum Position {
    OutsideFunctions,
    Tail,
    Operand,
    InTry,
}

impl Node {
    /// Each child that can run, with its position, given this node's.
    fn positioned(&self, own: Position) -> impl Iterator<Item = (&Self, Position)> {
        let application = self.as_application();
        let (shape, last) =
            (application.map(|it| it.shape()), application.map_or(0, |it| it.args.len()));
        let operand = if own == Position::Tail { Position::Operand } else { own };
        // The operator is child 0.
        self.children().enumerate().filter_map(move |(index, child)| {
            let position = match shape.as_ref()? {
                Shape::Malformed { .. } => return None,
                Shape::Fun { .. } => Position::Tail,
                Shape::Try { .. } => Position::InTry,
                Shape::If { .. } if index > 1 => own,
                Shape::Do(_) | Shape::Logical(_) | Shape::Otherwise { .. } if index == last => own,
                _ => operand,
            };
            Some((child, position))
        })
    }

    /// Whether an ordinary call starts at `offset`, and could be a `become`. Gives its operator.
    pub fn tail_call_at(&self, offset: u32) -> Option<&Self> {
        let (mut node, mut position) = (self, Position::OutsideFunctions);
        while node.span.start != offset || node.as_application()?.form.is_some() {
            (node, position) = node
                .positioned(position)
                .find(|it| (it.0.span.start..it.0.span.end).contains(&offset))?;
        }
        Some(&node.as_application()?.operator).filter(|_| position == Position::Tail)
    }
}

/// In the order of the text.
pub(super) fn misplaced_becomes(root: &Node) -> Vec<Problem> {
    let (mut pending, mut problems) = (vec![(root, Position::OutsideFunctions)], Vec::new());
    while let Some((node, position)) = pending.pop() {
        pending.extend(node.positioned(position));
        let Some(application) = node.as_application().filter(|it| it.form == Some(Form::Become))
        else {
            continue;
        };
        let (message, help) = match position {
            Position::Tail => continue,
            Position::OutsideFunctions => (
                "is outside every function",
                "there is no call to replace here; make an ordinary one",
            ),
            Position::InTry => (
                "is inside a `try`",
                "the `try` must outlast the call, to catch its failure; move `become` out of it",
            ),
            Position::Operand => (
                "is not in tail position",
                "it must be a function's last act: its body, a branch of an `if` there, or the end of a `do`, `and`, `or` or `??`",
            ),
        };
        problems.push(
            Problem::error(format!("this `become` {message}"), application.operator.span)
                .help(help),
        );
    }
    problems.sort_by_key(|it| it.span().start);
    problems
}
