//! What goes to the terminal, and the exit status.

use std::io::{self, Write};
use std::process::ExitCode;

use crate::diagnostic::{Diagnostic, Error, counted, printable};
use crate::front_end::outcome::Outcome;
use crate::system::{SYSTEM, Stream};
use crate::world::limits::Limit;
use crate::world::streams::{Stderr, Stdout};

/// The exit status. With several inputs, the worst counts.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Success,
    ProgramFault,
    /// A usage or I/O error.
    Trouble,
    /// The status that the program asked for.
    Chosen(u8),
}

impl Status {
    pub fn code(self) -> u8 {
        match self {
            Self::Success => 0,
            Self::ProgramFault => 1,
            Self::Trouble => 2,
            Self::Chosen(code) => code,
        }
    }
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status.code())
    }
}

pub fn print(text: &str) -> io::Result<()> {
    Stdout.write_all(text.as_bytes()).and_then(|()| Stdout.flush())
}

/// Writes a line to standard error. If that fails, there is nowhere left to say so.
pub fn say(text: &str) {
    let _ = Stderr.write_all(format!("{text}\n").as_bytes());
}

pub fn diagnostic(diagnostic: &Diagnostic) {
    say(&(diagnostic.render(wants_colour(Stream::Error)) + "\n"));
}

/// Shows the first few warnings. `eggc check` shows them all.
pub fn warnings(warnings: &[Diagnostic]) {
    const SHOWN: usize = 50;
    warnings.iter().take(SHOWN).for_each(diagnostic);
    if warnings.len() > SHOWN {
        say(&format!(
            "{}; `eggc check` lists them all\n",
            counted(warnings.len() - SHOWN, "more warning")
        ));
    }
}

/// Reports the error, if there is one.
pub fn settle(result: Result<Status, Error>) -> Status {
    match result {
        Ok(status) => status,
        Err(Error::Rejected(diagnostics)) => {
            diagnostics.iter().for_each(diagnostic);
            Status::ProgramFault
        }
        // The reader has all that it wants, as with `eggc run ... | head`.
        Err(Error::Io(error)) if error.kind() == io::ErrorKind::BrokenPipe => Status::Success,
        Err(error) => {
            plain_error(&error.to_string());
            Status::Trouble
        }
    }
}

pub fn outcome(outcome: &Outcome) -> Status {
    match outcome {
        Outcome::Finished(_) => return Status::Success,
        Outcome::Exited(status) => return Status::Chosen(*status),
        Outcome::Failed(error) => say(&error.diagnostic().render(wants_colour(Stream::Error))),
        Outcome::Stopped(limit) => plain_error(&limit_with_flag(*limit)),
    }
    Status::ProgramFault
}

pub fn limit_with_flag(limit: Limit) -> String {
    format!("{limit} ({})", if let Limit::Time(_) = limit { "--timeout" } else { "--max-memory" })
}

fn plain_error(message: &str) {
    labelled("error", 91, message);
}

/// For one that has no place in a program.
pub fn plain_warning(message: &str) {
    labelled("warning", 33, message);
}

fn labelled(label: &str, colour: u8, message: &str) {
    let coloured = wants_colour(Stream::Error).then(|| format!("\x1b[1;{colour}m{label}\x1b[0m"));
    say(&format!("{}: {}", coloured.as_deref().unwrap_or(label), printable(message)));
}

pub fn wants_colour(stream: Stream) -> bool {
    SYSTEM.is_terminal(stream)
        && SYSTEM.variable("NO_COLOR").is_none_or(|value| value.is_empty())
        && SYSTEM.variable("TERM").is_none_or(|name| name != "dumb")
}
