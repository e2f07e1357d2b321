//! Work on many files, on all cores, with the results in the order of the files.

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;

use crate::diagnostic::Error;

/// Enough that no pass has to make itself a deeper one. Only the pages that are used take memory.
const STACK_BYTES: usize = 24 << 20;

/// It reads several files of the system, so one item goes without asking.
pub fn cores() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}

/// Calls `work` on up to `threads` items at once, and `finish` with each result in turn. An error from
/// `finish` leaves the remaining items undone.
pub fn in_order<Item: Send, Done: Send>(
    items: Vec<Item>,
    threads: impl FnOnce() -> usize,
    work: impl Fn(Item) -> Done + Sync,
    finish: impl FnMut(Done) -> Result<(), Error> + Send,
) -> Result<(), Error> {
    let threads =
        if items.len() > 1 && cfg!(feature = "cli") { threads().min(items.len()) } else { 0 };
    let queue = Mutex::new(items.into_iter().enumerate());
    let results =
        Mutex::new(Results { early: BTreeMap::new(), wanted: 0, finish, outcome: Ok(()) });
    let next = || lock(&queue).next();
    let worker = || {
        while let Some((index, item)) = next() {
            let done = work(item);
            if !lock(&results).add(index, done) {
                break;
            }
        }
    };
    thread::scope(|scope| {
        let start = || thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, worker);
        let started: Vec<_> = (0..threads).filter_map(|_| start().ok()).collect();
        if started.is_empty() {
            worker();
        }
        // Dropping a handle would detach its thread, which can crash glibc if that ends just then.
        for thread in started {
            thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        }
    });
    std::mem::replace(&mut lock(&results).outcome, Ok(()))
}

struct Results<Done, Finish> {
    /// The results that wait for an earlier one.
    early: BTreeMap<usize, Done>,
    wanted: usize,
    finish: Finish,
    outcome: Result<(), Error>,
}

impl<Done, Finish: FnMut(Done) -> Result<(), Error>> Results<Done, Finish> {
    /// Returns whether more are wanted.
    fn add(&mut self, index: usize, done: Done) -> bool {
        self.early.insert(index, done);
        while self.outcome.is_ok()
            && let Some(done) = self.early.remove(&self.wanted)
        {
            self.outcome = (self.finish)(done);
            self.wanted += 1;
        }
        self.outcome.is_ok()
    }
}

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
