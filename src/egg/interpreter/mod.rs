//! The reference interpreter: the book's tree-walker, in Rust. Start with `evaluate.rs`.
//!
//! It reads the plain syntax tree and keeps its scopes at run time. It must use nothing from
//! `resolve`, `analysis`, `optimize` or `lower`, or `verify` would prove nothing.

mod additions;
mod arguments;
mod calls;
mod evaluate;
mod failures;
mod library;
mod lists;
mod objects;
mod onlooker;
mod value;

pub use onlooker::Onlooker;
pub use value::Value;

use std::sync::atomic::{AtomicBool, Ordering};

use boa_gc::Gc;
use rustc_hash::FxHashMap;
use swc_atoms::Atom;

use super::builtins::{Predefined, predefined, predefined_names};
use super::syntax::Node;
use super::syntax::modules::Modules;
use crate::source::Span;
use crate::values::{TextError, inspect};
use crate::world::built_stack::BuiltStack;
use crate::world::limits::SHALLOW_CALL_DEPTH;
use crate::world::{CallDepth, Ending, Thrown, World};
use calls::TailCall;
use value::{Conversions, Values};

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

pub struct Interpreter<'a, 'h> {
    pub onlooker: Option<&'a mut dyn Onlooker>,
    modules: &'a Modules,
    imported: &'a mut ImportedFiles,
    world: &'a World<'h>,
    interrupt: &'a AtomicBool,
    conversions: Conversions,
    depth: CallDepth,
    built_stack: BuiltStack,
    /// The number of self tail calls that compiled code may make as ordinary ones.
    unpromised_loops: usize,
    /// The value that `error` was given and its text, until it is caught. The text may not be valid Unicode, as a `Thrown` is.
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
        let result = self.operand(&self.modules.roots[index], scope);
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

    fn check_interrupt(&self) -> Result<(), Unwind> {
        if self.interrupt.load(Ordering::Relaxed) {
            fail("Interrupted", "stopped by Ctrl-C")
        } else {
            Ok(())
        }
    }
}
