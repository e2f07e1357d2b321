//! Ways through the resolved tree.

use std::slice;

use super::{Expr, Kind, VariableId};

impl Expr {
    /// The direct subexpressions in the order they are written, a function's body included.
    pub fn children(&self) -> &[Self] {
        match &self.kind {
            Kind::Assign(_, value) => slice::from_ref(value),
            Kind::Or(parts) | Kind::While(parts) => &**parts,
            Kind::Sequence(steps) => steps,
            Kind::Function(function) => slice::from_ref(&function.body),
            Kind::Call(_, parts)
            | Kind::Primitive(_, parts)
            | Kind::TailCall(parts)
            | Kind::If(parts) => parts,
            _ => &[],
        }
    }

    pub fn children_mut(&mut self) -> &mut [Self] {
        match &mut self.kind {
            Kind::Assign(_, value) => slice::from_mut(value),
            Kind::Or(parts) | Kind::While(parts) => &mut **parts,
            Kind::Sequence(steps) => steps,
            Kind::Function(function) => slice::from_mut(&mut function.body),
            Kind::Call(_, parts)
            | Kind::Primitive(_, parts)
            | Kind::TailCall(parts)
            | Kind::If(parts) => parts,
            _ => &mut [],
        }
    }

    /// Whether the child at `index` is in tail position: its value, if it runs, is this one's.
    pub fn is_tail(&self, index: usize) -> bool {
        match &self.kind {
            Kind::If(parts) => index % 2 == 1 || index + 1 == parts.len(),
            Kind::Or(_) => index == 1,
            Kind::Sequence(steps) => index + 1 == steps.len(),
            _ => false,
        }
    }

    /// The children that are in tail position.
    pub fn tails(&self) -> impl Iterator<Item = &Self> {
        let children = self.children().iter().enumerate();
        children.filter_map(|(index, child)| self.is_tail(index).then_some(child))
    }

    pub fn tails_mut(&mut self) -> impl Iterator<Item = &mut Self> {
        let are_tails: Vec<_> =
            (0..self.children().len()).map(|index| self.is_tail(index)).collect();
        self.children_mut()
            .iter_mut()
            .zip(are_tails)
            .filter_map(|(child, is_tail)| is_tail.then_some(child))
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
