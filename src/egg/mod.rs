//! Egg, the language of chapter 12 of Marijn Haverbeke's *Eloquent JavaScript*.
//!
//! [`syntax`] reads a program. The [`compiler`] turns it into JavaScript, and the [`interpreter`]
//! stands apart as the reference. Both take their [`builtins`] from one table.

mod builtins;
mod compiler;
mod interpreter;
mod language;
mod syntax;
pub mod tools;

#[cfg(test)]
pub use compiler::all_preludes;
pub use compiler::lower::prelude::of_modules as module_preludes;
#[cfg(feature = "engines")]
pub use compiler::shortcut;
pub use language::Egg;
pub use syntax::is_name;
pub use syntax::modules::EXTENSION;
#[cfg(feature = "commands")]
pub use syntax::tokens;
#[cfg(feature = "cli")]
pub use syntax::{is_blank, is_unfinished};
