//! Runs a job in a child process, and kills it at a limit.
//!
//! The child's standard input carries the length of an [`Order`] in ten digits, the order as JSON, and
//! then the program's own input. Its standard output is the program's. The last line of its standard
//! error is the order's token followed by a [`Report`].

use std::hash::{BuildHasher, RandomState};
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::PathBuf;
use std::process::{Child, ChildStderr, ChildStdin, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};

use super::deep_thread::Perform;
use super::processes::ProcessTree;
use crate::diagnostic::Error;
use crate::driver::job::{Job, Runner};
use crate::js::runners::node_child;
use crate::world::limits::Limit;
use crate::world::streams::{Stderr, Stdin, forward};
use crate::world::{Input, Report, engine_died};

const LENGTH_DIGITS: usize = 10;
pub const POLL_INTERVAL: Duration = Duration::from_millis(4);

#[derive(Serialize, Deserialize)]
struct Order<J> {
    job: J,
    /// Marks the report. A program cannot guess it.
    token: String,
    /// The child ends itself once this process has ended.
    parent: u32,
}

pub enum ChildProcess {
    /// This executable, which runs Boa and the interpreters.
    Eggc(PathBuf),
    /// The Node on PATH. The other half is `runtime/runners/node-child.js`.
    Node,
}

impl Runner for ChildProcess {
    fn run(&self, job: Job, output: &mut dyn Write) -> Result<Report, Error> {
        supervise(self, &job, output)
    }
}

impl ChildProcess {
    fn start(&self, argument: &str) -> Result<Child, Error> {
        let (program, args, if_missing) = match self {
            Self::Eggc(path) => (
                path.clone(),
                vec![argument.into()],
                "limits need the `eggc` executable, which was not found",
            ),
            Self::Node => (
                node(),
                vec!["--input-type=commonjs".into(), "--eval".into(), node_child()],
                "Node was not found on PATH; install it, or use the embedded `--engine boa`",
            ),
        };
        let mut command = Command::new(program);
        command.args(args).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command.spawn().map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => Error::Io(io::Error::new(error.kind(), if_missing)),
            _ => Error::io("cannot start the engine", &error),
        })
    }

    /// The memory that the engine takes by itself, which does not count against the program.
    fn overhead_mib(&self) -> u64 {
        if let Self::Node = self { 72 } else { 16 }
    }
}

/// Some version managers for Windows offer only a `node.cmd`. A batch file cannot pass on a script as an
/// argument, but it can say where the real Node is.
pub fn node() -> PathBuf {
    let folders = std::env::var_os("PATH").filter(|_| cfg!(windows)).unwrap_or_default();
    let first = std::env::split_paths(&folders)
        .flat_map(|folder| ["node.exe", "node.cmd", "node.bat"].map(|name| folder.join(name)))
        .find(|it| it.is_absolute() && it.is_file());
    let batch_file = first.filter(|it| !it.ends_with("node.exe"));
    let answer =
        batch_file.and_then(|it| Command::new(it).args(["-p", "process.execPath"]).output().ok());
    answer.map_or("node".into(), |it| String::from_utf8_lossy(&it.stdout).trim().into())
}

pub fn supervise<W: Perform + Sync>(
    process: &ChildProcess,
    job: &Job<W>,
    output: &mut dyn Write,
) -> Result<Report, Error> {
    let token = format!("eggc-{:x}:", RandomState::new().hash_one(()));
    let order = Order { job, token: token.clone(), parent: std::process::id() };
    let order = serde_json::to_string(&order).map_err(io::Error::from)?;

    let mut child = process.start(W::ARGUMENT)?;
    let pipes = (child.stdin.take(), child.stdout.take(), child.stderr.take());
    let (Some(mut stdin), Some(mut stdout), Some(stderr)) = pipes else {
        unreachable!("all three streams are piped");
    };
    let watch = Watch::over(child, process.overhead_mib())?;
    let input = job.input.clone();
    // Not joined: it may wait on a terminal for input that the program never asks for.
    thread::spawn(move || {
        let header = format!("{:0LENGTH_DIGITS$}", order.len());
        stdin.write_all((header + &order).as_bytes())?;
        match input {
            Input::Stdin => pass_on_stdin(&mut stdin),
            other => forward(&mut other.open(), &mut stdin),
        }
    });

    let (output_ended, ended) = mpsc::channel();
    thread::scope(|scope| {
        let watchdog = scope.spawn(move || wait(watch, job, &ended));
        let report = scope.spawn(|| read_report(stderr, &token));
        let forwarded = forward(&mut stdout, output);
        let _ = output_ended.send(forwarded.is_ok());
        let end = watchdog.join().map_err(|_| engine_died("its watchdog panicked"))?;
        forwarded?;
        match (end?, report.join().ok().flatten()) {
            (End::Killed(limit), _) => Ok(Report::Stopped(limit)),
            (End::Exited(_), Some(report)) => Ok(report),
            (End::Exited(status), None) => Err(engine_died(status).into()),
        }
    })
}

