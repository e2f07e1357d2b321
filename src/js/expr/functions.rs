//! Builders for functions and their parameters.

use swc_common::DUMMY_SP;
use swc_ecma_ast as ast;

use super::{MAX_ARGUMENTS, identifier, parenthesized};
use crate::js::{Atom, Expr, Site, Stmt, stmt};

/// An arrow function, with an expression for its body if `body` only returns.
pub fn arrow(parameters: Vec<Atom>, mut body: Vec<Stmt>, site: Site) -> Expr {
    let body = match body.as_mut_slice() {
        [Stmt::Return(ast::ReturnStmt { arg: arg @ Some(_), .. })] => {
            let value = arg.take().unwrap_or_default();
            ast::ArrowFunctionBody::Expr(if value.is_object() {
                parenthesized(*value).into()
            } else {
                value
            })
        }
        _ => {
            let stmts = stmt::sealed(body);
            ast::ArrowFunctionBody::FunctionBody(ast::FunctionBody { span: DUMMY_SP, stmts })
        }
    };
    let params = parameter_list(parameters);
    ast::ArrowExpr { span: site.plain(), params, body: body.into(), ..Default::default() }.into()
}

/// A function with a `this` of its own, whose body can refer to it as `name`.
pub fn function(name: Option<Atom>, parameters: Vec<Atom>, body: Vec<Stmt>, site: Site) -> Expr {
    let params = parameter_list(parameters).into_iter().map(Into::into).collect();
    let body = Some(ast::FunctionBody { span: DUMMY_SP, stmts: stmt::sealed(body) });
    let function = ast::Function { span: site.plain(), params, body, ..Default::default() }.into();
    ast::FnExpr { ident: name.map(identifier), function }.into()
}

/// Makes either kind of function `async`.
pub fn asynchronous(mut function: Expr) -> Expr {
    function.as_mut_arrow().into_iter().for_each(|it| it.is_async = true);
    function.as_mut_fn_expr().into_iter().for_each(|it| it.function.is_async = true);
    function
}

/// Puts a [`variable`] in the place of the function's parameter of that name, if it has one.
pub fn replace_parameter(function: &mut Expr, variable: Expr) {
    let parameters: Vec<_> = match function {
        Expr::Arrow(arrow) => arrow.params.iter_mut().collect(),
        Expr::Fn(it) => it.function.params.iter_mut().map(|it| &mut it.pat).collect(),
        _ => Vec::new(),
    };
    let variable = variable.expect_ident();
    let mut names = parameters.into_iter().filter_map(ast::Pat::as_mut_ident);
    if let Some(parameter) = names.find(|it| it.sym == variable.sym) {
        parameter.id = variable;
    }
}

fn parameter_list(names: Vec<Atom>) -> Vec<ast::Pat> {
    let parameters: Vec<ast::Pat> = names.into_iter().map(|name| identifier(name).into()).collect();
    if parameters.len() <= MAX_ARGUMENTS {
        return parameters;
    }
    let elems = parameters.into_iter().map(Some).collect();
    let all = ast::ArrayPat { span: DUMMY_SP, elems, optional: false, type_ann: None };
    vec![
        ast::RestPat {
            span: DUMMY_SP,
            dot3_token: DUMMY_SP,
            arg: Box::new(all.into()),
            type_ann: None,
        }
        .into(),
    ]
}
