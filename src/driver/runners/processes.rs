//! Measuring and ending processes from outside their engine.

use std::io;
use std::time::{Duration, Instant};

use sysinfo::{Pid, ProcessRefreshKind, ProcessesToUpdate, Signal, System};

/// A process and all that it has started. What is on PATH as `node` may be a version manager's
/// script, with the real Node below it.
pub struct ProcessTree {
    system: System,
    /// The root comes first.
    members: Vec<Pid>,
    started: Instant,
    /// How long after the start to look for new members again. That reads every process there is.
    next_search: Duration,
}

impl ProcessTree {
    pub fn new(root: u32) -> io::Result<Self> {
        const FIRST_SEARCH: Duration = Duration::from_millis(50);
        let system = System::new()
            .map_err(|error| io::Error::other(format!("cannot measure memory: {error}")))?;
        let members = vec![Pid::from_u32(root)];
        Ok(Self { system, members, started: Instant::now(), next_search: FIRST_SEARCH })
    }

    /// The resident memory of the largest member, or 0 if all have ended.
    pub fn mib(&mut self) -> u64 {
        const LONGEST_PAUSE: Duration = Duration::from_secs(5);
        if self.started.elapsed() >= self.next_search {
            self.find_members();
            self.next_search += self.next_search.min(LONGEST_PAUSE);
        }
        let wanted = ProcessRefreshKind::nothing().with_memory().without_tasks();
        self.system.refresh_processes_specifics(
            ProcessesToUpdate::Some(&self.members),
            true,
            wanted,
        );
        let processes = self.members.iter().filter_map(|&member| self.system.process(member));
        processes.map(|process| process.memory() >> 20).max().unwrap_or(0)
    }

    /// The root must not have been waited for, or its number may be another process's by now.
    pub fn kill(&mut self) {
        // Stopped first, so that none starts another between the search and its end.
        for signal in [Signal::Stop, Signal::Kill] {
            self.find_members();
            for process in self.members.iter().rev().filter_map(|&it| self.system.process(it)) {
                process.kill_with(signal);
            }
        }
    }

    fn find_members(&mut self) {
        let wanted = ProcessRefreshKind::nothing().without_tasks();
        self.system.refresh_processes_specifics(ProcessesToUpdate::All, true, wanted);
        self.members.truncate(1);
        let mut searched = 0;
        while let Some(&parent) = self.members.get(searched) {
            let children =
                self.system.processes().values().filter(|it| it.parent() == Some(parent));
            let new: Vec<_> = children
                .map(sysinfo::Process::pid)
                .filter(|it| !self.members.contains(it))
                .collect();
            self.members.extend(new);
            searched += 1;
        }
    }
}

#[cfg(all(feature = "cli", unix))]
pub fn is_child_of(parent: u32) -> bool {
    std::os::unix::process::parent_id() == parent
}

#[cfg(all(feature = "cli", not(unix)))]
pub fn is_child_of(parent: u32) -> bool {
    let only_parent = ProcessesToUpdate::Some(&[Pid::from_u32(parent)]);
    System::new().map_or(true, |mut system| system.refresh_processes(only_parent, true) > 0)
}
