//! `eggc fmt`.

use std::io::Write;

use clap::Args;

use super::atomic;
use super::input::{ManyPrograms, Origin, Reading};
use super::report::{self, Status};
use crate::diagnostic::{Error, printable};
use crate::driver::diff::diff;
use crate::driver::format::{Formatted, format_file};
use crate::driver::language::Language;
use crate::system::{SYSTEM, Stream, interrupts};
use crate::world::streams::Stdout;

/// Rewrite Egg files in the book's style
#[derive(Args)]
#[command(after_help = "\
Examples:
  eggc fmt homework/
  eggc fmt --check main.egg
  eggc fmt - < main.egg")]
pub struct Fmt {
    #[command(flatten)]
    programs: ManyPrograms,

    /// Change nothing; print a diff and exit with status 1 if a file would change
    #[arg(long)]
    check: bool,

    #[command(flatten)]
    reading: Reading,
}

impl Fmt {
    pub fn execute(&self) -> Status {
        interrupts::watch();
        let origins = self.programs.origins().into_iter();
        let wanted = origins.filter(|it| !it.as_ref().is_ok_and(|it| self.is_passed_over(it)));
        let statuses = wanted.map(|origin| report::settle(origin.and_then(|it| self.format(&it))));
        statuses.max().unwrap_or(Status::Success)
    }

    /// A folder may also have programs in the other languages.
    fn is_passed_over(&self, origin: &Origin) -> bool {
        self.programs.found_in_folder(origin).is_some()
            && Language::from_file_name(&origin.name()) != Some(Language::Egg)
    }

    fn format(&self, origin: &Origin) -> Result<Status, Error> {
        let name = origin.name();
        let encoding =
            self.reading.encoding.as_deref().filter(|_| !matches!(origin, Origin::Text(_)));
        let original = origin.bytes()?;
        let Formatted { before, after, bytes } =
            format_file(&name, &original, encoding, &self.reading.options())?;
        match origin.path().filter(|path| SYSTEM.is_file(path)) {
            _ if self.check && before != after => {
                // A reader that leaves early must not turn the verdict into a success.
                report::settle(show(&diff(&before, &after, [&name, &name])));
                return Ok(Status::ProgramFault);
            }
            _ if self.check => {}
            Some(path) if before != after => {
                atomic::revise(path, &original, &bytes).map_err(atomic::cannot_write(path))?;
            }
            Some(_) => {}
            None => Stdout.write_all(&bytes).and_then(|()| Stdout.flush())?,
        }
        Ok(Status::Success)
    }
}

/// As it is for `patch`, but unable to control a terminal.
fn show(diff: &str) -> Result<Status, Error> {
    if SYSTEM.is_terminal(Stream::Output) {
        super::print(
            &diff.lines().map(|line| format!("{}\n", printable(line))).collect::<Vec<_>>().concat(),
        )
    } else {
        super::print(diff)
    }
}
