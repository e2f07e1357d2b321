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
mod diagnostic;
mod driver;
mod egg;
mod engine;
mod front_end;
mod host;
mod js;
mod service;
mod source;
mod tasarim;
mod values;
mod webtongue;

pub use diagnostic::{Diagnostic, Error, Severity};
pub use driver::compile::{CompileOptions, Compiled, Format, compile};
pub use driver::language::Language;
pub use driver::program::{ParseOptions, Program};
pub use driver::run::{Engine, RunOptions, run};
pub use driver::verify::{Transcript, Verdict, Verification, verify};
pub use front_end::Loader;
pub use front_end::outcome::{Outcome, RuntimeError};
pub use host::Input;
pub use host::limits::Limit;
pub use source::Source;

/// The `eggc` binary's entry point and its allocator. They are not part of the library's API.
#[doc(hidden)]
pub use {cli::main as command_line, engine::meter::Metered};
