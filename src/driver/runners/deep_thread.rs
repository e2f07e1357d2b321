//! Boa and the interpreters, on a thread of this process. A thread cannot be stopped, so a job with
//! limits first gets a [`child`](super::child) process, and then runs here inside that.

use std::io::{self, Write};
use std::mem::ManuallyDrop;
use std::rc::Rc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread::JoinHandle;
use std::time::Duration;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::processes::ProcessTree;
use crate::diagnostic::Error;
use crate::driver::job::{Job, Runner, Work};
use crate::engine::boa::shortcuts::Shortcuts;
use crate::engine::{boa, spawn_with_deep_stack};
use crate::world::limits::{Limit, MAX_CALL_DEPTH};
use crate::world::streams::{Stdout, forward};
use crate::world::{Ending, Report, World, engine_died};

/// Work that eggc does itself, and can hand to another thread or process.
pub trait Perform: Serialize + DeserializeOwned + Send + 'static {
    /// The first argument that makes `eggc` [`serve`](super::child::serve) such a job.
    const ARGUMENT: &str;

    fn perform(self, world: &Rc<World<'static>>) -> Ending;
}

impl Perform for Work {
    const ARGUMENT: &str = "--internal-job";

    fn perform(self, world: &Rc<World<'static>>) -> Ending {
        match self {
            Self::Interpretation(program) => program.interpret(world),
            Self::Script(script) => {
                let max_call_depth = script.max_call_depth.unwrap_or(MAX_CALL_DEPTH);
                let shortcuts = Shortcuts(|language, helper| match language {
                    "egg" => crate::egg::shortcut(helper),
                    _ => crate::tasarim::shortcut(helper),
                });
                boa::run(
                    &script.code,
                    world,
                    max_call_depth,
                    script.may_leave_heavy_garbage,
                    shortcuts,
                )
            }
        }
    }
}

pub struct DeepThread;

impl Runner for DeepThread {
    fn run(&self, job: Job, output: &mut dyn Write) -> Result<Report, Error> {
        if job.owns_process {
            let (most, mut process) = (job.max_memory, ProcessTree::new(std::process::id())?);
            let over_limit = || most.filter(|&most| process.mib() > most).map(Limit::Memory);
            return Ok(run_until(job, over_limit)?);
        }
        let (mut reader, writer) = io::pipe()?;
        let (thread, report) = start(job, writer)?;
        forward(&mut reader, output)?;
        let _ = ManuallyDrop::into_inner(thread).join();
        Ok(report.recv().map_err(|_| engine_died("it panicked"))??)
    }
}

/// Runs a job on standard output until it ends or `stop` gives a limit. Its thread then goes on, so
/// the process must end.
pub fn run_until(
    job: Job<impl Perform>,
    mut stop: impl FnMut() -> Option<Limit>,
) -> io::Result<Report> {
    let (_, report) = start(job, Stdout)?;
    loop {
        match report.recv_timeout(Duration::from_millis(50)) {
            Ok(report) => return report,
            Err(RecvTimeoutError::Disconnected) => return Err(engine_died("it panicked")),
            Err(RecvTimeoutError::Timeout) if let Some(limit) = stop() => {
                return Ok(Report::Stopped(limit));
            }
            Err(RecvTimeoutError::Timeout) => {}
        }
    }
}

/// Dropping the handle would detach the thread, and glibc can crash if one with so large a stack ends just then.
type Thread = ManuallyDrop<JoinHandle<()>>;

fn start(
    job: Job<impl Perform>,
    output: impl Write + Send + 'static,
) -> io::Result<(Thread, Receiver<io::Result<Report>>)> {
    let (sender, receiver) = mpsc::channel();
    let thread = spawn_with_deep_stack(move || {
        let world = Rc::new(job.world(output));
        let _ = sender.send(world.timed(|| job.work.perform(&world)));
    })?;
    Ok((ManuallyDrop::new(thread), receiver))
}
