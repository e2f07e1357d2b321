//! Calls, and those that take the place of another.

use boa_gc::Gc;

use super::value::{Closure, Value};
use super::{Evaluation, Interpreter, Scope, Unwind, fail_at};
use crate::egg::syntax::{Application, Node};
use crate::world::{Miscount, Thrown};

pub(super) struct TailCall {
    callee: Gc<Closure>,
    args: Vec<Value>,
    /// Compiled code promises to use no stack for `become`, and for a function that calls itself by
    /// a name from outside it.
    is_promised: bool,
}

/// What an expression is to the function that it is in.
#[derive(Clone, Copy)]
pub(super) enum Role<'a> {
    Operand,
    ResultOf(&'a Gc<Closure>),
    /// The call in a `become`.
    Successor,
}

impl Interpreter<'_, '_> {
    pub(super) fn application(
        &mut self,
        node: &Node,
        application: &Application,
        scope: &Gc<Scope>,
        role: Role,
    ) -> Evaluation {
        let operator = self.callee(node, &application.operator, scope)?;
        let mut args = Vec::with_capacity(application.args.len());
        for arg in &application.args {
            args.push(self.evaluate(arg, scope)?);
        }
        if let Value::Closure(callee) = &operator
            && args.len() == callee.arity()
        {
            let is_outer_name =
                || application.operator.as_word().is_some_and(|name| scope.own(name).is_none());
            let is_promised = match role {
                Role::Successor => Some(true),
                Role::ResultOf(running) if Gc::ptr_eq(callee, running) => Some(is_outer_name()),
                _ => None,
            };
            if let Some(is_promised) = is_promised {
                self.unpromised_loops += usize::from(!is_promised);
                self.successor = Some(TailCall { callee: callee.clone(), args, is_promised });
                return Err(Unwind::TailCall);
            }
        }
        self.call(&operator, args).map_err(|error| error.at(node))
    }

    pub(super) fn callee(&mut self, call: &Node, operator: &Node, scope: &Gc<Scope>) -> Evaluation {
        match self.evaluate(operator, scope)? {
            function @ (Value::Closure(_) | Value::Builtin(_)) => Ok(function),
            _ => fail_at(call, "TypeError", "Applying a non-function."),
        }
    }

    pub(super) fn call(&mut self, function: &Value, args: Vec<Value>) -> Evaluation {
        match function {
            Value::Builtin(builtin) => self.call_builtin(*builtin, args),
            Value::Closure(closure) if args.len() == closure.arity() => {
                if let Some(onlooker) = &mut self.onlooker {
                    onlooker.call(function, &args, self.depth.now)?;
                }
                self.depth.enter()?;
                let result = self.run_closure(closure, args);
                self.depth.leave();
                result
            }
            Value::Closure(closure) => {
                let (takes, function) = (closure.arity(), Some(closure.code.operator.span.start));
                let miscount = Some(Box::new(Miscount {
                    takes,
                    given: args.len(),
                    function,
                    text: String::new(),
                }));
                Err(Thrown { miscount, ..Thrown::new("TypeError", "Wrong number of arguments") }
                    .into())
            }
            _ => unreachable!("the caller has found a function"),
        }
    }

    /// A call that a built-in makes. `sort(a, sort)` can recurse for ever without running any `fun`.
    pub(super) fn call_back(&mut self, function: &Value, args: Vec<Value>) -> Evaluation {
        if let Value::Closure(_) = function {
            let caller = self.built_stack.enter();
            let result = self.call(function, args);
            // For the built-in's own call.
            self.built_stack.leave(&caller, 1, 0);
            return result;
        }
        self.check_interrupt()?;
        self.depth.enter()?;
        let result = self.call(function, args);
        self.depth.leave();
        result
    }

    fn run_closure(&mut self, first: &Gc<Closure>, mut args: Vec<Value>) -> Evaluation {
        let (caller, mut frames, mut successor) = (self.built_stack.enter(), 1, None);
        loop {
            self.check_interrupt()?;
            let closure = successor.as_ref().unwrap_or(first);
            let (parameters, body) = closure.code.args.split_at(args.len());
            let scope = Scope::inside(&closure.scope);
            for (name, value) in parameters.iter().filter_map(Node::as_word).zip(args) {
                scope.define(name, value);
            }
            let next = match self.evaluate_as(&body[0], &scope, Role::ResultOf(closure)) {
                Err(Unwind::TailCall) if let Some(next) = self.successor.take() => next,
                result => {
                    self.built_stack.leave(&caller, frames, scope.own_count());
                    return result;
                }
            };
            if let Some(onlooker) = &mut self.onlooker {
                onlooker.call(&Value::Closure(next.callee.clone()), &next.args, self.depth.now)?;
            }
            (args, successor) = (next.args, Some(next.callee));
            frames += usize::from(!next.is_promised);
        }
    }
}
