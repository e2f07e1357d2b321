//! Ways through the resolved tree.

use std::slice;

use super::{Expr, Kind, VariableId};

impl Expr {
    /// The direct subexpressions in the order they are written, a function's body included.
    pub fn children(&self) -> &[Self] {
        match &self.kind {
            Kind::Assign(_, value) => slice::from_ref(value),
            Kind::If(parts) => &**parts,
            Kind::Or(parts) | Kind::While(parts) => &**parts,
            Kind::Sequence(steps) => steps,
            Kind::Function(function) => slice::from_ref(&function.body),
            Kind::Call(_, parts) | Kind::Primitive(_, parts) | Kind::TailCall(parts) => parts,
            _ => &[],
        }
    }

    pub fn children_mut(&mut self) -> &mut [Self] {
        match &mut self.kind {
            Kind::Assign(_, value) => slice::from_mut(value),
            Kind::If(parts) => &mut **parts,
            Kind::Or(parts) | Kind::While(parts) => &mut **parts,
            Kind::Sequence(steps) => steps,
            Kind::Function(function) => slice::from_mut(&mut function.body),
            Kind::Call(_, parts) | Kind::Primitive(_, parts) | Kind::TailCall(parts) => parts,
            _ => &mut [],
        }
    }

    /// Whether the child at `index` is in tail position: its value, if it runs, is this one's.
    pub fn is_tail(&self, index: usize) -> bool {
        match &self.kind {
            Kind::If(_) | Kind::Or(_) => index > 0,
            Kind::Sequence(steps) => index + 1 == steps.len(),
            _ => false,
        }
    }

    /// Whether the value of the child at `index` matters, given whether this one's does.
    pub fn uses_child(&self, index: usize, is_used: bool) -> bool {
        match &self.kind {
            _ if self.is_tail(index) => is_used,
            Kind::Sequence(_) => false,
            Kind::While(_) => index == 0,
            Kind::Function(function) => function.result_is_used,
            _ => true,
        }
    }

    /// The variable that this node itself reads, tests or assigns.
    pub fn variable(&self) -> Option<VariableId> {
        match self.kind {
            Kind::Read(variable) | Kind::IsDefined(variable) | Kind::Assign(variable, _) => {
                Some(variable)
            }
            _ => None,
        }
    }

    /// Visits every node, children first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        self.children().iter().for_each(|child| child.walk(visit));
        visit(self);
    }

    /// Visits every node, children first.
    pub fn walk_mut(&mut self, visit: &mut impl FnMut(&mut Self)) {
        self.children_mut().iter_mut().for_each(|child| child.walk_mut(visit));
        visit(self);
    }

    /// Whether some node passes `test`.
    pub fn any(&self, test: &mut impl FnMut(&Self) -> bool) -> bool {
        test(self) || self.children().iter().any(|child| child.any(test))
    }
}
