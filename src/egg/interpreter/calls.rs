//! Calls, and those that take the place of another.

use boa_gc::Gc;

use super::value::{Closure, Value};
use super::{Evaluation, Interpreter, Scope, Unwind};
use crate::egg::syntax::Node;
use crate::world::{Miscount, Thrown};

pub(super) struct TailCall {
    callee: Gc<Closure>,
    args: Vec<Value>,
    /// Whether compiled code promises to use no stack for it. It does for `become`, and for a function
    /// that calls itself by a name from outside it.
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
    /// Gives `args` back, unless this call is to take the place of the running one. Then it unwinds to that.
    #[inline]
    pub(super) fn unless_tail_call(
        &mut self,
        function: &Value,
        args: Vec<Value>,
        operator: &Node,
        scope: &Scope,
        role: Role,
    ) -> Result<Vec<Value>, Unwind> {
        let Value::Closure(callee) = function else { return Ok(args) };
        let is_promised = match role {
            _ if args.len() != callee.arity() => return Ok(args),
            Role::Successor => true,
            Role::ResultOf(running) if Gc::ptr_eq(callee, running) => {
                operator.as_word().is_some_and(|name| scope.own(name).is_none())
            }
            _ => return Ok(args),
        };
        self.unpromised_loops += usize::from(!is_promised);
        self.successor = Some(TailCall { callee: callee.clone(), args, is_promised });
        Err(Unwind::TailCall)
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
            let next = match self.enter(&body[0], &scope, Role::ResultOf(closure)) {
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
