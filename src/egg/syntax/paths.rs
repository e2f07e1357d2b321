//! Paths: `game.ball.x`, which is one word, and `find(id).done`, which follows a call or a string.

use std::rc::Rc;

use super::{Application, Form, Node, NodeKind};
use crate::source::Span;

pub struct Path<'a> {
    pub start: Start<'a>,
    /// The keys, with a dot between each two. There is at least one key.
    keys: &'a str,
}

pub enum Start<'a> {
    Name(&'a str, Span),
    Value(&'a Node),
}

impl<'a> Path<'a> {
    pub fn keys(&self) -> std::str::Split<'a, char> {
        self.keys.split('.')
    }
}

impl Node {
    pub fn as_path(&self) -> Option<Path<'_>> {
        match &self.kind {
            NodeKind::Path(word) => {
                let (name, keys) = word.split_once('.')?;
                let at = Span::new(self.span.start, self.span.start + name.len() as u32);
                Some(Path { start: Start::Name(name, at), keys })
            }
            NodeKind::Apply(it) if it.form == Some(Form::Path) => {
                let NodeKind::Text(keys) = &it.args[0].kind else { return None };
                Some(Path { start: Start::Value(&it.operator), keys })
            }
            _ => None,
        }
    }

    pub(super) fn may_have_path(&self) -> bool {
        matches!(self.kind, NodeKind::Apply(_) | NodeKind::Text(_))
    }

    /// Adds a path to this node. It becomes an application to the text of its keys, so every walk of
    /// the tree reaches its start.
    pub(super) fn with_path(self, dot_and_keys: &str, at: Span) -> Self {
        let keys = Self { span: at, kind: NodeKind::Text(dot_and_keys[1..].into()) };
        let (span, form) = (self.span.to(at), Some(Form::Path));
        let path = Application { operator: self, args: Box::new([keys]), form };
        Self { span, kind: NodeKind::Apply(Rc::new(path)) }
    }
}

/// Whether no key is empty, as one is in `a..b`.
pub(super) fn has_whole_keys(keys: &str) -> bool {
    !keys.split('.').any(str::is_empty)
}
