//! What the book does with a program: by our reference interpreter, with `--book`.

use std::io;

use serde_json::Value;

use crate::driver::program::{ParseOptions, Program, no_files};
use crate::egg::tokens;
use crate::source::Source;
use crate::world::limits::INTERPRETER_STACK_BYTES;
use crate::world::{Ending, World};

#[derive(Clone)]
pub struct Expected {
    pub lines: Vec<String>,
    /// Whether it then stops with an error.
    pub fails: bool,
    /// The program's syntax tree, or `None` for a syntax error.
    pub tree: Option<Value>,
}

impl Expected {
    pub fn of(program: &str) -> Self {
        let options = ParseOptions { book: true, ..ParseOptions::default() };
        let Ok(parsed) = Program::parse(Source::new("case", program), &options, &mut no_files)
        else {
            return Self { lines: Vec::new(), fails: true, tree: None };
        };
        let (mut output, mut json) = (Vec::new(), Vec::new());
        let ending =
            stacker::maybe_grow(INTERPRETER_STACK_BYTES / 2, INTERPRETER_STACK_BYTES, || {
                parsed.snapshot().interpret(&World::new(io::empty(), &mut output))
            });
        let _ = parsed.front_end.tree().write_json(&mut json, parsed.front_end.json_fields());
        Self {
            lines: String::from_utf8_lossy(&output).lines().map(Into::into).collect(),
            fails: !matches!(ending, Ending::Value(_)),
            tree: serde_json::from_slice(&json).ok(),
        }
    }

    pub fn words(&self) -> String {
        let lines = self.lines.iter().flat_map(|it| [it, "\n"]);
        lines.chain(self.fails.then_some("[stops with an error]")).collect()
    }
}

/// The program with `x` for each `print(x)`, if it uses `print` in no other way.
pub fn without_print(program: &str) -> Option<String> {
    let (mut kept, mut copied, mut open) = (String::new(), 0, Vec::new());
    let mut rest = tokens(program).peekable();
    while let Some((at, token)) = rest.next() {
        let end = match token {
            "print" => {
                let (opener, _) = rest.next_if(|next| next.1 == "(")?;
                rest.peek().filter(|next| next.1 != ")")?;
                open.push(true);
                opener + 1
            }
            "(" => {
                open.push(false);
                continue;
            }
            "," if open.last() == Some(&true) => return None,
            ")" if open.pop()? => at + 1,
            _ => continue,
        };
        kept += &program[copied..at];
        copied = end;
    }
    open.is_empty().then(|| kept + &program[copied..])
}

/// Whether a tree has all that the book's has. It may have more, such as the place of each node.
pub fn includes(theirs: &Value, books: &Value) -> bool {
    match (theirs, books) {
        (Value::Object(theirs), Value::Object(books)) => {
            books.iter().all(|(key, it)| theirs.get(key).is_some_and(|own| includes(own, it)))
        }
        (Value::Array(theirs), Value::Array(books)) => {
            theirs.len() == books.len() && theirs.iter().zip(books).all(|(a, b)| includes(a, b))
        }
        _ => theirs == books,
    }
}

/// A tree of the book's shape in a line, as `apply(word f: value 1)`.
pub fn outline(tree: &Value) -> String {
    match (tree["type"].as_str(), tree["args"].as_array()) {
        (Some("apply"), Some(args)) => {
            let args: Vec<_> = args.iter().map(outline).collect();
            format!("apply({}: {})", outline(&tree["operator"]), args.join(", "))
        }
        (Some("word"), _) if let Some(name) = tree["name"].as_str() => format!("word {name}"),
        (Some("value"), _) if let Some(value) = tree.get("value") => format!("value {value}"),
        _ => tree.to_string(),
    }
}
