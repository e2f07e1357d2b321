//! The likely cause of a failure. A hint is given only where what happened fits it.
//!
//! | Line of a case | For | Fits |
//! |---|---|---|
//! | `hint` | An interpreter, or any parser | A wrong result. In the sections about syntax, also a refusal |
//! | `hint if A or B` | The same | One of these conditions |
//! | `compiler`, `compiler if A` | A compiler that has made some JavaScript | The same |
//!
//! A condition is `wrong` for a wrong result, `error` for an error of Egg's, `invalid` for code that is no
//! JavaScript, `says TEXT`, or else the very lines that were printed, with spaces between them.

use super::cases::{Case, Section};

/// What an Egg did with a case.
#[expect(clippy::struct_excessive_bools, reason = "each is a fact about the run")]
pub struct Evidence {
    pub is_right: bool,
    /// The program's lines, with spaces between them.
    pub printed: String,
    /// Whether the book's lines are among them, with others.
    pub has_lines_to_spare: bool,
    /// All of the Egg's output that is worth showing.
    pub got: String,
    pub complains: bool,
    pub was_stopped: bool,
    pub javascript: Option<String>,
    pub is_invalid: bool,
    pub returned_error: bool,
}

pub const RETURNED_ERROR: &str =
    "The error is returned, as if it were a value, so the program goes on. Throw it instead.";

pub struct Hint {
    is_for_compiler: bool,
    conditions: Vec<String>,
    text: String,
}

impl Hint {
    pub fn read(key: &str, text: String) -> Option<Self> {
        let (subject, conditions) = key.split_once(" if ").unwrap_or((key, ""));
        let conditions =
            conditions.split(" or ").filter(|it| !it.is_empty()).map(Into::into).collect();
        matches!(subject, "hint" | "compiler").then(|| Self {
            is_for_compiler: subject == "compiler",
            conditions,
            text,
        })
    }
}

impl Evidence {
    pub fn hint(&self, case: &Case) -> Option<String> {
        if self.returned_error && case.expected.fails {
            return Some(RETURNED_ERROR.into());
        }
        let is_about_syntax = matches!(case.section, Section::Syntax | Section::Comments);
        // A check that is missing is missing from a compiler in the same way.
        let is_same_for_both =
            case.expected.fails && !case.hints.iter().any(|it| it.is_for_compiler);
        let is_compiler = self.javascript.is_some() && !is_same_for_both;
        let fits = |hint: &&Hint| {
            let by_default = hint.conditions.is_empty()
                && (self.meets("wrong") || is_about_syntax && self.meets("error"));
            hint.is_for_compiler == is_compiler
                && (by_default || hint.conditions.iter().any(|it| self.meets(it)))
        };
        let own = case.hints.iter().find(fits).map(|it| it.text.clone());
        if self.has_lines_to_spare {
            let otherwise = own.map(|it| format!("\nIf not: {it}")).unwrap_or_default();
            return Some(format!(
                "If you log a bare value to debug, give it a label, and it is ignored.{otherwise}"
            ));
        }
        own.or(self.is_invalid.then(|| "What the compiler made is not JavaScript.".into()))
    }

    fn meets(&self, condition: &str) -> bool {
        match condition {
            _ if let Some(text) = condition.strip_prefix("says ") => self.got.contains(text),
            _ if self.was_stopped => false,
            "wrong" => !self.complains,
            "error" => self.complains && !self.is_invalid && !self.has_crashed(),
            "invalid" => self.is_invalid,
            printed => self.printed == printed,
        }
    }

    /// Whether the error is of the language that the Egg is written in, and so says nothing about the case.
    fn has_crashed(&self) -> bool {
        #[rustfmt::skip]
        const WORDS: [&str; 12] = [
            "Cannot read properties", "Cannot set properties", "can't access property", "is not iterable",
            "Maximum call stack", "before initialization", "Assignment to constant", "Cannot convert undefined",
            "AttributeError", "IndexError", "RecursionError", "NullPointerException",
        ];
        // Compiled code has JavaScript's own errors for a missing name and for what is no function.
        let is_interpreters = self.javascript.is_none() && self.got.contains(" is not defined");
        let before_no_function = self.got.split_once(" is not a function").map_or("", |it| it.0);
        let lacks_method = before_no_function.rsplit(' ').next().is_some_and(|it| it.contains('.'));
        is_interpreters || lacks_method || WORDS.iter().any(|it| self.got.contains(it))
    }
}
