//! What stands in for `engines.rs` in WebAssembly: the JavaScript around it runs each program on a
//! worker. `npm/src/jobs.js` has the shapes.

use std::io::{self, BufReader, Write};
use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::program::{Program, Snapshot};
use super::run::{Engine, RunOptions, Script};
use crate::diagnostic::Error;
use crate::front_end::Reference;
use crate::js::page::INSPECT;
use crate::system::bridge::{ask, exchange};
use crate::world::limits::Limit;
use crate::world::streams::Stdout;
use crate::world::{Ending, Input, Remarks, Report, Thrown, World};

/// For the interpreters' own data. Their calls are on the worker's stack.
const STACK_BYTES: usize = 512 << 20;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Job {
    /// Either this is run, or the `interpretation` is sent back to [`interpret`].
    script: Option<Script>,
    interpretation: Option<Snapshot>,
    is_reference: bool,
    /// Without them, it reads standard input.
    lines: Option<Vec<String>>,
    allow_read: bool,
    milliseconds: Option<f64>,
    max_memory: Option<u64>,
    may_be_cancelled: bool,
    /// The script that shows values as Node does, for a browser.
    inspect: &'static str,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
enum End {
    Reported(Report),
    OutOfTime,
    OutOfMemory,
    /// In MiB.
    PrintedOver(u64),
    /// The interpreter used up the worker's stack.
    Overflowed,
    Died(String),
}

pub(super) fn execute(
    program: &Program,
    script: Option<Script>,
    options: &RunOptions,
    input: Input,
    output: &mut dyn Write,
) -> Result<Report, Error> {
    if options.engine == Engine::Boa {
        return Err(Error::Usage(
            "`--engine boa` is not in the npm package, which runs programs on Node".into(),
        ));
    }
    let is_reference = script.is_none();
    let script = script.or_else(|| match program.front_end.reference() {
        Reference::Script { code, .. } => Some(Script { code, ..Script::default() }),
        Reference::Interpreter(_) => None,
    });
    let job = Job {
        interpretation: script.is_none().then(|| program.snapshot(&options.args)),
        script,
        is_reference,
        lines: matches!(input, Input::Bytes(_)).then(|| lines(input)),
        allow_read: options.allow_read,
        milliseconds: options.timeout.map(|it| it.as_secs_f64() * 1e3),
        max_memory: options.max_memory,
        may_be_cancelled: options.cancel.is_some(),
        inspect: INSPECT,
    };
    ask::<()>("startRun", [job])?;
    let report = follow(options, output);
    ask::<()>("endRun", [(); 0])?;
    report
}

fn lines(input: Input) -> Vec<String> {
    let world = World::new(Box::new(BufReader::new(input.open())), Box::new(io::sink()), false);
    std::iter::from_fn(|| world.read_line().ok().flatten()).collect()
}

fn follow(options: &RunOptions, output: &mut dyn Write) -> Result<Report, Error> {
    loop {
        let (end, printed) = exchange("continueRun", [(); 0], &[])?;
        output.write_all(&printed)?;
        return Ok(match end {
            Some(End::Reported(report)) => report,
            Some(End::OutOfTime) => {
                Report::Stopped(Limit::Time(options.timeout.unwrap_or_default()))
            }
            Some(End::OutOfMemory) => {
                Report::Stopped(Limit::Memory(options.max_memory.unwrap_or_default()))
            }
            Some(End::PrintedOver(limit)) => Report::Stopped(Limit::Output(limit)),
            Some(End::Overflowed) => {
                let ending = Ending::Thrown(Thrown::stack_overflow());
                Report::Ended { ending, elapsed: Duration::ZERO, remarks: Remarks::default() }
            }
            Some(End::Died(reason)) => {
                return Err(io::Error::other(format!("the engine stopped: {reason}")).into());
            }
            None if options.cancel.as_ref().is_some_and(|it| it.is_wanted()) => {
                Report::Stopped(Limit::Cancelled)
            }
            None => continue,
        });
    }
}

/// The worker's side of a job that has an `interpretation`.
pub fn interpret(
    program: &Snapshot,
    lines: Option<Vec<String>>,
    allow_read: bool,
) -> Result<Report, Error> {
    let text = lines.map(|lines| lines.into_iter().map(|line| line + "\r\n").collect::<String>());
    let input = text.map_or(Input::Stdin, |text| Input::Bytes(text.into_bytes().into()));
    let world = World::new(Box::new(BufReader::new(input.open())), Box::new(Stdout), allow_read);
    world.args.replace(program.args.clone());
    match program.restore()?.front_end.reference() {
        Reference::Interpreter(run) => {
            Ok(stacker::grow(STACK_BYTES, || world.timed(|| run(&world))))
        }
        Reference::Script { .. } => Err(Error::Usage("this language has no interpreter".into())),
    }
}
