//! `eggc conform`.

mod processes;
mod subject;

use std::time::Duration;

use clap::{ArgGroup, Args, ValueEnum};

use super::progress::Progress;
use super::report::{self, Status};
use super::run::seconds;
use super::wildcards;
use crate::conform::{self, Section, examine, report as summary};
use crate::diagnostic::Error;
use crate::world::limits::{VERIFY_TIMEOUT, default_max_memory};
use subject::{Way, Work};

/// Check an Egg of your own against the book
#[derive(Args)]
#[command(group(ArgGroup::new("work").required(true)), after_help = "\
This runs the given code, many times, with your rights. Check only code that you trust.

Examples:
  eggc conform my-egg.js                         A file that defines run(source)
  eggc conform --command 'python3 egg.py {}'     Any language; {} is a program's file
  eggc conform my-egg.js --section set
  eggc conform class/*.js                        A table, with a row for each

Exit status: 0 if all that was attempted passes, 1 if not, 2 for a usage error.")]
pub struct Conform {
    /// JavaScript files that each define run(source), exported or not
    #[arg(value_name = "FILE", value_parser = wildcards::parser(), group = "work")]
    files: Vec<wildcards::Matches>,

    /// A command that runs the Egg file {}, or else its standard input. No shell is used
    #[arg(long, value_name = "COMMAND", group = "work")]
    command: Option<String>,

    /// The function to call in place of run
    #[arg(long, value_name = "NAME", conflicts_with = "command")]
    entry: Option<String>,

    /// Check only these parts of the chapter
    #[arg(long, value_enum, value_name = "NAME", value_delimiter = ',')]
    section: Vec<Section>,

    /// Fail a case after this long [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,

    /// Fail a case that uses more memory than this [default: 4096]
    #[arg(long, value_name = "MIB", value_parser = clap::value_parser!(u64).range(1..1 << 30))]
    max_memory: Option<u64>,

    /// How to report
    #[arg(long, value_enum, default_value_t, value_name = "FORMAT")]
    message_format: MessageFormat,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
enum MessageFormat {
    /// Each failure with its likely cause, or a table for several files
    #[default]
    Human,
    /// An object to a line, for each case
    Json,
}

impl Conform {
    pub fn execute(&self) -> Result<Status, Error> {
        let files = wildcards::all(&self.files).map(|it| Way::file(it, self.entry.as_deref()));
        let ways: Vec<_> =
            files.chain(self.command.as_deref().map(Way::command)).collect::<Result<_, _>>()?;
        let all = Section::value_variants().iter().copied();
        let sections: Vec<_> =
            all.filter(|it| self.section.is_empty() || self.section.contains(it)).collect();

        let cases = conform::wanted(&sections).len();
        let progress = Progress::new(cases * ways.len());
        let mut results = Vec::new();
        for way in ways {
            let timeout = self.timeout.unwrap_or(VERIFY_TIMEOUT);
            let max_memory = self.max_memory.unwrap_or(default_max_memory(0));
            let work = Work { way, timeout, max_memory, progress: &progress };
            results.push((work.way.name.clone(), examine(&work, &sections)?));
            progress.reach(cases * results.len());
        }
        drop(progress);

        report::print(&match &*results {
            _ if self.message_format == MessageFormat::Json => summary::json(&results),
            [(name, findings)] => summary::lesson(name, findings, &sections),
            _ => summary::table(&results, &sections),
        })?;
        let mut findings = results.iter().flat_map(|(_, findings)| &findings.all);
        let has_failed = findings.any(|it| it.status == conform::Status::Fail);
        Ok(if has_failed { Status::ProgramFault } else { Status::Success })
    }
}
