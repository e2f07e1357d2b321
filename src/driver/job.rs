//! One run of one program, described so that it can be sent to another thread or process.
//! `runtime/runners/job.d.ts` is how JavaScript sees it.

use std::io::Write;
use std::sync::Arc;
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::module_file::ForeignModule;
use super::program::Snapshot;
use crate::diagnostic::Error;
use crate::world::limits::{Cancellation, MAX_REPORTED_CALLS};
use crate::world::{Input, Report, World};

/// Whatever can run a job.
pub trait Runner {
    /// Passes on what the program prints as it appears.
    fn run(&self, job: Job, output: &mut dyn Write) -> Result<Report, Error>;
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Job<W = Work> {
    pub work: W,
    pub args: Vec<String>,
    pub allow_read: bool,
    pub timeout: Option<Duration>,
    /// The memory that the run may use, in MiB.
    pub max_memory: Option<u64>,
    #[serde(default)]
    pub share: Share,
    /// The program's input. A job that is sent away gets it as the standard input there.
    #[serde(skip, default = "Input::stdin")]
    pub input: Input,
    #[serde(skip)]
    pub cancel: Option<Arc<dyn Cancellation>>,
}

/// How much of this process a job may use as its own. Each includes those before it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Share {
    #[default]
    Nothing,
    /// What it prints is meant for standard output, so it may write there itself.
    Streams,
    /// Ctrl-C and the like are meant for the program.
    Signals,
    /// The process ends when the job is stopped, so Boa and the interpreters need no child.
    All,
}

/// A job with the figures that Node's memory is limited by, in MiB.
#[cfg(any(feature = "engines", feature = "commands"))]
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct ForNode<'a, W> {
    #[serde(flatten)]
    job: &'a Job<W>,
    /// The size of V8's heap. Memory is limited from outside, and a heap of about that size makes V8
    /// collect in time.
    pub heap_mib: Option<u64>,
    /// What Node takes by itself, which does not count against the program.
    pub overhead_mib: u64,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Work {
    Script(Script),
    /// A program for its language's interpreter.
    Interpretation(Snapshot),
}

#[derive(Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Script {
    pub code: String,
    pub name: String,
    pub imports: Vec<ForeignModule>,
    /// Whether its value is a promise of the program's.
    pub waits: bool,
    pub may_leave_heavy_garbage: bool,
    /// The call depth to allow an interpreter that is written in JavaScript, which needs more calls
    /// than a program.
    pub max_call_depth: Option<usize>,
    /// How many frames of an error's stack JavaScript is to keep.
    pub max_reported_calls: usize,
}

impl Default for Script {
    fn default() -> Self {
        let (code, name, imports, waits, may_leave_heavy_garbage, max_call_depth) =
            Default::default();
        let max_reported_calls = MAX_REPORTED_CALLS;
        Self {
            code,
            name,
            imports,
            waits,
            may_leave_heavy_garbage,
            max_call_depth,
            max_reported_calls,
        }
    }
}

impl<W> Job<W> {
    /// A job with these limits, and with no input, arguments or files.
    #[cfg(feature = "commands")]
    pub fn limited(work: W, timeout: Duration, max_memory: u64) -> Self {
        let (args, allow_read, share, cancel) = Default::default();
        let (timeout, max_memory, input) = (Some(timeout), Some(max_memory), Input::none());
        Self { work, args, allow_read, timeout, max_memory, share, input, cancel }
    }

    #[cfg(feature = "engines")]
    pub fn with_work<V>(&self, work: V) -> Job<V> {
        let &Self { allow_read, timeout, max_memory, share, .. } = self;
        let (args, input, cancel) = (self.args.clone(), self.input.clone(), self.cancel.clone());
        Job { work, args, allow_read, timeout, max_memory, share, input, cancel }
    }

    #[cfg(any(feature = "engines", feature = "commands"))]
    pub fn for_node(&self) -> ForNode<'_, W> {
        let heap_mib = self.max_memory.map(|most| most.saturating_mul(2).min(1 << 31) + 128);
        ForNode { job: self, heap_mib, overhead_mib: 72 }
    }

    /// Whether something may have to stop it from outside.
    pub fn needs_child_process(&self) -> bool {
        let is_limited = self.timeout.is_some() || self.max_memory.is_some();
        (is_limited || self.cancel.is_some()) && self.share != Share::All
    }

    pub fn world<'a>(&self, output: impl Write + 'a) -> World<'a> {
        let mut world = World::new(self.input.clone().open(), output);
        (world.args, world.allow_read) = (self.args.clone(), self.allow_read);
        world
    }
}
