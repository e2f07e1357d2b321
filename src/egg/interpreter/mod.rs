//! The reference interpreter: the book's tree-walker, in Rust.
//!
//! It reads the plain syntax tree and keeps its scopes at run time. It must use nothing from
//! `resolve`, `analysis`, `optimize` or `lower`, or `verify` would prove nothing.

mod arguments;
mod calls;
mod failures;
mod library;
mod lists;
mod objects;
mod value;

pub use value::Value;

use std::rc::Rc;
use std::sync::atomic::{AtomicBool, Ordering};

use boa_gc::Gc;
use rustc_hash::FxHashMap;
use swc_atoms::Atom;

use super::builtins::{Builtin, Predefined, predefined, predefined_names};
use super::syntax::modules::{Imported, Modules};
use super::syntax::{Application, Form, Node, NodeKind, Shape, Start, imported_names};
use crate::source::Span;
use crate::values::{TextError, inspect};
use crate::world::built_stack::BuiltStack;
use crate::world::limits::SHALLOW_CALL_DEPTH;
use crate::world::{CallDepth, Ending, Thrown, World};
use calls::{Role, TailCall};
use value::{Closure, Conversions, Values};

pub type Scope = crate::values::Scope<Value>;

/// The scope of a file's top level, inside one with the predefined names.
pub fn top_level(book_only: bool) -> Gc<Scope> {
    let outermost = Scope::outermost();
    for name in predefined_names(book_only) {
        let value = match predefined(name, book_only) {
            Some(Predefined::Boolean(it)) => Value::Boolean(it),
            Some(Predefined::Text(it)) => Value::text(it),
            Some(Predefined::Function(it)) => Value::Builtin(it),
            Some(Predefined::Undefined) | None => Value::Undefined,
        };
        outermost.define(&name.into(), value);
    }
    Scope::inside(&outermost)
}

/// The top-level scopes of the files that have been imported.
pub type ImportedFiles = FxHashMap<usize, Gc<Scope>>;

/// Is told of each expression that is evaluated and of each call, and can change nothing but stop the run.
pub trait Onlooker {
    fn begin(&mut self, node: &Node, scope: &Gc<Scope>) -> Result<(), Thrown>;
    fn end(&mut self, node: &Node, scope: &Gc<Scope>, result: Result<&Value, &Thrown>);
    /// Comes in place of `end`, for each expression that a `become` leaves.
    fn abandon(&mut self);
    /// Comes just before the call, while `depth` others are in progress. A path calls `get` or `put`.
    fn call(&mut self, function: &Value, args: &[Value], depth: usize) -> Result<(), Thrown>;
}

pub struct Interpreter<'a, 'h> {
    pub onlooker: Option<&'a mut dyn Onlooker>,
    modules: &'a Modules,
    imported: &'a mut ImportedFiles,
    world: &'a World<'h>,
    interrupt: &'a AtomicBool,
    conversions: Conversions,
    depth: CallDepth,
    built_stack: BuiltStack,
    /// The self tail calls that compiled code may make as ordinary ones.
    unpromised_loops: usize,
    /// What `error` was given and its text, until it is caught. That may not be valid Unicode, as a `Thrown` is.
    raised: Option<[Value; 2]>,
    successor: Option<TailCall>,
}

/// Why evaluation stopped short of a value.
enum Unwind {
    Throw(Box<Thrown>),
    /// The running function's last act is the call in [`Interpreter::successor`]. Every result has room
    /// for an `Unwind`, so it is kept small.
    TailCall,
}

type Evaluation = Result<Value, Unwind>;

impl From<Thrown> for Unwind {
    fn from(thrown: Thrown) -> Self {
        Self::Throw(Box::new(thrown))
    }
}

impl From<TextError> for Unwind {
    fn from(error: TextError) -> Self {
        Thrown::from(error).into()
    }
}

impl Unwind {
    /// Adds a place that the error passed on its way out.
    fn at(mut self, node: &Node) -> Self {
        if let Self::Throw(thrown) = &mut self {
            thrown.passed(node.span.start);
        }
        self
    }
}

fn fail<T>(class: &str, message: impl Into<String>) -> Result<T, Unwind> {
    Err(Thrown::new(class, message).into())
}

fn fail_at(node: &Node, class: &str, message: &str) -> Evaluation {
    fail(class, message).map_err(|error| error.at(node))
}

fn unbound(at: Span, name: &Atom) -> Evaluation {
    let mut thrown = Thrown::new("ReferenceError", format!("Undefined binding: {name}"));
    thrown.passed(at.start);
    Err(thrown.into())
}

