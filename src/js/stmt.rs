//! Builders for statements. Bodies always get braces, so an `else` cannot dangle.

use swc_common::DUMMY_SP;
use swc_ecma_ast as ast;

use super::expr::{self, identifier};
use super::{Atom, Expr, Site, Stmt};

pub fn evaluate(expr: Expr) -> Stmt {
    ast::ExprStmt { span: DUMMY_SP, expr: expr.into() }.into()
}

pub fn assign(target: Expr, value: Expr, site: Site) -> Stmt {
    evaluate(expr::assign(target, value, site))
}

/// `const name = value`. `name` is an [`expr::ident`] or an [`expr::variable`].
pub fn constant(name: Expr, value: Expr, site: Site) -> Stmt {
    declare(ast::VarDeclKind::Const, [(name, Some(value))], site)
}

/// `const { a, key: b } = value`, from each variable and its key.
pub(super) fn take_apart(names: &[(Atom, Atom)], value: Expr) -> Stmt {
    let property = |(local, key): &(Atom, Atom)| {
        let name = identifier(local.clone());
        if local == key {
            return ast::AssignPatProp { span: DUMMY_SP, key: name.into(), value: None }.into();
        }
        ast::KeyValuePatProp { key: ast::PropName::Ident(key.clone().into()), value: name.into() }
            .into()
    };
    let props = names.iter().map(property).collect();
    let name = ast::ObjectPat { span: DUMMY_SP, props, optional: false, type_ann: None }.into();
    let decls = vec![ast::VarDeclarator {
        span: DUMMY_SP,
        name,
        init: Some(value.into()),
        definite: false,
    }];
    ast::VarDecl { kind: ast::VarDeclKind::Const, decls, ..Default::default() }.into()
}

/// `function name() {}`, from an [`expr::function`].
pub fn function(name: Expr, function: Expr) -> Stmt {
    let (ident, function) = (name.expect_ident(), function.expect_fn_expr().function);
    ast::FnDecl { ident, declare: false, function }.into()
}

/// `let a = 1, b`.
pub fn variables(bindings: impl IntoIterator<Item = (Expr, Option<Expr>)>, site: Site) -> Stmt {
    declare(ast::VarDeclKind::Let, bindings, site)
}

fn declare(
    kind: ast::VarDeclKind,
    bindings: impl IntoIterator<Item = (Expr, Option<Expr>)>,
    site: Site,
) -> Stmt {
    let declarator = |(name, value): (Expr, Option<Expr>)| ast::VarDeclarator {
        span: DUMMY_SP,
        name: name.expect_ident().into(),
        init: value.map(Box::new),
        definite: false,
    };
    let decls = bindings.into_iter().map(declarator).collect();
    ast::VarDecl { span: site.plain(), kind, decls, ..Default::default() }.into()
}

pub fn return_value(value: Expr, site: Site) -> Stmt {
    // Without them, it looks like a comparison that is misspelt.
    let value = if value.is_assign() { expr::parenthesized(value) } else { value };
    ast::ReturnStmt { span: site.plain(), arg: Some(value.into()) }.into()
}

/// `return;`
pub fn exit(site: Site) -> Stmt {
    ast::ReturnStmt { span: site.plain(), arg: None }.into()
}

pub fn throw(class: &str, message: Expr, site: Site) -> Stmt {
    throw_value(expr::construct(expr::ident(class), vec![message], site), site)
}

pub fn throw_value(error: Expr, site: Site) -> Stmt {
    ast::ThrowStmt { span: site.plain(), arg: error.into() }.into()
}

/// An `if`, turned around when only the `else` has something to do.
pub fn if_else(test: Expr, then: Vec<Stmt>, mut otherwise: Vec<Stmt>, site: Site) -> Stmt {
    if then.is_empty() && !otherwise.is_empty() {
        return if_else(expr::not(test), otherwise, then, site);
    }
    let alt = match otherwise.as_slice() {
        [] => None,
        [Stmt::If(_)] => otherwise.pop(),
        _ => Some(block(otherwise)),
    };
    let (test, cons) = (test.into(), block(then).into());
    ast::IfStmt { span: site.plain(), test, cons, alt: alt.map(Box::new) }.into()
}

pub fn while_loop(test: Expr, body: Vec<Stmt>, site: Site) -> Stmt {
    ast::WhileStmt { span: site.plain(), test: test.into(), body: block(body).into() }.into()
}

/// `first` is a declaration or an expression, and `step` an expression.
pub fn for_loop(
    first: Option<Stmt>,
    test: Option<Expr>,
    step: Option<Stmt>,
    body: Vec<Stmt>,
    site: Site,
) -> Stmt {
    let init = first.map(|first| match first {
        Stmt::Decl(declaration) => ast::VarDeclOrExpr::VarDecl(declaration.expect_var()),
        other => ast::VarDeclOrExpr::Expr(other.expect_expr().expr),
    });
    let (test, update) = (test.map(Box::new), step.map(|it| it.expect_expr().expr));
    ast::ForStmt { span: site.plain(), init, test, update, body: block(body).into() }.into()
}

pub fn forever(body: Vec<Stmt>, site: Site) -> Stmt {
    while_loop(expr::boolean(true), body, site)
}

pub fn break_loop() -> Stmt {
    ast::BreakStmt { span: DUMMY_SP, label: None }.into()
}

/// `if (!test) break`.
pub fn break_unless(test: Expr, site: Site) -> Stmt {
    if_else(expr::not(test), vec![break_loop()], Vec::new(), site)
}

