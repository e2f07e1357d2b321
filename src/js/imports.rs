//! Taking names from JavaScript modules.
//!
//! An ES module's own `import { name }` is used where the other side is sure to be an ES module too.
//! Everywhere else a helper of `runtime/imports.js` gives a function that reads the name.

use swc_common::DUMMY_SP;
use swc_ecma_ast as ast;

use super::expr::{self, ident, identifier, string_literal};
use super::format::outer_name;
use super::{Atom, Expr, Site, Stmt, Wrapper, stmt};

/// The specifier that stands for the host's globals, and needs no loading.
pub const GLOBALS: &str = "globalThis";

pub struct Import {
    /// What the output asks for, which depends on where the output is.
    pub specifier: String,
    /// The place where the source asks for the module.
    pub offset: u32,
    /// The specifier as the source has it.
    written: Atom,
    names: Vec<Atom>,
    /// What the output calls each of the names. The program may change its own binding and not an import, so
    /// as a rule that has a name of its own.
    locals: Vec<Atom>,
    is_es_module: bool,
    /// The import's place among all of the program's, from 1.
    number: usize,
}

impl Import {
    pub fn new(index: usize, specifier: &Atom, names: Vec<Atom>, offset: u32) -> Self {
        let written = specifier.clone();
        let is_es_module = has_extension(specifier, "mjs");
        Self {
            specifier: written.to_string(),
            offset,
            written,
            locals: (1..=names.len())
                .map(|it| format!("$import{}_{it}", index + 1).into())
                .collect(),
            names,
            is_es_module,
            number: index + 1,
        }
    }

    /// For a module that is known to be one, whatever its name.
    pub fn of_es_module(self) -> Self {
        Self { is_es_module: true, ..self }
    }

    /// Makes a constant of the program the import itself, if that cannot change. Says whether it did.
    pub fn bind_directly(&mut self, position: usize, constant: &Atom, wrapper: Wrapper) -> bool {
        let is_steady = self.is_native(wrapper) && self.written.starts_with("node:");
        if is_steady {
            self.locals[position] = constant.clone();
        }
        is_steady
    }

    /// The present value of the name at `position`.
    pub fn read(&self, position: usize, wrapper: Wrapper) -> Expr {
        // `null` is no property, but Egg has no other way to say it.
        if self.is_global() && self.names[position] == "null" {
            return expr::null();
        }
        if self.is_global() {
            return expr::invoke(
                "$requireGlobal",
                [expr::string(&self.names[position])],
                self.site(),
            );
        }
        let local = ident(self.locals[position].clone());
        if self.is_native(wrapper) { local } else { expr::call(local, Vec::new(), self.site()) }
    }

    /// The statements that load it, or that follow its [`Self::declaration`].
    pub(super) fn statements(&self, wrapper: Wrapper) -> Vec<Stmt> {
        let (site, mut statements) = (self.site(), Vec::new());
        if self.is_native(wrapper) || self.is_global() {
            return statements;
        }
        if wrapper != Wrapper::EsModule {
            let required = expr::invoke("require", [expr::string(&self.specifier)], site);
            if self.names.is_empty() {
                return vec![stmt::evaluate(required)];
            }
            let namespace = expr::invoke("$namespace", [required], site);
            statements.push(stmt::constant(ident(self.namespace()), namespace, site));
        }
        let helper = if self.is_es_module { "$export" } else { "$exportOrMember" };
        statements.extend(self.names.iter().enumerate().map(|(position, name)| {
            let args = [ident(self.namespace()), expr::string(name), expr::string(&self.written)];
            stmt::constant(
                ident(self.locals[position].clone()),
                expr::invoke(helper, args, site),
                site,
            )
        }));
        statements
    }

    pub(super) fn declaration(&self) -> ast::ModuleItem {
        let specifiers = if self.is_native(Wrapper::EsModule) {
            self.names.iter().zip(&self.locals).map(|(name, local)| named(name, local)).collect()
        } else {
            let local = identifier(self.namespace());
            vec![ast::ImportStarAsSpecifier { span: DUMMY_SP, local }.into()]
        };
        declaration(specifiers, &self.specifier, self.site())
    }

    pub fn is_global(&self) -> bool {
        self.written == GLOBALS
    }

    fn is_native(&self, wrapper: Wrapper) -> bool {
        let has_all_its_names = self.is_es_module || self.written.starts_with("node:");
        wrapper == Wrapper::EsModule && (has_all_its_names || self.names.is_empty())
    }

    fn namespace(&self) -> Atom {
        format!("$module{}", self.number).into()
    }

    fn site(&self) -> Site {
        Site::at(self.offset)
    }
}

/// `exported as local`.
pub(super) fn named(exported: &Atom, local: &Atom) -> ast::ImportSpecifier {
    let (imported, local) = (outer_name(exported, local), identifier(local.clone()));
    ast::ImportNamedSpecifier { span: DUMMY_SP, local, imported, is_type_only: false }.into()
}

/// `import ... from "file"`.
pub(super) fn declaration(
    specifiers: Vec<ast::ImportSpecifier>,
    file: &str,
    site: Site,
) -> ast::ModuleItem {
    let attributes = has_extension(file, "json")
        .then(|| expr::object([("type", expr::string("json"))]).expect_object().into());
    let declaration = ast::ImportDecl {
        span: site.plain(),
        specifiers,
        src: string_literal(file).into(),
        type_only: false,
        with: attributes,
        phase: ast::ImportPhase::Evaluation,
    };
    ast::ModuleDecl::Import(declaration).into()
}

fn has_extension(specifier: &str, wanted: &str) -> bool {
    let mut before_and_after_query = specifier.split(['?', '#']);
    before_and_after_query.any(|part| part.rsplit_once('.').is_some_and(|(_, it)| it == wanted))
}
