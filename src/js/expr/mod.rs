//! Builders for expressions. Names, calls and members are here, and the other kinds in the modules below.

mod functions;
mod literals;
mod operators;
mod parentheses;

pub use functions::{arrow, asynchronous, function, replace_parameter};
pub(super) use literals::string_literal;
pub use literals::{
    array, as_boolean, big_integer, boolean, null, number, object, placed, record, string,
    template, without_prototype,
};
pub use operators::{
    after, assign, binary, conditional, has_type, not, ordered, read_before, step, unary, wait,
};
pub use parentheses::anywhere;
pub(super) use parentheses::parenthesized;

use swc_common::DUMMY_SP;
use swc_common::source_map::PURE_SP;
use swc_ecma_ast as ast;

use super::site::Role;
use super::{Atom, Expr, Site};
use parentheses::{PRIMARY, at_least};

/// Node refuses a call or a function with more than 65,535 arguments.
const MAX_ARGUMENTS: usize = 65_000;

/// A helper, a global or a temporary.
pub fn ident(name: impl Into<Atom>) -> Expr {
    Expr::Ident(identifier(name))
}

/// A variable that the source names at `site`.
pub fn variable(name: Atom, site: Site) -> Expr {
    Expr::Ident(ast::Ident::new_no_ctxt(name, site.span(Role::Name)))
}

pub fn undefined() -> Expr {
    ident("undefined")
}

pub fn this() -> Expr {
    ast::ThisExpr { span: DUMMY_SP }.into()
}

pub fn call(mut callee: Expr, arguments: Vec<Expr>, site: Site) -> Expr {
    // V8 reports a call at the callee's last name, when it has one.
    match &mut callee {
        Expr::Ident(name) if Site::unpack(name.span.lo).0 != site => name.span = site.plain(),
        Expr::Member(ast::MemberExpr { prop: ast::MemberProp::Ident(name), .. }) => {
            name.span = site.plain();
        }
        _ => {}
    }
    let callee = ast::Callee::Expr(at_least(PRIMARY, callee, site));
    let args = if arguments.len() > MAX_ARGUMENTS {
        vec![ast::ExprOrSpread { spread: Some(DUMMY_SP), expr: array(arguments, site).into() }]
    } else {
        arguments.into_iter().map(Into::into).collect()
    };
    ast::CallExpr { span: site.span(Role::Call), callee, args, ..Default::default() }.into()
}

/// A call of a helper or a global function.
pub fn invoke(name: &str, arguments: impl Into<Vec<Expr>>, site: Site) -> Expr {
    call(ident(name), arguments.into(), site)
}

/// Marks a call as one that a bundler may drop when nothing uses its result.
pub fn pure(mut call: Expr) -> Expr {
    call.set_span(PURE_SP);
    call
}

pub fn method(object: Expr, name: &str, arguments: impl Into<Vec<Expr>>, site: Site) -> Expr {
    call(property(object, name, site), arguments.into(), site)
}

pub fn construct(class: Expr, arguments: Vec<Expr>, site: Site) -> Expr {
    // Parentheses keep a call inside `class` from being taken for the `new`'s own.
    let first = std::iter::successors(Some(&class), |it| Some(&it.as_member()?.obj)).last();
    let class = if first.is_some_and(Expr::is_ident) { class } else { parenthesized(class) };
    let (callee, args) = (class.into(), Some(arguments.into_iter().map(Into::into).collect()));
    ast::NewExpr { span: site.plain(), callee, args, ..Default::default() }.into()
}

/// The index of an array that a key stands for. `"7"` is one, and `"07"` is not.
pub fn as_index(key: &str) -> Option<u32> {
    key.parse().ok().filter(|index: &u32| index.to_string() == key)
}

/// `object.name`, or `object["name"]` or `object[0]` where it must be.
pub fn property(object: Expr, name: &str, site: Site) -> Expr {
    if !super::names::is_identifier(name) {
        let key = as_index(name).map_or_else(|| string(name), |index| number(index.into()));
        return subscript(object, key, site);
    }
    let prop = ast::MemberProp::Ident(ast::IdentName::new(name.into(), site.plain()));
    ast::MemberExpr { span: site.plain(), obj: at_least(PRIMARY, object, site), prop }.into()
}

pub fn subscript(object: Expr, key: Expr, site: Site) -> Expr {
    let prop = ast::ComputedPropName { span: site.plain(), expr: key.into() }.into();
    ast::MemberExpr { span: site.plain(), obj: at_least(PRIMARY, object, site), prop }.into()
}

/// Turns the `.` or `[` of a [`property`] or a [`subscript`] into `?.`.
pub fn optional(member: Expr) -> Expr {
    let Expr::Member(member) = member else { return member };
    let (span, base) = (member.span, Box::new(ast::OptChainBase::Member(member)));
    ast::OptChainExpr { span, optional: true, base }.into()
}

/// Whether evaluating it twice costs nothing and gives the same value.
pub fn is_atomic(expr: &Expr) -> bool {
    matches!(expr, Expr::Ident(_) | Expr::Lit(_))
}

pub(super) fn identifier(name: impl Into<Atom>) -> ast::Ident {
    ast::Ident::new_no_ctxt(name.into(), DUMMY_SP)
}
