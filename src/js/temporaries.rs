//! Doing without a temporary whose value would only be copied to a variable.

use swc_ecma_ast as ast;
use swc_ecma_visit::{VisitMut, VisitMutWith};

use super::{Atom, Expr, Stmt, names};

/// Makes `variable` of `result`, if that is a temporary which `statements` declare. Says whether it was.
pub fn rename(statements: &mut [Stmt], result: &Expr, variable: &Expr, is_constant: bool) -> bool {
    let (Expr::Ident(old), Expr::Ident(new)) = (result, variable) else { return false };
    let declares_it = |it: &&mut ast::VarDecl| {
        it.decls[0]
            .name
            .as_ident()
            .is_some_and(|it| it.sym == old.sym && names::is_temporary(&it.sym))
    };
    let declarations =
        statements.iter_mut().filter_map(|it| Some(&mut **it.as_mut_decl()?.as_mut_var()?));
    let Some(declaration) = { declarations }.find(declares_it) else { return false };
    if !is_constant {
        declaration.kind = ast::VarDeclKind::Let;
    }
    let mut renaming = Renaming { old: &old.sym, new: &new.sym };
    statements.iter_mut().for_each(|it| it.visit_mut_with(&mut renaming));
    true
}

struct Renaming<'a> {
    old: &'a Atom,
    new: &'a Atom,
}

impl VisitMut for Renaming<'_> {
    fn visit_mut_ident(&mut self, name: &mut ast::Ident) {
        if name.sym == *self.old {
            name.sym = self.new.clone();
        }
    }

    // Each function has temporaries of its own.
    fn visit_mut_function(&mut self, _: &mut ast::Function) {}

    fn visit_mut_arrow_expr(&mut self, _: &mut ast::ArrowExpr) {}
}
