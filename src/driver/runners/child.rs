//! Runs a job in a child process, and kills it at a limit.
//!
//! The child reads the length of an [`Order`] in ten digits, and then the order as JSON. It answers with
//! lines of the order's token and a [`Message`], of which the last counts.
//!
//! Where Node can be given a socket for this, the program is free to have eggc's own standard streams.
//! Any other child reads its order from standard input, ahead of the program's input, and answers on
//! standard error.

use std::hash::{BuildHasher, RandomState};
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::PathBuf;
use std::process::{Child, ChildStdin, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::thread;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::deep_thread::Perform;
use super::node;
use super::watch::{POLL_INTERVAL, Watched};
use crate::diagnostic::Error;
#[cfg(unix)]
use crate::driver::job::Share;
use crate::driver::job::{Job, Runner};
use crate::world::limits::Limit;
use crate::world::streams::{Stderr, Stdin, forward, name_stdout};
use crate::world::{Input, Report, engine_died};

const LENGTH_DIGITS: usize = 10;

/// The memory that eggc takes by itself, which does not count against the program.
const OVERHEAD_MIB: u64 = 16;

#[derive(Serialize, Deserialize)]
struct Order<J> {
    job: J,
    /// The text that marks the messages. A program cannot guess it.
    token: String,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Message {
    Report(Report),
    Failure { failure: Failure },
}

/// An error of Node's. Only one from writing the output has a number.
#[derive(Deserialize)]
struct Failure {
    errno: Option<i32>,
    message: String,
}

pub enum ChildProcess {
    /// This executable, which runs Boa and the interpreters.
    Eggc(PathBuf),
    /// The Node on PATH.
    Node,
}

impl Runner for ChildProcess {
    fn run(&self, job: Job, output: &mut dyn Write) -> Result<Report, Error> {
        supervise(self, &job, output)
    }
}

/// Both ends of the talk with a child, apart from its standard streams.
type Channel = (Box<dyn Write + Send>, Box<dyn Read + Send>);

impl ChildProcess {
    fn start<W: Perform>(&self, job: &Job<W>) -> Result<(Child, Option<Channel>), Error> {
        let missing = |message| Error::Io(io::Error::new(io::ErrorKind::NotFound, message));
        let mut command = match self {
            Self::Eggc(path) => Command::new(path),
            Self::Node => node::command(job.for_node().heap_mib).ok_or_else(|| {
                missing(
                    "Node was not found on PATH; install it, or use the embedded `--engine boa`",
                )
            })?,
        };
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let channel = match self {
            Self::Eggc(_) => {
                command.arg(W::ARGUMENT);
                None
            }
            Self::Node => open_channel(&mut command, job)?,
        };
        let child = command.spawn().map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => {
                missing("limits need the `eggc` executable, which was not found")
            }
            _ => Error::io("cannot start the engine", &error),
        })?;
        Ok((child, channel))
    }
}

#[cfg(unix)]
fn open_channel<W>(node: &mut Command, job: &Job<W>) -> io::Result<Option<Channel>> {
    use command_fds::{CommandFdExt, FdMapping};

    let (ours, theirs) = std::os::unix::net::UnixStream::pair()?;
    let mapping = FdMapping { parent_fd: theirs.into(), child_fd: 3 };
    node.args(["3", "3"]).fd_mappings(vec![mapping]).map_err(io::Error::other)?;
    node.stderr(Stdio::inherit());
    if job.share >= Share::Streams {
        node.stdout(Stdio::inherit());
    }
    if let Input::Stdin = job.input {
        node.stdin(Stdio::inherit());
    }
    Ok(Some((Box::new(ours.try_clone()?), Box::new(ours))))
}

#[cfg(not(unix))]
#[expect(clippy::unnecessary_wraps, reason = "as on Unix")]
fn open_channel<W>(node: &mut Command, _: &Job<W>) -> io::Result<Option<Channel>> {
    node.args(["0", "2"]);
    Ok(None)
}

