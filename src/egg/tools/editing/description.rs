//! What to tell a reader about a word.

use super::{Index, Role};
use crate::egg::builtins::{CONSTANTS, Predefined, predefined};
use crate::egg::syntax::Form;
use crate::egg::syntax::comments;

#[cfg_attr(not(feature = "commands"), expect(dead_code))]
pub struct Description {
    pub name: String,
    pub kind: Kind,
    /// The parameters, if the word can be applied. `...` stands for any number more.
    pub parameters: Option<Vec<String>>,
    /// The word's type, such as `fun(string) → number`, where that has been asked for and anything is known.
    pub known_type: Option<String>,
    pub text: String,
    /// Whether the text is the user's own. Otherwise it has code in backticks, as Markdown does.
    pub is_comment: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Form,
    Function,
    Variable,
    Parameter,
    Constant,
    Key,
}

impl Description {
    /// The description of a form or a predefined name.
    pub fn of_fixed(word: &str, book_only: bool) -> Option<Self> {
        let (kind, manual) = match (Form::named(word, book_only), predefined(word, book_only)) {
            (Some(form), _) => (Kind::Form, format!("{} {}", form.usage(), form.summary())),
            (_, Some(Predefined::Function(builtin))) => {
                (Kind::Function, builtin.row().manual.into())
            }
            (_, Some(_)) => {
                let text = CONSTANTS.iter().find(|it| it.0 == word)?.2.into();
                return Some(Self {
                    name: word.into(),
                    kind: Kind::Constant,
                    parameters: None,
                    known_type: None,
                    text,
                    is_comment: false,
                });
            }
            (None, None) => return None,
        };
        let (list, text) = manual.split_once('(')?.1.split_once(") ")?;
        let parameters = list.split_terminator(", ").map(str::to_owned).collect();
        Some(Self {
            name: word.into(),
            kind,
            parameters: Some(parameters),
            known_type: None,
            text: text.into(),
            is_comment: false,
        })
    }

    /// `name(a, b)`, or just the name.
    #[cfg(feature = "commands")]
    pub fn signature(&self) -> String {
        let list = self.parameters.as_ref().map(|names| format!("({})", names.join(", ")));
        self.name.clone() + &list.unwrap_or_default()
    }
}

impl Index {
    /// The description of the word that begins at `start` in the first file.
    pub fn describe(&self, start: u32, word: &str) -> Option<Description> {
        // Of a path, only the first part is a mention.
        let mention = self.mention_at(start).filter(|it| self.text(it.span) == word);
        match mention.and_then(|mention| mention.variables.first()) {
            Some(&variable) => Some(self.describe_variable(variable)),
            None => Description::of_fixed(word, self.book_only),
        }
    }

    pub fn describe_variable(&self, variable: usize) -> Description {
        let (kind, parameters, text) = match &self.origin(variable).role {
            Role::Define { whole, parameters } => (
                if parameters.is_some() { Kind::Function } else { Kind::Variable },
                parameters.as_ref().map(|names| names.iter().map(ToString::to_string).collect()),
                comments::above(self.sources.file_at(whole.start), whole.start),
            ),
            Role::Parameter => (Kind::Parameter, None, "A parameter.".into()),
            _ => (Kind::Variable, None, "An imported value.".into()),
        };
        let name = self.text(self.mentions[variable].span).into();
        Description { name, kind, parameters, known_type: None, text, is_comment: true }
    }
}
