//! `eggc ast`.

use std::io::{self, BufWriter, Write};

use clap::Args;

use super::input::{OneProgram, Reading};
use super::report::Status;
use crate::diagnostic::Error;
use crate::source::limits::with_deep_stack;
use crate::world::streams::Stdout;

/// Print the syntax tree, as JSON in the book's shape
#[derive(Args)]
#[command(after_help = "\
Examples:
  eggc ast -e '+(a, 10)'
  eggc ast --tree queens.egg")]
pub struct Ast {
    #[command(flatten)]
    program: OneProgram,

    /// Draw the tree instead
    #[arg(long)]
    tree: bool,

    #[command(flatten)]
    reading: Reading,
}

impl Ast {
    pub fn execute(&self) -> Result<Status, Error> {
        let front_end = self.reading.parse(&self.program.origin(), None)?.front_end;
        let mut output = BufWriter::new(Stdout);
        with_deep_stack(|| -> io::Result<()> {
            if self.tree {
                output.write_all(front_end.tree().drawing().as_bytes())?;
            } else {
                front_end.tree().write_json(&mut output, front_end.json_fields())?;
                writeln!(output)?;
            }
            output.flush()
        })?;
        Ok(Status::Success)
    }
}