/// A read cannot be called off, so it may outlast its child. What it gets then goes to the next one.
fn pass_on_stdin(child: &mut ChildStdin) -> io::Result<()> {
    static UNDELIVERED: Mutex<Vec<u8>> = Mutex::new(Vec::new());
    loop {
        let mut bytes = UNDELIVERED.lock().unwrap_or_else(PoisonError::into_inner);
        if bytes.is_empty() {
            let mut buffer = vec![0; 1 << 16];
            match Stdin.read(&mut buffer)? {
                0 => return Ok(()),
                count => bytes.extend(&buffer[..count]),
            }
        }
        let written = child.write(&bytes)?;
        bytes.drain(..written);
    }
}

enum End {
    Exited(ExitStatus),
    Killed(Limit),
}

/// `output_ended` says whether the output ended well, or could not be passed on.
fn wait<W>(mut watch: Watch, job: &Job<W>, output_ended: &mpsc::Receiver<bool>) -> io::Result<End> {
    let mut pause = POLL_INTERVAL;
    let limit = loop {
        match output_ended.recv_timeout(pause) {
            // The child is about to exit, so look again soon.
            Ok(true) => pause = Duration::from_micros(100),
            Ok(false) | Err(RecvTimeoutError::Disconnected) => break Limit::Cancelled,
            Err(RecvTimeoutError::Timeout) => pause = POLL_INTERVAL.min(pause * 2),
        }
        if let Some(status) = watch.child.try_wait()? {
            return Ok(End::Exited(status));
        }
        if let Some(limit) = watch.limit(job) {
            break limit;
        }
    };
    watch.kill().map(|()| End::Killed(limit))
}

/// A child that is held to a job's limits.
pub struct Watch {
    pub child: Child,
    processes: ProcessTree,
    started: Instant,
    overhead_mib: u64,
}

impl Watch {
    pub fn over(child: Child, overhead_mib: u64) -> io::Result<Self> {
        Ok(Self {
            processes: ProcessTree::of(&child)?,
            child,
            started: Instant::now(),
            overhead_mib,
        })
    }

    /// The one that it has reached.
    pub fn limit<W>(&mut self, job: &Job<W>) -> Option<Limit> {
        if job.cancel.as_ref().is_some_and(|cancel| cancel.is_wanted()) {
            return Some(Limit::Cancelled);
        }
        let time = job.timeout.filter(|&timeout| self.started.elapsed() >= timeout);
        let is_over = |&most: &u64| self.processes.mib().saturating_sub(self.overhead_mib) > most;
        time.map(Limit::Time).or_else(|| job.max_memory.filter(is_over).map(Limit::Memory))
    }

    pub fn kill(mut self) -> io::Result<()> {
        self.processes.kill();
        self.child.kill()?;
        self.child.wait().map(drop)
    }
}

/// Passes on everything but the report.
fn read_report(stderr: ChildStderr, token: &str) -> Option<Report> {
    let mut report = None;
    for line in BufReader::new(stderr).split(b'\n').map_while(Result::ok) {
        let line = String::from_utf8_lossy(&line);
        let _ = match line.split_once(token) {
            Some((before, json)) => {
                report = serde_json::from_str(json).ok();
                write!(Stderr, "{before}")
            }
            None => writeln!(Stderr, "{line}"),
        };
    }
    report
}

/// The child's side of [`supervise`].
#[cfg(feature = "cli")]
pub fn serve<W: Perform>() -> io::Result<()> {
    let mut digits = [0; LENGTH_DIGITS];
    io::stdin().read_exact(&mut digits)?;
    let length = String::from_utf8_lossy(&digits).parse().map_err(io::Error::other)?;
    let Order::<Job<W>> { job, token, parent } =
        serde_json::from_reader(io::stdin().lock().take(length))?;
    let is_orphan = || super::processes::is_orphaned_by(parent).then_some(Limit::Cancelled);
    let report = super::deep_thread::run_until(job, is_orphan)?;
    io::stderr().write_all(format!("{token}{}\n", serde_json::to_string(&report)?).as_bytes())
}
