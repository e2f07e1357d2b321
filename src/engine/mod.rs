//! The JavaScript engines, and the threads and processes that they run in.
//!
//! Neither Boa nor Node can be stopped reliably from inside, so a run with limits happens in a child
//! process that [`child`] watches and can kill.

pub mod boa;
mod child;
pub mod meter;
pub mod node;
mod processes;
mod stack;
pub mod worker;

pub use processes::ProcessTree;
pub use stack::spawn_with_deep_stack;

use std::io::{self, Read, Write};
use std::sync::Arc;
use std::time::Duration;

use crate::diagnostic::Error;
use crate::world::Input;
use crate::world::limits::Cancellation;

/// What a run is given, and what stops it.
pub struct Conditions {
    pub input: Input,
    pub allow_read: bool,
    pub timeout: Option<Duration>,
    /// In MiB.
    pub max_memory: Option<u64>,
    pub cancel: Option<Arc<dyn Cancellation>>,
}

fn forward(from: &mut dyn Read, to: &mut dyn Write) -> io::Result<()> {
    let mut buffer = vec![0; 1 << 16];
    loop {
        match from.read(&mut buffer) {
            Ok(0) => return Ok(()),
            Ok(count) => to.write_all(&buffer[..count]).and_then(|()| to.flush())?,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
}

fn engine_died(how: impl std::fmt::Display) -> Error {
    Error::Io(io::Error::other(format!("the engine stopped before the program ended: {how}")))
}
