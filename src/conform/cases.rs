//! The programs that another Egg is tried on. Each section has a file in `cases/`, of paragraphs with
//! these lines. In a value, `\n`, `\r`, `\t` and `\s` stand for white space, and `\\` for a backslash.
//!
//! | Line | Meaning |
//! |---|---|
//! | `case`, `program` | Its name, and what is run |
//! | `hint` | The likely cause of a failure |
//! | `open` | Instead of `hint`, where the chapter leaves the result open |
//! | `proves` | A word, or a piece of text. Every program that has it waits for this case to pass |
//! | `after` | Another case that it waits for |
//! | `also` | A wrong output that passes here, because a later case explains it better |
//! | `sign` | Instead of `case`: a program that works only if the exercise was attempted |
//! | `absent` | For a sign: it also counts if it fails otherwise than with an unknown word for this one |

use std::sync::LazyLock;

use clap::ValueEnum;
use serde::Serialize;

use super::Expected;

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum, Serialize)]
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
    pub kind: Kind,
    pub name: String,
    pub program: String,
    pub hint: String,
    pub expected: Expected,
    pub also: Option<String>,
    pub absent: Option<String>,
    /// Indexes into [`CASES`].
    pub needs: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Rule,
    Open,
    Sign,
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
        let kind = match (self.one("sign"), self.one("open")) {
            (Some(_), _) => Kind::Sign,
            (_, Some(_)) => Kind::Open,
            _ => Kind::Rule,
        };
        let program = self.one("program").or(self.one("sign")).expect("a case has a program");
        let named = |name: String| {
            all.iter().position(|it| it.one("case").as_ref() == Some(&name)).expect(&name)
        };
        let is_needed = |&index: &usize| {
            let other = &all[index];
            let would_be_circle = std::ptr::eq(other, self)
                || other.all("after").any(|name| Some(name) == self.one("case"))
                || (kind == Kind::Sign && other.0 == self.0);
            !would_be_circle && proofs[index].as_ref().is_some_and(|proof| has(&program, proof))
        };
        Case {
            section: self.0,
            kind,
            name: self.one("case").unwrap_or_default(),
            hint: self.one("hint").or(self.one("open")).unwrap_or_default(),
            expected: Expected::of(&program),
            also: self.one("also"),
            absent: self.one("absent"),
            needs: (0..all.len()).filter(is_needed).chain(self.all("after").map(named)).collect(),
            program,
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
