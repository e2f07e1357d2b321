//! Typing entries at a terminal: editing, history and completion.

use std::borrow::Cow;
use std::cell::Cell;
use std::collections::VecDeque;
use std::io;
use std::path::PathBuf;
use std::sync::atomic::Ordering;

use rustyline::error::ReadlineError;
use rustyline::highlight::CmdKind;
use rustyline::history::DefaultHistory;
use rustyline::validate::{ValidationContext, ValidationResult};
use rustyline::{Cmd, CompletionType, Config, Editor, Event, EventContext, EventHandler, KeyEvent};

use super::{COMMANDS, INTERRUPT, goes_on};
use crate::cli::report;
use crate::egg::tools::editing::{indentation, matching_parenthesis, word_around};

const PROMPT: &str = "egg> ";

pub struct Terminal {
    editor: Editor<Assistant, DefaultHistory>,
    history: Option<PathBuf>,
    /// The rest of a paste.
    waiting: VecDeque<String>,
}

impl Terminal {
    pub fn open() -> io::Result<Self> {
        ctrlc::set_handler(|| INTERRUPT.store(true, Ordering::Relaxed))
            .map_err(io::Error::other)?;
        let config =
            Config::builder().auto_add_history(true).completion_type(CompletionType::List).build();
        let mut editor = Editor::with_config(config).map_err(io::Error::other)?;
        editor.bind_sequence(KeyEvent::from('\r'), EventHandler::Conditional(Box::new(Enter)));
        let history = std::env::home_dir().map(|home| home.join(".eggc_history"));
        // There is no history on first use, and the REPL works without one.
        let _ = history.as_ref().map(|path| editor.load_history(path));
        report::say(concat!("Egg, by eggc ", env!("CARGO_PKG_VERSION"), ". Type :help for help."));
        Ok(Self { editor, history, waiting: VecDeque::new() })
    }

    pub fn read(&mut self, words: Vec<String>) -> io::Result<Option<String>> {
        if INTERRUPT.swap(false, Ordering::Relaxed) {
            self.waiting.clear();
        }
        if let Some(entry) = self.waiting.pop_front() {
            return Ok(Some(entry));
        }
        self.editor.set_helper(Some(Assistant { words, partner: Cell::new(None) }));
        let entry = match self.editor.readline(PROMPT) {
            Ok(entry) => entry,
            Err(ReadlineError::Interrupted) => String::new(),
            Err(ReadlineError::Eof) => return Ok(None),
            Err(error) => return Err(io::Error::other(error)),
        };
        let _ = self.history.as_ref().map(|path| self.editor.append_history(path));
        self.waiting = entries(&entry).into();
        Ok(Some(self.waiting.pop_front().unwrap_or_default()))
    }
}

/// Splits text at each line end that completes an entry.
fn entries(text: &str) -> Vec<String> {
    let mut entries = Vec::<String>::new();
    for line in text.split_inclusive('\n') {
        match entries.last_mut().filter(|entry| goes_on(entry)) {
            Some(entry) => entry.push_str(line),
            None => entries.push(line.to_owned()),
        }
    }
    entries
}

fn last_entry_goes_on(text: &str) -> bool {
    entries(text).last().is_some_and(|entry| goes_on(entry))
}

/// Starts an indented line, while the entry goes on.
struct Enter;

impl rustyline::ConditionalEventHandler for Enter {
    fn handle(
        &self,
        _: &Event,
        _: rustyline::RepeatCount,
        _: bool,
        context: &EventContext,
    ) -> Option<Cmd> {
        // The prompt has moved the first line to the right, and the others are not.
        let indent = indentation(&(" ".repeat(PROMPT.len()) + &context.line()[..context.pos()]));
        last_entry_goes_on(context.line()).then(|| Cmd::Insert(1, format!("\n{:indent$}", "")))
    }
}

struct Assistant {
    /// What Tab can complete.
    words: Vec<String>,
    /// The parenthesis that matches the one at the cursor.
    partner: Cell<Option<usize>>,
}

impl rustyline::completion::Completer for Assistant {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &rustyline::Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let typed = &line[word_around(line, cursor).start..cursor];
        let commands =
            COMMANDS.into_iter().filter(|_| typed.len() == cursor && typed.starts_with(':'));
        let words = self.words.iter().map(String::as_str).chain(commands);
        Ok((
            cursor - typed.len(),
            words.filter(|word| word.starts_with(typed)).map(str::to_owned).collect(),
        ))
    }
}

impl rustyline::validate::Validator for Assistant {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        let goes_on = last_entry_goes_on(context.input());
        Ok(if goes_on { ValidationResult::Incomplete } else { ValidationResult::Valid(None) })
    }
}

impl rustyline::hint::Hinter for Assistant {
    type Hint = String;
}

impl rustyline::highlight::Highlighter for Assistant {
    fn highlight<'a>(&self, line: &'a str, _: usize) -> Cow<'a, str> {
        match self.partner.get().filter(|&at| matches!(line.as_bytes().get(at), Some(b'(' | b')')))
        {
            Some(at) => {
                format!("{}\x1b[1;4;33m{}\x1b[0m{}", &line[..at], &line[at..=at], &line[at + 1..])
                    .into()
            }
            None => line.into(),
        }
    }

    /// Returns whether the line must be drawn again.
    fn highlight_char(&self, line: &str, cursor: usize, kind: CmdKind) -> bool {
        let beside = [cursor.checked_sub(1), Some(cursor)].into_iter().flatten();
        let mut partners = beside.filter_map(|at| matching_parenthesis(line, at));
        let partner = partners.next().filter(|_| kind != CmdKind::ForcedRefresh);
        self.partner.replace(partner).or(partner).is_some()
    }
}

impl rustyline::Helper for Assistant {}
