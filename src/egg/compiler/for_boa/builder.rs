//! What the passes for Boa write their new code with.

use swc_atoms::Atom;

use crate::egg::builtins::Builtin;
use crate::egg::compiler::ir::{
    Expr, ExprKind, FunctionId, Literal, PerVariable, Variable, VariableId,
};
use crate::source::Span;

/// Builds new code for one place in one function.
pub struct Builder<'a> {
    pub variables: &'a mut PerVariable<Variable>,
    pub owner: FunctionId,
    pub span: Span,
}

impl Builder<'_> {
    pub fn variable(&mut self, name: impl Into<Atom>) -> VariableId {
        self.variables.push(Variable { name: name.into(), owner: self.owner, declared: None })
    }

    pub fn read(&self, variable: VariableId) -> Expr {
        Expr::read(variable, self.span).of_egg_alone()
    }

    pub fn set(&self, variable: VariableId, value: Expr) -> Expr {
        Expr::assign(variable, value, self.span)
    }

    pub fn number(&self, value: f64) -> Expr {
        Expr::literal(Literal::Number(value), self.span)
    }

    pub fn text(&self, value: &str) -> Expr {
        Expr::literal(Literal::Text(value.into()), self.span)
    }

    pub fn no(&self) -> Expr {
        Expr::boolean(false, self.span)
    }

    pub fn apply<const COUNT: usize>(&self, builtin: Builtin, args: [Expr; COUNT]) -> Expr {
        Expr::primitive(builtin, args, self.span).of_egg_alone()
    }

    pub fn all(&self, steps: impl Into<Vec<Expr>>) -> Expr {
        Expr::sequence(steps.into(), self.span)
    }

    pub fn choose(&self, test: Expr, then: Expr, otherwise: Expr) -> Expr {
        Expr::branch(test, then, otherwise, self.span)
    }

    pub fn when(&self, test: Expr, then: Expr) -> Expr {
        self.choose(test, then, self.no())
    }

    pub fn repeat(&self, test: Expr, body: Expr) -> Expr {
        Expr::new(ExprKind::While(Box::new([test, body])), self.span)
    }
}

/// Visits every node, children first, with the function that it is in.
pub fn rewrite(expr: &mut Expr, owner: FunctionId, visit: &mut impl FnMut(&mut Expr, FunctionId)) {
    let inside = if let ExprKind::Function(function) = &expr.kind { function.id } else { owner };
    expr.children_mut().iter_mut().for_each(|child| rewrite(child, inside, visit));
    visit(expr, owner);
}

/// How many more times a pass may add variables to each function.
pub struct Budget(Vec<usize>);

impl Budget {
    pub fn new(each: usize, function_count: usize) -> Self {
        Self(vec![each; function_count])
    }

    pub fn spend(&mut self, function: FunctionId) -> bool {
        self.0[function.0].checked_sub(1).map(|left| self.0[function.0] = left).is_some()
    }
}
