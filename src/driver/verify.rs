//! Comparing a compiled program with the reference interpreter.

use std::hash::{DefaultHasher, Hasher};
use std::io::{self, Read, Write};
use std::time::Duration;

use crate::diagnostic::Error;
use crate::driver::diff::diff;
use crate::driver::program::Program;
use crate::driver::run::{Engine, Prepared, Run, RunOptions};
use crate::front_end::Purpose;
use crate::front_end::outcome::Outcome;
use crate::world::limits::Limit;
use crate::world::streams::Stdin;
use crate::world::{Input, Remarks};

/// Whether the two runs agree.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// The output, and the value or the error, are the same.
    Match,
    /// The runs differ. This is a unified diff from the interpreter to the compiled program.
    Mismatch(String),
    /// The language does not say what the result should be, for this reason.
    Inconclusive(String),
    /// A run reached a limit.
    Stopped(Limit),
}

/// The result of [`verify`].
#[derive(Debug)]
#[non_exhaustive]
pub struct Verification {
    /// Whether they agree.
    pub verdict: Verdict,
    /// The interpreter's run.
    pub reference: Transcript,
    /// The compiled program's run.
    pub compiled: Transcript,
}

impl Verification {
    /// What is worth knowing even though the runs agree.
    pub(crate) fn note(&self) -> Option<&'static str> {
        let is_deep = self.verdict == Verdict::Match && self.reference.remarks.outgrew_built_stack;
        is_deep.then_some("its calls go deeper than Node's own stack, so a built file may overflow")
    }
}

/// What one run did.
#[derive(Debug)]
#[non_exhaustive]
pub struct Transcript {
    /// The first 16 MiB of what it printed. The rest is compared, but not kept.
    pub output: String,
    /// How it ended.
    pub outcome: Outcome,
    /// The time inside the engine, unless it was stopped.
    pub elapsed: Option<Duration>,
    /// A hash of the output that was not kept.
    overflow: Option<u64>,
    remarks: Remarks,
}

/// Runs a program on the interpreter and, compiled, on `options.engine`, with the same input.
///
/// ```
/// let program = eggc::Program::from_text("print(fun(a, +(a, define(a, 5)))(1))")?;
/// let verification = eggc::verify(&program, &eggc::RunOptions::default())?;
/// assert_eq!(verification.verdict, eggc::Verdict::Match);
/// assert_eq!(verification.compiled.output, "6\n");
/// # Ok::<(), eggc::Error>(())
/// ```
///
/// # Errors
/// As for [`run`](crate::run()).
pub fn verify(program: &Program, options: &RunOptions) -> Result<Verification, Error> {
    let mut options = options.clone();
    if matches!(options.input, Input::Stdin) && program.front_end.reads_input() {
        options.input = read_stdin()?;
    }
    compare(program, &options, Prepared::new(program, &options, Purpose::Evaluate)?)
}

pub fn read_stdin() -> Result<Input, Error> {
    let mut bytes = Vec::new();
    Stdin
        .read_to_end(&mut bytes)
        .map_err(|error| Error::io("cannot read standard input", &error))?;
    Ok(Input::Bytes(bytes.into()))
}

fn compare(
    program: &Program,
    options: &RunOptions,
    compiled: Prepared,
) -> Result<Verification, Error> {
    let interpreted = RunOptions { engine: Engine::Interp, ..options.clone() };
    let reference = Transcript::record(Prepared::new(program, &interpreted, Purpose::Evaluate)?)?;
    let compiled = Transcript::record(compiled)?;
    Ok(Verification { verdict: judge(&reference, &compiled), reference, compiled })
}

fn judge(reference: &Transcript, compiled: &Transcript) -> Verdict {
    for run in [reference, compiled] {
        if let Outcome::Stopped(limit) = run.outcome {
            return Verdict::Stopped(limit);
        }
    }
    if reference.remarks.met_unspecified {
        let cause = "a function's text or length, chance, or the clock";
        return Verdict::Inconclusive(format!("it depends on unspecified behaviour: {cause}"));
    }
    // A run that was cut short must still have printed the start of the other's output.
    for (run, other) in [(reference, compiled), (compiled, reference)] {
        if let Outcome::Failed(error) = &run.outcome
            && error.thrown.is_exhaustion()
            && !(error.thrown.is_stack_overflow()
                && other.remarks.stayed_shallow
                && !run.remarks.is_unlike_node)
            && other.output.starts_with(&run.output)
        {
            return Verdict::Inconclusive(format!(
                "an engine ran out of room: {}",
                error.message()
            ));
        }
    }
    let [expected, actual] = [reference, compiled].map(Transcript::text);
    if expected == actual && reference.output == compiled.output {
        return Verdict::Match;
    }
    if compiled.remarks.is_unlike_node && reference.remarks.read_undefined {
        let is_type_error = |run: &Transcript| matches!(&run.outcome, Outcome::Failed(it) if it.class() == "TypeError");
        if reference.output == compiled.output
            && [reference, compiled].into_iter().all(is_type_error)
        {
            return Verdict::Match;
        }
        let cause = "`try` caught an error that this engine puts in its own words";
        return Verdict::Inconclusive(cause.into());
    }
    if reference.remarks.rounded_power {
        return Verdict::Inconclusive(
            "the runs differ, and engines round `pow` differently".into(),
        );
    }
    Verdict::Mismatch(diff(&expected, &actual, ["interpreter", "compiled"]))
}

