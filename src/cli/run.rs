//! `eggc run`.

use std::ffi::OsString;
use std::sync::Arc;
use std::time::Duration;

use clap::Args;

use super::input::{OneProgram, Reading};
use super::javascript_files::{imported_by, is_installed};
use super::report::{self, Status};
use super::watch::{self, Watcher};
use crate::diagnostic::Error;
use crate::driver::job::Share;
use crate::driver::run::{Engine, Prepared, RunOptions};
use crate::front_end::Purpose;
use crate::front_end::outcome::Outcome;
use crate::world::Input;
use crate::world::limits::{Limit, default_max_memory};
use crate::world::streams::Stdout;

/// Run a program
#[derive(Args)]
#[command(mut_group("OneProgram", |group| group.required(false)), after_help = "\
Examples:
  eggc run queens.egg
  eggc run -e 'print(+(1, 2))'
  eggc run --engine node --timeout 5 queens.egg
  sort words.txt | eggc run filter.egg
  eggc run greet.egg -- Ada --loudly")]
pub struct Run {
    #[command(flatten)]
    program: OneProgram,

    /// What the program's `args()` gives
    #[arg(last = true)]
    args: Vec<OsString>,

    /// What runs the program [default: boa, or node in the npm package]
    #[arg(long, value_enum)]
    engine: Option<Engine>,

    /// Run again whenever the program or a file that it imports changes
    #[arg(long, conflicts_with = "eval")]
    watch: bool,

    #[command(flatten)]
    running: Running,

    #[command(flatten)]
    reading: Reading,
}

/// The flags that `run` and `verify` share.
#[derive(Args)]
pub struct Running {
    /// Run the direct translation, without the optimiser
    #[arg(long)]
    no_optimize: bool,

    /// Stop the program after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,

    /// Stop the program when it uses more memory than this
    #[arg(long, value_name = "MIB", value_parser = clap::value_parser!(u64).range(1..1 << 30))]
    max_memory: Option<u64>,

    /// Let a Tasarım program read files
    #[arg(long)]
    allow_read: bool,
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration
        .filter(|it| !it.is_zero())
        .ok_or("expected a positive number of seconds, such as 2 or 0.5")
}

impl Running {
    pub fn options(&self, engine: Engine) -> RunOptions {
        RunOptions {
            engine,
            optimize: !self.no_optimize,
            input: Input::Stdin,
            allow_read: self.allow_read,
            timeout: self.timeout,
            max_memory: self.max_memory,
            ..RunOptions::in_this_executable()
        }
    }
}

impl Run {
    pub fn execute(mut self) -> Result<Status, Error> {
        // `--` may also come before the file, whose name can then start with a dash.
        if !self.program.is_given() {
            if self.args.is_empty() {
                let usage = "name the program. Usage: eggc run <FILE | - | -e TEXT> [-- ARGS...]";
                return Err(Error::Usage(usage.into()));
            }
            self.program = OneProgram::at(self.args.remove(0).as_ref());
        }
        if !self.watch {
            return self.once(None);
        }
        if self.program.origin().path().is_none() {
            return Err(Error::Usage("`--watch` needs a file".into()));
        }
        watch::repeat(|watcher| self.once(Some(watcher)))
    }

    fn once(&self, watcher: Option<&Arc<Watcher>>) -> Result<Status, Error> {
        let program = self.reading.parse(&self.program.origin(), watcher.map(Arc::as_ref))?;
        let mut options = self.running.options(self.engine.unwrap_or_default());
        options.args = self.args.iter().map(|arg| arg.to_string_lossy().into_owned()).collect();
        if let Some(watcher) = watcher {
            let imported = imported_by(&program, |file| !is_installed(file));
            imported.iter().for_each(|file| watcher.add(file));
            options.cancel = Some(watcher.clone());
        }
        // Node lets the same emitted code read files when it is run by itself.
        options.allow_read |= self.engine == Some(Engine::Node);

        // With no limit asked for, a run starts sooner in this process. It still gets one for memory,
        // since Boa puts no bound on a string.
        options.share = match (watcher, options.timeout, options.max_memory) {
            (None, None, None) => Share::All,
            (None, ..) => Share::Signals,
            (Some(_), ..) => Share::Streams,
        };
        options.max_memory.get_or_insert(default_max_memory(program.sources.next_offset()));

        let mut prepared = Prepared::new(&program, &options, Purpose::Run)?;
        report::warnings(&prepared.warnings.take().unwrap_or_else(|| program.warnings()));
        Ok(match prepared.run(&mut Stdout)?.outcome {
            Outcome::Stopped(Limit::Cancelled) => Status::Success,
            outcome => report::outcome(&outcome),
        })
    }
}
