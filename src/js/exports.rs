//! The names that a module gives to JavaScript.

use super::Atom;
use super::types::Type;
use crate::diagnostic::Problem;
use crate::source::Span;

pub struct Export {
    pub name: Atom,
    pub local: Atom,
    pub holder: Holder,
    /// Whether the variable can change after the module has loaded.
    pub is_live: bool,
    pub declared_type: Type,
    /// The comment above its definition.
    pub description: String,
}

/// What has an export's value when the module has loaded.
#[derive(PartialEq)]
pub enum Holder {
    Local,
    /// The global of that name, which the program does not declare.
    Global,
    /// Another variable, which has the same value.
    SecondName(Atom),
}

impl Export {
    pub(super) fn holder_name(&self) -> &Atom {
        if let Holder::SecondName(name) = &self.holder { name } else { &self.local }
    }

    /// Whether a top-level binding can be exported. Warns of the names that JavaScript treats specially.
    pub fn admits(name: &str, at: Span, warnings: &mut Vec<Problem>) -> bool {
        let (message, help) = match name {
            "default" => (
                "`default` is not exported",
                "a module's default export is the program's value; choose another name",
            ),
            "then" => (
                "an export named `then` can make `await import(...)` wait for ever",
                "JavaScript takes the module for a promise; choose another name",
            ),
            _ => return true,
        };
        warnings.push(Problem::warning(message, at).help(help));
        name != "default"
    }
}
