//! The interpreters, with no thread or process of their own. It is all that the library has without
//! its `engines`, and what the npm package's workers use.

use std::io::Write;

use crate::diagnostic::Error;
use crate::driver::job::{Job, Runner, Share, Work};
use crate::world::Report;
use crate::world::limits::INTERPRETER_STACK_BYTES;
use crate::world::streams::Stdout;

pub struct CallersThread;

impl Runner for CallersThread {
    fn run(&self, job: Job, output: &mut dyn Write) -> Result<Report, Error> {
        let needs_engines = |what| Error::Usage(format!("{what} needs eggc's `engines` feature"));
        if job.needs_child_process() {
            return Err(needs_engines("a limit"));
        }
        let Work::Interpretation(program) = &job.work else {
            return Err(needs_engines("running JavaScript"));
        };
        let world = if job.share == Share::All { job.world(Stdout) } else { job.world(output) };
        Ok(stacker::grow(INTERPRETER_STACK_BYTES, || world.timed(|| program.interpret(&world)))?)
    }
}
