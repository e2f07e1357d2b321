//! What the book does with a program, and whether another Egg did the same.

use std::io;

use super::habits::Printed;
use crate::driver::program::{ParseOptions, Program, no_files};
use crate::source::Source;
use crate::world::limits::INTERPRETER_STACK_BYTES;
use crate::world::{Ending, World};

pub struct Expected {
    pub output: String,
    /// Whether it then stops with an error.
    pub fails: bool,
}

impl Expected {
    /// By our reference interpreter, with `--book`.
    pub fn of(program: &str) -> Self {
        let options = ParseOptions { book: true, ..ParseOptions::default() };
        let mut output = Vec::new();
        let ending =
            Program::parse(Source::new("case", program), &options, &mut no_files).map(|it| {
                let world = World::new(io::empty(), &mut output);
                stacker::maybe_grow(INTERPRETER_STACK_BYTES / 2, INTERPRETER_STACK_BYTES, || {
                    it.snapshot().interpret(&world)
                })
            });
        let fails = !matches!(ending, Ok(Ending::Value(_)));
        Self { output: String::from_utf8_lossy(&output).into(), fails }
    }

    /// An error's words, and where they go, are each Egg's own. So after a mistake all that counts is
    /// that none of the program's own `print(2)`s is reached.
    pub fn is_met_by(&self, printed: &Printed, program: &str) -> bool {
        let Some(rest) = after(&self.output, printed) else { return false };
        if self.fails {
            !rest
                .iter()
                .any(|line| program.contains(&format!("print({}", plain(line))) && is_number(line))
        } else {
            // A value such as a function may take more lines than a number does.
            let extra = &rest[..rest.len().saturating_sub(printed.value_lines)];
            extra.is_empty() || (printed.value_lines > 0 && !extra.iter().any(|it| is_number(it)))
        }
    }
}

/// The lines that follow `output`, if that is how they start.
pub fn after<'a>(output: &str, printed: &'a Printed) -> Option<&'a [String]> {
    let (start, rest) = printed.lines.split_at_checked(output.lines().count())?;
    start.iter().map(|line| plain(line)).eq(output.lines()).then_some(rest)
}

/// Other languages print `True` and `3.0`, which is no mistake about Egg.
fn plain(line: &str) -> &str {
    match line {
        "True" => "true",
        "False" => "false",
        _ => line.strip_suffix(".0").filter(|it| is_number(it)).unwrap_or(line),
    }
}

fn is_number(text: &str) -> bool {
    text.parse::<f64>().is_ok()
}
