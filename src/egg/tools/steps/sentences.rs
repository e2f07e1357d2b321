//! What `evaluate` does at a step, in words.

use serde::Serialize;

use super::scopes::PREDEFINED;
use crate::egg::syntax::{Application, Form};

/// Prose and code in turn, so that no value can pass for markup.
#[derive(Default, Serialize)]
pub struct Sentence(Vec<String>);

impl Sentence {
    /// Makes a sentence in which each `{}` in `prose` stands for the next piece of `code`.
    pub fn new(prose: &str, code: &[&str]) -> Self {
        let code = code.iter().copied().chain([""]);
        Self(
            prose
                .split("{}")
                .zip(code)
                .flat_map(|(prose, code)| [prose.into(), code.into()])
                .collect(),
        )
    }

    pub fn and(mut self, prose: &str, code: &[&str]) -> Self {
        self.0.extend(Self::new(&format!(" {prose}"), code).0);
        self
    }
}

pub fn whereabouts(scope: usize, distance: usize) -> String {
    const WORDS: [&str; 4] = ["two", "three", "four", "five"];
    match distance {
        _ if scope == PREDEFINED => "among the predefined names".into(),
        0 => "in the current scope".into(),
        1 => "one scope out".into(),
        _ => format!(
            "{} scopes out",
            WORDS.get(distance - 2).map_or(distance.to_string(), ToString::to_string)
        ),
    }
}

/// `None` where it would only repeat what the next step says.
pub fn beginning(application: &Application) -> Option<Sentence> {
    let prose = match application.form {
        None => {
            return Some(Sentence::new(
                "An application: evaluates the operator, and then each argument.",
                &[],
            ));
        }
        Some(Form::Fun | Form::Path | Form::As | Form::Export | Form::Import) => return None,
        Some(Form::If) => "{} evaluates its test, and then only one branch.",
        Some(Form::While) => "{} evaluates its test and its body in turn, until the test is false.",
        Some(Form::Do) => "{} evaluates its arguments in order.",
        Some(Form::Define | Form::Set) => "{} first evaluates its value.",
        Some(Form::And) => "{} evaluates its arguments until one is false.",
        Some(Form::Or) => "{} evaluates its arguments until one is not false.",
        Some(Form::Otherwise) => {
            "{} evaluates its first argument, and its second only if that is undefined."
        }
        Some(Form::Await) => "{} evaluates its argument, and waits for it.",
        Some(Form::Become) => "{} prepares a call that will take the place of the current one.",
        Some(Form::Try) => "{} evaluates its body, and calls its handler if that fails.",
    };
    Some(Sentence::new(prose, &[name(application)]))
}

/// For a form that changes no scope.
pub fn ending(application: &Application, value: &str) -> Sentence {
    let prose = match application.form {
        Some(Form::Fun) => "{} makes the function {}, which closes over the current scope.",
        Some(Form::If) => "{} gives the value of the branch that it took, {}.",
        Some(Form::While) => "The test is false, so {} ends, and gives {}.",
        Some(Form::Do) if !application.args.is_empty() => {
            "{} gives the value of its last argument, {}."
        }
        _ => "{} gives {}.",
    };
    Sentence::new(prose, &[name(application), value])
}

/// The operator, if it is a word.
pub fn name(application: &Application) -> &str {
    application.operator.as_word().map_or("fun", |word| word)
}
