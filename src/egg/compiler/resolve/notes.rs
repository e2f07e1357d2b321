//! What the resolver writes down for an editor, while it reads a program.

use swc_atoms::Atom;

use super::scopes::{Candidates, Scopes};
use crate::egg::compiler::ir::VariableId;
use crate::egg::syntax::{Application, Node, NodeKind, Shape};
use crate::source::Span;

/// What is wanted besides the resolved tree.
#[derive(Clone, Copy, PartialEq, Default)]
pub enum Wanted {
    #[default]
    Nothing,
    Unused,
    /// The mentions, and the variables in scope at the word that includes `cursor`.
    Mentions {
        cursor: Option<u32>,
    },
}

#[derive(Default)]
pub struct Notes {
    wanted: Wanted,
    /// The first place that names each variable that nothing reads.
    pub unused: Vec<Span>,
    pub mentions: Vec<Mention<VariableId>>,
    pub visible: Vec<VariableId>,
}

/// A word that stands for a binding.
#[derive(Clone)]
pub struct Mention<Variable> {
    pub span: Span,
    pub role: Role,
    /// What it may mean, innermost first. An import has its own variable, and then the other file's.
    pub variables: Vec<Variable>,
    /// Whether it may also mean something that the program does not bind.
    pub may_be_foreign: bool,
}

#[derive(Clone)]
pub enum Role {
    Read,
    Set,
    Parameter,
    Import,
    Define { whole: Span, parameters: Option<Vec<Atom>> },
}

impl Role {
    pub fn declares(&self) -> bool {
        !matches!(self, Self::Read | Self::Set)
    }
}

impl Notes {
    pub(super) fn new(wanted: Wanted) -> Self {
        Self { wanted, ..Self::default() }
    }

    fn wants_mentions(&self) -> bool {
        matches!(self.wanted, Wanted::Mentions { .. })
    }

    /// Notes a read or a `set`. `named` is the variable that it names, defined or not.
    pub(super) fn access(
        &mut self,
        span: Span,
        role: Role,
        candidates: &Candidates,
        named: impl FnOnce() -> Option<VariableId>,
    ) {
        if !self.wants_mentions() {
            return;
        }
        let mut variables: Vec<_> =
            candidates.possible.iter().copied().chain(candidates.certain).collect();
        variables.extend(variables.is_empty().then(named).flatten());
        self.mentions.push(Mention {
            span,
            role,
            variables,
            may_be_foreign: candidates.certain.is_none(),
        });
    }

    pub(super) fn parameter(&mut self, span: Span, variable: VariableId) {
        self.declaration(span, || Role::Parameter, &[variable], false);
    }

    pub(super) fn define(&mut self, span: Span, variable: VariableId, whole: Span, value: &Node) {
        let parameters = || match value.as_application()?.shape() {
            Shape::Fun { parameters, .. } => {
                parameters.iter().map(|it| it.as_word().cloned()).collect()
            }
            _ => None,
        };
        self.declaration(
            span,
            || Role::Define { whole, parameters: parameters() },
            &[variable],
            false,
        );
    }

    /// Notes an imported name. `words` are the two of `as(theirs, ours)`, or the one name twice.
    pub(super) fn import(
        &mut self,
        words: [Span; 2],
        local: VariableId,
        original: Option<VariableId>,
    ) {
        let [theirs, ours] = words;
        let variables: Vec<_> = [local].into_iter().chain(original).collect();
        self.declaration(ours, || Role::Import, &variables, original.is_none() && theirs == ours);
        if let Some(original) = original.filter(|_| theirs != ours) {
            self.declaration(theirs, || Role::Read, &[original], false);
        }
    }

    fn declaration(
        &mut self,
        span: Span,
        role: impl FnOnce() -> Role,
        variables: &[VariableId],
        may_be_foreign: bool,
    ) {
        if self.wants_mentions() {
            self.mentions.push(Mention {
                span,
                role: role(),
                variables: variables.into(),
                may_be_foreign,
            });
        }
    }

    pub(super) fn look_around(&mut self, word: Span, scopes: &Scopes) {
        if let Wanted::Mentions { cursor: Some(cursor) } = self.wanted
            && (word.start..=word.end).contains(&cursor)
        {
            self.visible = scopes.visible().collect();
        }
    }

    pub(super) fn end_of_scope(&mut self, variables: &[VariableId], scopes: &Scopes) {
        if self.wanted == Wanted::Unused {
            let is_meant =
                |variable: &&VariableId| !scopes.variables[**variable].name.starts_with('_');
            let bindings = variables.iter().filter(is_meant).map(|&it| &scopes.bindings[it]);
            self.unused.extend(bindings.filter(|it| !it.is_read).map(|it| it.declared));
        }
    }
}

/// A file that does nothing but define, and has no `export`, is there to be imported, so its own names are not unused.
pub(super) fn is_library(root: &Node) -> bool {
    let only_defines = |step: &Node| {
        matches!(step.kind, NodeKind::Text(_))
            || matches!(
                step.as_application().map(Application::shape),
                Some(Shape::Define { .. } | Shape::Import { .. })
            )
    };
    root.steps().iter().all(only_defines)
}
