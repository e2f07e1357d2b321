//! What stands in for `engines.rs` when that feature is off: the interpreters, on the caller's thread.

use std::io::{BufReader, Write};

use super::program::Program;
use super::run::{RunOptions, Script};
use crate::diagnostic::Error;
use crate::front_end::Interpretation;
use crate::host::{Host, Input, Report};
use crate::system;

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
    let host =
        Host::new(Box::new(BufReader::new(input.open())), Box::new(output), options.allow_read);
    let interpret = || stacker::grow(STACK_BYTES, || program.front_end.interpret(&host));
    let started = system::now();
    match script.map_or_else(|| Some(interpret()), |_| None) {
        Some(Interpretation::Ended(ending)) => Ok(host.report(ending, started)),
        _ => Err(needs_engines("running JavaScript")),
    }
}
