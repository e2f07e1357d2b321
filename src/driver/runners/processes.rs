//! Measuring and ending processes from outside their engine.

use std::io;
use std::process::Child;
use std::time::{Duration, Instant};

use sysinfo::{Pid, ProcessRefreshKind, ProcessesToUpdate, System};

/// A process and all that it has started. What is on PATH as `node` may be a version manager's
/// script, with the real Node below it.
pub struct ProcessTree {
    system: System,
    /// The processes of the tree, with the root first.
    members: Vec<Pid>,
    /// The job object that keeps the list on Windows, which gives an ended parent's number to strangers.
    #[cfg(windows)]
    job: Option<win32job::Job>,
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
        Ok(Self {
            system,
            members,
            #[cfg(windows)]
            job: None,
            started: Instant::now(),
            next_search: FIRST_SEARCH,
        })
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
}

#[cfg(not(windows))]
impl ProcessTree {
    pub fn of(child: &Child) -> io::Result<Self> {
        Self::new(child.id())
    }

    /// Kills every member. The root must not have been waited for, or its number may be another
    /// process's by now.
    pub fn kill(&mut self) {
        // Stopped first, so that none starts another between the search and its end.
        for signal in [sysinfo::Signal::Stop, sysinfo::Signal::Kill] {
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

#[cfg(windows)]
impl ProcessTree {
    /// The tree of `child`, in a job object. All in the job are killed when it is closed, which the end
    /// of this process does too.
    pub fn of(child: &Child) -> io::Result<Self> {
        let mut limits = win32job::ExtendedLimitInfo::new();
        let job = win32job::Job::create_with_limit_info(limits.limit_kill_on_job_close())?;
        job.assign_process(std::os::windows::io::AsRawHandle::as_raw_handle(child) as isize)?;
        Ok(Self { job: Some(job), ..Self::new(child.id())? })
    }

    pub fn kill(&mut self) {
        self.job = None;
    }

    fn find_members(&mut self) {
        if let Some(Ok(members)) = self.job.as_ref().map(win32job::Job::query_process_id_list) {
            self.members = members.into_iter().map(Pid::from).collect();
        }
    }
}
