//! Linking the helpers that a program uses, and no others.
//!
//! A prelude is a JavaScript file whose top level declares names that start with `$`.

use rustc_hash::{FxHashMap, FxHashSet};
use swc_common::{BytePos, DUMMY_SP, Span};
use swc_ecma_ast as ast;
use swc_ecma_parser::{Parser, StringInput, Syntax};
use swc_ecma_visit::{Visit, VisitMut, VisitMutWith, VisitWith};

use super::{Atom, Expr, Site, Stmt, expr, stmt};

/// Input and output on any host. Every language's prelude may use it.
pub const IO: &str = include_str!("../../runtime/io.js");

/// What a program that imports JavaScript needs.
pub const IMPORTS: &str = include_str!("../../runtime/imports.js");

/// The helpers that are `wanted`, and those that they use, in the order of their files.
pub(super) fn link(files: &[&str], mut wanted: Mentions) -> Vec<Stmt> {
    if wanted.0.is_empty() {
        return Vec::new();
    }

    let (mut linked, mut seen) = (Vec::new(), FxHashSet::default());
    let texts: Vec<_> = files.iter().flat_map(|file| declarations(file)).collect();
    // Of two with one name, the later counts.
    let places: FxHashMap<_, _> =
        texts.iter().enumerate().map(|(place, it)| (it.0, place)).collect();
    while let Some(name) = wanted.0.difference(&seen).next().cloned() {
        if let Some(&place) = places.get(name.as_str()) {
            let mut helper = parse(texts[place].1).remove(0);
            helper.visit_with(&mut wanted);
            helper.visit_mut_with(&mut Tidy);
            linked.push((place, helper));
        }
        seen.insert(name);
    }
    linked.sort_by_key(|it| it.0);
    linked.into_iter().map(|it| it.1).collect()
}

/// The name and the text of each, so that only those that a program uses need be parsed. A declaration
/// starts at the start of a line.
fn declarations(file: &str) -> Vec<(&str, &str)> {
    const KEYWORDS: [&str; 5] = ["class ", "const ", "function ", "function* ", "let "];
    let (mut starts, mut offset) = (Vec::new(), 0);
    for line in file.split_inclusive('\n') {
        let is_at_margin = line.starts_with(|it: char| it.is_ascii_lowercase());
        let rest = KEYWORDS.iter().filter(|_| is_at_margin).find_map(|it| line.strip_prefix(it));
        let name = rest.and_then(|it| it.split([' ', '(', ';']).next());
        starts.extend(name.map(|name| (name, offset)));
        offset += line.len();
    }
    let ends = starts.iter().skip(1).map(|it| it.1).chain([file.len()]);
    starts.iter().zip(ends).map(|(&(name, start), end)| (name, &file[start..end])).collect()
}

/// What a program starts with if it may fail after printing much.
pub(super) fn output_guard() -> Vec<Stmt> {
    const REASON: &str =
        "Node would drop the output that a pipe has not yet taken, if an error ended the program.";
    let mut guard = parse("globalThis.process?.stdout?._handle?.setBlocking?.(true)");
    guard.visit_mut_with(&mut Tidy);
    guard.insert(0, stmt::comment(REASON));
    guard
}

/// All that the files have.
pub(super) fn helpers(files: &[&str]) -> Vec<Stmt> {
    let mut helpers: Vec<_> = files.iter().flat_map(|file| parse(file)).collect();
    helpers.visit_mut_with(&mut Tidy);
    helpers
}

#[cfg(test)]
pub fn has_helper(files: &[&str], name: &str) -> bool {
    helpers(files).iter().filter_map(declared_name).any(|it| it == name)
}

/// The names of helpers that some Rust source has in quotes.
#[cfg(all(test, feature = "engines"))]
pub fn helpers_quoted_in(rust: &str) -> Vec<&str> {
    let names: Vec<_> = rust.split('"').filter(|it| it.starts_with('$')).collect();
    assert!(!names.is_empty());
    names
}

