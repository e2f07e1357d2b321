//! What editors, bundlers, the REPL and the playground need of Egg. None of it takes part in compiling a program.

pub mod editing;
pub mod format;
#[cfg(feature = "commands")]
pub mod glossary;
#[cfg(target_family = "wasm")]
pub mod outline;
#[cfg(feature = "cli")]
pub mod session;
pub mod steps;
