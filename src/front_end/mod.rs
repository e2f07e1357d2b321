//! The contract between a language and the rest: what each is given, and what is asked of it.

mod loader;
pub mod outcome;
pub mod table;
pub mod tree;

pub use loader::Loader;

use rustc_hash::FxHashMap;

use crate::diagnostic::Problem;
use crate::front_end::tree::{Fields, Tree};
use crate::js::types::Type;
use crate::js::{Atom, GLOBALS, Layout, Unit};
use crate::source::Span;
use crate::world::{Ending, Thrown, World};

/// A parsed program in some language.
pub trait FrontEnd {
    fn warnings(&self) -> Vec<Problem>;

    fn review(&self) -> Review {
        Review { problems: self.warnings(), unused: Vec::new() }
    }

    fn lower(&self, target: Target) -> Lowered;

    /// Closer types for a module than its [`Unit`] has, if the language can tell them.
    fn exact_types(&self) -> Option<ExactTypes> {
        None
    }

    /// The forms that the program takes before it is lowered.
    fn stages(&self, _: Target) -> Vec<Stage> {
        let summary = "The syntax tree, which this language lowers in one step.";
        vec![Stage { name: "parse", summary, text: self.tree().drawing() }]
    }

    /// The program on the language's reference implementation, ready to run.
    fn reference(&self) -> Reference<'_>;

    fn tree(&self) -> Tree;

    #[cfg_attr(not(feature = "commands"), expect(dead_code))]
    fn json_fields(&self) -> Fields {
        Tree::fields
    }

    /// The name of the innermost function around a source offset.
    fn function_at(&self, offset: u32) -> Option<String>;

    /// Adds what the language can say about a run-time error.
    fn advise(&self, problem: Problem, _: &Thrown) -> Problem {
        problem
    }

    /// Whether the program might read standard input. Otherwise eggc leaves it unread.
    fn reads_input(&self) -> bool;

    /// The JavaScript modules that the program needs, in order.
    fn javascript_imports(&self) -> &[ForeignImport] {
        &[]
    }
}

/// All that there is to tell the author of a program that compiles.
pub struct Review {
    /// The warnings and the hints.
    pub problems: Vec<Problem>,
    /// The names of the bindings that nothing reads, for an editor to fade.
    pub unused: Vec<Span>,
}

pub struct ExactTypes {
    /// The type of each export, by the name that is exported.
    pub exports: FxHashMap<Atom, Type>,
    pub value: Type,
    pub warnings: Vec<Problem>,
}

pub struct ForeignImport {
    pub specifier: String,
    pub span: Span,
}

impl ForeignImport {
    pub fn is_global(&self) -> bool {
        self.specifier == GLOBALS
    }

    /// The error for where there is no way to load it.
    pub fn refusal(&self) -> Problem {
        if self.is_global() {
            return Problem::error("the host's globals cannot be imported here", self.span)
                .help("use `eggc run --engine node`, or `eggc build` for Node or a page");
        }
        Problem::error("a JavaScript module cannot be imported here", self.span)
            .help("build with `--format esm` or `--format cjs`, or use `eggc run --engine node`")
            .help("to import an Egg file, end its path with `.egg`")
    }
}

pub enum Reference<'a> {
    Interpreter(Box<dyn FnOnce(&World) -> Ending + 'a>),
    /// An interpreter that is written in JavaScript. Its engine must allow `max_call_depth` nested calls.
    Script {
        code: String,
        max_call_depth: usize,
    },
}

#[derive(Debug, Clone, Copy)]
pub struct Target {
    pub purpose: Purpose,
    pub optimize: bool,
    pub layout: Layout,
    /// Whether it may run on Node by itself, with no host of ours to take its output.
    pub stands_alone: bool,
}

/// What is wanted from a compiled program besides its effects.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Run,
    /// The program's value, to be shown.
    Evaluate,
    /// The program's value and its top-level bindings, for JavaScript to use.
    Module,
}

/// The program after one step of the compiler.
#[derive(serde::Serialize)]
pub struct Stage {
    pub name: &'static str,
    /// What the step does, in a line.
    pub summary: &'static str,
    pub text: String,
}

pub struct Lowered {
    pub unit: Unit,
    pub warnings: Vec<Problem>,
}
