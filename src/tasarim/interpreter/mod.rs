//! The reference for Tasarım: a tree-walker with run-time scopes, which uses nothing from `resolve`.

mod library;
mod operators;
mod value;

use std::rc::Rc;
use std::time::Duration;

use boa_gc::Gc;

use super::builtins::Builtin;
use super::syntax::{Expr, ExprKind, Function, Loop, Name, Operator, Stmt, StmtKind};
use crate::source::Span;
use crate::system::SYSTEM;
use crate::values::Scope;
use crate::world::built_stack::BuiltStack;
use crate::world::{CallDepth, Ending, Thrown, World};
use value::{Closure, Value};

/// The errors that `try` catches.
#[rustfmt::skip]
const CATCHABLE: [&str; 9] = [
    "UnsupportedOperation", "UndefinedVariable", "NonBooleanPredicate", "WrongNumberOfArguments",
    "WrongTypeOfArguments", "CallError", "SubscriptError", "IndexError", "DivisionByZero",
];

type Environment = Gc<Scope<Value>>;

/// Why a statement did not run to its end.
enum Unwind {
    Break,
    Return(Value),
    Throw(Box<Thrown>),
}

type Evaluation<T = Value> = Result<T, Unwind>;

impl From<Thrown> for Unwind {
    fn from(thrown: Thrown) -> Self {
        Self::Throw(Box::new(thrown))
    }
}

fn raise<T>(kind: &str, message: impl Into<String>) -> Evaluation<T> {
    Err(Thrown::new(kind, message).into())
}

/// Adds a place to the error, if there is one.
fn at<T>(span: Span, mut result: Evaluation<T>) -> Evaluation<T> {
    if let Err(Unwind::Throw(thrown)) = &mut result {
        thrown.passed(span.start);
    }
    result
}

pub fn run(program: &[Stmt], world: &World) -> Ending {
    let (depth, built_stack) = Default::default();
    let mut interpreter = Interpreter { world, depth, built_stack, started: SYSTEM.now() };
    let result = interpreter.block(program, &Scope::outermost());
    world.remarks.borrow_mut().outgrew_built_stack = interpreter.built_stack.overflows();
    match result {
        Err(Unwind::Throw(thrown)) => Ending::Thrown(*thrown),
        _ => Ending::Value("undefined".into()),
    }
}

struct Interpreter<'a, 'h> {
    world: &'a World<'h>,
    depth: CallDepth,
    built_stack: BuiltStack,
    started: Duration,
}

impl Interpreter<'_, '_> {
    fn block(&mut self, statements: &[Stmt], outer: &Environment) -> Evaluation<()> {
        let scope = Scope::inside(outer);
        statements.iter().try_for_each(|statement| self.execute(statement, &scope))
    }

    fn execute(&mut self, statement: &Stmt, scope: &Environment) -> Evaluation<()> {
        match &statement.kind {
            StmtKind::Var(bindings) => {
                for (name, value) in bindings {
                    scope.define(&name.text, self.optional(value.as_ref(), scope)?);
                }
            }
            StmtKind::Const(name, value) => scope.define(&name.text, self.evaluate(value, scope)?),
            StmtKind::Def(name, function) => scope.define(&name.text, closure(function, scope)),
            StmtKind::Block(statements) => self.block(statements, scope)?,
            StmtKind::Expr(value) => drop(self.evaluate(value, scope)?),
            StmtKind::Choice { subject, arms, otherwise, .. } => {
                let subject = subject.as_ref().map(|it| self.evaluate(it, scope)).transpose()?;
                for (test, body) in arms {
                    let is_taken = match &subject {
                        Some(subject) => {
                            at(test.span, subject.equals(&self.evaluate(test, scope)?))?
                        }
                        None => self.test(test, scope)?,
                    };
                    if is_taken {
                        return self.execute(body, scope);
                    }
                }
                otherwise.iter().try_for_each(|body| self.execute(body, scope))?;
            }
            StmtKind::Loop(repetition) => match self.repeat(repetition, &Scope::inside(scope)) {
                Err(Unwind::Break) => {}
                other => other?,
            },
            StmtKind::Break => return Err(Unwind::Break),
            StmtKind::Return(value) => {
                return Err(Unwind::Return(self.optional(value.as_ref(), scope)?));
            }
            StmtKind::Try(parts) => match self.execute(&parts[0], scope) {
                Err(Unwind::Throw(it)) if CATCHABLE.contains(&&*it.class) => {
                    self.execute(&parts[1], scope)?;
                }
                other => other?,
            },
        }
        Ok(())
    }

    fn repeat(&mut self, repetition: &Loop, scope: &Environment) -> Evaluation<()> {
        repetition.start.iter().try_for_each(|start| self.execute(start, scope))?;
        let mut skips_test = !repetition.tests_first;
        loop {
            if let Some(test) =
                repetition.test.as_ref().filter(|_| !std::mem::take(&mut skips_test))
                && self.test(test, scope)? != repetition.goes_on_if
            {
                return Ok(());
            }
            self.execute(&repetition.body, scope)?;
            self.optional(repetition.step.as_ref(), scope)?;
        }
    }

