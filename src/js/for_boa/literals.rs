//! Moves the literal operands of a loop into constants before it, in code for Boa.
//!
//! Boa's operators take registers, so it spends an instruction on loading `7` each time that it
//! computes `i % 7`. A local constant is a register already.

use swc_common::{EqIgnoreSpan, Spanned};
use swc_ecma_ast::{ArrowExpr, BinExpr, ComputedPropName, Function, WhileStmt};
use swc_ecma_visit::{VisitMut, VisitMutWith};

use crate::js::{BinaryOp, Expr, Site, Stmt, expr, names, stmt};

/// Each is loaded whenever the loop starts, whether or not it is used.
const MAX_HOISTED: usize = 16;

/// Literals past this many different ones are not considered.
const MAX_CANDIDATES: usize = 64;

#[derive(Default)]
pub struct HoistLiterals {
    /// The literals in the outermost loop of the current function.
    found: Vec<Candidate>,
    loop_depth: usize,
    is_replacing: bool,
}

struct Candidate {
    literal: Expr,
    /// The depth of the innermost loop that has the literal.
    loop_depth: usize,
}

impl HoistLiterals {
    fn operand(&mut self, operand: &mut Expr) {
        if operand.as_unary().map_or(&*operand, |it| &it.arg).is_lit() {
            self.constant(operand);
        } else {
            operand.visit_mut_with(self);
        }
    }

    fn constant(&mut self, operand: &mut Expr) {
        if self.loop_depth == 0 {
            return;
        }
        match self.found.iter().position(|it| it.literal.eq_ignore_span(operand)) {
            Some(index) if self.is_replacing => {
                let span = operand.span();
                *operand = name(index);
                operand.set_span(span);
            }
            Some(index) => {
                self.found[index].loop_depth = self.loop_depth.max(self.found[index].loop_depth);
            }
            None if !self.is_replacing && self.found.len() < MAX_CANDIDATES => {
                self.found
                    .push(Candidate { literal: operand.clone(), loop_depth: self.loop_depth });
            }
            None => {}
        }
    }

    /// A function has loops of its own, and must not capture the constants.
    fn function(&self, function: &mut impl VisitMutWith<Self>) {
        if !self.is_replacing {
            function.visit_mut_children_with(&mut Self::default());
        }
    }
}

impl VisitMut for HoistLiterals {
    fn visit_mut_stmt(&mut self, statement: &mut Stmt) {
        statement.visit_mut_children_with(self);
        if self.loop_depth > 0 || self.found.is_empty() {
            return;
        }
        self.found.sort_by_key(|it| std::cmp::Reverse(it.loop_depth));
        self.found.truncate(MAX_HOISTED);
        self.is_replacing = true;
        statement.visit_mut_children_with(self);
        let constants = std::mem::take(self).found.into_iter().enumerate();
        let constants =
            constants.map(|(index, it)| stmt::constant(name(index), it.literal, Site::NONE));
        *statement = stmt::block(constants.chain([std::mem::take(statement)]).collect());
    }

    fn visit_mut_while_stmt(&mut self, repetition: &mut WhileStmt) {
        self.loop_depth += 1;
        repetition.visit_mut_children_with(self);
        self.loop_depth -= 1;
    }

    fn visit_mut_bin_expr(&mut self, operation: &mut BinExpr) {
        self.operand(&mut operation.left);
        // A table of the prelude is a constant too, and as slow to read as any captured variable.
        if operation.op == BinaryOp::In
            && operation.right.as_ident().is_some_and(|it| names::is_helper(&it.sym))
        {
            self.constant(&mut operation.right);
        } else {
            self.operand(&mut operation.right);
        }
    }

    fn visit_mut_computed_prop_name(&mut self, key: &mut ComputedPropName) {
        self.operand(&mut key.expr);
    }

    fn visit_mut_arrow_expr(&mut self, arrow: &mut ArrowExpr) {
        self.function(arrow);
    }

    fn visit_mut_function(&mut self, function: &mut Function) {
        self.function(function);
    }
}

fn name(index: usize) -> Expr {
    expr::ident(format!("$${index}"))
}