impl<'a, 'h> Interpreter<'a, 'h> {
    pub fn new(
        modules: &'a Modules,
        imported: &'a mut ImportedFiles,
        world: &'a World<'h>,
        interrupt: &'a AtomicBool,
    ) -> Self {
        let (conversions, depth) = (Conversions::default(), CallDepth::default());
        Self {
            onlooker: None,
            modules,
            imported,
            world,
            interrupt,
            conversions,
            depth,
            built_stack: BuiltStack::default(),
            unpromised_loops: 0,
            raised: None,
            successor: None,
        }
    }

    /// Evaluates the file at `index` in `scope`.
    pub fn run(mut self, index: usize, scope: &Gc<Scope>) -> Ending {
        let result = self.evaluate(&self.modules.roots[index], scope);
        self.world.remarks.borrow_mut().met_unspecified = self.conversions.met_unspecified;
        self.world.remarks.borrow_mut().stayed_shallow =
            self.depth.deepest + self.unpromised_loops <= SHALLOW_CALL_DEPTH;
        self.world.remarks.borrow_mut().outgrew_built_stack = self.built_stack.overflows();
        match result {
            Ok(value) => Ending::Value(inspect(&mut Values, &value)),
            Err(Unwind::Throw(mut thrown)) => {
                if let Some([value @ (Value::Array(_) | Value::Object(_)), _]) = &self.raised
                    && thrown.class == "Error"
                {
                    thrown.causes = [inspect(&mut Values, value)].into();
                }
                Ending::Thrown(*thrown)
            }
            Err(Unwind::TailCall) => unreachable!("a tail call ends at its own function"),
        }
    }

    fn evaluate(&mut self, node: &Node, scope: &Gc<Scope>) -> Evaluation {
        self.evaluate_as(node, scope, Role::Operand)
    }

    #[inline]
    fn evaluate_as(&mut self, node: &Node, scope: &Gc<Scope>, role: Role) -> Evaluation {
        if self.onlooker.is_some() {
            self.evaluate_watched(node, scope, role)
        } else {
            self.work_out(node, scope, role)
        }
    }

    /// An onlooker sees every call but a `become` nest, as it does in the book.
    #[cold]
    fn evaluate_watched(&mut self, node: &Node, scope: &Gc<Scope>, role: Role) -> Evaluation {
        let role = if let Role::Successor = role { role } else { Role::Operand };
        self.onlooker.as_mut().map_or(Ok(()), |it| it.begin(node, scope))?;
        let result = self.work_out(node, scope, role);
        match (&mut self.onlooker, &result) {
            (Some(onlooker), Ok(value)) => onlooker.end(node, scope, Ok(value)),
            (Some(onlooker), Err(Unwind::Throw(thrown))) => onlooker.end(node, scope, Err(thrown)),
            (Some(onlooker), Err(Unwind::TailCall)) => onlooker.abandon(),
            (None, _) => {}
        }
        result
    }

