//! Reading, defining and setting a name.

use swc_atoms::Atom;

use super::Resolver;
use crate::egg::builtins::{Predefined, predefined};
use crate::egg::compiler::ir::{Expr, ExprKind, Literal, VariableId};
use crate::egg::compiler::resolve::activation::Start;
use crate::egg::compiler::resolve::notes::Role;
use crate::egg::compiler::resolve::scopes::Candidates;
use crate::egg::syntax::{Application, Node, Shape};
use crate::source::Span;

impl Resolver<'_> {
    pub(super) fn look_up(&mut self, name: &Atom, span: Span) -> Expr {
        let candidates = self.candidates(name, span.start);
        self.note_access(name, span, Role::Read, &candidates);
        for &variable in candidates.possible.iter().chain(&candidates.certain) {
            self.scopes.note_read(variable, span.start);
        }
        let being_defined = self.being_defined.last().copied();
        if let Some((local, at)) =
            being_defined.filter(|it| !self.scopes.bindings[it.0].is_definite)
            && self.scopes.variables[local].name == *name
        {
            self.suspects.entry(local).or_insert(at);
        }

        let last_resort = match (candidates.certain, predefined(name, self.modules.book_only)) {
            (Some(variable), _) => Expr::read(variable, span),
            (None, Some(meaning)) => self.predefined_value(meaning, span),
            (None, None) => self.unbound(name, span, span, &candidates),
        };
        first_defined(&candidates, last_resort, span, |variable| Expr::read(variable, span))
    }

    pub(super) fn predefined_value(&mut self, meaning: Predefined, span: Span) -> Expr {
        match meaning {
            Predefined::Boolean(value) => Expr::boolean(value, span),
            Predefined::Undefined => Expr::literal(Literal::Undefined, span),
            Predefined::Text(text) => Expr::literal(Literal::Text(text.into()), span),
            Predefined::Function(builtin) => {
                if !self.named_builtins.contains(&builtin) {
                    self.named_builtins.push(builtin);
                }
                Expr::new(ExprKind::Builtin(builtin), span)
            }
        }
    }

    pub(super) fn define(
        &mut self,
        name: &Atom,
        [operator, at]: [Span; 2],
        value: &Node,
        span: Span,
        is_used: bool,
    ) -> Expr {
        let variable = self.scopes.local(name).expect("a scope declares its names on entry");
        self.notes.define(at, variable, span, value);
        if self.scopes.bindings[variable].shadows.is_some() {
            self.hiding_defines.insert(at.start, operator);
        }
        let value = match value.as_application().map(Application::shape) {
            Some(Shape::Fun { parameters, body }) => {
                // The function cannot run before the `define` has stored it.
                self.scopes.mark_defined(variable, span.end);
                let start = if is_used { Start::At(span.start) } else { Start::WhenRead(variable) };
                self.function(parameters, body, value.span, start)
            }
            _ => {
                self.note_stored_functions(value, variable);
                self.being_defined.push((variable, at));
                let value = self.value(value);
                self.being_defined.pop();
                value
            }
        };
        self.scopes.mark_defined(variable, span.end);
        Expr::assign(variable, value, span)
    }

    /// Finds each `fun` that `value` may end with, as in `define(f, if(c, fun(...), fun(...)))`.
    fn note_stored_functions(&mut self, mut value: &Node, variable: VariableId) {
        loop {
            value = match value.as_application().map(Application::shape) {
                Some(Shape::Do([.., last])) => last,
                Some(Shape::If { then, otherwise, .. }) => {
                    self.note_stored_functions(then, variable);
                    otherwise
                }
                Some(Shape::Fun { .. }) => {
                    self.stored_functions.insert(value.span.start, variable);
                    return;
                }
                _ => return,
            };
        }
    }

    pub(super) fn set(&mut self, name: &Atom, at: Span, value: &Node, span: Span) -> Expr {
        // The value comes first, and may itself define the name.
        let value = self.value(value);
        let candidates = self.candidates(name, value.span.end);
        self.note_access(name, at, Role::Set, &candidates);
        if let (Some(variable), []) = (candidates.certain, &*candidates.possible) {
            return Expr::assign(variable, value, span);
        }

        let saved = self.scopes.hidden("value".into(), at);
        let store = |variable| Expr::assign(variable, Expr::read(saved, span), span);
        let last_resort = match (candidates.certain, predefined(name, self.modules.book_only)) {
            (Some(variable), _) => store(variable),
            (None, Some(_)) => {
                // The next reading gives the built-in a variable, and does not come this way.
                self.learnt.changed_builtins.insert((self.file, name.clone()));
                Expr::read(saved, span)
            }
            (None, None) => self.unbound(name, at, span, &candidates),
        };
        let store = first_defined(&candidates, last_resort, span, store);
        Expr::sequence(vec![Expr::assign(saved, value, span), store], span)
    }

    /// Warns of the book's own trap: `fun(define(total, +(total, 1)))` leaves the outer `total` alone.
    pub(super) fn warn_if_meant_set(&mut self, local: VariableId) {
        let binding = &self.scopes.bindings[local];
        let Some(outer) = binding.shadows else { return };
        let never_read = (!binding.is_read).then_some(binding.declared);
        if let Some(at) = self.suspects.remove(&local).or(never_read) {
            let name = &self.scopes.variables[local].name;
            let operator = self.hiding_defines.get(&at.start).copied();
            self.warnings.meant_set(name, at, self.scopes.bindings[outer].declared, operator);
        }
    }

    fn candidates(&mut self, name: &Atom, time: u32) -> Candidates {
        let mut candidates = self.scopes.candidates(name, time, &self.known.defined_in_time);
        if candidates.certain.is_none() && !self.builtin_variables.is_empty() {
            candidates.certain = self.builtin_variables.get(&(self.file, name.clone())).copied();
        }
        candidates
    }

    fn note_access(&mut self, name: &Atom, at: Span, role: Role, candidates: &Candidates) {
        // A word that comes before its `define` is meant for it, unless it is predefined.
        let is_free = || predefined(name, self.modules.book_only).is_none();
        self.notes.access(at, role, candidates, || self.scopes.named(name).filter(|_| is_free()));
        self.notes.look_around(at, &self.scopes);
    }

    fn unbound(&mut self, name: &Atom, at: Span, span: Span, candidates: &Candidates) -> Expr {
        if candidates.possible.is_empty() {
            self.warnings.unbound(name, at, &self.scopes, self.modules.book_only);
        }
        undefined_binding(name, span)
    }
}

pub(super) fn undefined_binding(name: &Atom, span: Span) -> Expr {
    Expr::fail("ReferenceError", format!("Undefined binding: {name}"), span)
}

/// Applies `access` to the first candidate that is defined at run time.
pub(super) fn first_defined(
    candidates: &Candidates,
    last_resort: Expr,
    span: Span,
    access: impl Fn(VariableId) -> Expr,
) -> Expr {
    candidates.possible.iter().rev().fold(last_resort, |otherwise, &variable| {
        Expr::branch(
            Expr::new(ExprKind::IsDefined(variable), span),
            access(variable),
            otherwise,
            span,
        )
    })
}
