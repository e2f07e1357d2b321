//! The driver: it picks a language for a program and an engine to run it, and is the library's API.

pub mod compile;
mod decode;
pub mod diff;
pub mod explain;
pub mod format;
pub mod job;
pub mod language;
pub mod module_file;
pub mod program;
pub mod run;
pub mod runners;
pub mod verify;
