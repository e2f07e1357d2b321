//! `eggc repl`.

mod terminal;

use std::io::{self, BufRead, BufReader, IsTerminal};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use clap::Args;

use super::input::{Origin, Reading};
use super::report::{self, Status};
use crate::diagnostic::Error;
use crate::egg::tools::session::Session;
use crate::egg::{is_blank, is_unfinished};
use crate::engine::spawn_with_deep_stack;
use crate::front_end::outcome::Outcome;
use crate::source::Source;
use crate::world::World;
use crate::world::streams::{Stdin, Stdout};
use terminal::Terminal;

const COMMANDS: [&str; 5] = [":ast", ":help", ":js", ":load", ":quit"];

const HELP: &str = "\
Type an Egg expression to see its value. Bindings last until you leave.

  :js EXPR     show the JavaScript for an expression, without running it
  :ast EXPR    draw its syntax tree
  :load FILE   run a file here, and keep its bindings
  :help        show this
  :quit        leave, as Ctrl-D does

Tab completes a name. Ctrl-C stops a running entry, or clears the line.
";

static INTERRUPT: AtomicBool = AtomicBool::new(false);

/// Evaluate Egg expressions one at a time
#[derive(Args)]
#[command(after_help = "\
Examples:
  eggc repl
  echo '+(1, 2)' | eggc repl")]
pub struct Repl {
    /// Accept only the book's Egg, with none of the additions
    #[arg(long)]
    book: bool,

    /// The encoding of loaded files that are not UTF-8 or UTF-16
    #[arg(long, value_name = "LABEL")]
    encoding: Option<String>,
}

impl Repl {
    pub fn execute(self) -> Result<Status, Error> {
        let reading = Reading { lang: None, book: self.book, encoding: self.encoding };
        let conversation = spawn_with_deep_stack(|| Conversation::new(reading).hold())?;
        conversation.join().map_err(|_| io::Error::other("the REPL panicked"))?
    }
}

struct Conversation {
    reading: Reading,
    session: Session,
    world: World<'static>,
    entries: usize,
}

impl Conversation {
    fn new(reading: Reading) -> Self {
        let world = World::new(input_lines(), Stdout);
        Self { session: Session::new(reading.book), reading, world, entries: 0 }
    }

    fn hold(mut self) -> Result<Status, Error> {
        let mut terminal = io::stdin().is_terminal().then(Terminal::open).transpose()?;
        loop {
            let entry = match &mut terminal {
                Some(terminal) => terminal.read(self.session.words())?,
                None => read_from_pipe()?,
            };
            let Some(entry) = entry.filter(|entry| entry.trim() != ":quit") else {
                return Ok(Status::Success);
            };
            match self.answer(&entry) {
                Ok(answer) => report::print(&answer)?,
                Err(error) => drop(report::settle(Err(error))),
            }
        }
    }

    fn answer(&mut self, entry: &str) -> Result<String, Error> {
        if is_blank(entry) {
            return Ok(String::new());
        }
        self.entries += 1;
        let source = |text: &str| Source::new(format!("<entry {}>", self.entries), text.trim_end());
        let mut files = self.reading.files(None);
        let (first, rest) =
            entry.trim().split_once(char::is_whitespace).unwrap_or((entry.trim(), ""));
        let source = match (first, rest.trim()) {
            (":help", _) => return Ok(HELP.to_owned()),
            (":js" | ":ast" | ":load", "") => {
                return Err(Error::Usage(format!("{first} needs something after it; see :help")));
            }
            (":js", text) => return self.session.translate(source(text), &mut files),
            (":ast", text) => return Ok(self.session.tree(source(text), &mut files)?.drawing()),
            (":load", path) => files.read(&Origin::at(Path::new(path.trim_matches('"'))))?,
            // `:=(x, 1)` is Egg.
            _ if first
                .strip_prefix(':')
                .is_some_and(|name| name.starts_with(char::is_alphabetic)) =>
            {
                return Err(Error::Usage(format!("there is no command {first}; see :help")));
            }
            _ => source(entry),
        };
        INTERRUPT.store(false, Ordering::Relaxed);
        match self.session.evaluate(source, &mut files, &self.world, &INTERRUPT)? {
            Outcome::Finished(value) => Ok(value + "\n"),
            failure => {
                report::outcome(&failure);
                Ok(String::new())
            }
        }
    }
}

/// Entries and `readLine` share standard input, so neither may keep a buffer of its own.
fn input_lines() -> impl BufRead {
    BufReader::with_capacity(1, Stdin)
}

fn read_from_pipe() -> io::Result<Option<String>> {
    let mut entry = String::new();
    while input_lines().read_line(&mut entry)? > 0 && goes_on(&entry) {}
    Ok((!entry.is_empty()).then_some(entry))
}

fn goes_on(entry: &str) -> bool {
    is_unfinished(entry) && !entry.starts_with(":load")
}