    fn work_out(&mut self, mut node: &Node, scope: &Gc<Scope>, role: Role) -> Evaluation {
        // A form whose value is that of one of its arguments goes round again with that argument.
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
            node = match (application.form, &*application.args) {
                (Some(Form::If), [test, then, otherwise]) => {
                    if self.evaluate(test, scope)?.is_true() { then } else { otherwise }
                }
                (Some(form @ (Form::Do | Form::And | Form::Or)), [steps @ .., last]) => {
                    for step in steps {
                        let value = self.evaluate(step, scope)?;
                        if form != Form::Do && value.is_true() == (form == Form::Or) {
                            return Ok(value);
                        }
                    }
                    last
                }
                (Some(Form::Otherwise), [value, otherwise]) => match self.evaluate(value, scope)? {
                    Value::Undefined => otherwise,
                    value => return Ok(value),
                },
                (Some(form), _) => return self.form(form, node, application, scope),
                (None, _) => return self.application(node, application, scope, role),
            };
            if self.onlooker.is_some() {
                return self.evaluate_watched(node, scope, role);
            }
        }
    }

    fn path(&mut self, node: &Node, scope: &Gc<Scope>) -> Evaluation {
        let place = self.holder_and_key(node, scope)?;
        self.call_builtin(Builtin::Get, place).map_err(|error| error.at(node))
    }

    /// Of `a.b.c`, these are the values of `a.b` and `"c"`.
    fn holder_and_key(&mut self, node: &Node, scope: &Gc<Scope>) -> Result<Vec<Value>, Unwind> {
        let path = node.as_path().expect("the caller has found a path");
        let start = match path.start {
            Start::Name(name, _) => {
                let name = name.into();
                scope.get(&name).map_or_else(|| unbound(node.span, &name), Ok)?
            }
            Start::Value(value) => self.evaluate(value, scope)?,
        };
        let mut keys = path.keys().map(Value::text);
        let last = keys.next_back();
        let holder =
            keys.try_fold(start, |holder, key| self.call_builtin(Builtin::Get, vec![holder, key]));
        Ok([holder.map_err(|error| error.at(node))?].into_iter().chain(last).collect())
    }

    fn form(
        &mut self,
        form: Form,
        node: &Node,
        application: &Rc<Application>,
        scope: &Gc<Scope>,
    ) -> Evaluation {
        let malformed = |message| fail_at(node, "SyntaxError", message);
        match (form, &*application.args) {
            (Form::If, _) => malformed("Wrong number of args to if"),
            (Form::While, [test, body]) => {
                while self.evaluate(test, scope)?.is_true() {
                    self.check_interrupt().map_err(|error| error.at(node))?;
                    self.evaluate(body, scope)?;
                }
                Ok(Value::Boolean(false))
            }
            (Form::Try, [body, handler]) => match self.evaluate(body, scope) {
                Err(Unwind::Throw(thrown)) if thrown.is_catchable() => {
                    self.recover(node, handler, thrown, scope)
                }
                result => result,
            },
            (Form::Otherwise, _) => malformed("Wrong number of args to ??"),
            // A well-formed one needs JavaScript, which no program here imports.
            (Form::Await, _) => malformed("Wrong number of args to await"),
            (Form::Become, _) if let Shape::Become(call) = application.shape() => {
                self.evaluate_as(call, scope, Role::Successor)
            }
            (Form::Become, _) => malformed("Incorrect use of become"),
            (Form::Try, _) => malformed("Wrong number of args to try"),
            (Form::While, _) => malformed("Wrong number of args to while"),
            (Form::Do | Form::And | Form::Or, _) => Ok(Value::Boolean(form == Form::And)),
            (Form::Define | Form::Set, [Node { kind: NodeKind::Word(name), .. }, value]) => {
                let value = self.evaluate(value, scope)?;
                let owner = if form == Form::Set { scope.owner(name) } else { Some(&**scope) };
                let Some(owner) = owner else { return unbound(node.span, name) };
                owner.define(name, value.clone());
                Ok(value)
            }
            (Form::Path, _) => self.path(node, scope),
            (Form::Set, [target, value]) if target.as_path().is_some() => {
                let mut args = self.holder_and_key(target, scope)?;
                args.push(self.evaluate(value, scope)?);
                self.call_builtin(Builtin::Put, args).map_err(|error| error.at(node))
            }
            (Form::Define, _) => malformed("Incorrect use of define"),
            (Form::Set, _) => malformed("Incorrect use of set"),
            (Form::Fun, []) => malformed("Functions need a body"),
            (Form::Fun, [parameters @ .., _])
                if parameters.iter().all(|it| it.as_word().is_some()) =>
            {
                let closure = Closure { code: application.clone(), scope: scope.clone() };
                Ok(Value::Closure(Gc::new(closure)))
            }
            (Form::Fun, _) => malformed("Parameter names must be words"),
            (Form::Import, [specifier, names @ ..])
                if let Some(&Imported::Egg(file)) =
                    self.modules.imports.get(&specifier.span.start) =>
            {
                self.import(file, names, scope)
            }
            (Form::Export, _) if self.modules.exports.contains(&node.span.start) => {
                Ok(Value::Boolean(false))
            }
            (Form::Export, _) => malformed("Incorrect use of export"),
            (Form::As, _) => malformed("Incorrect use of as"),
            (Form::Import, _) => malformed("Incorrect use of import"),
        }
    }

    fn import(&mut self, file: usize, names: &[Node], scope: &Scope) -> Evaluation {
        if !self.imported.contains_key(&file) {
            let top_level = top_level(self.modules.book_only);
            self.evaluate(&self.modules.roots[file], &top_level)?;
            self.imported.insert(file, top_level);
        }
        for [(name, at), (local, _)] in imported_names(names) {
            scope.define(
                local,
                self.imported[&file].own(name).map_or_else(|| unbound(at, name), Ok)?,
            );
        }
        Ok(Value::Boolean(false))
    }

    fn check_interrupt(&self) -> Result<(), Unwind> {
        if self.interrupt.load(Ordering::Relaxed) {
            fail("Interrupted", "stopped by Ctrl-C")
        } else {
            Ok(())
        }
    }
}
