//! Has programs run by the Egg that is checked, and takes apart what comes back.

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::survey::{Survey, Way};
use crate::diagnostic::Error;
use crate::driver::runners::command::Captured;
use crate::world::limits::Limit;

/// `runtime/conform/harness.js` writes the first two on both streams around a program's run. The third
/// comes on standard error before a line of JSON.
const START: &str = "\n-- eggc-start --\n";
const END: &str = "\n-- eggc-end --\n";
const FACTS: &str = "\n-- eggc-facts --\n";

/// The Egg that is checked.
pub trait Subject {
    /// The one way to run it, unless it is JavaScript for the harness to look into.
    fn command(&self) -> Option<Way>;
    /// Gives each order a process or a worker of its own.
    fn capture(&self, orders: &[Order]) -> Result<Vec<Captured>, Error>;
    fn show_progress(&self, _cases_settled: usize) {}
}

#[derive(Clone, Serialize)]
pub struct Order {
    /// The way to run the programs. Without one, the harness says what it finds.
    pub way: Option<Way>,
    pub programs: Vec<String>,
    pub entry: Option<String>,
}

#[derive(Clone, Default)]
pub struct Run {
    pub stdout: String,
    pub stderr: String,
    pub stopped: Option<Limit>,
    pub facts: Facts,
}

/// What only the harness can know.
#[derive(Clone, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Facts {
    pub survey: Option<Survey>,
    pub threw: bool,
    /// The program's value as text, or its type if it has no text.
    pub value: Option<String>,
    pub returned_error: Option<String>,
    pub tree: Option<Value>,
    /// What a compiler made, and whether that is no JavaScript.
    pub code: Option<String>,
    pub is_invalid: bool,
}

pub fn survey(subject: &dyn Subject, entry: Option<&str>) -> Result<Run, Error> {
    let order = Order { way: None, programs: vec![String::new()], entry: entry.map(Into::into) };
    Ok(subject.capture(&[order])?.iter().map(only_run).next().unwrap_or_default())
}

/// Each program in a process of its own.
pub fn apart(subject: &dyn Subject, way: &Way, programs: &[String]) -> Result<Vec<Run>, Error> {
    let order = |program| Order { way: Some(way.clone()), programs: vec![program], entry: None };
    let orders: Vec<_> = programs.iter().cloned().map(order).collect();
    let captured = if orders.is_empty() { Vec::new() } else { subject.capture(&orders)? };
    Ok(captured.iter().map(only_run).collect())
}

/// As many of the first programs as one process gets through. That is far quicker, but a command
/// cannot do it.
pub fn together(subject: &dyn Subject, way: &Way, programs: &[String]) -> Result<Vec<Run>, Error> {
    if way.is_command() || programs.is_empty() {
        return Ok(Vec::new());
    }
    let order = Order { way: Some(way.clone()), programs: programs.to_vec(), entry: None };
    let Some(all) = subject.capture(&[order])?.pop() else { return Ok(Vec::new()) };
    let [stdout, stderr] = [&all.stdout, &all.stderr]
        .map(|it| it.split(START).skip(1).map_while(|it| Some(it.split_once(END)?.0)));
    Ok(stdout.zip(stderr).map(|(stdout, stderr)| Run::new(stdout, stderr, None)).collect())
}

fn only_run(captured: &Captured) -> Run {
    let [stdout, stderr] = [&captured.stdout, &captured.stderr].map(|stream| {
        let from_start = stream.split_once(START).map_or(&**stream, |it| it.1);
        from_start.split(END).next().unwrap_or_default()
    });
    Run::new(stdout, stderr, captured.stopped)
}

impl Run {
    fn new(stdout: &str, stderr: &str, stopped: Option<Limit>) -> Self {
        let mut pieces = stderr.split(FACTS);
        let (mut said, mut facts) =
            (pieces.next().unwrap_or_default().to_owned(), Facts::default());
        for (json, rest) in pieces.filter_map(|it| it.split_once('\n')) {
            facts = serde_json::from_str(json).unwrap_or(facts);
            said += rest;
        }
        said.extend(facts.returned_error.iter().map(|it| format!("[returned {it}]\n")));
        Self { stdout: stdout.into(), stderr: said, stopped, facts }
    }

    /// The lines of both streams.
    pub fn said(&self) -> Vec<String> {
        [lines(&self.stdout), lines(&self.stderr)].concat()
    }
}

/// Without blank lines, or anything that is meant for a terminal.
pub fn lines(text: &str) -> Vec<String> {
    let (mut plain, mut rest) = (String::new(), text.chars());
    while let Some(character) = rest.next() {
        // ECMA-48: each kind of escape ends at the first character of some range.
        let _ = match (character, rest.clone().next()) {
            ('\x1b', Some('[')) => rest.by_ref().skip(1).find(|it| ('@'..='~').contains(it)),
            ('\x1b', Some(']')) => rest.find(|it| matches!(it, '\x07' | '\\')),
            ('\x1b', _) => rest.find(|it| ('0'..='~').contains(it)),
            _ => {
                plain.extend(
                    (!character.is_control() || "\n\t".contains(character)).then_some(character),
                );
                None
            }
        };
    }
    plain.lines().map(|it| it.trim_end().to_owned()).filter(|it| !it.is_empty()).collect()
}

/// The start of an output, which may be a flood, and its last line, where a traceback has its error.
pub fn shortened(lines: &[impl AsRef<str>]) -> String {
    const LINES: usize = 8;
    const BYTES: usize = 160;
    let is_frame =
        |line: &str| line.starts_with([' ', '\t']) && line.trim_start().starts_with("at ");
    let mut kept: Vec<_> = lines.iter().map(AsRef::as_ref).filter(|it| !is_frame(it)).collect();
    if kept.len() > LINES {
        kept.splice(LINES - 2..kept.len() - 1, ["…"]);
    }
    let cut = |line: &&str| {
        let start = &line[..line.floor_char_boundary(BYTES)];
        [start, if start.len() < line.len() { "…\n" } else { "\n" }].concat()
    };
    kept.iter().map(cut).collect()
}
