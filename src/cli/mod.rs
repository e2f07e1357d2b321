//! The command line. All file, terminal and network I/O is here, with a file for each command.

mod ast;
mod atomic;
pub mod build;
mod check;
mod conform;
mod explain;
mod fmt;
pub mod input;
mod javascript_files;
mod lsp;
mod parallel;
pub mod paths;
pub mod play;
#[cfg(feature = "cli")]
pub mod process;
mod progress;
#[cfg(feature = "cli")]
mod repl;
pub mod report;
mod run;
mod verify;
mod watch;
mod wildcards;

use std::ffi::OsString;

use clap::{CommandFactory, Parser, Subcommand};

use crate::diagnostic::Error;
use crate::system::{SYSTEM, Stream};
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
  eggc greet.egg Ada              The same as: eggc run greet.egg -- Ada
  eggc build hello.egg            Write hello.js
  eggc verify homework/           Compare compiled code with the interpreter
  eggc conform my-egg.js          Check an Egg of your own against the book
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
    Conform(conform::Conform),
    Check(check::Check),
    Fmt(fmt::Fmt),
    Ast(ast::Ast),
    Explain(explain::Explain),
    #[cfg(feature = "cli")]
    Repl(repl::Repl),
    #[cfg(not(feature = "cli"))]
    #[command(hide = true)]
    Repl {
        #[arg(allow_hyphen_values = true)]
        flags: Vec<OsString>,
    },
    Play(play::Play),
    Lsp(lsp::Lsp),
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

/// Runs a command, and returns the exit status. The first argument is the program's own name.
pub fn execute(args: impl IntoIterator<Item = OsString>) -> Status {
    let command = match Arguments::try_parse_from(with_implied_run(args.into_iter().collect())) {
        Ok(arguments) => arguments.command,
        Err(message) => return report::settle(usage(&message)),
    };
    let result = match command {
        Command::Build(command) => command.execute(),
        Command::Run(command) => command.execute(),
        Command::Verify(command) => command.execute(),
        Command::Conform(command) => command.execute(),
        Command::Check(command) => command.execute(),
        Command::Fmt(command) => Ok(command.execute()),
        Command::Ast(command) => command.execute(),
        Command::Explain(command) => command.execute(),
        #[cfg(feature = "cli")]
        Command::Repl(command) => command.execute(),
        #[cfg(not(feature = "cli"))]
        Command::Repl { .. } => {
            Err(Error::Usage("`repl` is not in the npm package; try `eggc play`".into()))
        }
        Command::Play(command) => command.execute(),
        Command::Lsp(command) => command.execute(),
        Command::WebtongueEvaluator => print(&crate::webtongue::evaluator_script()),
        Command::Completions { shell } => completions(shell),
    };
    report::settle(result)
}

/// `eggc [FLAGS] FILE ARGS...` is `eggc run [FLAGS] FILE -- ARGS...`, as a `#!` line needs.
fn with_implied_run(mut args: Vec<OsString>) -> Vec<OsString> {
    let is_command = |word: &str| word == "help" || Command::has_subcommand(word);
    let is_program = |arg: &OsString| {
        input::is_source(arg.as_ref()) || SYSTEM.is_file(&SYSTEM.path(arg.as_ref()))
    };
    if let Some(first) = args.get(1).map(|first| first.to_string_lossy())
        && !is_command(&first)
        && let Some(file) = args[1..]
            .iter()
            .take(if first.starts_with('-') { usize::MAX } else { 1 })
            .position(is_program)
    {
        args.insert(file + 2, "--".into());
        args.insert(1, "run".into());
    }
    args
}

/// Shows help, the version, or what is wrong with the arguments.
fn usage(message: &clap::Error) -> Result<Status, Error> {
    let (stream, styled) =
        (if message.use_stderr() { Stream::Error } else { Stream::Output }, message.render());
    let text =
        if report::wants_colour(stream) { styled.ansi().to_string() } else { styled.to_string() };
    if !message.use_stderr() {
        return print(&text);
    }
    report::say(text.trim_end_matches('\n'));
    Ok(Status::Trouble)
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
