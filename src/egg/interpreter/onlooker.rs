//! Showing a run to the stepper.

use boa_gc::Gc;

use super::calls::Role;
use super::{Evaluation, Interpreter, Scope, Unwind, Value};
use crate::egg::syntax::Node;
use crate::world::Thrown;

/// Is told of each expression that is evaluated and of each call, and can change nothing but stop the run.
pub trait Onlooker {
    fn begin(&mut self, node: &Node, scope: &Gc<Scope>) -> Result<(), Thrown>;
    fn end(&mut self, node: &Node, scope: &Gc<Scope>, result: Result<&Value, &Thrown>);
    /// Comes in place of `end`, for each expression that a `become` leaves.
    fn abandon(&mut self);
    /// Comes just before the call, while `depth` others are in progress. A path calls `get` or `put`.
    fn call(&mut self, function: &Value, args: &[Value], depth: usize) -> Result<(), Thrown>;
}

impl Interpreter<'_, '_> {
    /// Evaluates an expression whose value is needed for something else.
    pub(super) fn operand(&mut self, node: &Node, scope: &Gc<Scope>) -> Evaluation {
        self.enter(node, scope, Role::Operand)
    }

    /// The way into [`Self::evaluate`], which tells the onlooker if there is one.
    #[inline]
    pub(super) fn enter(&mut self, node: &Node, scope: &Gc<Scope>, role: Role) -> Evaluation {
        if self.onlooker.is_some() {
            self.watch(node, scope, role)
        } else {
            self.evaluate(node, scope, role)
        }
    }

    /// An onlooker sees every call but a `become` nest, as it does in the book.
    #[cold]
    pub(super) fn watch(&mut self, node: &Node, scope: &Gc<Scope>, role: Role) -> Evaluation {
        let role = if let Role::Successor = role { role } else { Role::Operand };
        self.onlooker.as_mut().map_or(Ok(()), |it| it.begin(node, scope))?;
        let result = self.evaluate(node, scope, role);
        match (&mut self.onlooker, &result) {
            (Some(onlooker), Ok(value)) => onlooker.end(node, scope, Ok(value)),
            (Some(onlooker), Err(Unwind::Throw(thrown))) => onlooker.end(node, scope, Err(thrown)),
            (Some(onlooker), Err(Unwind::TailCall)) => onlooker.abandon(),
            (None, _) => {}
        }
        result
    }
}
