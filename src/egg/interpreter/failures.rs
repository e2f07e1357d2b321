//! `error`, and the handler of a `try`.

use boa_gc::Gc;

use super::value::Value;
use super::{Evaluation, Interpreter, Scope, Unwind, fail, objects};
use crate::egg::syntax::Node;
use crate::world::Thrown;

impl Interpreter<'_, '_> {
    pub(super) fn raise(&mut self, value: &Value) -> Evaluation {
        if let Value::Object(object) = value
            && let Some(failure) = &object.borrow().failure
        {
            self.raised = Some([value.clone(), Value::text(&failure.message)]);
            return Err(Unwind::Throw(failure.clone()));
        }
        let message = self.conversions.text(value)?;
        self.raised = Some([value.clone(), Value::Text(message.clone())]);
        fail("Error", String::from_utf16_lossy(&message))
    }

    pub(super) fn recover(
        &mut self,
        node: &Node,
        handler: &Node,
        thrown: Box<Thrown>,
        scope: &Gc<Scope>,
    ) -> Evaluation {
        let (value, message) = self.raised.take().map(<(_, _)>::from).unzip();
        let mut args = vec![message.unwrap_or_else(|| Value::text(&thrown.message))];
        let handler = self.callee(node, handler, scope)?;
        if matches!(&handler, Value::Closure(it) if it.arity() == 2) {
            args.push(value.unwrap_or_else(|| objects::of_failure(thrown)));
        }
        self.call(&handler, args).map_err(|error| error.at(node))
    }
}
