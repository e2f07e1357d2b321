//! `eggc verify`.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Mutex;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::input::{ManyPrograms, Origin, Reading};
use super::parallel;
use super::report::{self, Status};
use super::run::Running;
use crate::diagnostic::{Error, counted, printable};
use crate::driver::run::{Engine, RunOptions};
use crate::driver::verify::{Transcript, Verdict, Verification, read_stdin, verify};
use crate::front_end::ForeignImport;
use crate::front_end::outcome::Outcome;
use crate::system::{SYSTEM, Stream};
use crate::world::Input;
use crate::world::limits::{VERIFY_TIMEOUT, default_max_memory};

const DIFF_LINES_SHOWN: usize = 60;

/// Check that compiled programs agree with the reference interpreter
#[derive(Args)]
#[command(after_help = "\
Each run is limited to 10 seconds and 4096 MiB (more for a large source), unless the flags say otherwise.
Both runs read the same standard input, or NAME.in beside a program in a folder.

Examples:
  eggc verify samples
  eggc verify --engine node --timeout 2 homework/
  eggc verify filter.egg < words.txt")]
pub struct Verify {
    #[command(flatten)]
    programs: ManyPrograms,

    /// What runs the compiled program
    #[arg(long, default_value = if Engine::default() == Engine::Node { "node" } else { "boa" }, value_parser = PossibleValuesParser::new(["boa", "node"])
        .map(|name| if name == "node" { Engine::Node } else { Engine::Boa }))]
    engine: Engine,

    #[command(flatten)]
    running: Running,

    #[command(flatten)]
    reading: Reading,
}

/// The word that starts a file's line, in the order of the total.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Mark {
    Match,
    Mismatch,
    Inconclusive,
    Stopped,
    Error,
}

impl Mark {
    fn word(self) -> &'static str {
        match self {
            Self::Match => "match",
            Self::Mismatch => "mismatch",
            Self::Inconclusive => "inconclusive",
            Self::Stopped => "stopped",
            Self::Error => "error",
        }
    }
}

impl Verify {
    pub fn execute(&self) -> Result<Status, Error> {
        let mut options = self.running.options(self.engine);
        options.timeout.get_or_insert(VERIFY_TIMEOUT);
        if SYSTEM.is_terminal(Stream::Input) {
            options.input = Input::none();
        }

        let (mut status, mut counts) = (Status::Success, BTreeMap::<Mark, usize>::new());
        let (origins, shared_input) = (self.programs.origins(), Mutex::new(options.input.clone()));
        let threads = threads(&origins, &options);
        let threads = || threads;
        let verify = |origin: Result<Origin, Error>| {
            let name = origin.as_ref().map(Origin::name).ok();
            (name, origin.and_then(|origin| self.verify(&origin, &options, &shared_input)))
        };
        parallel::in_order(origins, threads, verify, |(name, verified)| {
            let (mark, details) = verified.unwrap_or_else(|error| {
                status = status.max(report::settle(Err(error)));
                (Mark::Error, String::new())
            });
            if matches!(mark, Mark::Mismatch | Mark::Stopped) {
                status = status.max(Status::ProgramFault);
            }
            if let Some(name) = name {
                *counts.entry(mark).or_default() += 1;
                report::print(&format!("{:<12}  {}{details}\n", mark.word(), printable(&name)))?;
            }
            Ok(())
        })?;

        let parts: Vec<_> =
            counts.iter().map(|(mark, count)| format!("{count} {}", mark.word())).collect();
        if !parts.is_empty() {
            report::print(&format!(
                "total: {}, {}\n",
                counted(counts.values().sum(), "file"),
                parts.join(", ")
            ))?;
        }
        Ok(status)
    }

    /// Returns the mark for a file's line, and the rest of it.
    fn verify(
        &self,
        origin: &Origin,
        options: &RunOptions,
        shared_input: &Mutex<Input>,
    ) -> Result<(Mark, String), Error> {
        let program = self.reading.parse(origin, None)?;
        let needs_host =
            program.front_end.javascript_imports().iter().any(ForeignImport::is_global);
        if needs_host && self.programs.found_in_folder(origin).is_some() {
            return Ok((Mark::Inconclusive, "  the interpreter has no host to import from".into()));
        }
        let input = if let Some(example) = self.example_input(origin) {
            let explain =
                |error| Error::io(format_args!("cannot read {}", SYSTEM.written(&example)), &error);
            Input::Bytes(SYSTEM.read(&example, usize::MAX).map_err(explain)?.into())
        } else if program.front_end.reads_input() {
            // Read once, so that every file gets all of it.
            let mut input = parallel::lock(shared_input);
            if matches!(*input, Input::Stdin) {
                *input = read_stdin()?;
            }
            input.clone()
        } else {
            Input::none()
        };
        let max_memory =
            options.max_memory.or(Some(default_max_memory(program.sources.next_offset())));
        let options = RunOptions { input, max_memory, ..options.clone() };
        Ok(self.describe(&verify(&program, &options)?))
    }

    /// In a folder of programs, each may have its own input beside it.
    fn example_input(&self, origin: &Origin) -> Option<PathBuf> {
        let path = self.programs.found_in_folder(origin)?;
        Some(path.with_extension("in")).filter(|example| SYSTEM.is_file(example))
    }

    fn describe(&self, verification: &Verification) -> (Mark, String) {
        let Verification { verdict, reference, compiled } = verification;
        let (mark, remark) = match (verdict, &reference.outcome) {
            (Verdict::Match, Outcome::Failed(error)) => {
                (Mark::Match, format!("  both throw {}", error.class()))
            }
            (Verdict::Match, _) => (Mark::Match, String::new()),
            (Verdict::Inconclusive(reason), _) => (Mark::Inconclusive, format!("  {reason}")),
            (Verdict::Stopped(limit), _) => {
                (Mark::Stopped, format!("  {}", report::limit_with_flag(*limit)))
            }
            (Verdict::Mismatch(diff), _) => {
                let lines = diff.lines().take(DIFF_LINES_SHOWN).map(printable);
                (Mark::Mismatch, lines.fold(String::new(), |shown, line| shown + "\n    " + &line))
            }
        };
        let engine = if self.engine == Engine::Node { "node" } else { "boa" };
        let note = verification.note().map(|it| format!("  note: {it}")).unwrap_or_default();
        (mark, format!("  (interp {}, {engine} {}){remark}{note}", time(reference), time(compiled)))
    }
}

/// One for each core, unless that many runaway programs would fill the machine's memory.
fn threads(origins: &[Result<Origin, Error>], options: &RunOptions) -> usize {
    // Whether the program or the input of another gets standard input depends on their order.
    if origins.iter().any(|origin| matches!(origin, Ok(Origin::Stdin))) {
        return 1;
    }
    let each = options.max_memory.unwrap_or(default_max_memory(0));
    let fitting = machine_mib().map_or(usize::MAX, |all| (all / each.max(1)) as usize);
    parallel::cores().min(fitting.max(2))
}

#[cfg(feature = "cli")]
fn machine_mib() -> Option<u64> {
    let mut system = sysinfo::System::new().ok()?;
    system.refresh_memory_specifics(sysinfo::MemoryRefreshKind::nothing().with_ram());
    Some(system.total_memory() >> 20)
}

#[cfg(not(feature = "cli"))]
fn machine_mib() -> Option<u64> {
    None
}

fn time(run: &Transcript) -> String {
    run.elapsed.map_or("stopped".into(), |elapsed| format!("{:.1} ms", elapsed.as_secs_f64() * 1e3))
}
