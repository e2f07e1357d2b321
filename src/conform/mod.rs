//! Checks someone else's Egg against the book's, by what it does with many tiny programs.
//!
//! A [`survey`] says what the reader has written, and an [`approach`] is a way to call that and to read
//! its answers. The [`exam`] then goes through the [`cases`], and [`report`] words what it finds.

mod approach;
mod cases;
mod exam;
mod expected;
mod habits;
mod hints;
pub mod replay;
pub mod report;
mod runs;
mod survey;
mod words;

pub use cases::{CASES, Section};
pub use exam::examine;
pub use runs::{Order, Subject};
pub use survey::{Kind, Takes, Way};

use serde::Serialize;

/// What to check.
pub struct Scope {
    pub sections: Vec<Section>,
    /// Whether a failure that another explains is only counted as skipped.
    pub skips: bool,
    /// The function to call, if the reader has named one.
    pub entry: Option<String>,
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    Pass,
    Fail,
    Skipped,
    NotAttempted,
}

pub struct Finding {
    case: &'static cases::Case,
    pub status: Status,
    /// What was run, and what the book does with it. Unfinished work gets a simpler program than the case's.
    program: String,
    expected: String,
    /// What it printed, then its errors and the limit that it reached.
    got: Option<String>,
    /// What a compiler made of the program.
    javascript: Option<String>,
    /// A hint for a failure whose cause shows, or for a pass that differs where the chapter leaves it open.
    hint: Option<String>,
    was_stopped: bool,
}

pub struct Findings {
    /// The findings, in the chapter's order.
    pub all: Vec<Finding>,
    /// Whether it could run no program at all. The one failure then says what to do.
    never_ran: bool,
    /// How it was checked, and what was ignored.
    remarks: Vec<String>,
    /// What its author should write next.
    next: Option<String>,
}
