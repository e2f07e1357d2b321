//! How a run ended, in a form that can cross from a child process.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::values::TextError;
use crate::world::limits::{Limit, MAX_REPORTED_CALLS};

#[derive(Debug, Serialize, Deserialize)]
pub enum Report {
    Ended { ending: Ending, elapsed: Duration, remarks: Remarks },
    Stopped(Limit),
}

/// What an engine noticed that bears on comparing its run with another.
#[derive(Debug, Clone, Copy, Default, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[expect(clippy::struct_excessive_bools, reason = "each is a remark")]
pub struct Remarks {
    /// The result depended on something that the language does not fix.
    pub met_unspecified: bool,
    /// The program made so few nested calls that every engine has room for them.
    pub stayed_shallow: bool,
    /// Whether the calls went deeper than Node's own stack is likely to allow.
    pub outgrew_built_stack: bool,
    /// `pow` gave a result whose last digit depends on the engine.
    pub rounded_power: bool,
    /// The program read from `undefined`, which is an error that the engine puts into words.
    pub read_undefined: bool,
    /// The engine is a browser's or Bun's, whose words and stack are not Node's.
    pub is_unlike_node: bool,
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Ending {
    /// The program's value, as Node would show it.
    Value(String),
    Thrown(Thrown),
    /// Imported JavaScript ended the process with this status, which is not 0.
    Exited(u8),
}

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Thrown {
    pub class: String,
    pub message: String,
    /// The errors that JavaScript gave as its `cause`, nearest first.
    #[serde(default)]
    pub causes: Box<[String]>,
    /// Source offsets: where it failed, then the calls that led there.
    pub places: Vec<u32>,
    /// Where compiled code failed, then the calls that led there, as byte offsets in the JavaScript.
    pub code_offsets: Vec<usize>,
    #[serde(default)]
    pub miscount: Option<Box<Miscount>>,
}

/// The facts of a call with the wrong number of arguments.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Miscount {
    pub takes: usize,
    pub given: usize,
    /// The source offset of the function.
    pub function: Option<u32>,
    /// The function's JavaScript, by which it can be found. Compiled code may know only this.
    pub text: String,
}

const STACK_OVERFLOW: &str = "Maximum call stack size exceeded";
const STRING_TOO_LONG: &str = "Invalid string length";
const READING_UNDEFINED: &str = "Cannot read properties of undefined";

/// How Firefox, Safari and Bun say that they have run out of room, and how Node does.
const OTHER_WORDS: [(&str, &str, &str); 4] = [
    ("InternalError", "too much recursion", STACK_OVERFLOW),
    ("InternalError", "allocation size overflow", STRING_TOO_LONG),
    ("RangeError", "Maximum call stack size exceeded.", STACK_OVERFLOW),
    ("RangeError", "Out of memory", STRING_TOO_LONG),
];

impl Thrown {
    pub fn new(class: &str, message: impl Into<String>) -> Self {
        Self {
            class: class.into(),
            message: message.into(),
            causes: Box::default(),
            places: Vec::new(),
            code_offsets: Vec::new(),
            miscount: None,
        }
    }

    pub fn stack_overflow() -> Self {
        Self::new("RangeError", STACK_OVERFLOW)
    }

    /// The error for reading from `undefined`. It is in Node's words, since the book leaves it to the engine.
    pub fn reading_undefined(key: Option<&str>) -> Self {
        let key = key.map(|key| format!(" (reading '{key}')")).unwrap_or_default();
        Self::new("TypeError", format!("{READING_UNDEFINED}{key}"))
    }

    pub fn cannot_write(error: &std::io::Error) -> Self {
        Self::new("InternalError", format!("cannot write the output: {error}"))
    }

    /// Whether a program's `try` may go on after it.
    pub fn is_catchable(&self) -> bool {
        !self.is_exhaustion() && !matches!(&*self.class, "InternalError" | "Interrupted")
    }

    /// Adds a place that the error passed on its way out.
    pub fn passed(&mut self, offset: u32) {
        if self.places.len() < MAX_REPORTED_CALLS {
            self.places.push(offset);
        }
    }

    pub fn is_stack_overflow(&self) -> bool {
        self.class == "RangeError" && self.message == STACK_OVERFLOW
    }

    /// Whether an engine ran out of room, which each does at a different point.
    pub fn is_exhaustion(&self) -> bool {
        self.class == "RangeError" && [STACK_OVERFLOW, STRING_TOO_LONG].contains(&&*self.message)
    }

    pub fn put_in_nodes_words(&mut self) {
        if let Some(row) = OTHER_WORDS.iter().find(|it| self.class == it.0 && self.message == it.1)
        {
            (self.class, self.message) = ("RangeError".into(), row.2.into());
        }
    }

    /// The class and the message, less the detail that Boa cannot give.
    pub fn comparable(&self) -> (&str, &str) {
        let is_engine_error =
            self.class == "TypeError" && self.message.starts_with(READING_UNDEFINED);
        (&self.class, if is_engine_error { READING_UNDEFINED } else { &self.message })
    }
}

impl From<TextError> for Thrown {
    fn from(error: TextError) -> Self {
        match error {
            TextError::TooDeep => Self::stack_overflow(),
            TextError::TooLong => Self::new("RangeError", STRING_TOO_LONG),
        }
    }
}