impl Transcript {
    fn record(prepared: Prepared) -> Result<Self, Error> {
        let mut recorder = Recorder::default();
        let Run { outcome, elapsed, remarks } = prepared.run(&mut recorder)?;
        let output = String::from_utf8_lossy(&recorder.kept).into_owned();
        let overflow = recorder.overflow.map(|hasher| hasher.finish());
        Ok(Self { output, outcome, elapsed, overflow, remarks })
    }

    /// All that is compared, as one text.
    fn text(&self) -> String {
        let overflow = self.overflow.map(|hash| format!("\n[more output, with hash {hash:x}]\n"));
        let ending = match &self.outcome {
            Outcome::Finished(value) => format!("value: {value}"),
            Outcome::Failed(error) => {
                let (class, message) = error.thrown.comparable();
                format!("error: {class}: {message}")
            }
            Outcome::Stopped(limit) => limit.to_string(),
            Outcome::Exited(status) => format!("exit status: {status}"),
        };
        format!("{}{}[{ending}]\n", self.output, overflow.unwrap_or_default())
    }
}

/// Keeps the start of the output and a hash of the rest, so an endless `print` cannot fill memory.
#[derive(Default)]
struct Recorder {
    kept: Vec<u8>,
    overflow: Option<DefaultHasher>,
}

impl Write for Recorder {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        const KEPT_BYTES: usize = 16 << 20;
        let (kept, rest) = bytes.split_at(bytes.len().min(KEPT_BYTES - self.kept.len()));
        self.kept.extend(kept);
        if !rest.is_empty() {
            self.overflow.get_or_insert_default().write(rest);
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[cfg(all(test, feature = "engines"))]
mod tests {
    use super::*;
    use crate::driver::job::{Script, Work};

    /// The verdict when the compiler's output is spoilt by replacing `right` with `wrong`.
    fn verdict_with_fault(source: &str, right: &str, wrong: &str) -> Verdict {
        let program = Program::from_text(source).unwrap();
        let options = RunOptions { optimize: false, ..RunOptions::default() };
        let mut compiled = Prepared::new(&program, &options, Purpose::Evaluate).unwrap();
        let Work::Script(Script { code, .. }) = &mut compiled.work else { panic!("no script") };
        assert!(code.contains(right), "{code}");
        *code = code.replace(right, wrong);
        compare(&program, &options, compiled).unwrap().verdict
    }

    #[test]
    fn a_wrong_translation_is_a_mismatch() {
        let faults = [
            (r#"do(print(if(0, "yes", "no")), 1)"#, "0 !== false", "0", "-yes\n+no\n"),
            ("+(1, 2)", "1 + 2", "1 - 2", "-[value: 3]\n+[value: -1]\n"),
            ("nowhere", "ReferenceError", "TypeError", "+[error: TypeError: Undefined binding"),
            ("if(1)", "args to if", "args", "+[error: SyntaxError: Wrong number of args]"),
        ];
        for (source, right, wrong, in_diff) in faults {
            assert_eq!(verdict_with_fault(source, right, right), Verdict::Match);
            let verdict = verdict_with_fault(source, right, wrong);
            assert!(
                matches!(&verdict, Verdict::Mismatch(diff) if diff.contains(in_diff)),
                "{verdict:?}"
            );
        }
    }

    #[test]
    fn an_overflow_is_a_mismatch_where_no_stack_is_needed() {
        let by_name = "do(define(f, fun(n, if(==(n, 0), 0, f(-(n, 1))))), f(300000))";
        assert_eq!(verdict_with_fault(by_name, "n = ", "n = "), Verdict::Match);
        assert!(matches!(
            verdict_with_fault(by_name, "n = ", "return f(n - 1); n = "),
            Verdict::Mismatch(_)
        ));
        // Nothing is promised of a call through a parameter.
        let passed = "do(define(f, fun(g, n, if(==(n, 0), 0, g(g, -(n, 1))))), f(f, 300000))";
        assert!(matches!(verdict_with_fault(passed, "n - 1", "n - 1"), Verdict::Inconclusive(_)));
    }

    #[test]
    fn another_engine_may_word_its_own_errors_only() {
        let verdict_in_firefox = |source: &str| {
            let (program, options) = (Program::from_text(source).unwrap(), RunOptions::default());
            let Verification { reference, mut compiled, .. } = verify(&program, &options).unwrap();
            compiled.remarks.is_unlike_node = true;
            compiled.output = compiled.output.replace("read", "access");
            if let Outcome::Failed(error) = &mut compiled.outcome {
                error.thrown.message = "x is undefined".into();
            }
            judge(&reference, &compiled)
        };
        assert_eq!(verdict_in_firefox("length(element(array(), 0))"), Verdict::Match);
        let caught = verdict_in_firefox("try(length(element(array(), 0)), print)");
        assert!(matches!(caught, Verdict::Inconclusive(_)));
        assert!(matches!(verdict_in_firefox("1(2)"), Verdict::Mismatch(_)));
    }

    #[test]
    fn wrong_output_before_an_overflow_is_still_a_mismatch() {
        let source = "do(print(+(1, 2)), define(f, fun(+(1, f()))), f())";
        assert!(matches!(verdict_with_fault(source, "1 + 2", "1 + 2"), Verdict::Inconclusive(_)));
        assert!(matches!(verdict_with_fault(source, "1 + 2", "1 - 2"), Verdict::Mismatch(_)));
    }
}
