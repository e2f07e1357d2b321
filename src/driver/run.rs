//! Running a program on any engine.

use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use super::job::{Job, Script, Share, Work};
use super::module_file::ForeignModule;
use super::runners;
use crate::diagnostic::{Diagnostic, Error};
use crate::driver::compile::refuse_javascript_imports;
use crate::driver::program::Program;
use crate::front_end::outcome::Outcome;
use crate::front_end::{Lowered, Purpose, Reference, Target};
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
    /// The engine that runs the program, which is Boa by default.
    pub engine: Engine,
    /// Whether to optimise the program, which is on by default.
    pub optimize: bool,
    /// The program's standard input, which is empty by default.
    pub input: Input,
    /// What Egg's `args()` gives. None by default.
    pub args: Vec<String>,
    /// Whether the program may read files. Only Tasarım has a way to.
    pub allow_read: bool,
    /// Stop the program after this long.
    pub timeout: Option<Duration>,
    /// Stop the program when it uses more MiB than this.
    pub max_memory: Option<u64>,
    /// The executable in which Boa and the interpreters run under a limit. By default, `eggc` on PATH.
    pub eggc_path: PathBuf,
    pub(crate) cancel: Option<Arc<dyn Cancellation>>,
    pub(crate) share: Share,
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
            share: Share::Nothing,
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
    pub work: Work,
    mappings: Mappings,
    /// The program's warnings, which are known only when it had to be compiled.
    #[cfg_attr(not(feature = "commands"), expect(dead_code))]
    pub warnings: Option<Vec<Diagnostic>>,
}

pub struct Run {
    pub outcome: Outcome,
    /// The time inside the engine, without compiling or starting a process. It is unknown for a stopped run.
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
        if options.engine == Engine::Boa && cfg!(all(feature = "commands", target_family = "wasm"))
        {
            let refusal = "`--engine boa` is not in the npm package, which runs programs on Node";
            return Err(Error::Usage(refusal.into()));
        }
        if options.engine == Engine::Interp {
            let work = with_deep_stack(|| reference_work(program));
            let (mappings, warnings) = Default::default();
            return Ok(Self { program, options, work, mappings, warnings });
        }
        Ok(with_deep_stack(|| {
            let layout = Layout {
                keep_mappings: true,
                for_runner: true,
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
            let (may_leave_heavy_garbage, waits) =
                (unit.may_leave_heavy_garbage, unit.waits_at.is_some());
            let (code, mappings) = js::emit(unit);
            let name = program.sources.files()[0].name().to_owned();
            let script =
                Script { code, name, imports, waits, may_leave_heavy_garbage, ..Script::default() };
            let warnings = Some(program.diagnostics(warnings));
            Self { program, options, work: Work::Script(script), mappings, warnings }
        }))
    }

    pub fn run(self, output: &mut dyn Write) -> Result<Run, Error> {
        let front_end = &self.program.front_end;
        let input = match &self.options.input {
            Input::Stdin if !front_end.reads_input() => Input::none(),
            input => input.clone(),
        };
        let RunOptions { args, allow_read, timeout, max_memory, cancel, share, .. } =
            self.options.clone();
        let work = self.work;
        let code =
            if let Work::Script(script) = &work { script.code.clone() } else { String::new() };
        let job = Job { work, args, allow_read, timeout, max_memory, share, input, cancel };
        let runner =
            runners::choose(&job, self.options.engine == Engine::Node, &self.options.eggc_path);
        let (mut ending, elapsed, remarks) = match runner.run(job, output)? {
            Report::Ended { ending, elapsed, remarks } => (ending, elapsed, remarks),
            Report::Stopped(limit) => {
                let (elapsed, remarks) = Default::default();
                return Ok(Run { outcome: Outcome::Stopped(limit), elapsed, remarks });
            }
        };
        if let Ending::Thrown(thrown) = &mut ending {
            thrown.put_in_nodes_words();
            let origins = thrown.code_offsets.iter().flat_map(|&at| self.mappings.origins(at));
            let origins: Vec<u32> = origins.collect();
            if !origins.is_empty() {
                thrown.places = origins;
            }
            if let Some(miscount) = &mut thrown.miscount {
                miscount.function = miscount
                    .function
                    .or_else(|| self.mappings.origin_of_text(&code, &miscount.text));
            }
        }
        let advise = |problem, thrown: &_| front_end.advise(problem, thrown);
        let outcome =
            Outcome::of(ending, &self.program.sources, 0, |at| front_end.function_at(at), advise);
        Ok(Run { outcome, elapsed: Some(elapsed), remarks })
    }
}

fn reference_work(program: &Program) -> Work {
    match program.front_end.reference() {
        Reference::Interpreter(_) => Work::Interpretation(program.snapshot()),
        Reference::Script { code, max_call_depth } => Work::Script(Script {
            code,
            may_leave_heavy_garbage: true,
            max_call_depth: Some(max_call_depth),
            ..Script::default()
        }),
    }
}
