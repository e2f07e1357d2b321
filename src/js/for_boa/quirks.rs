//! Rewrites that keep Boa 0.22 from two faults in its arithmetic, from a slow start, and from
//! spellings that it runs slower than others.
//!
//! They apply only to code that the embedded engine is about to run, never to an emitted file.

use swc_ecma_ast::{
    AssignExpr, AssignOp, BinExpr, CondExpr, Decl, IfStmt, Lit, ReturnStmt, WhileStmt,
};
use swc_ecma_visit::{VisitMut, VisitMutWith};

use crate::js::{BinaryOp, Expr, Layout, Site, Stmt, UnaryOp, expr, stmt};

/// Boa finds a name by going through all those of its scope, so a scope must stay small. Each use of a
/// global first searches the top level in vain, so where most variables must be global, nearly all are.
pub fn max_top_level_variables(layout: Layout) -> usize {
    if layout.is_crowded { 32 } else { 1000 }
}

/// The properties of the global object that are not a program's to set: its prototype, and what the
/// preludes look for there.
pub const SPOKEN_FOR: [&str; 4] = ["__proto__", "performance", "process", "prompt"];

/// Turns a declaration into properties of the global object, which the same names then find.
pub fn as_globals(statement: Stmt) -> Vec<Stmt> {
    let Stmt::Decl(Decl::Var(declaration)) = statement else { return vec![statement] };
    let assignments = declaration.decls.into_iter().map(|variable| {
        let (name, value) = (variable.name.expect_ident().id.sym, variable.init.map(|it| *it));
        if SPOKEN_FOR.contains(&name.as_str()) {
            return stmt::variables([(expr::ident(name), value)], Site::NONE);
        }
        let global = expr::property(expr::ident("globalThis"), &name, Site::NONE);
        stmt::assign(global, value.unwrap_or_else(expr::undefined), Site::NONE)
    });
    assignments.collect()
}

pub struct BoaQuirks;

impl VisitMut for BoaQuirks {
    fn visit_mut_bin_expr(&mut self, operation: &mut BinExpr) {
        operation.visit_mut_children_with(self);
        guard_divisor(Some(operation.op), &mut operation.right);
    }

    fn visit_mut_assign_expr(&mut self, assignment: &mut AssignExpr) {
        // `a = a + b` takes half the time of `a += b`.
        if let (Some(operator), Some(name)) =
            (assignment.op.to_update(), assignment.left.as_ident())
        {
            let (left, right) = (name.id.clone().into(), std::mem::take(&mut *assignment.right));
            *assignment.right =
                expr::binary(left, operator, right, Site::unpack(assignment.span.lo).0);
            assignment.op = AssignOp::Assign;
        }
        assignment.visit_mut_children_with(self);
    }

    /// `return a = b` saves reading `a` again, which is slow if a closure has captured it.
    fn visit_mut_stmts(&mut self, statements: &mut Vec<Stmt>) {
        statements.visit_mut_children_with(self);
        if let [.., Stmt::Expr(last), Stmt::Return(ReturnStmt { arg: Some(result), .. })] =
            &mut **statements
            && let Some(target) = last.expr.as_assign().and_then(|it| it.left.as_ident())
            && result.is_ident_ref_to(&target.sym)
        {
            std::mem::swap(result, &mut last.expr);
            statements.remove(statements.len() - 2);
        }
    }

    /// One instruction compares and jumps, but not under `&&`.
    fn visit_mut_cond_expr(&mut self, choice: &mut CondExpr) {
        let is_cheap = |it: &Expr| {
            expr::is_atomic(it)
                || it.as_call().is_some_and(|call| {
                    call.callee.as_expr().is_some_and(|it| it.is_ident())
                        && call.args.iter().all(|arg| expr::is_atomic(&arg.expr))
                })
        };
        while is_cheap(&choice.alt)
            && let Some(last) = split_conjunction(&mut choice.test)
        {
            let inner = expr::conditional(
                last,
                std::mem::take(&mut choice.cons),
                (*choice.alt).clone(),
                Site::NONE,
            );
            *choice.cons = expr::parenthesized(inner);
        }
        choice.visit_mut_children_with(self);
    }

    fn visit_mut_if_stmt(&mut self, choice: &mut IfStmt) {
        while choice.alt.is_none()
            && let Some(last) = split_conjunction(&mut choice.test)
        {
            let then = vec![std::mem::take(&mut *choice.cons)];
            *choice.cons = stmt::block(vec![stmt::if_else(last, then, Vec::new(), Site::NONE)]);
        }
        choice.visit_mut_children_with(self);
    }

    fn visit_mut_while_stmt(&mut self, repetition: &mut WhileStmt) {
        while let Some(last) = split_conjunction(&mut repetition.test) {
            let body = vec![std::mem::take(&mut *repetition.body)];
            *repetition.body =
                stmt::block(vec![stmt::if_else(last, body, vec![stmt::break_loop()], Site::NONE)]);
        }
        repetition.visit_mut_children_with(self);
    }
}

/// Takes `b` from `a && b`, unless `a` is a long conjunction, which would nest too deeply.
fn split_conjunction(test: &mut Expr) -> Option<Expr> {
    const MAX_PARTS: usize = 6;
    fn first_part(test: &Expr) -> Option<&Expr> {
        test.as_bin().filter(|it| it.op == BinaryOp::LogicalAnd).map(|it| &*it.left)
    }
    if std::iter::successors(Some(first_part(test)?), |it| first_part(it)).nth(MAX_PARTS).is_some()
    {
        return None;
    }
    let BinExpr { left, right, .. } = std::mem::take(test).expect_bin();
    *test = *left;
    Some(*right)
}

/// Boa gives `0 / -1` as 0 and not -0, and panics on `-2147483648 % -1`. Both need a negative divisor.
fn guard_divisor(operator: Option<BinaryOp>, divisor: &mut Expr) {
    if !matches!(operator, Some(BinaryOp::Div | BinaryOp::Mod))
        || matches!(divisor, Expr::Lit(Lit::Num(_)))
    {
        return;
    }
    let (value, negate) = (std::mem::take(divisor), |it| expr::unary(UnaryOp::Minus, it));
    *divisor = if operator == Some(BinaryOp::Mod) && value.is_ident() {
        // The divisor's sign does not matter, and this keeps the fast integer remainder.
        let is_minus_one =
            expr::binary(value.clone(), BinaryOp::EqEqEq, expr::number(-1.0), Site::NONE);
        expr::parenthesized(expr::conditional(is_minus_one, expr::number(1.0), value, Site::NONE))
    } else {
        // Negation gives a double, and Boa's arithmetic on those is right.
        negate(expr::parenthesized(negate(value)))
    };
}
