//! In WebAssembly, the JavaScript around it runs each job. `npm/src/jobs.js` says how it is asked.

use std::io::{ErrorKind, Write};

use crate::diagnostic::Error;
use crate::driver::job::{Job, Runner};
use crate::system::bridge::{ask, exchange};
use crate::world::limits::Limit;
use crate::world::{Input, Report, engine_died};

pub struct Embedder;

impl Runner for Embedder {
    fn run(&self, job: Job, output: &mut dyn Write) -> Result<Report, Error> {
        let input = match &job.input {
            Input::Bytes(bytes) => Some(String::from_utf8_lossy(bytes)),
            Input::Stdin => None,
        };
        ask::<()>("startJob", (job.for_node(), input))?;
        let report = follow(&job, output);
        ask::<()>("endJob", [(); 0])?;
        report
    }
}

fn follow(job: &Job, output: &mut dyn Write) -> Result<Report, Error> {
    while !job.cancel.as_ref().is_some_and(|cancel| cancel.is_wanted()) {
        let (report, printed) = exchange("continueJob", [(); 0], &[]).map_err(|error| {
            if error.kind() == ErrorKind::BrokenPipe { error } else { engine_died(error) }
        })?;
        output.write_all(&printed)?;
        if let Some(report) = report {
            return Ok(report);
        }
    }
    Ok(Report::Stopped(Limit::Cancelled))
}
