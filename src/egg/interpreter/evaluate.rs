//! The book's `evaluate`, with its special forms.

use std::rc::Rc;

use boa_gc::Gc;

use super::calls::Role;
use super::value::{Closure, Value};
use super::{Evaluation, Interpreter, Scope, fail_at, unbound};
use crate::egg::syntax::{Application, Form, Node, NodeKind};

impl Interpreter<'_, '_> {
    /// Where the book calls `evaluate` for a part, this calls `operand`, which comes back here. But a form
    /// whose value is that of one of its arguments goes round again with that argument, and so needs no stack.
    pub(super) fn evaluate(
        &mut self,
        mut node: &Node,
        scope: &Gc<Scope>,
        role: Role,
    ) -> Evaluation {
        loop {
            let application = match &node.kind {
                NodeKind::Number(number) => return Ok(Value::Number(*number)),
                NodeKind::Text(text) => return Ok(Value::text(text)),
                NodeKind::Word(name) => {
                    return scope.get(name).map_or_else(|| unbound(node.span, name), Ok);
                }
                NodeKind::Path(_) => return self.path(node, scope),
                NodeKind::Apply(application) => application,
            };
            let Some(form) = application.form else {
                return self.apply(node, application, scope, role);
            };
            node = match (form, &*application.args) {
                (Form::If, [test, then, otherwise]) => {
                    if self.operand(test, scope)?.is_true() {
                        then
                    } else {
                        otherwise
                    }
                }
                (Form::While, [test, body]) => {
                    while self.operand(test, scope)?.is_true() {
                        self.check_interrupt().map_err(|error| error.at(node))?;
                        self.operand(body, scope)?;
                    }
                    return Ok(Value::Boolean(false));
                }
                // `and` and `or` are a `do` that may stop early.
                (Form::Do | Form::And | Form::Or, []) => {
                    return Ok(Value::Boolean(form == Form::And));
                }
                (Form::Do | Form::And | Form::Or, [steps @ .., last]) => {
                    for step in steps {
                        let value = self.operand(step, scope)?;
                        if form != Form::Do && value.is_true() == (form == Form::Or) {
                            return Ok(value);
                        }
                    }
                    last
                }
                (Form::Define | Form::Set, [Node { kind: NodeKind::Word(name), .. }, value]) => {
                    let value = self.operand(value, scope)?;
                    let owner = if form == Form::Set { scope.owner(name) } else { Some(&**scope) };
                    let Some(owner) = owner else { return unbound(node.span, name) };
                    owner.define(name, value.clone());
                    return Ok(value);
                }
                (Form::Fun, [parameters @ .., _])
                    if parameters.iter().all(|it| it.as_word().is_some()) =>
                {
                    let closure = Closure { code: Rc::clone(application), scope: scope.clone() };
                    return Ok(Value::Closure(Gc::new(closure)));
                }
                (Form::Otherwise, [value, otherwise]) => match self.operand(value, scope)? {
                    Value::Undefined => otherwise,
                    value => return Ok(value),
                },
                _ => return self.added_or_malformed(form, node, application, scope),
            };
            if self.onlooker.is_some() {
                return self.watch(node, scope, role);
            }
        }
    }

    /// An application that is no special form.
    fn apply(
        &mut self,
        node: &Node,
        application: &Application,
        scope: &Gc<Scope>,
        role: Role,
    ) -> Evaluation {
        let function = self.callee(node, &application.operator, scope)?;
        let mut args = Vec::with_capacity(application.args.len());
        for arg in &application.args {
            args.push(self.operand(arg, scope)?);
        }
        let args = self.unless_tail_call(&function, args, &application.operator, scope, role)?;
        self.call(&function, args).map_err(|error| error.at(node))
    }

    pub(super) fn callee(&mut self, call: &Node, operator: &Node, scope: &Gc<Scope>) -> Evaluation {
        match self.operand(operator, scope)? {
            function @ (Value::Closure(_) | Value::Builtin(_)) => Ok(function),
            _ => fail_at(call, "TypeError", "Applying a non-function."),
        }
    }
}