pub fn labelled(label: Atom, body: Vec<Stmt>) -> Stmt {
    ast::LabeledStmt { span: DUMMY_SP, label: identifier(label), body: block(body).into() }.into()
}

pub fn break_to(label: Atom) -> Stmt {
    ast::BreakStmt { span: DUMMY_SP, label: Some(identifier(label)) }.into()
}

pub fn continue_loop() -> Stmt {
    ast::ContinueStmt { span: DUMMY_SP, label: None }.into()
}

pub fn try_catch(body: Vec<Stmt>, error: Atom, handler: Vec<Stmt>, site: Site) -> Stmt {
    let param = Some(identifier(error).into());
    let handler = Some(ast::CatchClause { span: DUMMY_SP, param, body: braces(handler) });
    ast::TryStmt { span: site.plain(), block: braces(body), handler, finalizer: None }.into()
}

pub fn block(statements: Vec<Stmt>) -> Stmt {
    braces(statements).into()
}

fn braces(statements: Vec<Stmt>) -> ast::BlockStmt {
    ast::BlockStmt { stmts: sealed(statements), ..Default::default() }
}

/// The writer prints an empty statement as an empty line.
pub(super) fn blank_line() -> Stmt {
    ast::EmptyStmt { span: DUMMY_SP }.into()
}

/// The first marks where the writer puts a program's body, and the second where its helpers start.
/// No other code has a `debugger` statement.
pub(super) fn placeholder() -> Stmt {
    ast::DebuggerStmt { span: DUMMY_SP }.into()
}

/// A comment on a line of its own, at the top level. swc's tree has no place for one, so it passes for a name.
pub fn comment(text: &str) -> Stmt {
    evaluate(expr::ident(format!("// {}", super::comments::harmless(text))))
}

pub(super) fn is_comment(statement: &Stmt) -> bool {
    statement.as_expr().and_then(|it| it.expr.as_ident()).is_some_and(|it| it.sym.starts_with("//"))
}

pub(super) fn declared_names(statement: &Stmt) -> impl Iterator<Item = &Atom> {
    let declarators =
        statement.as_decl().and_then(ast::Decl::as_var).into_iter().flat_map(|it| &it.decls);
    let function = function_name(statement);
    declarators.filter_map(|declarator| Some(&declarator.name.as_ident()?.sym)).chain(function)
}

pub(super) fn function_name(statement: &Stmt) -> Option<&Atom> {
    Some(&statement.as_decl()?.as_fn_decl()?.ident.sym)
}

/// Whether it is `f.arity = 1` or the like, and so belongs to the declaration of `f` before it.
pub(super) fn adds_to(statement: &Stmt, function: &Atom) -> bool {
    let target = || statement.as_expr()?.expr.as_assign()?.left.as_simple()?.as_member();
    target().is_some_and(|it| it.obj.is_ident_ref_to(function))
}

/// `let a, b` for a statement that declares those.
pub(super) fn without_values(statement: &Stmt) -> Option<Stmt> {
    let names = declared_names(statement).map(|name| (expr::ident(name.clone()), None));
    statement.is_decl().then(|| variables(names, Site::NONE))
}

/// Node's whole stack holds about 120,000 variables. Those that a closure mentions live on the heap
/// instead, so a block with very many gets a function that is never called.
pub(super) fn keep_off_stack<'a>(names: impl IntoIterator<Item = &'a Atom>) -> Option<Stmt> {
    const ON_STACK: usize = 60_000;
    let excess: Vec<Expr> =
        names.into_iter().skip(ON_STACK).map(|name| expr::ident(name.clone())).collect();
    let mention = |names| {
        expr::arrow(
            Vec::new(),
            vec![return_value(expr::array(names, Site::NONE), Site::NONE)],
            Site::NONE,
        )
    };
    (!excess.is_empty()).then(|| evaluate(mention(excess)))
}

/// Makes a list of statements ready to stand between braces.
pub(super) fn sealed(mut statements: Vec<Stmt>) -> Vec<Stmt> {
    if let Some(closure) = keep_off_stack(statements.iter().flat_map(declared_names)) {
        statements.insert(0, closure);
    }
    if !statements.iter().any(|it| function_name(it).is_some()) {
        return statements;
    }
    // Each function is set off by empty lines.
    let (mut spaced, mut last_function) = (Vec::new(), None);
    for statement in statements {
        if !last_function.as_ref().is_some_and(|it| adds_to(&statement, it)) {
            let function = function_name(&statement).cloned();
            let has_gap = spaced.last().is_none_or(Stmt::is_empty) || statement.is_empty();
            let wants_gap = function.is_some() || last_function.is_some();
            spaced.extend((wants_gap && !has_gap).then(blank_line));
            last_function = function;
        }
        spaced.push(statement);
    }
    spaced
}

/// Whether all that they do is return a value, which has no statements inside.
pub fn only_returns(statements: &[Stmt]) -> bool {
    matches!(statements, [only @ Stmt::Return(it)] if it.arg.is_some() && !super::body::is_tall(only))
}

/// Whether control never runs off the end of these statements.
pub fn always_exits(statements: &[Stmt]) -> bool {
    statements.last().is_some_and(|last| match last {
        Stmt::Return(_) | Stmt::Throw(_) | Stmt::Break(_) | Stmt::Continue(_) => true,
        Stmt::Block(block) => always_exits(&block.stmts),
        Stmt::If(ast::IfStmt { cons, alt: Some(alt), .. }) => {
            [cons, alt].into_iter().all(|arm| always_exits(std::slice::from_ref(arm)))
        }
        _ => false,
    })
}
