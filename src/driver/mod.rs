//! The driver: it picks a language for a program and an engine to run it, and is the library's API.

pub mod compile;
mod decode;
pub mod diff;
#[cfg_attr(all(feature = "commands", target_family = "wasm"), path = "hosted_engines.rs")]
#[cfg_attr(
    not(any(feature = "engines", all(feature = "commands", target_family = "wasm"))),
    path = "without_engines.rs"
)]
pub mod engines;
pub mod explain;
pub mod format;
pub mod language;
pub mod module_file;
pub mod program;
pub mod run;
pub mod verify;
