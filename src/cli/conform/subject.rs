//! How someone's Egg is made to run a program.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::processes::capture_all;
use crate::cli::atomic;
use crate::cli::progress::Progress;
use crate::conform::{Subject, shortened};
use crate::diagnostic::Error;
use crate::driver::job::Job;
use crate::driver::runners::command::{Captured, CommandLine};
use crate::js::runners::conform_harness;
use crate::system::SYSTEM;

/// The harness, `runtime/runners/conform.js`, prints these on both streams around a program's run.
const START: &str = "\n-- eggc-start --\n";
const END: &str = "\n-- eggc-end --\n";
const PROGRAM_FILE: &str = "{}";
const MAX_OUTPUT_MIB: u64 = 1;

pub struct Way {
    pub name: String,
    /// `None` for the harness, on Node.
    program: Option<String>,
    args: Vec<String>,
}

impl Way {
    pub fn file(path: &Path, entry: Option<&str>) -> Result<Self, Error> {
        let name = SYSTEM.written(path);
        let cannot_read = |error| Error::io(format_args!("cannot read {name}"), &error);
        if SYSTEM.metadata(path).map_err(cannot_read)?.is_folder {
            return Err(Error::Usage(format!(
                "{name} is a folder; name the file that defines `run`"
            )));
        }
        let real = SYSTEM.written(&SYSTEM.real_path(path).map_err(cannot_read)?);
        let flags = ["--no-warnings", "--input-type=commonjs", "--eval", &conform_harness(), "--"];
        let args =
            flags.into_iter().chain([&real, START, END]).chain(entry).map(Into::into).collect();
        Ok(Self { name, program: None, args })
    }

    pub fn command(line: &str) -> Result<Self, Error> {
        // On Windows a backslash is part of a path, and escapes nothing.
        let guarded = if SYSTEM.is_windows() { line.replace('\\', "\0") } else { line.into() };
        let words = shell_words::split(&guarded)
            .map_err(|error| Error::Usage(format!("`--command`: {error}")))?;
        let mut words = words.iter().map(|word| word.replace('\0', "\\"));
        let program = words.next().ok_or_else(|| Error::Usage("`--command` is empty".into()))?;
        Ok(Self { name: line.into(), program: Some(program), args: words.collect() })
    }

    fn takes_file(&self) -> bool {
        self.program.is_some() && self.args.iter().any(|it| it.contains(PROGRAM_FILE))
    }

    fn cannot_start(&self, error: &io::Error) -> Error {
        match (&self.program, error.kind()) {
            (None, ErrorKind::NotFound) => {
                Error::Usage("Node was not found on PATH, and a JavaScript file needs it".into())
            }
            (Some(program), ErrorKind::NotFound) => {
                Error::Usage(format!("the command `{program}` was not found"))
            }
            (program, _) => Error::io(
                format_args!("cannot start {}", program.as_deref().unwrap_or("Node")),
                error,
            ),
        }
    }
}

pub struct Work<'a> {
    pub way: Way,
    pub timeout: Duration,
    pub max_memory: u64,
    pub progress: &'a Progress,
}

impl Work<'_> {
    /// Starts a process for each.
    fn capture(&self, programs: &[&str], timeout: Duration) -> Result<Vec<Captured>, Error> {
        let (mut jobs, mut files) = (Vec::new(), Vec::new());
        for &text in programs {
            let (program, args) = (self.way.program.clone(), self.way.args.clone());
            let mut line =
                CommandLine { program, args, input: text.into(), max_output: MAX_OUTPUT_MIB };
            if self.way.takes_file() {
                let file = ProgramFile::write(&std::mem::take(&mut line.input))
                    .map_err(|error| Error::io("cannot write a temporary file", &error))?;
                line.args
                    .iter_mut()
                    .for_each(|it| *it = it.replace(PROGRAM_FILE, &SYSTEM.written(&file.0)));
                files.push(file);
            }
            jobs.push(Job::limited(line, timeout, self.max_memory));
        }
        let explain = |result: io::Result<_>| result.map_err(|error| self.way.cannot_start(&error));
        capture_all(&jobs, self.progress)?.into_iter().map(explain).collect()
    }
}

impl Subject for Work<'_> {
    fn run(&self, programs: &[&str]) -> Result<Vec<Captured>, Error> {
        let mut runs = self.capture(programs, self.timeout)?;
        for stream in runs.iter_mut().flat_map(|it| [&mut it.stdout, &mut it.stderr]) {
            let from_start = stream.split_once(START).map_or(&**stream, |it| it.1);
            *stream = from_start.split(END).next().unwrap_or_default().into();
        }
        Ok(runs)
    }

    fn run_quickly(&self, programs: &[&str]) -> Result<Vec<Captured>, Error> {
        const PATIENCE: Duration = Duration::from_secs(5);
        if self.way.program.is_some() {
            return Ok(Vec::new());
        }
        let all = self.capture(&[&programs.join("\0")], self.timeout.min(PATIENCE))?.remove(0);
        let [stdout, stderr] = [&all.stdout, &all.stderr].map(|it| {
            it.split(START).skip(1).map_while(|it| Some(it.split_once(END)?.0.to_owned()))
        });
        Ok(stdout
            .zip(stderr)
            .map(|(stdout, stderr)| Captured { stdout, stderr, stopped: None })
            .collect())
    }

    fn advice(&self, run: &Captured) -> String {
        if let Some((_, reason)) = run.stderr.split_once("-- eggc: ") {
            return reason.trim_end().into();
        }
        let remedy = match self.way.program {
            _ if run.stopped.is_some() => "It has to end by itself, and not wait for more input.",
            None => {
                "The function has to parse and evaluate its argument, and Egg's `print` has to call `console.log`."
            }
            Some(_) if self.way.takes_file() => {
                "The command has to run the file that it is given, and Egg's `print` has to write a line."
            }
            Some(_) => {
                "The program is on its standard input. If it takes a file, write {} where the file's name goes."
            }
        };
        let ending = run.stopped.map_or("did not print 7".into(), |limit| format!("was {limit}"));
        let said: Vec<_> =
            run.stdout.lines().chain(run.stderr.lines()).filter(|it| !it.is_empty()).collect();
        let said = if said.is_empty() {
            String::new()
        } else {
            format!("\nIt said:\n{}", shortened(&said))
        };
        format!("`print(7)` {ending}. {remedy}{}", said.trim_end())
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