pub fn supervise<W: Perform + Sync>(
    process: &ChildProcess,
    job: &Job<W>,
    output: &mut dyn Write,
) -> Result<Report, Error> {
    let token = format!("eggc-{:x}:", RandomState::new().hash_one(()));
    let order = Order { job: job.for_node(), token: token.clone() };
    let is_node = matches!(process, ChildProcess::Node);
    let overhead_mib = if is_node { order.job.overhead_mib } else { OVERHEAD_MIB };
    let order = serde_json::to_string(&order).map_err(io::Error::from)?;

    #[cfg(all(feature = "cli", unix))]
    let mut loan = crate::system::foreground::Loan::new(is_node && job.share >= Share::Streams);
    let (mut child, channel) = process.start(job)?;
    let (stdin, stdout, stderr) = (child.stdin.take(), child.stdout.take(), child.stderr.take());
    let (orders, messages) = channel.unzip();
    let messages = messages.or(stderr.map(|it| Box::new(it) as _));
    #[cfg_attr(not(all(feature = "cli", unix)), expect(unused_mut))]
    let mut watched = Watched::new(child)?;
    #[cfg(all(feature = "cli", unix))]
    if is_node && job.share >= Share::Signals {
        loan.pass_signals_to(watched.line_to_guard());
    }
    let input = job.input.clone();
    // Not joined: it may wait on a terminal for input that the program never asks for.
    thread::spawn(move || send(&order, orders, input, stdin));

    let (progress, news) = mpsc::channel();
    let (end, message) = thread::scope(|scope| {
        let watchdog = scope.spawn(move || wait(watched, job, overhead_mib, &news));
        let message = scope.spawn(|| {
            let last = messages.and_then(|it| last_message(it, &token));
            let _ = progress.send(News::IsEnding);
            last
        });
        let forwarded = stdout.map_or(Ok(()), |mut it| forward(&mut it, output));
        if forwarded.is_err() {
            let _ = progress.send(News::OutputFailed);
        }
        let end = watchdog.join().map_err(|_| engine_died("its watchdog panicked"))?;
        forwarded.and(end).map(|end| (end, message.join().ok().flatten()))
    })?;
    let status = match end {
        Ok(status) => status,
        Err(limit) => return Ok(Report::Stopped(limit)),
    };
    #[cfg(all(feature = "cli", unix))]
    loan.end_as(status);
    match message {
        Some(Message::Report(report)) => Ok(report),
        Some(Message::Failure { failure: Failure { errno: Some(errno), .. } }) if cfg!(unix) => {
            Err(name_stdout(io::Error::from_raw_os_error(-errno)).into())
        }
        Some(Message::Failure { failure }) => Err(engine_died(failure.message).into()),
        None => Err(engine_died(status).into()),
    }
}

/// The order goes by `channel` if there is one.
fn send(
    order: &str,
    channel: Option<Box<dyn Write + Send>>,
    input: Input,
    mut stdin: Option<ChildStdin>,
) -> io::Result<()> {
    let order = format!("{:0LENGTH_DIGITS$}{order}", order.len());
    if let Some(mut channel) = channel {
        channel.write_all(order.as_bytes())?;
    } else if let Some(stdin) = &mut stdin {
        stdin.write_all(order.as_bytes())?;
    }
    match (input, &mut stdin) {
        (_, None) => Ok(()),
        (Input::Stdin, Some(stdin)) => pass_on_stdin(stdin),
        (other, Some(stdin)) => forward(&mut other.open(), stdin),
    }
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

enum News {
    /// The child has closed its line.
    IsEnding,
    OutputFailed,
}

fn wait<W>(
    watched: Watched,
    job: &Job<W>,
    overhead_mib: u64,
    news: &mpsc::Receiver<News>,
) -> io::Result<Result<ExitStatus, Limit>> {
    let mut pause = POLL_INTERVAL;
    watched.until(job, overhead_mib, |child| {
        pause = match news.recv_timeout(pause) {
            Ok(News::IsEnding) => Duration::from_micros(100),
            Err(RecvTimeoutError::Timeout) => POLL_INTERVAL.min(pause * 2),
            Ok(News::OutputFailed) | Err(_) => return Ok(Some(Err(Limit::Cancelled))),
        };
        Ok(child.try_wait()?.map(Ok))
    })
}

/// What has no token is the program's, and is passed on.
fn last_message(lines: impl Read, token: &str) -> Option<Message> {
    let mut last = None;
    for line in BufReader::new(lines).split(b'\n').map_while(Result::ok) {
        let line = String::from_utf8_lossy(&line);
        let _ = match line.split_once(token) {
            Some((before, json)) => {
                last = serde_json::from_str(json).ok();
                write!(Stderr, "{before}")
            }
            None => writeln!(Stderr, "{line}"),
        };
    }
    last
}

/// The child's side of [`supervise`].
#[cfg(feature = "cli")]
pub fn serve<W: Perform>() -> io::Result<()> {
    let mut digits = [0; LENGTH_DIGITS];
    io::stdin().read_exact(&mut digits)?;
    let length = String::from_utf8_lossy(&digits).parse().map_err(io::Error::other)?;
    let Order::<Job<W>> { job, token } = serde_json::from_reader(io::stdin().lock().take(length))?;
    // The limits are for the parent to watch.
    let report = super::deep_thread::run_on_stdout(Job { timeout: None, max_memory: None, ..job })?;
    io::stderr().write_all(format!("{token}{}\n", serde_json::to_string(&report)?).as_bytes())
}
