//! `--watch`: doing a command again whenever a file that it read changes.
//!
//! It asks again and again what each path leads to. The system's notifications follow a file and
//! not its path, and so miss a folder that is replaced or a link that is pointed elsewhere.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant, SystemTime};
use std::{fs, io, thread};

use super::input::programs_in;
use super::report::{self, Status};
use crate::diagnostic::Error;

/// The least time between two looks, and how long files must be quiet: an editor saves in steps.
const INTERVAL: Duration = Duration::from_millis(60);

/// Calls `command` now and after each change, until the process is stopped.
pub fn repeat(mut command: impl FnMut(&Watcher) -> Result<Status, Error>) -> Result<Status, Error> {
    loop {
        let watcher = Arc::<Watcher>::default();
        let shared = watcher.clone();
        let change = thread::Builder::new().spawn(move || shared.wait_for_change())?;
        match command(&watcher) {
            Err(Error::Io(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
                return Err(error.into());
            }
            result => report::settle(result),
        };
        if !watcher.changed.load(Ordering::Relaxed) {
            report::say("watching for changes; Ctrl-C stops");
        }
        change.join().map_err(|_| io::Error::other("cannot watch files"))?;
    }
}

#[derive(Default)]
pub struct Watcher {
    pub changed: Arc<AtomicBool>,
    seen: Mutex<HashMap<PathBuf, State>>,
}

impl Watcher {
    /// Call this before reading the file, or searching the folder for programs. It may be missing.
    pub fn add(&self, path: &Path) {
        self.seen().entry(path.to_owned()).or_insert_with(|| State::of(path));
    }

    fn wait_for_change(&self) {
        /// Looking at a large tree is kept to a small share of the time.
        const PAUSE_PER_LOOK: u32 = 20;
        let mut pause = INTERVAL;
        loop {
            thread::sleep(pause);
            let started = Instant::now();
            if self.look() {
                break;
            }
            pause = INTERVAL.max(PAUSE_PER_LOOK * started.elapsed());
        }
        self.changed.store(true, Ordering::Relaxed);
        thread::sleep(INTERVAL);
        while self.look() {
            thread::sleep(INTERVAL);
        }
    }

    /// Whether anything has changed since the last look.
    fn look(&self) -> bool {
        let mut has_changed = false;
        for (path, state) in self.seen().iter_mut() {
            has_changed |= std::mem::replace(state, State::of(path)) != *state;
        }
        has_changed
    }

    fn seen(&self) -> MutexGuard<'_, HashMap<PathBuf, State>> {
        self.seen.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[derive(PartialEq)]
enum State {
    Missing,
    Folder { programs: Vec<PathBuf> },
    File { length: u64, modified: Option<SystemTime>, identity: [i64; 3] },
}

impl State {
    fn of(path: &Path) -> Self {
        match fs::metadata(path) {
            Err(_) => Self::Missing,
            Ok(it) if it.is_dir() => {
                Self::Folder { programs: programs_in(path).flatten().collect() }
            }
            Ok(it) => Self::File {
                length: it.len(),
                modified: it.modified().ok(),
                identity: identity(&it),
            },
        }
    }
}

/// Tells apart files that were copied with their times, as `cp -p` and archives do.
#[cfg(unix)]
fn identity(metadata: &fs::Metadata) -> [i64; 3] {
    use std::os::unix::fs::MetadataExt;
    [metadata.ino().cast_signed(), metadata.ctime(), metadata.ctime_nsec()]
}

#[cfg(not(unix))]
fn identity(_: &fs::Metadata) -> [i64; 3] {
    [0; 3]
}
