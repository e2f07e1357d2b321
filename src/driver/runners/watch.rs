//! Holds processes to a job's limits. The npm package's is `npm/src/node/supervise.js`.

use std::io;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::time::{Duration, Instant};

use super::processes::ProcessTree;
use crate::driver::job::Job;
use crate::world::limits::Limit;

pub const POLL_INTERVAL: Duration = Duration::from_millis(4);

/// Calls `wait`, which must not take long, until it gives a result or a limit is reached.
pub fn watch<W, T>(
    job: &Job<W>,
    processes: &mut ProcessTree,
    overhead_mib: u64,
    mut wait: impl FnMut() -> io::Result<Option<Result<T, Limit>>>,
) -> io::Result<Result<T, Limit>> {
    let started = Instant::now();
    loop {
        if let Some(result) = wait()? {
            return Ok(result);
        }
        let cancelled = job.cancel.as_ref().filter(|it| it.is_wanted()).map(|_| Limit::Cancelled);
        let time = || job.timeout.filter(|&it| started.elapsed() >= it).map(Limit::Time);
        let is_over = |&most: &u64| processes.mib().saturating_sub(overhead_mib) > most;
        let memory = || job.max_memory.filter(is_over).map(Limit::Memory);
        if let Some(limit) = cancelled.or_else(time).or_else(memory) {
            return Ok(Err(limit));
        }
    }
}

/// A child that ends, with all that it has started, at a limit or when this process is killed.
pub struct Watched {
    child: Child,
    processes: ProcessTree,
    /// The process that runs `runtime/runners/guard.sh`. On Windows the tree's job object does as much.
    guard: Option<Child>,
}

impl Watched {
    pub fn new(child: Child) -> io::Result<Self> {
        let script = include_str!("../../../runtime/runners/guard.sh");
        let mut guard = Command::new("/bin/sh");
        guard.args(["-c", script, &child.id().to_string()]);
        guard.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
        let guard = if cfg!(unix) { guard.spawn().ok() } else { None };
        Ok(Self { processes: ProcessTree::of(&child)?, child, guard })
    }

    /// The guard's input, which takes the names of signals, a line each. It must stay open while the
    /// child is to live.
    #[cfg_attr(not(all(feature = "cli", unix)), expect(dead_code))]
    pub fn line_to_guard(&mut self) -> Option<ChildStdin> {
        self.guard.as_mut()?.stdin.take()
    }

    /// Waits as [`watch`] does, and kills the child at a limit.
    pub fn until<W, T>(
        mut self,
        job: &Job<W>,
        overhead_mib: u64,
        mut wait: impl FnMut(&mut Child) -> io::Result<Option<Result<T, Limit>>>,
    ) -> io::Result<Result<T, Limit>> {
        let result = watch(job, &mut self.processes, overhead_mib, || wait(&mut self.child));
        if let Some(mut guard) = self.guard {
            let _ = (guard.kill(), guard.wait());
        }
        if self.child.try_wait()?.is_none() {
            self.processes.kill();
            self.child.kill()?;
            self.child.wait()?;
        }
        result
    }
}
