//! The back end. It knows JavaScript, and no source language.
//!
//! A front end builds a [`Unit`] with [`expr`] and [`stmt`]. [`emit`] links the helpers it uses,
//! wraps it for a format, and prints it.

pub mod block;
mod body;
mod comments;
pub mod declarations;
mod exports;
pub mod expr;
mod finish;
mod for_boa;
mod format;
mod imports;
pub mod jsdoc;
mod line_breaks;
mod mappings;
pub mod names;
pub mod page;
pub mod prelude;
mod printer;
#[cfg(any(feature = "engines", feature = "commands"))]
pub mod runners;
pub mod shared_runtime;
mod site;
pub mod stmt;
pub mod stops;
pub mod temporaries;
pub mod tokens;
pub mod types;
mod writer;

pub use body::Body;
pub use comments::Comment;
pub use exports::{Export, Holder};
pub use for_boa::shortcuts::Shortcuts;
pub use format::Wrapper;
pub use imports::{GLOBALS, Import};
pub use mappings::Mappings;
pub use printer::Printer;
pub use site::{InlinedCalls, Site};
pub use swc_atoms::Atom;
pub use swc_ecma_ast::{BinaryOp, Expr, Stmt, UnaryOp};

/// A program in JavaScript, before it has a format.
pub struct Unit {
    pub body: Body,
    /// The program's value, when the target wants it.
    pub value: Option<Expr>,
    /// The source offset of an `await` outside every function.
    pub waits_at: Option<u32>,
    pub imports: Vec<Import>,
    pub exports: Vec<Export>,
    /// The files that define the helpers which `body` may use. Of two with one name, the later counts.
    pub prelude: Vec<&'static str>,
    /// The module that this one gets its helpers from, if it is not to carry them.
    pub shared_runtime: Option<shared_runtime::SharedRuntime>,
    pub inlined: InlinedCalls,
    /// The source's comments. They are placed by the mappings, so the body's layout must keep those.
    pub comments: Vec<Comment>,
    /// Whether to make sure, on Node, that output is written before an error can end the process.
    pub guards_output: bool,
    /// Whether Boa must have its memory watched.
    pub may_leave_heavy_garbage: bool,
    /// The helpers that Boa has in Rust.
    pub shortcuts: Option<Shortcuts>,
}

impl Unit {
    /// A program with no value, imports or exports.
    pub fn new(body: Body, prelude: &[&'static str]) -> Self {
        let (imports, exports, inlined) = Default::default();
        Self {
            body,
            value: None,
            waits_at: None,
            imports,
            exports,
            prelude: prelude.into(),
            inlined,
            shared_runtime: None,
            comments: Vec::new(),
            guards_output: false,
            may_leave_heavy_garbage: true,
            shortcuts: None,
        }
    }
}

#[derive(Debug, Clone, Copy)]
#[expect(clippy::struct_excessive_bools, reason = "they are independent switches")]
pub struct Layout {
    pub wrapper: Wrapper,
    pub minify: bool,
    pub keep_mappings: bool,
    /// Whether eggc is to run it, and so can show more of an error than its message.
    pub for_runner: bool,
    /// Whether the embedded engine is to run it.
    pub for_boa: bool,
    /// Whether it has thousands of top-level variables, far more than Boa can keep local.
    pub is_crowded: bool,
}

impl Layout {
    /// Like `for_boa`, but plainly false in a build without Boa, which so leaves out the passes for it.
    pub fn tunes_for_boa(self) -> bool {
        cfg!(feature = "engines") && self.for_boa
    }

    pub const SCRIPT: Self = Self {
        wrapper: Wrapper::Script,
        minify: false,
        keep_mappings: false,
        for_runner: false,
        for_boa: false,
        is_crowded: false,
    };
}

pub fn emit(mut unit: Unit) -> (String, Mappings) {
    let mut module = format::wrap(&mut unit);
    let layout = unit.body.writer.layout;
    let (code, points, body) = unit.body.writer.wrap_in(&mut module);
    let mut mappings = Mappings { points, inlined: unit.inlined };
    // Boa would place the error of a broken `a[i]` inside the index.
    if layout.minify || layout.for_boa {
        return (code, mappings);
    }
    (finish::finish(&code, &mut mappings, &unit.comments, &body), mappings)
}
