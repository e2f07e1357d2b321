//! Threads with room for deep recursion.

use std::io;
use std::thread::{Builder, JoinHandle};

/// Only the pages that are used take memory.
pub fn spawn_with_deep_stack<T: Send + 'static>(
    run: impl FnOnce() -> T + Send + 'static,
) -> io::Result<JoinHandle<T>> {
    const LEAST_BYTES: u64 = 64 << 20;
    const MOST_BYTES: u64 = 1 << 30;
    // Unused pages do count against `ulimit -v`, and most of that is needed for the heap.
    let bytes =
        address_space_limit().map_or(MOST_BYTES, |it| (it / 4).clamp(LEAST_BYTES, MOST_BYTES));
    Builder::new().stack_size(bytes as usize).spawn(run).map_err(|error| {
        let message = format!("cannot start a thread with a stack of {} MiB: {error}", bytes >> 20);
        io::Error::new(error.kind(), message)
    })
}

#[cfg(target_os = "linux")]
fn address_space_limit() -> Option<u64> {
    use rustix::process::{Resource, getrlimit};
    [Resource::As, Resource::Data].into_iter().filter_map(|it| getrlimit(it).current).min()
}

#[cfg(not(target_os = "linux"))]
fn address_space_limit() -> Option<u64> {
    None
}
