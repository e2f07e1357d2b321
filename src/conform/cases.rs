//! The programs that another Egg is tried on. Each section has a file in `cases/`, of paragraphs with
//! these lines. In a value, `\n`, `\r`, `\t` and `\s` stand for white space, and `\\` for a backslash.
//!
//! | Line | Meaning |
//! |---|---|
//! | `case`, `program` | Its name, and what is run |
//! | `hint`, `compiler` | [The likely causes](super::hints) of a failure |
//! | `open` | Instead of those, where the chapter leaves the result open |
//! | `word` | The case only shows whether the Egg has this form or name. Programs that use it wait for that |
//! | `sign` | For `#`, which is no word: further programs, of which one must work |
//! | `proves` | A word, or a piece of text. If this case fails, that explains a failure of any that has it |
//! | `after` | Another case whose failure would explain one here |
//! | `also` | A wrong output that passes here, because a later case explains it better |

use std::sync::LazyLock;

use clap::ValueEnum;
use serde::Serialize;

use super::expected::Expected;
use super::hints::Hint;
use crate::egg::tokens;

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, ValueEnum, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Section {
    Syntax,
    Evaluation,
    Forms,
    Environment,
    Functions,
    Arrays,
    Comments,
    Set,
}

impl Section {
    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    /// Where the chapter explains it.
    pub fn in_chapter(self) -> &'static str {
        self.place_and_cases().0
    }

    fn place_and_cases(self) -> (&'static str, &'static str) {
        match self {
            Self::Syntax => ("\"Parsing\"", include_str!("cases/syntax.txt")),
            Self::Evaluation => ("\"The evaluator\"", include_str!("cases/evaluation.txt")),
            Self::Forms => ("\"Special forms\"", include_str!("cases/forms.txt")),
            Self::Environment => ("\"The environment\"", include_str!("cases/environment.txt")),
            Self::Functions => ("\"Functions\"", include_str!("cases/functions.txt")),
            Self::Arrays => ("the exercise \"Arrays\"", include_str!("cases/arrays.txt")),
            Self::Comments => ("the exercise \"Comments\"", include_str!("cases/comments.txt")),
            Self::Set => ("the exercise \"Fixing scope\"", include_str!("cases/set.txt")),
        }
    }
}

pub struct Case {
    pub section: Section,
    pub name: String,
    pub program: String,
    pub expected: Expected,
    pub hints: Vec<Hint>,
    pub open: Option<String>,
    pub word: Option<String>,
    pub signs: Vec<String>,
    pub also: Option<Vec<String>>,
    /// The cases that this one depends on, as indexes into [`CASES`].
    pub needs: Vec<usize>,
}

impl Case {
    pub fn is_of_print(&self) -> bool {
        self.word.as_deref() == Some("print")
    }

    pub fn uses(&self, word: &str) -> bool {
        if word == "#" {
            self.section == Section::Comments
        } else {
            tokens(&self.program).any(|it| it.1 == word)
        }
    }
}

pub static CASES: LazyLock<Vec<Case>> = LazyLock::new(|| {
    let paragraphs = |&section: &Section| {
        let lines: Vec<_> = section.place_and_cases().1.lines().collect();
        let all = lines.split(|line| line.is_empty()).map(|it| Paragraph(section, it.to_vec()));
        all.collect::<Vec<_>>()
    };
    let all: Vec<_> = Section::value_variants().iter().flat_map(paragraphs).collect();
    let proofs: Vec<_> = all.iter().map(|it| it.one("proves")).collect();
    all.iter().map(|paragraph| paragraph.case(&all, &proofs)).collect()
});

struct Paragraph(Section, Vec<&'static str>);

impl Paragraph {
    fn all(&self, key: &str) -> impl Iterator<Item = String> {
        let unescape = |text: &str| {
            let pairs = [(r"\n", "\n"), (r"\r", "\r"), (r"\t", "\t"), (r"\s", " ")];
            pairs.iter().fold(text.to_owned(), |text, (escape, meant)| text.replace(escape, meant))
        };
        let values = self.1.iter().filter_map(move |it| it.strip_prefix(key)?.strip_prefix(": "));
        values.map(move |value| value.split(r"\\").map(unescape).collect::<Vec<_>>().join(r"\"))
    }

    fn one(&self, key: &str) -> Option<String> {
        self.all(key).next()
    }

    fn case(&self, all: &[Self], proofs: &[Option<String>]) -> Case {
        let (program, word) =
            (self.one("program").expect("a case has a program"), self.one("word"));
        let named = |name: String| {
            all.iter().position(|it| it.one("case").as_ref() == Some(&name)).expect(&name)
        };
        let is_needed = |&index: &usize| {
            let other = &all[index];
            let would_be_circle = std::ptr::eq(other, self)
                || other.all("after").any(|name| Some(name) == self.one("case"));
            word.is_none()
                && !would_be_circle
                && proofs[index].as_ref().is_some_and(|proof| has(&program, proof))
        };
        let hints = self.1.iter().filter_map(|line| line.split_once(": "));
        Case {
            section: self.0,
            name: self.one("case").expect("a case has a name"),
            expected: Expected::of(&program),
            hints: hints.filter_map(|(key, text)| Hint::read(key, text.into())).collect(),
            open: self.one("open"),
            signs: self.all("sign").collect(),
            also: self.one("also").map(|it| it.lines().map(Into::into).collect()),
            needs: (0..all.len()).filter(is_needed).chain(self.all("after").map(named)).collect(),
            program,
            word,
        }
    }
}

fn has(program: &str, proof: &str) -> bool {
    let ends_word = |c: char| c.is_whitespace() || "(),\"#".contains(c);
    if proof.contains(ends_word) {
        program.contains(proof)
    } else {
        program.split(ends_word).any(|word| word == proof)
    }
}
