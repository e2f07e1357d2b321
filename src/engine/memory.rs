//! Measuring a process's memory from outside its engine.

use std::io;

use sysinfo::{Pid, ProcessRefreshKind, ProcessesToUpdate, System};

pub struct MemoryGauge(System);

impl MemoryGauge {
    pub fn new() -> io::Result<Self> {
        System::new()
            .map(Self)
            .map_err(|error| io::Error::other(format!("cannot measure memory: {error}")))
    }

    /// The resident memory of a process, or 0 if it has ended.
    pub fn mib(&mut self, process: u32) -> u64 {
        let (pid, wanted) =
            (Pid::from_u32(process), ProcessRefreshKind::nothing().with_memory().without_tasks());
        self.0.refresh_processes_specifics(ProcessesToUpdate::Some(&[pid]), true, wanted);
        self.0.process(pid).map_or(0, |process| process.memory() >> 20)
    }
}
