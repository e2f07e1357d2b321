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
use super::watch::watch;
use crate::diagnostic::Error;
use crate::driver::job::{Job, Runner, Share, Work};
use crate::engine::boa::shortcuts::Shortcuts;
use crate::engine::{boa, spawn_with_deep_stack};
use crate::world::limits::MAX_CALL_DEPTH;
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
        if job.share == Share::All {
            return Ok(run_on_stdout(job)?);
        }
        let (mut reader, writer) = io::pipe()?;
        let (thread, report) = start(job, writer)?;
        forward(&mut reader, output)?;
        let _ = ManuallyDrop::into_inner(thread).join();
        Ok(report.recv().map_err(|_| engine_died("it panicked"))??)
    }
}

/// After a limit its thread goes on, so the process must end.
pub fn run_on_stdout<W: Perform>(job: Job<W>) -> io::Result<Report> {
    const PAUSE: Duration = Duration::from_millis(50);
    let limits = job.with_work(());
    let (_, report) = start(job, Stdout)?;
    let mut process = ProcessTree::new(std::process::id())?;
    let ended = watch(&limits, &mut process, 0, || match report.recv_timeout(PAUSE) {
        Ok(report) => report.map(|it| Some(Ok(it))),
        Err(RecvTimeoutError::Timeout) => Ok(None),
        Err(RecvTimeoutError::Disconnected) => Err(engine_died("it panicked")),
    });
    Ok(ended?.unwrap_or_else(Report::Stopped))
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
