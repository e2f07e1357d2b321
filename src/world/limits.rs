//! The limits on a running program. `docs/limits.md` explains them.

use std::fmt;
use std::time::Duration;

use serde::{Deserialize, Serialize};

/// How many calls may be in progress on the embedded engine and the interpreters.
pub const MAX_CALL_DEPTH: usize = 250_000;

/// For an interpreter with no thread of its own. Only the part in use takes memory.
pub const INTERPRETER_STACK_BYTES: usize =
    if cfg!(target_family = "wasm") { 512 << 20 } else { 256 << 20 };

/// As deep as the book's own interpreter goes. Compiled code must not overflow sooner.
pub const SHALLOW_CALL_DEPTH: usize = 2000;

/// How long `verify` allows each run, unless told otherwise.
#[cfg(feature = "commands")]
pub const VERIFY_TIMEOUT: Duration = Duration::from_secs(10);

/// How many of the innermost calls an engine reports with an error.
pub const MAX_REPORTED_CALLS: usize = 200;

/// The MiB of memory that the command line allows a program, unless told otherwise. Engines take far
/// more than a source's size just to load it.
#[cfg(feature = "commands")]
pub fn default_max_memory(source_bytes: u32) -> u64 {
    4096 + 128 * u64::from(source_bytes >> 20)
}

/// What stopped a program.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Limit {
    /// It ran for this long.
    Time(Duration),
    /// It needed more than this many MiB.
    Memory(u64),
    /// Its result was no longer wanted.
    Cancelled,
    /// It printed more than this many MiB where all of its output has to be held.
    Output(u64),
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Time(limit) => {
                write!(f, "stopped at the time limit of {} s", limit.as_secs_f64())
            }
            Self::Memory(limit) => {
                write!(f, "stopped at the memory limit of {limit} MiB")
            }
            Self::Cancelled => f.write_str("stopped"),
            Self::Output(limit) => write!(f, "stopped at the output limit of {limit} MiB"),
        }
    }
}

/// Asked every few milliseconds whether a run should be called off.
pub trait Cancellation: fmt::Debug + Send + Sync + std::panic::RefUnwindSafe {
    #[cfg_attr(not(any(feature = "engines", feature = "commands")), expect(dead_code))]
    fn is_wanted(&self) -> bool;
}