    fn optional(&mut self, value: Option<&Expr>, scope: &Environment) -> Evaluation {
        value.map_or(Ok(Value::Null), |value| self.evaluate(value, scope))
    }

    fn test(&mut self, test: &Expr, scope: &Environment) -> Evaluation<bool> {
        match self.evaluate(test, scope)? {
            Value::Boolean(boolean) => Ok(boolean),
            other => at(
                test.span,
                raise("NonBooleanPredicate", format!("expected bool, got {}", other.type_name())),
            ),
        }
    }

    fn evaluate(&mut self, expr: &Expr, scope: &Environment) -> Evaluation {
        match &expr.kind {
            ExprKind::Literal(literal) => Ok(Value::from(literal)),
            ExprKind::List(items) => self.evaluate_all(items, scope).map(Value::list),
            ExprKind::Variable(name) => look_up(name, scope),
            ExprKind::Assign(name, value) => {
                let value = self.evaluate(value, scope)?;
                scope
                    .owner(&name.text)
                    .map_or_else(|| undefined(name), Ok)?
                    .define(&name.text, value.clone());
                Ok(value)
            }
            ExprKind::Call(name, args) => {
                let (callee, args) = (look_up(name, scope)?, self.evaluate_all(args, scope)?);
                at(expr.span, self.call(&callee, args))
            }
            ExprKind::Index(name, index) => {
                let (whole, index) = (look_up(name, scope)?, self.evaluate(index, scope)?);
                at(expr.span, operators::index(&whole, &index))
            }
            ExprKind::Lambda(function) => Ok(closure(function, scope)),
            ExprKind::Negate(operand) => {
                at(expr.span, operators::negate(&self.evaluate(operand, scope)?))
            }
            ExprKind::Not(operand) => Ok(Value::Boolean(!self.test(operand, scope)?)),
            ExprKind::Binary(operator @ (Operator::And | Operator::Or), _, operands) => {
                let left = self.test(&operands[0], scope)?;
                if left == (*operator == Operator::Or) {
                    Ok(Value::Boolean(left))
                } else {
                    self.evaluate(&operands[1], scope)
                }
            }
            ExprKind::Binary(operator, span, operands) => {
                let (left, right) =
                    (self.evaluate(&operands[0], scope)?, self.evaluate(&operands[1], scope)?);
                at(*span, operators::operate(*operator, &left, &right))
            }
            ExprKind::Ternary(arms, otherwise) => {
                for [test, value] in arms {
                    if self.test(test, scope)? {
                        return self.evaluate(value, scope);
                    }
                }
                self.evaluate(otherwise, scope)
            }
        }
    }

    fn evaluate_all(&mut self, values: &[Expr], scope: &Environment) -> Evaluation<Vec<Value>> {
        values.iter().map(|value| self.evaluate(value, scope)).collect()
    }

    fn call(&mut self, callee: &Value, args: Vec<Value>) -> Evaluation {
        let closure = match callee {
            Value::Builtin(builtin) => return self.call_builtin(*builtin, &args),
            Value::Closure(closure) => closure,
            other => return raise("CallError", format!("cannot call {}", other.type_name())),
        };
        let (code, count) = (&closure.code, args.len());
        let wanted = code.parameters.len() - closure.given.len();
        if count > wanted {
            return raise("WrongNumberOfArguments", format!("expected {wanted}, got {count}"));
        }
        let given = closure.given.iter().cloned().chain(args);
        if count < wanted {
            let partial = Closure {
                code: code.clone(),
                scope: closure.scope.clone(),
                given: given.collect(),
            };
            return Ok(Value::Closure(Gc::new(partial)));
        }

        let scope = Scope::inside(&closure.scope);
        code.parameters.iter().zip(given).for_each(|(name, value)| scope.define(&name.text, value));
        self.depth.enter()?;
        let caller = self.built_stack.enter();
        let result = self.execute(&code.body, &scope);
        self.built_stack.leave(&caller, 1, scope.own_count());
        self.depth.leave();
        match result {
            Err(Unwind::Return(value)) => Ok(value),
            other => other.map(|()| Value::Null),
        }
    }
}

fn closure(code: &Rc<Function>, scope: &Environment) -> Value {
    Value::Closure(Gc::new(Closure { code: code.clone(), scope: scope.clone(), given: Vec::new() }))
}

fn look_up(name: &Name, scope: &Environment) -> Evaluation {
    let found = scope.get(&name.text).or_else(|| Builtin::named(&name.text).map(Value::Builtin));
    found.map_or_else(|| undefined(name), Ok)
}

fn undefined<T>(name: &Name) -> Evaluation<T> {
    at(name.span, raise("UndefinedVariable", format!("{} is not defined", name.text)))
}
