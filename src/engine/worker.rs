//! Work that eggc does itself: on a thread, or under limits as its own child process.

use std::io::{self, BufReader, Read, Write};
use std::path::Path;
use std::process::Command;
use std::rc::Rc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::child::{self, LENGTH_DIGITS, Launch, Request};
use super::{Conditions, engine_died, forward, spawn_with_deep_stack};
use crate::diagnostic::Error;
use crate::world::{Input, Report, World};

/// Work that can be sent to another thread or process.
pub trait Job: Serialize + DeserializeOwned + Send + 'static {
    /// The first argument that makes `eggc` [`serve`] such a job.
    const ARGUMENT: &str;

    fn run(self, world: &Rc<World<'static>>) -> Report;
}

/// Runs `job`, and passes its output on as it appears. Limits need the executable `eggc`.
pub fn run<J: Job>(
    job: J,
    eggc: &Path,
    conditions: Conditions,
    output: &mut dyn Write,
) -> Result<Report, Error> {
    let Conditions { timeout: None, max_memory: None, cancel: None, input, allow_read } =
        conditions
    else {
        let mut command = Command::new(eggc);
        command.arg(J::ARGUMENT);
        let if_missing = "limits need the `eggc` executable, which was not found";
        return child::supervise(
            Launch { command, overhead_mib: 16, if_missing },
            job,
            &conditions,
            output,
        );
    };
    let (mut reader, writer) = io::pipe()?;
    let report = start_thread(job, input, Box::new(writer), allow_read)?;
    forward(&mut reader, output)?;
    report.recv().map_err(|_| engine_died("it panicked"))
}

fn start_thread(
    job: impl Job,
    input: Input,
    output: Box<dyn Write + Send>,
    allow_read: bool,
) -> io::Result<mpsc::Receiver<Report>> {
    let (sender, receiver) = mpsc::channel();
    spawn_with_deep_stack(move || {
        let _ = sender.send(job.run(&Rc::new(World::new(
            Box::new(BufReader::new(input.open())),
            output,
            allow_read,
        ))));
    })?;
    Ok(receiver)
}

/// The child's side of [`run`].
pub fn serve<J: Job>() -> io::Result<()> {
    let mut digits = [0; LENGTH_DIGITS];
    io::stdin().read_exact(&mut digits)?;
    let length = String::from_utf8_lossy(&digits).parse().map_err(io::Error::other)?;
    let request: Request<J> = serde_json::from_reader(io::stdin().lock().take(length))?;

    let report =
        start_thread(request.job, Input::Stdin, Box::new(io::stdout()), request.allow_read)?;
    loop {
        match report.recv_timeout(Duration::from_millis(50)) {
            Ok(report) => {
                let line = format!("{}{}\n", request.token, serde_json::to_string(&report)?);
                return io::stderr().write_all(line.as_bytes());
            }
            Err(RecvTimeoutError::Timeout) if is_child_of(request.parent) => {}
            Err(error) => return Err(io::Error::other(error)),
        }
    }
}

#[cfg(unix)]
fn is_child_of(parent: u32) -> bool {
    std::os::unix::process::parent_id() == parent
}

#[cfg(not(unix))]
fn is_child_of(parent: u32) -> bool {
    let only_parent = sysinfo::ProcessesToUpdate::Some(&[sysinfo::Pid::from_u32(parent)]);
    sysinfo::System::new()
        .map_or(true, |mut system| system.refresh_processes(only_parent, true) > 0)
}
