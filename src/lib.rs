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
//!
//! # Features
//!
//! Both are on by default. With neither, the library parses, checks and compiles, and runs Egg and
//! Tasarım on [`Engine::Interp`] in the caller's thread.
//!
//! - `engines`: Boa, Node, time and memory limits, and so [`verify()`].
//! - `cli`: the `eggc` command. Its part `commands` is what the npm package builds for WebAssembly.

#![warn(missing_docs)]

#[cfg(any(feature = "cli", all(feature = "commands", target_family = "wasm")))]
mod cli;
#[cfg(any(feature = "cli", all(feature = "commands", target_family = "wasm")))]
mod conform;
mod diagnostic;
mod driver;
mod egg;
#[cfg(feature = "engines")]
mod engine;
mod front_end;
mod js;
#[cfg_attr(not(feature = "commands"), expect(dead_code, reason = "only the commands ask it"))]
mod service;
mod source;
mod system;
mod tasarim;
mod values;
#[cfg(all(feature = "commands", target_family = "wasm"))]
mod wasm;
mod webtongue;
mod world;

pub use diagnostic::{Diagnostic, Error, Severity};
pub use driver::compile::{CompileOptions, Compiled, Format, compile};
pub use driver::language::Language;
pub use driver::program::{ParseOptions, Program};
pub use driver::run::{Engine, RunOptions, run};
pub use driver::verify::{Transcript, Verdict, Verification, verify};
pub use front_end::Loader;
pub use front_end::outcome::{Outcome, RuntimeError};
pub use source::Source;
pub use world::Input;
pub use world::limits::Limit;

/// The `eggc` binary's entry point and its allocator. They are not part of the library's API.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use {cli::process::main as command_line, engine::meter::Allocator};
