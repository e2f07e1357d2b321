//! The command line. All file, terminal and network I/O is here, with a file for each command.

mod ast;
mod build;
mod check;
mod explain;
mod input;
mod javascript_files;
mod paths;
mod play;
mod repl;
mod report;
mod run;
mod verify;
mod watch;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::diagnostic::Error;
use crate::driver::program::Snapshot;
use crate::engine::boa;
use crate::engine::worker::{self, Job};
use crate::service::playground::Query;
use report::Status;

/// Compile Egg, the language of Eloquent JavaScript, to JavaScript
#[derive(Parser)]
#[command(
    name = "eggc",
    version,
    after_help = "\
Examples:
  eggc run hello.egg              Run a program, with nothing else installed
  eggc run -e 'print(+(1, 2))'    Run a program from the command line
  eggc build hello.egg            Write hello.js
  eggc verify homework/           Compare compiled code with the interpreter
  eggc play                       Watch the compiler work, in a browser

Exit status: 0 for success, 1 when the program is at fault, 2 for a usage or I/O error."
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Build(build::Build),
    Run(run::Run),
    Verify(verify::Verify),
    Check(check::Check),
    Ast(ast::Ast),
    Explain(explain::Explain),
    Repl(repl::Repl),
    Play(play::Play),
    /// Print a script that gives a web page Webtongue's `evalWebtongue(source)`
    #[command(after_help = "Example:\n  eggc webtongue-evaluator > webtongue.js")]
    WebtongueEvaluator,
    /// Print a completion script for a shell
    #[command(
        after_help = "Example:\n  eggc completions bash > ~/.local/share/bash-completion/completions/eggc"
    )]
    Completions {
        shell: clap_complete::Shell,
    },
}

/// Runs the command that the process's arguments name.
pub fn main() -> ExitCode {
    let served = match std::env::args_os().nth(1).unwrap_or_default().to_str() {
        Some(boa::Code::ARGUMENT) => Some(worker::serve::<boa::Code>()),
        Some(Snapshot::ARGUMENT) => Some(worker::serve::<Snapshot>()),
        Some(Query::ARGUMENT) => Some(worker::serve::<Query>()),
        _ => None,
    };
    if let Some(served) = served {
        return served.map_or(Status::Trouble, |()| Status::Success).into();
    }
    let result = match Arguments::parse().command {
        Command::Build(command) => command.execute(),
        Command::Run(command) => command.execute(),
        Command::Verify(command) => command.execute(),
        Command::Check(command) => command.execute(),
        Command::Ast(command) => command.execute(),
        Command::Explain(command) => command.execute(),
        Command::Repl(command) => command.execute(),
        Command::Play(command) => command.execute(),
        Command::WebtongueEvaluator => print(&crate::webtongue::evaluator_script()),
        Command::Completions { shell } => completions(shell),
    };
    report::settle(result).into()
}

fn completions(shell: clap_complete::Shell) -> Result<Status, Error> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "eggc", &mut script);
    print(&String::from_utf8_lossy(&script))
}

fn print(text: &str) -> Result<Status, Error> {
    report::print(text)?;
    Ok(Status::Success)
}
