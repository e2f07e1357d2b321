//! The [`Runner`]s, and which of them gets a job.

#[cfg(not(feature = "engines"))]
pub mod callers_thread;
#[cfg(feature = "engines")]
pub mod child;
#[cfg(any(feature = "cli", all(feature = "commands", target_family = "wasm")))]
pub mod command;
#[cfg(feature = "engines")]
pub mod deep_thread;
#[cfg(all(feature = "commands", target_family = "wasm"))]
mod embedder;
#[cfg(feature = "engines")]
mod node;
#[cfg(feature = "engines")]
mod processes;
#[cfg(feature = "engines")]
mod watch;

use std::path::Path;

use super::job::{Job, Runner};

/// `eggc` is the executable for a child process.
#[cfg(feature = "engines")]
pub fn choose(job: &Job, is_for_node: bool, eggc: &Path) -> Box<dyn Runner> {
    match (is_for_node, job.needs_child_process()) {
        (true, _) => Box::new(child::ChildProcess::Node),
        (false, true) => Box::new(child::ChildProcess::Eggc(eggc.into())),
        (false, false) => Box::new(deep_thread::DeepThread),
    }
}

#[cfg(not(feature = "engines"))]
pub fn choose(_: &Job, _: bool, _: &Path) -> Box<dyn Runner> {
    #[cfg(all(feature = "commands", target_family = "wasm"))]
    return Box::new(embedder::Embedder);
    #[cfg(not(all(feature = "commands", target_family = "wasm")))]
    Box::new(callers_thread::CallersThread)
}
