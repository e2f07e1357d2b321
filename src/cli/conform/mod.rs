//! `eggc conform`.

mod processes;
mod subject;

use std::time::Duration;

use clap::{ArgGroup, Args, ValueEnum};

use super::progress::Progress;
use super::report::{self, Status};
use super::run::seconds;
use super::wildcards;
use crate::conform::{self, CASES, Scope, Section, examine, report as summary};
use crate::diagnostic::Error;
use crate::world::limits::{VERIFY_TIMEOUT, default_max_memory};
use subject::{Egg, Work};

/// Check an Egg of your own against the book
#[derive(Args)]
#[command(group(ArgGroup::new("work").required(true)), after_help = "\
This runs the given code, many times, with your rights. Check only code that you trust.

Examples:
  eggc conform my-egg.js                         A parser, an interpreter or a compiler
  eggc conform my-egg/                           The same in several files
  eggc conform --command 'python3 egg.py {}'     Any language; {} is a program's file
  eggc conform my-egg.js --section set
  eggc conform class/*                           A table, with a row for each

Exit status: 0 if all that was attempted passes, 1 if not, 2 for a usage error.")]
pub struct Conform {
    /// JavaScript files or folders, each with one Egg, however far it has got
    #[arg(value_name = "FILE", value_parser = wildcards::parser(), group = "work")]
    files: Vec<wildcards::Matches>,

    /// A command that runs the Egg file {}, or else its standard input. No shell is used
    #[arg(long, value_name = "COMMAND", group = "work")]
    command: Option<String>,

    /// The function to call in place of run or compile
    #[arg(long, value_name = "NAME", conflicts_with = "command")]
    entry: Option<String>,

    /// Check only these parts of the chapter
    #[arg(long, value_enum, value_name = "NAME", value_delimiter = ',')]
    section: Vec<Section>,

    /// Report every failure, also one that another explains
    #[arg(long)]
    no_skip: bool,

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
        let files = wildcards::all(&self.files).map(Egg::at);
        let eggs: Vec<_> =
            files.chain(self.command.as_deref().map(Egg::command)).collect::<Result<_, _>>()?;
        let all = Section::value_variants().iter().copied();
        let sections: Vec<_> =
            all.filter(|it| self.section.is_empty() || self.section.contains(it)).collect();
        let scope =
            Scope { sections: sections.clone(), skips: !self.no_skip, entry: self.entry.clone() };

        let (progress, mut results) = (Progress::new(CASES.len() * eggs.len()), Vec::new());
        for egg in eggs {
            let timeout = self.timeout.unwrap_or(VERIFY_TIMEOUT);
            let max_memory = self.max_memory.unwrap_or(default_max_memory(0));
            let cases_before = CASES.len() * results.len();
            progress.show(cases_before);
            let work = Work { egg, timeout, max_memory, progress: &progress, cases_before };
            results.push((work.egg.name.clone(), examine(&work, &scope)?));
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
