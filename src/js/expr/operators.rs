//! Builders for operators, assignment among them.

use swc_common::{BytePos, DUMMY_SP, EqIgnoreSpan, Spanned};
use swc_ecma_ast as ast;
use swc_ecma_visit::{Visit, VisitWith};

use super::parentheses::{
    CONDITIONAL, PRIMARY, UNARY, at_least, binary_precedence, parenthesized, unparenthesized,
};
use super::{array, boolean, is_atomic, number, placed, string, subscript};
use crate::js::{Atom, BinaryOp, Expr, Site, UnaryOp};

pub fn unary(op: UnaryOp, operand: Expr) -> Expr {
    let arg = at_least(UNARY, operand, Site::NONE);
    ast::UnaryExpr { span: DUMMY_SP, op, arg }.into()
}

pub fn wait(promise: Expr, site: Site) -> Expr {
    ast::AwaitExpr { span: site.plain(), arg: at_least(UNARY, promise, site) }.into()
}

/// The negation of a boolean.
pub fn not(test: Expr) -> Expr {
    match test {
        Expr::Lit(ast::Lit::Bool(literal)) => boolean(!literal.value),
        Expr::Unary(negation) if negation.op == UnaryOp::Bang => unparenthesized(*negation.arg),
        Expr::Bin(comparison) if let Some(op) = opposite(&comparison) => {
            ast::BinExpr { op, ..comparison }.into()
        }
        other => unary(UnaryOp::Bang, other),
    }
}

/// Marks a comparison whose operands are never `NaN`. Only then is `<` the opposite of `>=`.
///
/// Both ends of a span are its site, and swc maps only a comparison's start. So the mark is a span with no end.
pub fn ordered(mut comparison: Expr) -> Expr {
    comparison.as_mut_bin().into_iter().for_each(|it| it.span.hi = BytePos::DUMMY);
    comparison
}

fn opposite(comparison: &ast::BinExpr) -> Option<BinaryOp> {
    use BinaryOp::{EqEq, EqEqEq, Gt, GtEq, Lt, LtEq, NotEq, NotEqEq};
    let pairs = [[EqEq, NotEq], [EqEqEq, NotEqEq], [Lt, GtEq], [Gt, LtEq]];
    let pairs = if comparison.span.hi == comparison.span.lo { &pairs[..2] } else { &pairs[..] };
    let pair = pairs.iter().find(|it| it.contains(&comparison.op))?;
    pair.iter().copied().find(|&it| it != comparison.op)
}

pub fn binary(left: Expr, op: BinaryOp, right: Expr, site: Site) -> Expr {
    let own = binary_precedence(op);
    let (left_needs, right_needs) = match op {
        // JavaScript forbids mixing `??` with `||`, and `**` with a prefix operator.
        BinaryOp::NullishCoalescing => (UNARY, UNARY),
        BinaryOp::Exp => (PRIMARY, PRIMARY),
        BinaryOp::LogicalAnd => (own, own),
        // `a || (b && c)` needs no parentheses either, but a linter would ask for them.
        BinaryOp::LogicalOr => {
            let needs =
                |it: &Expr| if it.as_bin().is_some_and(|it| it.op == op) { own } else { own + 2 };
            (needs(&left), needs(&right))
        }
        // `(a > b) == c` needs no parentheses, but is hard to read without.
        BinaryOp::EqEq | BinaryOp::NotEq | BinaryOp::EqEqEq | BinaryOp::NotEqEq => {
            (own + 2, own + 2)
        }
        _ => (own, own + 1),
    };
    let (left, right) = (at_least(left_needs, left, site), at_least(right_needs, right, site));
    ast::BinExpr { span: site.plain(), op, left, right }.into()
}

/// `typeof operand === name`.
pub fn has_type(operand: Expr, name: &str) -> Expr {
    binary(unary(UnaryOp::TypeOf, operand), BinaryOp::EqEqEq, string(name), Site::NONE)
}

pub fn conditional(test: Expr, then: Expr, otherwise: Expr, site: Site) -> Expr {
    let test = at_least(CONDITIONAL + 1, test, site);
    let cons = at_least(CONDITIONAL + 1, then, site);
    let alt = at_least(CONDITIONAL, otherwise, site);
    ast::CondExpr { span: site.plain(), test, cons, alt }.into()
}

/// `target = value`, or `target += rest` and the like when `value` is `target + rest`.
pub fn assign(target: Expr, value: Expr, site: Site) -> Expr {
    let (op, target, right) = match value {
        Expr::Bin(operation)
            if let Some(op) = compound_operator(operation.op)
                && is_same_place(&target, &operation.left) =>
        {
            // It is the read of a member that can fail, so that keeps its site.
            let target = if target.is_member() { *operation.left } else { target };
            (op, target, unparenthesized(*operation.right))
        }
        value => (ast::AssignOp::Assign, target, value),
    };
    let left = match target {
        Expr::Member(member) => member.into(),
        // swc maps an assignment only through its parts, and a debugger stops at the first.
        other => {
            let name = if other.span().is_dummy() { placed(other, site) } else { other };
            ast::BindingIdent::from(name.expect_ident()).into()
        }
    };
    ast::AssignExpr { span: site.plain(), op, left, right: right.into() }.into()
}

/// Whether both are one variable, or one member of a variable.
fn is_same_place(target: &Expr, read: &Expr) -> bool {
    let is_simple = |it: &ast::MemberExpr| {
        it.obj.is_ident() && it.prop.as_computed().is_none_or(|key| is_atomic(&key.expr))
    };
    (target.is_ident() || target.as_member().is_some_and(is_simple)) && target.eq_ignore_span(read)
}

/// A left operand that Boa reads in time even if `right` assigns it: `[a][0] + (a = 5)`.
pub fn read_before(left: Expr, right: &Expr) -> Expr {
    struct Search<'a>(&'a Atom, bool);

    impl Visit for Search<'_> {
        fn visit_binding_ident(&mut self, target: &ast::BindingIdent) {
            self.1 |= target.sym == *self.0;
        }
    }

    let is_assigned = |name: &ast::Ident| {
        let mut search = Search(&name.sym, false);
        right.visit_with(&mut search);
        search.1
    };
    match &left {
        Expr::Ident(name) if is_assigned(name) => {
            subscript(array(vec![left], Site::NONE), number(0.0), Site::NONE)
        }
        _ => left,
    }
}

/// `(first, value)`.
pub fn after(first: Expr, value: Expr) -> Expr {
    parenthesized(ast::SeqExpr { span: DUMMY_SP, exprs: vec![first.into(), value.into()] }.into())
}

/// `target++` or `target--`.
pub fn step(target: Expr, upwards: bool, site: Site) -> Expr {
    let op = if upwards { ast::UpdateOp::PlusPlus } else { ast::UpdateOp::MinusMinus };
    ast::UpdateExpr { span: site.plain(), op, prefix: false, arg: target.into() }.into()
}

fn compound_operator(op: BinaryOp) -> Option<ast::AssignOp> {
    match op {
        BinaryOp::Add => Some(ast::AssignOp::AddAssign),
        BinaryOp::Sub => Some(ast::AssignOp::SubAssign),
        BinaryOp::Mul => Some(ast::AssignOp::MulAssign),
        BinaryOp::Div => Some(ast::AssignOp::DivAssign),
        BinaryOp::Mod => Some(ast::AssignOp::ModAssign),
        _ => None,
    }
}
