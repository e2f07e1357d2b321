//! Every step from a program to its JavaScript.

use super::compile::{CompileOptions, compile};
use super::program::Program;
use crate::diagnostic::{Diagnostic, Error};
use crate::front_end::Stage;
use crate::source::limits::with_deep_stack;

/// The stages, and the warnings.
pub fn explain(
    program: &Program,
    options: &CompileOptions,
) -> Result<(Vec<Stage>, Vec<Diagnostic>), Error> {
    let compiled = compile(program, options)?;
    let mut stages =
        with_deep_stack(|| program.front_end.stages(options.format.purpose(), options.optimize));
    let summary = "Lowering: expressions become JavaScript, with the helpers that they need.";
    stages.push(Stage { name: "javascript", summary, text: compiled.code });
    Ok((stages, compiled.warnings))
}
