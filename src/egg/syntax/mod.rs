//! Egg's syntax tree, as the book defines it.

mod advice;
pub mod comments;
mod errors;
mod forms;
mod half_typed;
pub mod layout;
pub mod modules;
mod names;
mod nesting;
mod parentheses;
mod parser;
mod paths;
mod slips;
mod tail_position;
mod tokens;
mod tree;
mod vocabulary;

pub use forms::{Form, Shape};
pub use half_typed::parse_anyhow;
pub use names::{declared_names, exported_names, imported_names, offered_names, top_level_names};
pub use parser::parse;
pub use paths::Start;
pub use slips::{slip_in_word, straightened};
pub use tokens::{LINE_ENDS, ends_word, is_name, is_open_string, tokens};
#[cfg(feature = "cli")]
pub use tokens::{is_blank, is_unfinished};
pub use tree::book_fields;
pub use vocabulary::{Vocabulary, fixed_words};

use std::rc::Rc;

use swc_atoms::Atom;

use crate::source::Span;

#[derive(Debug)]
pub struct Node {
    pub span: Span,
    pub kind: NodeKind,
}

#[derive(Debug)]
pub enum NodeKind {
    Number(f64),
    Text(Atom),
    Word(Atom),
    /// A word such as `game.ball.x`, in a file that does not bind it.
    Path(Atom),
    /// Shared, because the interpreter's closures hold on to their `fun`.
    Apply(Rc<Application>),
}

#[derive(Debug)]
pub struct Application {
    pub operator: Node,
    pub args: Box<[Node]>,
    /// The special form that the operator names, if it names one.
    pub form: Option<Form>,
}

impl Node {
    pub fn as_word(&self) -> Option<&Atom> {
        match &self.kind {
            NodeKind::Word(name) => Some(name),
            _ => None,
        }
    }

    pub fn as_application(&self) -> Option<&Application> {
        match &self.kind {
            NodeKind::Apply(application) => Some(application),
            _ => None,
        }
    }

    /// The arguments of a `do`, or else this node alone.
    pub fn steps(&self) -> &[Node] {
        match self.as_application().map(Application::shape) {
            Some(Shape::Do(steps)) => steps,
            _ => std::slice::from_ref(self),
        }
    }

    /// The operator and the arguments.
    pub fn children(&self) -> impl Iterator<Item = &Node> {
        self.as_application().into_iter().flat_map(|it| [&it.operator].into_iter().chain(&it.args))
    }

    /// This node and all that are inside it, in no particular order.
    pub fn descendants(&self) -> impl Iterator<Item = &Node> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|node| pending.extend(node.children())))
    }

    /// What the innermost `fun` around `offset` is called, or `None` outside every function.
    pub fn function_at(&self, offset: u32) -> Option<String> {
        let (mut node, mut found, mut given_name) = (self, None, None::<&Atom>);
        while let Some(application) = node.as_application() {
            match application.shape() {
                Shape::Fun { .. } => found = Some(given_name.take().map_or("fun", Atom::as_str)),
                Shape::Define { name, .. } | Shape::Set { name, .. } => given_name = Some(name),
                _ => given_name = None,
            }
            match node.children().find(|child| child.span.encloses(offset)) {
                Some(child) => node = child,
                None => break,
            }
        }
        found.map(str::to_owned)
    }
}
