//! How someone's Egg is started: by the harness on Node, or as a command.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde_json::json;

use super::processes::capture_all;
use crate::cli::atomic;
use crate::cli::progress::Progress;
use crate::conform::{Kind, Order, Subject, Takes, Way};
use crate::diagnostic::Error;
use crate::driver::job::Job;
use crate::driver::runners::command::{Captured, CommandLine};
use crate::js::runners::conform_harness;
use crate::system::SYSTEM;

const PROGRAM_FILE: &str = "{}";
const MAX_OUTPUT_MIB: u64 = 1;
/// For many programs in one process. If one of them loops, each of the rest gets its own.
const PATIENCE: Duration = Duration::from_secs(5);

/// The harness comes on standard input, since it is too long for a command line of Windows.
const START_HARNESS: &str = "((given) => eval(given.harness).main(given.order, given.path))\
                             (JSON.parse(require('node:fs').readFileSync(0, 'utf8')))";

pub struct Egg {
    pub name: String,
    place: Place,
}

enum Place {
    /// The real path of a file or a folder.
    JavaScript(PathBuf),
    /// A program and its arguments.
    Command(String, Vec<String>),
}

impl Egg {
    pub fn at(path: &Path) -> Result<Self, Error> {
        let name = SYSTEM.written(path);
        let real = SYSTEM
            .real_path(path)
            .map_err(|error| Error::io(format_args!("cannot read {name}"), &error))?;
        Ok(Self { name, place: Place::JavaScript(real) })
    }

    pub fn command(line: &str) -> Result<Self, Error> {
        // On Windows a backslash is part of a path, and escapes nothing.
        let guarded = if SYSTEM.is_windows() { line.replace('\\', "\0") } else { line.into() };
        let words = shell_words::split(&guarded)
            .map_err(|error| Error::Usage(format!("`--command`: {error}")))?;
        let mut words = words.iter().map(|word| word.replace('\0', "\\"));
        let program = words.next().ok_or_else(|| Error::Usage("`--command` is empty".into()))?;
        Ok(Self { name: line.into(), place: Place::Command(program, words.collect()) })
    }

    /// The command that carries out `order`. Where it takes a file, that is still [`PROGRAM_FILE`].
    fn command_line(&self, order: &Order) -> CommandLine {
        let (mut program, mut input) = (None, order.programs.concat());
        let args = match (&self.place, &order.way) {
            (Place::Command(name, args), _) => {
                program = Some(name.clone());
                args.clone()
            }
            (Place::JavaScript(path), Some(Way { kind: Kind::Script, name, takes })) => {
                let script = if SYSTEM.is_folder(path) { &path.join(name) } else { path };
                let file = (*takes == Takes::Path).then(|| PROGRAM_FILE.into());
                ["--no-warnings".into(), SYSTEM.written(script)].into_iter().chain(file).collect()
            }
            (Place::JavaScript(path), _) => {
                input = json!({ "harness": conform_harness(), "order": order, "path": SYSTEM.written(path) }).to_string();
                ["--no-warnings", "--input-type=commonjs", "--eval", START_HARNESS]
                    .map(Into::into)
                    .into()
            }
        };
        CommandLine { program, args, input, max_output: MAX_OUTPUT_MIB }
    }

    fn cannot_start(&self, error: &io::Error) -> Error {
        match (&self.place, error.kind()) {
            (Place::JavaScript(_), ErrorKind::NotFound) => {
                Error::Usage("Node was not found on PATH, and a JavaScript file needs it".into())
            }
            (Place::Command(program, _), ErrorKind::NotFound) => {
                Error::Usage(format!("the command `{program}` was not found"))
            }
            (Place::JavaScript(_), _) => Error::io("cannot start Node", error),
            (Place::Command(program, _), _) => {
                Error::io(format_args!("cannot start {program}"), error)
            }
        }
    }
}

pub struct Work<'a> {
    pub egg: Egg,
    pub timeout: Duration,
    pub max_memory: u64,
    pub progress: &'a Progress,
    /// The number of cases of the Eggs before this one.
    pub cases_before: usize,
}

impl Subject for Work<'_> {
    fn command(&self) -> Option<Way> {
        let Place::Command(program, args) = &self.egg.place else { return None };
        let takes =
            if args.iter().any(|it| it.contains(PROGRAM_FILE)) { Takes::Path } else { Takes::Text };
        Some(Way { kind: Kind::Command, name: program.clone(), takes })
    }

    fn capture(&self, orders: &[Order]) -> Result<Vec<Captured>, Error> {
        let (mut jobs, mut files) = (Vec::new(), Vec::new());
        for order in orders {
            let mut line = self.egg.command_line(order);
            if order.way.as_ref().is_some_and(|it| it.is_command() && it.takes == Takes::Path) {
                let file = ProgramFile::write(&std::mem::take(&mut line.input))
                    .map_err(|error| Error::io("cannot write a temporary file", &error))?;
                let path = SYSTEM.written(&file.0);
                line.args.iter_mut().for_each(|it| *it = it.replace(PROGRAM_FILE, &path));
                files.push(file);
            }
            let timeout =
                if order.programs.len() > 1 { self.timeout.min(PATIENCE) } else { self.timeout };
            jobs.push(Job::limited(line, timeout, self.max_memory));
        }
        let explain = |result: io::Result<_>| result.map_err(|error| self.egg.cannot_start(&error));
        capture_all(&jobs)?.into_iter().map(explain).collect()
    }

    fn show_progress(&self, cases_settled: usize) {
        self.progress.show(self.cases_before + cases_settled);
    }
}

/// It is removed when this is dropped.
struct ProgramFile(PathBuf);

impl ProgramFile {
    fn write(text: &str) -> io::Result<Self> {
        let (folder, now) = (SYSTEM.temporary_folder(), SYSTEM.now().as_nanos());
        let name = |number| folder.join(format!("eggc-case-{}.egg", now + u128::from(number)));
        atomic::write_new(name, None, text.as_bytes()).map(Self)
    }
}

impl Drop for ProgramFile {
    fn drop(&mut self) {
        let _ = SYSTEM.remove(&self.0);
    }
}