/// Takes out the helpers that can follow the program, since JavaScript hoists a `function`.
pub(super) fn take_functions(helpers: &mut Vec<Stmt>) -> Vec<Stmt> {
    for helper in helpers.iter_mut() {
        if let Some(function) = as_function(helper) {
            *helper = function;
        }
    }
    helpers.extract_if(.., |it| it.as_decl().is_some_and(ast::Decl::is_fn_decl)).collect()
}

/// For `const $name = (...) => ...`.
fn as_function(helper: &Stmt) -> Option<Stmt> {
    let name = declared_name(helper)?.clone();
    let arrow = helper.as_decl()?.as_var()?.decls[0].init.as_ref()?.as_arrow()?.clone();
    let body = match *arrow.body {
        ast::ArrowFunctionBody::FunctionBody(body) => body,
        ast::ArrowFunctionBody::Expr(value) => {
            let stmts = vec![stmt::return_value(value.unwrap_parens().clone(), Site::NONE)];
            ast::FunctionBody { span: DUMMY_SP, stmts }
        }
    };
    let params = arrow.params.into_iter().map(Into::into).collect();
    let function = ast::Function { params, body: Some(body), ..Default::default() }.into();
    Some(stmt::function(expr::ident(name), ast::FnExpr { ident: None, function }.into()))
}

fn parse(file: &str) -> Vec<Stmt> {
    let input = StringInput::new(file, BytePos(1), BytePos(1 + file.len() as u32));
    let script = Parser::new(Syntax::default(), input, None).parse_script();
    script.expect("the preludes are valid JavaScript").body
}

pub(super) fn declared_name(helper: &Stmt) -> Option<&Atom> {
    match helper.as_decl()? {
        ast::Decl::Fn(function) => Some(&function.ident.sym),
        ast::Decl::Class(class) => Some(&class.ident.sym),
        ast::Decl::Var(variable) => Some(&variable.decls.first()?.name.as_ident()?.sym),
        _ => None,
    }
}

/// The helpers' names in the code that it has visited.
#[derive(Default)]
pub(super) struct Mentions(pub FxHashSet<Atom>);

impl Visit for Mentions {
    fn visit_ident(&mut self, name: &ast::Ident) {
        if super::names::is_helper(&name.sym) {
            self.0.insert(name.sym.clone());
        }
    }
}

struct Tidy;

impl VisitMut for Tidy {
    /// A helper's own positions would be mistaken for sites in the user's source.
    fn visit_mut_span(&mut self, span: &mut Span) {
        *span = DUMMY_SP;
    }

    /// The parentheses around a name are those of a cast, whose type was a comment.
    fn visit_mut_expr(&mut self, expr: &mut Expr) {
        if expr.is_paren() && expr.unwrap_parens().is_ident() {
            *expr = expr.unwrap_parens().clone();
        }
        expr.visit_mut_children_with(self);
    }
}

/// Panics unless every global that the prelude `file` uses is kept from programs' own names, and
/// linking can find each of its helpers.
#[cfg(test)]
pub fn check_globals(file: &str) {
    use crate::js::for_boa::quirks::SPOKEN_FOR;
    use crate::js::names::is_global;

    #[derive(Default)]
    struct Names {
        used: FxHashSet<Atom>,
        bound: FxHashSet<Atom>,
    }

    impl Visit for Names {
        fn visit_ident(&mut self, name: &ast::Ident) {
            self.used.insert(name.sym.clone());
        }

        fn visit_binding_ident(&mut self, name: &ast::BindingIdent) {
            self.bound.insert(name.sym.clone());
        }
    }

    let parsed = parse(file);
    let found = declarations(file).into_iter().map(|it| it.0);
    assert!(found.eq(parsed.iter().filter_map(declared_name).map(Atom::as_str)), "{file:.80}");

    let mut names = Names::default();
    parsed.visit_with(&mut names);
    for name in names.used.difference(&names.bound) {
        assert!(name.starts_with('$') || is_global(name), "{name}");
    }
    for rest in file.split("globalThis.").skip(1) {
        let name = rest.split(|c: char| !c.is_alphanumeric()).next().unwrap();
        assert!(is_global(name) || SPOKEN_FOR.contains(&name), "{name}");
    }
}
