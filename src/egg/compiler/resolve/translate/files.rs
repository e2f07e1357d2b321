//! Whole files: their top-level scopes, their imports and their exports.

use rustc_hash::FxHashSet;
use swc_atoms::Atom;

use super::Resolver;
use super::names::{first_defined, undefined_binding};
use crate::egg::builtins::predefined;
use crate::egg::compiler::ir::{Expr, ExprKind, FunctionId, JavaScriptImport, Literal, VariableId};
use crate::egg::compiler::resolve::activation::Start;
use crate::egg::compiler::resolve::notes::{Role, is_library};
use crate::egg::compiler::resolve::scopes::{Candidates, Closure, FileScopes};
use crate::egg::syntax::modules::EXTENSION;
use crate::egg::syntax::modules::Imported;
use crate::egg::syntax::{Form, Node, exported_names, imported_names, offered_names};
use crate::front_end::Purpose;
use crate::js::Export;
use crate::source::{Span, has_extension};

impl Resolver<'_> {
    /// The program, and what it exports.
    pub(super) fn entry_file(
        &mut self,
        purpose: Purpose,
        is_used: bool,
    ) -> (Expr, Vec<(Atom, VariableId)>) {
        let body = self.open_file(is_used);
        let (span, locals) = (body.span, self.scopes.leave());
        let root = &self.modules.roots[self.file];
        if !is_library(root) {
            self.notes.end_of_scope(&locals, &self.scopes);
        }
        if purpose != Purpose::Module {
            self.offered = match exported_names(root) {
                Some(names) => {
                    let names: FxHashSet<_> = names.into_iter().map(|(name, _)| name).collect();
                    let is_exported =
                        |it: &VariableId| names.contains(&self.scopes.variables[*it].name);
                    locals.into_iter().filter(is_exported).collect()
                }
                None if is_library(root) => locals,
                None => Vec::new(),
            };
            return (body, Vec::new());
        }
        self.enter_top_level(span);

        let (mut exports, mut copies) = (Vec::new(), Vec::new());
        let offered = offered_names(root);
        for local in locals {
            let name = self.scopes.variables[local].name.clone();
            // With an `export`, the file's value is not its `default`, so that name is free.
            let is_free = name == "default" && !is_used;
            let at = self.scopes.bindings[local].declared;
            if !offered.contains_key(&name)
                || !is_free && !Export::admits(&name, at, &mut self.warnings.list)
            {
                continue;
            }
            if self.scopes.bindings[local].is_definite {
                exports.push((name, local));
            } else {
                let copy = self.scopes.hidden(name.clone(), span);
                let value = self.final_value(local, Expr::literal(Literal::Undefined, span));
                copies.push(Expr::assign(copy, value, span));
                exports.push((name, copy));
            }
        }
        if copies.is_empty() {
            return (body, exports);
        }
        if !is_used {
            copies.insert(0, body);
            return (Expr::sequence(copies, span), exports);
        }
        let result = self.scopes.hidden("result".into(), span);
        copies.insert(0, Expr::assign(result, body, span));
        copies.push(Expr::read(result, span));
        (Expr::sequence(copies, span), exports)
    }

    /// Translates an `export`, which does nothing when it is reached. Its names are noted for editors.
    pub(super) fn export(&mut self, names: &[Node], span: Span) -> Expr {
        if !self.modules.exports.contains(&span.start) {
            return self.misplaced(Form::Export, "Incorrect use of export", span);
        }
        for name in names {
            let certain = name.as_word().and_then(|it| self.scopes.local(it));
            certain.inspect(|&it| self.scopes.bindings[it].is_read = true);
            self.notes.access(
                name.span,
                Role::Read,
                &Candidates { possible: Vec::new(), certain },
                || None,
            );
            self.notes.look_around(name.span, &self.scopes);
        }
        Expr::boolean(false, span)
    }

    fn misplaced(&mut self, form: Form, message: &'static str, span: Span) -> Expr {
        self.warnings.malformed(form, message, span);
        Expr::fail("SyntaxError", message, span)
    }

    pub(super) fn import(
        &mut self,
        specifier: &Atom,
        at: Span,
        names: &[Node],
        span: Span,
    ) -> Expr {
        let Some(&imported) = self.modules.imports.get(&at.start) else {
            return self.misplaced(Form::Import, "Incorrect use of import", span);
        };
        let is_separate = self.modules.are_separate && has_extension(specifier, EXTENSION);
        if let Some(effect) = self.first_effect.filter(|_| is_separate) {
            self.warnings.late_import(at, effect);
        }
        let mut steps = Vec::new();
        match imported {
            Imported::Egg(file) => steps.extend(self.imported_file(file)),
            Imported::JavaScript => {
                let names = imported_names(names).map(|[(name, _), _]| name.clone()).collect();
                self.imports.push(JavaScriptImport { specifier: specifier.clone(), names, span });
            }
        }
        for (position, [(name, at), (local_name, local_at)]) in imported_names(names).enumerate() {
            let original = match imported {
                Imported::Egg(file) => self.finished_files[&file].get(name).copied(),
                Imported::JavaScript => None,
            };
            let value = match (imported, original) {
                (_, Some(original)) => self.final_value(original, undefined_binding(name, at)),
                (Imported::Egg(_), None) => undefined_binding(name, at),
                (Imported::JavaScript, None) => Expr::new(
                    ExprKind::Imported(self.imports.len() as u32 - 1, position as u32),
                    at,
                ),
            };
            let local = self.scopes.local(local_name).expect("a scope declares its names on entry");
            self.notes.import([at, local_at], local, original);
            self.scopes.mark_defined(local, span.end);
            steps.push(Expr::assign(local, value, local_at));
        }
        steps.push(Expr::boolean(false, span));
        Expr::sequence(steps, span)
    }

    /// The code of a file, at its first import only.
    fn imported_file(&mut self, file: usize) -> Option<Expr> {
        if self.finished_files.contains_key(&file) {
            return None;
        }
        let importer = std::mem::replace(&mut self.file, file);
        let importer_scopes = self.scopes.swap_file(FileScopes::default());
        let body = self.open_file(false);
        let locals = self.scopes.leave().into_iter();
        let by_name = locals.map(|local| (self.scopes.variables[local].name.clone(), local));
        self.finished_files.insert(file, by_name.collect());
        self.scopes.swap_file(importer_scopes);
        self.file = importer;
        Some(body)
    }

    /// Reads the current file, and leaves its scope open.
    fn open_file(&mut self, is_used: bool) -> Expr {
        let root = &self.modules.roots[self.file];
        self.enter_top_level(root.span);

        let changed = self.known.changed_builtins.iter().filter(|(file, _)| *file == self.file);
        let mut changed: Vec<&Atom> = changed.map(|(_, name)| name).collect();
        changed.sort();
        let mut steps = Vec::new();
        for name in changed {
            let variable = self.scopes.hidden(name.clone(), root.span);
            self.builtin_variables.insert((self.file, name.clone()), variable);
            let value = predefined(name, self.modules.book_only)
                .map(|it| self.predefined_value(it, root.span));
            steps.extend(value.map(|value| Expr::assign(variable, value, root.span)));
        }
        // The entry file is the first to be opened.
        for name in &self.modules.given_names[self.given.len()..] {
            let variable = self.scopes.declare(name, root.span, 0);
            self.scopes.mark_defined(variable, root.span.start);
            self.given.push(variable);
        }
        self.declare_locals(root);
        steps.push(self.expression(root, is_used));
        Expr::sequence(steps, root.span)
    }

    fn enter_top_level(&mut self, span: Span) {
        let closure = Closure { created: span.start, start: Start::At(span.start) };
        self.scopes.enter(FunctionId::MAIN, closure);
    }

    /// A top-level variable's value once its file has run, or `missing` if it was never defined.
    fn final_value(&self, variable: VariableId, missing: Expr) -> Expr {
        let span = missing.span;
        if self.scopes.bindings[variable].is_definite {
            return Expr::read(variable, span);
        }
        let candidates = Candidates { possible: vec![variable], certain: None };
        first_defined(&candidates, missing, span, |variable| Expr::read(variable, span))
    }
}
