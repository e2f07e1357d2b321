//! Running programs. Boa, Node and the interpreters take a [`Job`] and give back a [`Report`].
//!
//! Neither Boa nor Node can be stopped reliably from inside, so a run with limits happens in a child
//! process that [`child`] watches and can kill.

pub mod boa;
mod child;
pub mod meter;
pub mod module_file;
mod node;
mod processes;
pub mod worker;

pub use node::ForeignModule;
pub use processes::ProcessTree;

use std::io::{self, BufReader, Read, Write};
use std::rc::Rc;
use std::sync::mpsc;
use std::time::Instant;

use serde::{Deserialize, Serialize};

use crate::diagnostic::Error;
use crate::driver::program::Snapshot;
use crate::driver::run::{Engine, RunOptions};
use crate::host::limits::MAX_CALL_DEPTH;
use crate::host::{Ending, Host, Input, Remarks, Report, Thrown};
use crate::service::playground::{self, Question};

#[derive(Serialize, Deserialize)]
pub enum Job {
    JavaScript {
        code: String,
        imports: Vec<ForeignModule>,
    },
    Interpret(Snapshot),
    /// Even compiling happens under limits when the text comes from a web page.
    Playground(Question),
}

/// Runs `job`, and passes its output on as it appears.
pub fn execute(
    job: Job,
    options: &RunOptions,
    input: Input,
    output: &mut dyn Write,
) -> Result<Report, Error> {
    if options.engine == Engine::Node {
        child::supervise(node::launch(), job, options, input, output)
    } else if options.timeout.is_some() || options.max_memory.is_some() || options.cancel.is_some()
    {
        child::supervise(worker::launch(options), job, options, input, output)
    } else {
        let (mut reader, writer) = io::pipe()?;
        let report = start_thread(job, input, Box::new(writer), options.allow_read)?;
        forward(&mut reader, output)?;
        report.recv().map_err(|_| engine_died("it panicked"))
    }
}

/// Starts `job` on a thread with room for deep recursion.
fn start_thread(
    job: Job,
    input: Input,
    output: Box<dyn Write + Send>,
    allow_read: bool,
) -> io::Result<mpsc::Receiver<Report>> {
    let (sender, receiver) = mpsc::channel();
    spawn_with_deep_stack(move || {
        let host = Rc::new(Host::new(Box::new(BufReader::new(input.open())), output, allow_read));
        let mut started = Instant::now();
        let ending = match job {
            Job::JavaScript { code, .. } => boa::run(&code, &host, MAX_CALL_DEPTH),
            Job::Playground(question) => Ending::Value(playground::answer(question).to_string()),
            Job::Interpret(snapshot) => match snapshot.restore() {
                Ok(program) => {
                    started = Instant::now();
                    program.front_end.interpret(&host)
                }
                Err(error) => Ending::Thrown(Thrown::new("SyntaxError", error.to_string())),
            },
        };
        let remarks = Remarks {
            met_unspecified: host.met_unspecified.get(),
            stayed_shallow: host.stayed_shallow.get(),
        };
        let _ = sender.send(Report::Ended { ending, elapsed: started.elapsed(), remarks });
    })?;
    Ok(receiver)
}

/// Only the pages that are used take memory.
pub fn spawn_with_deep_stack<T: Send + 'static>(
    run: impl FnOnce() -> T + Send + 'static,
) -> io::Result<std::thread::JoinHandle<T>> {
    const LEAST_BYTES: u64 = 64 << 20;
    const MOST_BYTES: u64 = 1 << 30;
    // Unused pages do count against `ulimit -v`, and most of that is needed for the heap.
    let bytes =
        address_space_limit().map_or(MOST_BYTES, |it| (it / 4).clamp(LEAST_BYTES, MOST_BYTES));
    std::thread::Builder::new().stack_size(bytes as usize).spawn(run).map_err(|error| {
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

fn forward(from: &mut dyn Read, to: &mut dyn Write) -> io::Result<()> {
    let mut buffer = vec![0; 1 << 16];
    loop {
        match from.read(&mut buffer) {
            Ok(0) => return Ok(()),
            Ok(count) => to.write_all(&buffer[..count]).and_then(|()| to.flush())?,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
}

fn engine_died(how: impl std::fmt::Display) -> Error {
    Error::Io(io::Error::other(format!("the engine stopped before the program ended: {how}")))
}
