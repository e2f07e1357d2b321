//! Every step from a program to its JavaScript.

use super::compile::{CompileOptions, compile, refuse_javascript_imports};
use super::program::Program;
use crate::diagnostic::{Diagnostic, Error};
use crate::front_end::{Purpose, Stage, Target};
use crate::js::{self, Layout};
use crate::source::limits::with_deep_stack;

/// The stages, and the warnings.
pub fn explain(
    program: &Program,
    options: &CompileOptions,
) -> Result<(Vec<Stage>, Vec<Diagnostic>), Error> {
    let compiled = compile(program, options)?;
    let target = Target {
        purpose: options.format.purpose(),
        optimize: options.optimize,
        layout: Layout::SCRIPT,
        stands_alone: true,
    };
    Ok((stages(program, target, compiled.code), compiled.warnings))
}

/// The same for what Boa is given to run.
#[cfg_attr(not(feature = "commands"), expect(dead_code))]
pub fn explain_for_boa(
    program: &Program,
    optimize: bool,
) -> Result<(Vec<Stage>, Vec<Diagnostic>), Error> {
    if !cfg!(feature = "engines") {
        return Err(Error::Usage("`--for-boa` is not in the npm package, which has no Boa".into()));
    }
    refuse_javascript_imports(program)?;
    let layout = Layout { for_boa: true, ..Layout::SCRIPT };
    let target = Target { purpose: Purpose::Run, optimize, layout, stands_alone: false };
    let (code, _) = with_deep_stack(|| js::emit(program.front_end.lower(target).unit));
    Ok((stages(program, target, code), program.warnings()))
}

fn stages(program: &Program, target: Target, code: String) -> Vec<Stage> {
    let mut stages = with_deep_stack(|| program.front_end.stages(target));
    let summary = "Lowering: expressions become JavaScript, with the helpers that they need.";
    stages.push(Stage { name: "javascript", summary, text: code });
    stages
}
