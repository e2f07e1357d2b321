//! Ways through the resolved tree.

use std::slice;

use super::{Expr, ExprKind, VariableId};

impl Expr {
    /// The direct subexpressions in the order they are written, a function's body included.
    pub fn children(&self) -> &[Self] {
        match &self.kind {
            ExprKind::Assign(_, value) | ExprKind::Await(value) => slice::from_ref(value),
            ExprKind::Or(_, parts) | ExprKind::While(parts) | ExprKind::Try(parts) => &**parts,
            ExprKind::Function(function) => slice::from_ref(&function.body),
            ExprKind::Call(_, parts)
            | ExprKind::Become(_, parts)
            | ExprKind::Primitive(_, parts)
            | ExprKind::Sequence(parts)
            | ExprKind::TailCall(parts)
            | ExprKind::If(parts) => parts,
            _ => &[],
        }
    }

    pub fn children_mut(&mut self) -> &mut [Self] {
        match &mut self.kind {
            ExprKind::Assign(_, value) | ExprKind::Await(value) => slice::from_mut(value),
            ExprKind::Or(_, parts) | ExprKind::While(parts) | ExprKind::Try(parts) => &mut **parts,
            ExprKind::Function(function) => slice::from_mut(&mut function.body),
            ExprKind::Call(_, parts)
            | ExprKind::Become(_, parts)
            | ExprKind::Primitive(_, parts)
            | ExprKind::Sequence(parts)
            | ExprKind::TailCall(parts)
            | ExprKind::If(parts) => parts,
            _ => &mut [],
        }
    }

    /// Whether the child at `index` is in tail position: its value, if it runs, is this one's.
    pub fn is_tail(&self, index: usize) -> bool {
        match &self.kind {
            ExprKind::If(parts) => index % 2 == 1 || index + 1 == parts.len(),
            ExprKind::Or(..) => index == 1,
            ExprKind::Sequence(steps) => index + 1 == steps.len(),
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

    /// The steps of a sequence, and those of the sequences among them. Anything else is one step.
    pub fn steps(&self) -> Vec<&Self> {
        let (mut steps, mut pending) = (Vec::new(), vec![self]);
        while let Some(next) = pending.pop() {
            match &next.kind {
                ExprKind::Sequence(inner) => pending.extend(inner.iter().rev()),
                _ => steps.push(next),
            }
        }
        steps
    }

    /// Whether it may end in a `become`.
    pub fn becomes(&self) -> bool {
        matches!(self.kind, ExprKind::Become(..)) || self.tails().any(Self::becomes)
    }

    /// Whether the value of the child at `index` matters, given whether this one's does.
    pub fn uses_child(&self, index: usize, is_used: bool) -> bool {
        match &self.kind {
            _ if self.is_tail(index) => is_used,
            ExprKind::Try(_) => is_used,
            ExprKind::Sequence(_) => false,
            ExprKind::While(_) => index == 0,
            ExprKind::Function(function) => function.result_is_used,
            _ => true,
        }
    }

    /// The variable that this node itself reads, tests or assigns.
    pub fn variable(&self) -> Option<VariableId> {
        match self.kind {
            ExprKind::Read(variable)
            | ExprKind::IsDefined(variable)
            | ExprKind::Assign(variable, _) => Some(variable),
            _ => None,
        }
    }

    /// Whether it is just that variable.
    pub fn reads(&self, variable: VariableId) -> bool {
        matches!(self.kind, ExprKind::Read(read) if read == variable)
    }

    /// The variable that this node calls, if it is a call by name.
    pub fn callee(&self) -> Option<VariableId> {
        match &self.kind {
            ExprKind::Call(_, parts) if let ExprKind::Read(variable) = parts[0].kind => {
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
