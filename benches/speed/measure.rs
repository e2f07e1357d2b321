//! Timing contenders.

use std::io::Read;
use std::process::{Command, Stdio};
use std::sync::OnceLock;
use std::time::Instant;

use wait4::Wait4;

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// Enough for each contender to meet a quiet moment on a shared machine.
pub const TURNS: usize = 11;

/// The text that a workload must have in its name, if the command line gives one.
pub static ONLY: OnceLock<String> = OnceLock::new();

pub fn is_wanted(workload: &str) -> bool {
    ONLY.get().is_none_or(|text| workload.contains(text))
}

pub struct Sample {
    pub output: String,
    pub seconds: f64,
    pub peak_mib: f64,
}

pub fn eggc() -> Command {
    Command::new(env!("CARGO_BIN_EXE_eggc"))
}

/// Measures a whole process. `None` if it is missing or fails.
pub fn process(command: &mut Command) -> Option<Sample> {
    process_reading(Stdio::null(), command)
}

pub fn process_reading(input: impl Into<Stdio>, command: &mut Command) -> Option<Sample> {
    let (started, mut output) = (Instant::now(), String::new());
    let mut child =
        command.stdin(input).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().ok()?;
    child.stdout.take()?.read_to_string(&mut output).ok()?;
    let end = child.wait4().ok()?;
    let (seconds, peak_mib) =
        (started.elapsed().as_secs_f64(), end.rusage.maxrss as f64 / f64::from(1 << 20));
    end.status.success().then_some(Sample { output, seconds, peak_mib })
}

/// For contenders that are not expected to print the same.
pub fn unheard(mut sample: Sample) -> Sample {
    sample.output.clear();
    sample
}

/// Runs two contenders in turn, checks that they print the same, and keeps the fastest run of each:
/// noise only ever adds time.
pub fn race(
    turns: usize,
    mut contender: impl FnMut(usize) -> Option<Sample>,
) -> Option<[Sample; 2]> {
    let mut best = [contender(0)?, contender(1)?];
    for side in (0..2).cycle().take(2 * (turns - 1)) {
        let sample = contender(side)?;
        if sample.seconds < best[side].seconds {
            best[side] = sample;
        }
    }
    assert_eq!(best[0].output, best[1].output, "the contenders disagree");
    Some(best)
}
