//! `eggc explain`.

use clap::Args;

use super::input::{OneProgram, Reading};
use super::report::{self, Status};
use crate::diagnostic::Error;
use crate::driver::compile::{CompileOptions, Format};
use crate::driver::explain::{explain, explain_for_boa};

/// Show the program after each pass of the compiler
#[derive(Args)]
#[command(after_help = "\
Examples:
  eggc explain factorial.egg
  eggc explain --no-optimize -e 'fun(f, f(1))(print)'

In the passes, `n@2` is a second variable called `n`, and these words are the compiler's own:
  $check(f)(x)            A call that checks that f is a function, and its arity
  $checkFunction(f)(x)    One that needs only the first of those; $checkDefined(f), even less
  $withArity(fun(...))    A function that carries its arity, for $check to find
  $defined?(x)            Whether the define of x has run yet
  $recur(a, b)            Starts the function again with these arguments
  $named(self, fun(...))  A function that can refer to itself
  $procedure(a, body)     A function whose result nothing uses
  $throw(Class, message)  An error that is certain once it is reached")]
pub struct Explain {
    #[command(flatten)]
    program: OneProgram,

    /// The kind of file to compile for
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    /// Show what `run` gives to Boa, which is optimised much harder than a file
    #[arg(long, conflicts_with = "format")]
    for_boa: bool,

    /// Show the direct translation, without the optimiser
    #[arg(long)]
    no_optimize: bool,

    #[command(flatten)]
    reading: Reading,
}

impl Explain {
    pub fn execute(&self) -> Result<Status, Error> {
        let program = self.reading.parse(&self.program.origin(), None)?;
        let options = CompileOptions {
            format: self.format,
            optimize: !self.no_optimize,
            ..CompileOptions::default()
        };
        let (stages, warnings) = if self.for_boa {
            explain_for_boa(&program, options.optimize)?
        } else {
            explain(&program, &options)?
        };
        report::warnings(&warnings);
        let sections: Vec<_> = stages
            .iter()
            .map(|it| format!("== {} ==\n# {}\n{}", it.name, it.summary, it.text))
            .collect();
        report::print(&sections.join("\n"))?;
        Ok(Status::Success)
    }
}
