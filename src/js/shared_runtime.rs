//! One module of helpers, for the modules that would otherwise each carry their own.
//!
//! A prelude comes in versions. The module has all of the first. From each other it has the helpers
//! that differ, or use one that does, under names such as `$get_1`.

use rustc_hash::FxHashSet;
use swc_ecma_ast as ast;
use swc_ecma_visit::{VisitMut, VisitMutWith, VisitWith};

use super::expr;
use super::imports;
use super::prelude::{self, Mentions, declared_name};
use super::types::Type;
use super::{Atom, Body, Comment, Export, Holder, Layout, Site, Stmt, Unit, emit, stmt};

/// Each is a list of files.
pub type Versions = Vec<Vec<&'static str>>;

pub struct SharedRuntime {
    pub specifier: String,
    pub versions: Versions,
}

/// The text of the module.
#[cfg_attr(not(feature = "commands"), expect(dead_code))]
pub fn module(versions: &Versions, layout: Layout) -> String {
    let (mut body, mut exports) = (Body::new(layout), Vec::new());
    for version in 0..versions.len() {
        let mut names = Names::of(versions, version);
        let mut helpers = prelude::helpers(&versions[version]);
        helpers.retain(|it| {
            version == 0 || declared_name(it).is_some_and(|it| names.own.contains(it))
        });
        helpers.visit_mut_with(&mut names);
        let functions = prelude::take_functions(&mut helpers);
        exports.extend(functions.iter().filter_map(declared_name).map(|name| Export {
            name: name.clone(),
            local: name.clone(),
            holder: Holder::Local,
            is_live: false,
            declared_type: Type::any(),
            description: String::new(),
        }));
        body.extend(functions);
    }
    let lines =
        vec!["Helpers from eggc, which the modules that it has built share.".into(), String::new()];
    let comments = vec![Comment { lines, subject: None, whole: None, file_end: 0 }];
    emit(Unit { exports, comments, ..Unit::new(body, &[]) }).0
}

impl SharedRuntime {
    /// Each helper that is `wanted`, with the name that the module has for it.
    pub(super) fn names(&self, prelude: &[&str], wanted: &Mentions) -> Vec<(Atom, Atom)> {
        let version = self.versions.iter().position(|it| it == prelude).unwrap_or(0);
        let names = Names::of(&self.versions, version);
        let helpers = prelude::helpers(prelude);
        let used = helpers.iter().filter_map(declared_name).filter(|name| wanted.0.contains(*name));
        used.map(|name| (name.clone(), names.exported(name))).collect()
    }

    /// `import { $a, $b_1 as $b } from "..."`.
    pub(super) fn import(&self, names: &[(Atom, Atom)]) -> ast::ModuleItem {
        let named = names.iter().map(|(local, exported)| imports::named(exported, local));
        imports::declaration(named.collect(), &self.specifier, Site::NONE)
    }

    /// `const { $a, $b_1: $b } = require("...")`.
    pub(super) fn require(&self, names: &[(Atom, Atom)]) -> Stmt {
        stmt::take_apart(
            names,
            expr::invoke("require", [expr::string(&self.specifier)], Site::NONE),
        )
    }
}

/// The helpers that one version cannot take from the first.
struct Names {
    version: usize,
    own: FxHashSet<Atom>,
}

impl Names {
    fn of(versions: &Versions, version: usize) -> Self {
        let files: Vec<_> =
            versions[version].iter().copied().filter(|it| !versions[0].contains(it)).collect();
        let mut own: FxHashSet<_> =
            prelude::helpers(&files).iter().filter_map(declared_name).cloned().collect();
        let helpers =
            if own.is_empty() { Vec::new() } else { prelude::helpers(&versions[version]) };
        let uses_own = |helper: &Stmt, own: &FxHashSet<Atom>| {
            let mut mentions = Mentions::default();
            helper.visit_with(&mut mentions);
            !mentions.0.is_disjoint(own)
        };
        loop {
            let users: FxHashSet<_> = helpers
                .iter()
                .filter(|it| uses_own(it, &own))
                .filter_map(declared_name)
                .cloned()
                .collect();
            if std::mem::replace(&mut own, users).len() == own.len() {
                return Self { version, own };
            }
        }
    }

    fn exported(&self, name: &Atom) -> Atom {
        if self.own.contains(name) {
            format!("{name}_{}", self.version).into()
        } else {
            name.clone()
        }
    }
}

impl VisitMut for Names {
    fn visit_mut_ident(&mut self, name: &mut ast::Ident) {
        name.sym = self.exported(&name.sym);
    }
}
