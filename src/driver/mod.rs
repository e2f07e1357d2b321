//! The driver: it picks a language for a program and an engine to run it, and is the library's API.

pub mod compile;
mod decode;
#[cfg_attr(not(feature = "engines"), path = "without_engines.rs")]
mod engines;
pub mod explain;
pub mod language;
pub mod module_file;
pub mod program;
pub mod run;
pub mod verify;
