//! The limit on nesting, which is what lets every later pass recurse.
//!
//! A chain of alternatives is width and not depth, so an [`Application::continuation`] is free.
//! Whatever walks the syntax tree must therefore follow last arguments in a loop.

use std::rc::Rc;

use super::{Application, Node, NodeKind};
use crate::diagnostic::Problem;
use crate::source::limits::MAX_NESTING;

/// `depth` is the number of applications around `node`.
pub(super) fn check(mut node: &Node, depth: usize) -> Result<(), Problem> {
    while let NodeKind::Apply(application) = &node.kind {
        // Each key of a path is a level.
        let levels = node.as_path().map_or(1, |path| path.keys().count());
        if depth + levels > MAX_NESTING {
            return Err(Problem::too_deep(application.operator.span));
        }
        let next = application.continuation();
        check(&application.operator, depth + levels)?;
        for arg in &application.args[..application.args.len() - usize::from(next.is_some())] {
            check(arg, depth + 1)?;
        }
        let Some(next) = next else { break };
        node = next;
    }
    match &node.kind {
        NodeKind::Path(path) if depth + path.matches('.').count() > MAX_NESTING => {
            Err(Problem::too_deep(node.span))
        }
        _ => Ok(()),
    }
}

/// Without recursion, since the tree may be a long chain, or one that is refused as too deep.
impl Drop for Application {
    fn drop(&mut self) {
        let mut pending = Vec::new();
        self.detach_children(&mut pending);
        while let Some(child) = pending.pop() {
            if let Some(mut child) = Rc::into_inner(child) {
                child.detach_children(&mut pending);
            }
        }
    }
}

impl Application {
    fn detach_children(&mut self, detached: &mut Vec<Rc<Self>>) {
        for child in std::iter::once(&mut self.operator).chain(&mut self.args) {
            if let NodeKind::Apply(child) =
                std::mem::replace(&mut child.kind, NodeKind::Number(0.0))
            {
                detached.push(child);
            }
        }
    }
}
