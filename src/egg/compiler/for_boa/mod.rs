//! Passes for code that only Boa sees. Boa is slow at calls, at variables that a closure captures,
//! and at appending to a long string. What these passes write is not meant to be read.

pub mod appends;
pub mod base_cases;
pub mod callbacks;
pub mod captures;
pub mod conversions;
pub mod heavy_garbage;
pub mod hidden_appends;
pub mod specialise;
pub mod tail_appends;
mod while_loops;

use swc_atoms::Atom;

use crate::egg::builtins::Builtin;
use crate::egg::compiler::ir::{
    Expr, ExprKind, FunctionId, Literal, PerVariable, Variable, VariableId,
};
use crate::source::Span;

/// Builds new code for one place in one function.
struct Builder<'a> {
    variables: &'a mut PerVariable<Variable>,
    owner: FunctionId,
    span: Span,
}

impl Builder<'_> {
    fn variable(&mut self, name: impl Into<Atom>) -> VariableId {
        self.variables.push(Variable { name: name.into(), owner: self.owner })
    }

    fn read(&self, variable: VariableId) -> Expr {
        Expr::read(variable, self.span).of_egg_alone()
    }

    fn set(&self, variable: VariableId, value: Expr) -> Expr {
        Expr::assign(variable, value, self.span)
    }

    fn number(&self, value: f64) -> Expr {
        Expr::literal(Literal::Number(value), self.span)
    }

    fn text(&self, value: &str) -> Expr {
        Expr::literal(Literal::Text(value.into()), self.span)
    }

    fn no(&self) -> Expr {
        Expr::boolean(false, self.span)
    }

    fn apply<const COUNT: usize>(&self, builtin: Builtin, args: [Expr; COUNT]) -> Expr {
        Expr::primitive(builtin, args, self.span).of_egg_alone()
    }

    fn all(&self, steps: impl Into<Vec<Expr>>) -> Expr {
        Expr::sequence(steps.into(), self.span)
    }

    fn choose(&self, test: Expr, then: Expr, otherwise: Expr) -> Expr {
        Expr::branch(test, then, otherwise, self.span)
    }

    fn when(&self, test: Expr, then: Expr) -> Expr {
        self.choose(test, then, self.no())
    }

    fn repeat(&self, test: Expr, body: Expr) -> Expr {
        Expr::new(ExprKind::While(Box::new([test, body])), self.span)
    }
}

/// Visits every node, children first, with the function that it is in.
fn rewrite(expr: &mut Expr, owner: FunctionId, visit: &mut impl FnMut(&mut Expr, FunctionId)) {
    let inside = if let ExprKind::Function(function) = &expr.kind { function.id } else { owner };
    expr.children_mut().iter_mut().for_each(|child| rewrite(child, inside, visit));
    visit(expr, owner);
}

/// How many more times a pass may add variables to each function.
struct Budget(Vec<usize>);

impl Budget {
    fn new(each: usize, function_count: usize) -> Self {
        Self(vec![each; function_count])
    }

    fn spend(&mut self, function: FunctionId) -> bool {
        self.0[function.0].checked_sub(1).map(|left| self.0[function.0] = left).is_some()
    }
}
