//! `--watch`: doing a command again whenever a file that it read changes.
//!
//! It asks again and again what each path leads to. The system's notifications follow a file and
//! not its path, and so miss a folder that is replaced or a link that is pointed elsewhere.

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::input::programs_in;
use super::report::{self, Status};
use crate::diagnostic::Error;
use crate::system::SYSTEM;
use crate::world::limits::Cancellation;

/// The least time between two looks, and how long files must be quiet: an editor saves in steps.
const INTERVAL: Duration = Duration::from_millis(60);

/// Looking at a large tree is kept to a small share of the time.
const PAUSE_PER_LOOK: u32 = 20;

/// Calls `command` now and after each change, until the process is stopped.
pub fn repeat(
    mut command: impl FnMut(&Arc<Watcher>) -> Result<Status, Error>,
) -> Result<Status, Error> {
    loop {
        let watcher = Arc::<Watcher>::default();
        match command(&watcher) {
            Err(Error::Io(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
                return Err(error.into());
            }
            result => report::settle(result),
        };
        if !watcher.is_wanted() {
            report::say("watching for changes; Ctrl-C stops");
        }
        while !watcher.is_wanted() {
            SYSTEM.sleep(INTERVAL);
        }
        SYSTEM.sleep(INTERVAL);
        while watcher.seen().look() {
            SYSTEM.sleep(INTERVAL);
        }
    }
}

#[derive(Debug, Default)]
pub struct Watcher(Mutex<Seen>);

#[derive(Debug, Default)]
struct Seen {
    states: HashMap<PathBuf, State>,
    has_changed: bool,
    next_look: Duration,
}

impl Watcher {
    /// Watches a path, which may be missing. Call this before reading the file, or searching the folder
    /// for programs.
    pub fn add(&self, path: &Path) {
        self.seen().states.entry(path.to_owned()).or_insert_with(|| State::of(path));
    }

    fn seen(&self) -> MutexGuard<'_, Seen> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A run is called off once a file has changed.
impl Cancellation for Watcher {
    fn is_wanted(&self) -> bool {
        let (mut seen, started) = (self.seen(), SYSTEM.now());
        if !seen.has_changed && started >= seen.next_look {
            seen.has_changed = seen.look();
            seen.next_look = started + INTERVAL.max(PAUSE_PER_LOOK * SYSTEM.since(started));
        }
        seen.has_changed
    }
}

impl Seen {
    /// Whether anything has changed since the last look.
    fn look(&mut self) -> bool {
        let mut has_changed = false;
        for (path, state) in &mut self.states {
            has_changed |= std::mem::replace(state, State::of(path)) != *state;
        }
        has_changed
    }
}

#[derive(Debug, PartialEq)]
enum State {
    Missing,
    Folder { programs: Vec<PathBuf> },
    File { version: String },
}

impl State {
    fn of(path: &Path) -> Self {
        match SYSTEM.metadata(path) {
            Err(_) => Self::Missing,
            Ok(it) if it.is_folder => {
                Self::Folder { programs: programs_in(path).into_iter().flatten().collect() }
            }
            Ok(it) => Self::File { version: it.version },
        }
    }
}
