//! Typing entries at a terminal: editing, history and completion.

use std::collections::VecDeque;
use std::io;
use std::path::PathBuf;
use std::sync::atomic::Ordering;

use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::validate::{ValidationContext, ValidationResult};
use rustyline::{CompletionType, Config, Editor};

use super::{COMMANDS, INTERRUPT, goes_on};
use crate::cli::report;
use crate::egg::ends_word;

pub struct Terminal {
    editor: Editor<Words, DefaultHistory>,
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
        self.editor.set_helper(Some(Words(words)));
        let entry = match self.editor.readline("egg> ") {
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

/// What Tab can complete.
struct Words(Vec<String>);

impl rustyline::completion::Completer for Words {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &rustyline::Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let typed = line[..cursor].rsplit(ends_word).next().unwrap_or_default();
        let commands =
            COMMANDS.into_iter().filter(|_| typed.len() == cursor && typed.starts_with(':'));
        let words = self.0.iter().map(String::as_str).chain(commands);
        Ok((
            cursor - typed.len(),
            words.filter(|word| word.starts_with(typed)).map(str::to_owned).collect(),
        ))
    }
}

impl rustyline::validate::Validator for Words {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        let goes_on = entries(context.input()).last().is_some_and(|entry| goes_on(entry));
        Ok(if goes_on { ValidationResult::Incomplete } else { ValidationResult::Valid(None) })
    }
}

impl rustyline::hint::Hinter for Words {
    type Hint = String;
}

impl rustyline::highlight::Highlighter for Words {}

impl rustyline::Helper for Words {}
