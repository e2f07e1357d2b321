//! Running a program on any engine.

use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use serde::Serialize;

use super::engines::execute;
use super::module_file::ForeignModule;
use crate::diagnostic::{Diagnostic, Error};
use crate::driver::compile::refuse_javascript_imports;
use crate::driver::program::Program;
use crate::front_end::outcome::Outcome;
use crate::front_end::{Lowered, Purpose, Target};
use crate::js::{self, Layout, Mappings};
use crate::source::limits::with_deep_stack;
use crate::world::limits::Cancellation;
use crate::world::{Ending, Input, Remarks, Report};

/// What runs a program.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "commands", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Engine {
    /// The compiled code, on the embedded Boa
    Boa,
    /// The compiled code, on the Node on PATH
    Node,
    /// The reference interpreter
    Interp,
}

impl Default for Engine {
    fn default() -> Self {
        // WebAssembly is inside a JavaScript engine already.
        if cfg!(target_family = "wasm") { Self::Node } else { Self::Boa }
    }
}

/// How to run a program. Start from the default and change fields.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct RunOptions {
    /// Boa by default.
    pub engine: Engine,
    /// On by default.
    pub optimize: bool,
    /// Empty by default.
    pub input: Input,
    /// What Egg's `args()` gives. None by default.
    pub args: Vec<String>,
    /// Whether the program may read files. Only Tasarım has a way to.
    pub allow_read: bool,
    /// Stop the program after this long.
    pub timeout: Option<Duration>,
    /// Stop the program when it uses more MiB than this.
    pub max_memory: Option<u64>,
    /// Under a limit, Boa and the interpreters run in this executable. By default, `eggc` on PATH.
    pub eggc_path: PathBuf,
    pub(crate) cancel: Option<Arc<dyn Cancellation>>,
}

impl Default for RunOptions {
    fn default() -> Self {
        Self {
            engine: Engine::default(),
            optimize: true,
            input: Input::none(),
            args: Vec::new(),
            allow_read: false,
            timeout: None,
            max_memory: None,
            eggc_path: "eggc".into(),
            cancel: None,
        }
    }
}

impl RunOptions {
    /// The defaults, for when this process is `eggc` itself.
    pub(crate) fn in_this_executable() -> Self {
        let defaults = Self::default();
        Self { eggc_path: std::env::current_exe().unwrap_or(defaults.eggc_path), ..defaults }
    }
}

/// Runs a program, and writes what it prints to `output` as it goes.
///
/// ```
/// let program = eggc::Program::from_text("do(print(array(1, 2)), *(6, 7))")?;
/// let mut output = Vec::new();
/// let outcome = eggc::run(&program, &eggc::RunOptions::default(), &mut output)?;
/// assert_eq!(output, b"[ 1, 2 ]\n");
/// assert!(matches!(outcome, eggc::Outcome::Finished(value) if value == "42"));
/// # Ok::<(), eggc::Error>(())
/// ```
///
/// # Errors
/// When the engine cannot start or cannot load the program's imports, or `output` fails.
pub fn run(
    program: &Program,
    options: &RunOptions,
    output: &mut dyn Write,
) -> Result<Outcome, Error> {
    Ok(Prepared::new(program, options, Purpose::Evaluate)?.run(output)?.outcome)
}

/// A program that is ready for its engine.
pub struct Prepared<'a> {
    program: &'a Program,
    options: &'a RunOptions,
    /// The interpreters need none.
    pub script: Option<Script>,
    mappings: Mappings,
    /// Known only when the program had to be compiled.
    pub warnings: Option<Vec<Diagnostic>>,
}

#[derive(Default, Serialize)]
pub struct Script {
    pub code: String,
    pub name: String,
    pub args: Vec<String>,
    pub imports: Vec<ForeignModule>,
    pub may_leave_heavy_garbage: bool,
}

pub struct Run {
    pub outcome: Outcome,
    /// Inside the engine, without compiling or starting a process. Unknown for a stopped run.
    pub elapsed: Option<Duration>,
    pub remarks: Remarks,
}

impl<'a> Prepared<'a> {
    pub fn new(
        program: &'a Program,
        options: &'a RunOptions,
        purpose: Purpose,
    ) -> Result<Self, Error> {
        if options.engine != Engine::Node {
            refuse_javascript_imports(program)?;
        }
        if options.engine == Engine::Interp {
            return Ok(Self {
                program,
                options,
                script: None,
                mappings: Mappings::default(),
                warnings: None,
            });
        }
        Ok(with_deep_stack(|| {
            let layout = Layout {
                keep_mappings: true,
                for_boa: options.engine == Engine::Boa,
                ..Layout::SCRIPT
            };
            let target =
                Target { purpose, optimize: options.optimize, layout, stands_alone: false };
            let Lowered { mut unit, warnings } = program.front_end.lower(target);
            let imports = (unit.imports.iter_mut().enumerate())
                .map(|(index, import)| {
                    let specifier = std::mem::replace(&mut import.specifier, index.to_string());
                    ForeignModule::new(program.sources.file_at(import.offset).name(), specifier)
                })
                .collect();
            let may_leave_heavy_garbage = unit.may_leave_heavy_garbage;
            let (code, mappings) = js::emit(unit);
            let (name, args) = (program.sources.files()[0].name().to_owned(), options.args.clone());
            let script = Script { code, name, args, imports, may_leave_heavy_garbage };
            let warnings = program.diagnostics(warnings);
            Self { program, options, script: Some(script), mappings, warnings: Some(warnings) }
        }))
    }

    pub fn run(self, output: &mut dyn Write) -> Result<Run, Error> {
        let front_end = &self.program.front_end;
        let input = match &self.options.input {
            Input::Stdin if !front_end.reads_input() => Input::none(),
            input => input.clone(),
        };
        let (mut ending, elapsed, remarks) =
            match execute(self.program, self.script, self.options, input, output)? {
                Report::Ended { ending, elapsed, remarks } => (ending, elapsed, remarks),
                Report::Stopped(limit) => {
                    return Ok(Run {
                        outcome: Outcome::Stopped(limit),
                        elapsed: None,
                        remarks: Remarks::default(),
                    });
                }
            };
        if let Ending::Thrown(thrown) = &mut ending {
            let origins = thrown.code_offsets.iter().flat_map(|&at| self.mappings.origins(at));
            let origins: Vec<u32> = origins.collect();
            if !origins.is_empty() {
                thrown.places = origins;
            }
        }
        let outcome = Outcome::of(ending, &self.program.sources, 0, |at| front_end.function_at(at));
        Ok(Run { outcome, elapsed: Some(elapsed), remarks })
    }
}
