//! Files, standard streams and the clock. They come from the operating system or, in WebAssembly,
//! from the JavaScript around it. No other code asks either directly, so the commands run on both.

#[cfg_attr(all(feature = "commands", target_family = "wasm"), path = "embedder.rs")]
mod operating_system;

pub use operating_system::*;

use std::path::Path;
use std::time::Duration;

/// What a path leads to, after any symbolic links.
#[derive(Debug, Clone, PartialEq, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Metadata {
    pub is_file: bool,
    pub is_folder: bool,
    /// Differs once the file has been written to or replaced.
    pub version: String,
}

/// In the order of their descriptors.
#[derive(Clone, Copy)]
pub enum Stream {
    Input,
    Output,
    Error,
}

pub fn is_file(path: &Path) -> bool {
    metadata(path).is_ok_and(|it| it.is_file)
}

pub fn is_folder(path: &Path) -> bool {
    metadata(path).is_ok_and(|it| it.is_folder)
}

pub fn exists(path: &Path) -> bool {
    metadata(path).is_ok()
}

/// The time that has passed from a moment that [`now`] gave.
pub fn since(start: Duration) -> Duration {
    now().saturating_sub(start)
}
