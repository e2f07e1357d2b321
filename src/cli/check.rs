//! `eggc check`.

use clap::{Args, ValueEnum};

use super::input::{ManyPrograms, Reading};
use super::report::{self, Status};
use crate::diagnostic::{Error, Severity};

/// Report errors and warnings, without building or running
#[derive(Args)]
#[command(after_help = "\
Examples:
  eggc check homework/
  eggc check --deny-warnings --message-format json main.egg")]
pub struct Check {
    #[command(flatten)]
    programs: ManyPrograms,

    /// Exit with status 1 on a warning too
    #[arg(long)]
    deny_warnings: bool,

    /// How to report
    #[arg(long, value_enum, default_value_t, value_name = "FORMAT")]
    message_format: MessageFormat,

    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, Default, ValueEnum)]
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
        for origin in self.programs.origins() {
            let diagnostics = match origin.and_then(|origin| self.reading.parse(&origin, None)) {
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
                if self.deny_warnings || diagnostic.severity() == Severity::Error {
                    status = status.max(Status::ProgramFault);
                }
            }
        }
        Ok(status)
    }
}
