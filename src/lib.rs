//! A compiler from Egg, the language of *Eloquent JavaScript*, to JavaScript.
//!
//! Parse a [`Program`], then [`compile()`] it, [`run()`] it, or [`verify()`] that the compiled code
//! agrees with the reference interpreter.
//!
//! ```
//! let program = eggc::Program::from_text("print(+(1, 2))")?;
//!
//! let compiled = eggc::compile(&program, &eggc::CompileOptions::default())?;
//! assert!(compiled.code.contains("console.log(3);"));
//!
//! let mut output = Vec::new();
//! eggc::run(&program, &eggc::RunOptions::default(), &mut output)?;
//! assert_eq!(output, b"3\n");
//! # Ok::<(), eggc::Error>(())
//! ```

#![warn(missing_docs)]

mod cli;
mod compile;
mod diagnostic;
mod egg;
mod engine;
mod error;
mod js;
mod language;
mod limits;
mod outcome;
mod playground;
mod program;
mod run;
mod source;
mod tasarim;
mod tree;
mod values;
mod verify;
mod webtongue;

pub use compile::{CompileOptions, Compiled, Format, compile};
pub use diagnostic::{Diagnostic, Severity};
pub use engine::Input;
pub use error::Error;
pub use language::Language;
pub use outcome::{Limit, Outcome, RuntimeError};
pub use program::{Loader, ParseOptions, Program};
pub use run::{Engine, RunOptions, run};
pub use source::Source;
pub use verify::{Transcript, Verdict, Verification, verify};

/// The `eggc` binary's entry point and its allocator. They are not part of the library's API.
#[doc(hidden)]
pub use {cli::main as command_line, engine::meter::Metered};
