//! `eggc check`.

use clap::{Args, ValueEnum};

use super::input::{ManyPrograms, Reading};
use super::report::{self, Status};
use crate::diagnostic::{Error, Severity};

/// Report errors, warnings and hints, without building or running
#[derive(Args)]
#[command(after_help = "\
Examples:
  eggc check homework/
  eggc check --deny-warnings --message-format json main.egg")]
pub struct Check {
    #[command(flatten)]
    programs: ManyPrograms,

    /// Exit with status 1 on a warning too, though never on a hint
    #[arg(long)]
    deny_warnings: bool,

    /// Give hints in JSON too
    #[arg(long)]
    hints: bool,

    /// How to report
    #[arg(long, value_enum, default_value_t, value_name = "FORMAT")]
    message_format: MessageFormat,

    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
enum MessageFormat {
    /// With excerpts, on standard error
    #[default]
    Human,
    /// An object to a line, on standard output
    Json,
}

impl Check {
    pub fn execute(&self) -> Result<Status, Error> {
        let mut status = Status::Success;
        let shows_hints = self.hints || self.message_format == MessageFormat::Human;
        for origin in self.programs.origins() {
            let diagnostics = match origin.and_then(|origin| self.reading.parse(&origin, None)) {
                Ok(program) if shows_hints => program.warnings_and_hints(),
                Ok(program) => program.warnings(),
                Err(Error::Rejected(errors)) => errors,
                Err(error) => {
                    status = status.max(report::settle(Err(error)));
                    continue;
                }
            };
            for diagnostic in &diagnostics {
                match self.message_format {
                    MessageFormat::Human => report::diagnostic(diagnostic),
                    MessageFormat::Json => report::print(&format!("{}\n", diagnostic.to_json()))?,
                }
                let severity = diagnostic.severity();
                if severity == Severity::Error
                    || severity == Severity::Warning && self.deny_warnings
                {
                    status = status.max(Status::ProgramFault);
                }
            }
        }
        Ok(status)
    }
}
