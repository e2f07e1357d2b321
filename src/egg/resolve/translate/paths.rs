//! Paths, which become `get` and `put` whatever those two names are bound to.

use super::Resolver;
use crate::egg::builtins::Builtin;
use crate::egg::ir::{Expr, Literal};
use crate::egg::syntax::{Node, split_path};
use crate::source::Span;

impl Resolver<'_> {
    pub(super) fn path(&mut self, path: &str, at: Span) -> Expr {
        let (name, keys) = split_path(path);
        let first = self.look_up(&name, Span::new(at.start, at.start + name.len() as u32));
        keys.fold(first, |holder, key| Expr::primitive(Builtin::Get, [holder, text(key, at)], at))
    }

    pub(super) fn set_path(&mut self, path: &str, at: Span, value: &Node, span: Span) -> Expr {
        let (holder, key) = path.rsplit_once('.').expect("a path has a dot");
        Expr::primitive(
            Builtin::Put,
            [self.path(holder, at), text(key, at), self.value(value)],
            span,
        )
    }
}

fn text(key: &str, at: Span) -> Expr {
    Expr::literal(Literal::Key(key.into()), at)
}
