//! Handing a program to the engine that is to run it.

use std::io::Write;
use std::rc::Rc;

use super::program::{Program, Snapshot};
use super::run::{Engine, RunOptions, Script};
use crate::diagnostic::Error;
use crate::engine::worker::{self, Job};
use crate::engine::{Conditions, boa, node};
use crate::front_end::Reference;
use crate::world::{Ending, Input, Report, Thrown, World};

/// Runs `script`, or without one the program's reference implementation.
pub(super) fn execute(
    program: &Program,
    script: Option<Script>,
    options: &RunOptions,
    input: Input,
    output: &mut dyn Write,
) -> Result<Report, Error> {
    let &RunOptions { allow_read, timeout, max_memory, .. } = options;
    let conditions =
        Conditions { input, allow_read, timeout, max_memory, cancel: options.cancel.clone() };
    match script {
        None => {
            worker::run(program.snapshot(&options.args), &options.eggc_path, conditions, output)
        }
        Some(script) if options.engine == Engine::Node => node::run(script, &conditions, output),
        Some(Script { code, may_leave_heavy_garbage, args, .. }) => {
            let job = boa::Code { text: code, args, may_leave_heavy_garbage };
            worker::run(job, &options.eggc_path, conditions, output)
        }
    }
}

impl Job for Snapshot {
    const ARGUMENT: &str = "--internal-interpreter";

    fn run(self, world: &Rc<World<'static>>) -> Report {
        let program = self.restore();
        world.args.replace(self.args);
        world.timed(|| match program.as_ref().map(|program| program.front_end.reference()) {
            Ok(Reference::Interpreter(interpret)) => interpret(world),
            Ok(Reference::Script { code, max_call_depth }) => boa::run(
                &boa::Code { text: code, args: Vec::new(), may_leave_heavy_garbage: true },
                world,
                max_call_depth,
            ),
            Err(error) => Ending::Thrown(Thrown::new("SyntaxError", error.to_string())),
        })
    }
}
