//! What stands in for `engines.rs` when that feature is off: the interpreters, on the caller's thread.

use std::io::{BufReader, Write};

use super::program::Program;
use super::run::{RunOptions, Script};
use crate::diagnostic::Error;
use crate::front_end::Reference;
use crate::world::{Input, Report, World};

const STACK_BYTES: usize = 256 << 20;

pub(super) fn execute(
    program: &Program,
    script: Option<Script>,
    options: &RunOptions,
    input: Input,
    output: &mut dyn Write,
) -> Result<Report, Error> {
    let needs_engines = |what| Error::Usage(format!("{what} needs eggc's `engines` feature"));
    if options.timeout.is_some() || options.max_memory.is_some() {
        return Err(needs_engines("a limit"));
    }
    let (None, Reference::Interpreter(interpret)) = (script, program.front_end.reference()) else {
        return Err(needs_engines("running JavaScript"));
    };
    let world =
        World::new(Box::new(BufReader::new(input.open())), Box::new(output), options.allow_read);
    Ok(stacker::grow(STACK_BYTES, || world.timed(|| interpret(&world))))
}
