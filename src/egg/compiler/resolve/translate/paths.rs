//! Paths, which become `get` and `put` whatever those two names are bound to.

use super::Resolver;
use crate::egg::builtins::Builtin;
use crate::egg::compiler::ir::{Expr, Literal};
use crate::egg::syntax::{Node, Start};
use crate::source::Span;

impl Resolver<'_> {
    pub(super) fn path(&mut self, path: &Node) -> Expr {
        Expr::primitive(Builtin::Get, self.holder_and_key(path), path.span)
    }

    pub(super) fn set_path(&mut self, path: &Node, value: &Node, span: Span) -> Expr {
        self.first_effect.get_or_insert(span);
        let [holder, key] = self.holder_and_key(path);
        Expr::primitive(Builtin::Put, [holder, key, self.value(value)], span)
    }

    /// The holder and the last key of a path. Of `a.b.c`, these are `a.b` and `c`.
    fn holder_and_key(&mut self, node: &Node) -> [Expr; 2] {
        let (path, at) = (node.as_path().expect("the caller has found a path"), node.span);
        let start = match path.start {
            Start::Name(name, at) => self.look_up(&name.into(), at),
            Start::Value(value) => self.value(value),
        };
        let mut keys = path.keys().map(|key| Expr::literal(Literal::Key(key.into()), at));
        let last = keys.next_back().expect("a path has a key");
        [keys.fold(start, |holder, key| Expr::primitive(Builtin::Get, [holder, key], at)), last]
    }
}
