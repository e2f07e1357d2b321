//! `--watch`: doing a command again whenever a file that it read changes.

use std::cell::RefCell;
use std::collections::HashSet;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::sleep;
use std::time::Duration;

use notify::{RecommendedWatcher, RecursiveMode, Watcher as _};

use super::input::is_source;
use super::paths::identity;
use super::report::{self, Status};
use crate::Error;

/// How long the files must be quiet. An editor saves in several steps.
const SETTLING_TIME: Duration = Duration::from_millis(60);

/// Calls `command` now and after each change, until the process is stopped.
pub fn repeat(mut command: impl FnMut(&Watcher) -> Result<Status, Error>) -> Result<Status, Error> {
    loop {
        let watcher = Watcher::new()
            .map_err(|error| io::Error::other(format!("cannot watch files: {error}")))?;
        match command(&watcher) {
            Err(Error::Io(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
                return Err(error.into());
            }
            result => report::settle(result),
        };
        if !watcher.changed.load(Ordering::Relaxed) {
            report::say("watching for changes; Ctrl-C stops");
        }
        while !watcher.changed.load(Ordering::Relaxed) {
            sleep(SETTLING_TIME / 2);
        }
        while watcher.changed.swap(false, Ordering::Relaxed) {
            sleep(SETTLING_TIME);
        }
    }
}

pub struct Watcher {
    pub changed: Arc<AtomicBool>,
    interests: Arc<Mutex<Interests>>,
    folders: RefCell<RecommendedWatcher>,
}

#[derive(Default)]
struct Interests {
    files: HashSet<PathBuf>,
    /// Folders in which any new program counts.
    trees: Vec<PathBuf>,
}

impl Watcher {
    fn new() -> notify::Result<Self> {
        let (changed, interests) =
            (Arc::<AtomicBool>::default(), Arc::<Mutex<Interests>>::default());
        let (flag, shared) = (changed.clone(), interests.clone());
        let folders = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
            let interests = shared.lock().unwrap_or_else(PoisonError::into_inner);
            if event.is_ok_and(|it| {
                !it.kind.is_access() && it.paths.iter().any(|path| interests.cover(path))
            }) {
                flag.store(true, Ordering::Relaxed);
            }
        })?;
        Ok(Self { changed, interests, folders: RefCell::new(folders) })
    }

    /// Watches the folder and not the file, which may be missing, or be replaced by a rename.
    pub fn add_file(&self, path: &Path) {
        let path = identity(path);
        let mut on_the_way = path.ancestors();
        while let (Some(step), Some(folder)) = (on_the_way.next(), on_the_way.clone().next()) {
            let is_in_tree = self.interests(|it| {
                it.files.insert(step.to_owned());
                it.trees.iter().any(|tree| folder.starts_with(tree))
            });
            if is_in_tree
                || self.folders.borrow_mut().watch(folder, RecursiveMode::NonRecursive).is_ok()
            {
                return;
            }
        }
    }

    pub fn add_tree(&self, folder: &Path) {
        let folder = identity(folder);
        if self.folders.borrow_mut().watch(&folder, RecursiveMode::Recursive).is_ok() {
            self.interests(|it| it.trees.push(folder));
        }
    }

    fn interests<T>(&self, access: impl FnOnce(&mut Interests) -> T) -> T {
        access(&mut self.interests.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

impl Interests {
    fn cover(&self, path: &Path) -> bool {
        self.files.contains(path)
            || ((is_source(path) || path.is_dir())
                && self.trees.iter().any(|tree| path.starts_with(tree)))
    }
}
