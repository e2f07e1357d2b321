//! Egg, the language of chapter 12 of Marijn Haverbeke's *Eloquent JavaScript*.
//!
//! [`syntax`] → [`resolve`] → the [`passes`] → [`lower`], with the [`interpreter`] standing apart as
//! the reference.

mod analysis;
mod builtins;
mod comments;
pub mod editing;
mod explain;
mod format;
mod interpreter;
mod ir;
mod language;
mod layout;
mod lower;
mod modules;
mod optimize;
#[cfg(target_family = "wasm")]
pub mod outline;
mod passes;
mod resolve;
mod session;
mod syntax;
mod tail_calls;
mod validate;

pub use format::format;
pub use language::Egg;
#[cfg(test)]
pub use lower::prelude::all_preludes;
pub use lower::prelude::of_modules as module_preludes;
pub use modules::EXTENSION;
pub use session::Session;
pub use syntax::{is_blank, is_name, is_unfinished};
