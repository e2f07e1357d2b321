//! Checks someone else's Egg against the book's, by what it prints for many tiny programs.
//!
//! The cases are run in rounds. Each waits until those that it relies on have passed, so that one
//! mistake gives one report.

mod cases;
mod expected;
mod habits;
pub mod report;

pub use cases::{CASES, Case, Kind, Section};
pub use expected::Expected;

use std::collections::HashMap;

use serde::Serialize;

use crate::diagnostic::Error;
use crate::driver::runners::command::Captured;
use habits::{Habits, PROBES};

/// The Egg that is checked.
pub trait Subject {
    /// Runs each program apart from the others.
    fn run(&self, programs: &[&str]) -> Result<Vec<Captured>, Error>;
    /// As many of the first programs as one process gets through, with the Egg loaded anew for each.
    fn run_quickly(&self, programs: &[&str]) -> Result<Vec<Captured>, Error>;
    /// What to tell its author when `print(7)` gave this, and no 7.
    fn advice(&self, run: &Captured) -> String;
}

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    Pass,
    Fail,
    Skipped,
    NotAttempted,
}

pub struct Finding {
    pub case: &'static Case,
    pub status: Status,
    /// What it printed, then its errors and the limit that it reached.
    pub got: Option<String>,
    /// For a failure, and for a pass that differs where the chapter leaves it open.
    pub hint: Option<String>,
}

pub struct Findings {
    /// In the chapter's order.
    pub all: Vec<Finding>,
    /// Whether it could not run even `print(1)`. The one failure then says what to do.
    pub never_ran: bool,
}

/// Has the `sections`, and any failure elsewhere that they rely on.
pub fn examine(subject: &dyn Subject, sections: &[Section]) -> Result<Findings, Error> {
    let probes = subject.run(&PROBES)?;
    let habits = Habits::learn(&probes[0], &probes[1]);
    let never_ran = habits.is_none();
    let findings = CASES.iter().map(|_| None).collect();
    let mut exam =
        Exam { subject, habits: habits.unwrap_or_default(), findings, quick_runs: HashMap::new() };
    if never_ran {
        let first = CASES.iter().position(|it| it.needs.is_empty()).unwrap_or_default();
        let (case, hint) = (&CASES[first], Some(subject.advice(&probes[0])));
        exam.findings[first] = Some(Finding { case, status: Status::Fail, got: None, hint });
    }
    let mut waiting = wanted(sections);
    if !never_ran {
        let programs: Vec<_> = waiting.iter().map(|&index| &*CASES[index].program).collect();
        exam.quick_runs = waiting.iter().copied().zip(subject.run_quickly(&programs)?).collect();
    }
    while exam.advance(&mut waiting)? {}
    let is_shown = |it: &Finding| {
        it.case.kind != Kind::Sign
            && (sections.contains(&it.case.section) || it.status == Status::Fail)
    };
    Ok(Findings { all: exam.findings.into_iter().flatten().filter(is_shown).collect(), never_ran })
}

/// The cases of `sections`, and all that they wait for.
pub fn wanted(sections: &[Section]) -> Vec<usize> {
    let mut wanted: Vec<_> =
        (0..CASES.len()).filter(|&it| sections.contains(&CASES[it].section)).collect();
    let mut searched = 0;
    while let Some(&index) = wanted.get(searched) {
        for &needed in &CASES[index].needs {
            if !wanted.contains(&needed) {
                wanted.push(needed);
            }
        }
        searched += 1;
    }
    wanted
}

struct Exam<'a> {
    subject: &'a dyn Subject,
    habits: Habits,
    /// One for each of [`CASES`].
    findings: Vec<Option<Finding>>,
    /// Starting a process takes far longer than a case. So only one that fails in these gets its own.
    quick_runs: HashMap<usize, Captured>,
}

enum Turn {
    Wait,
    Run,
    Settled(Status),
}

impl Exam<'_> {
    /// Settles each waiting case whose turn has come. Returns whether there was one.
    fn advance(&mut self, waiting: &mut Vec<usize>) -> Result<bool, Error> {
        waiting.retain(|&index| self.findings[index].is_none());
        let (mut ready, mut has_advanced) = (Vec::new(), false);
        for &index in &*waiting {
            let case = &CASES[index];
            match self.turn(case) {
                Turn::Wait => {}
                Turn::Run => {
                    let quick = self.quick_runs.get(&index).map(|run| self.judge(case, run));
                    self.findings[index] = quick.transpose()?.filter(|it| it.hint.is_none());
                    ready.extend(self.findings[index].is_none().then_some(index));
                    has_advanced = true;
                }
                Turn::Settled(status) => {
                    self.findings[index] = Some(Finding { case, status, got: None, hint: None });
                    has_advanced = true;
                }
            }
        }
        let programs: Vec<_> = ready.iter().map(|&index| &*CASES[index].program).collect();
        for (&index, run) in ready.iter().zip(self.subject.run(&programs)?) {
            self.findings[index] = Some(self.judge(&CASES[index], &run)?);
        }
        Ok(has_advanced)
    }

    fn turn(&self, case: &Case) -> Turn {
        let status = |index: usize| self.findings[index].as_ref().map(|it| it.status);
        let is_sign =
            |&it: &usize| CASES[it].kind == Kind::Sign && CASES[it].section == case.section;
        let signs = (0..CASES.len()).filter(|it| case.kind != Kind::Sign && is_sign(it));
        let signs: Vec<_> = signs.map(status).collect();
        if !signs.is_empty() && !signs.contains(&Some(Status::Pass)) {
            return match signs {
                _ if signs.contains(&None) => Turn::Wait,
                _ if signs.contains(&Some(Status::Fail)) => Turn::Settled(Status::NotAttempted),
                _ => Turn::Settled(Status::Skipped),
            };
        }
        let needs: Vec<_> = case.needs.iter().map(|&it| status(it)).collect();
        match needs {
            _ if needs.iter().flatten().any(|&it| it != Status::Pass) => {
                Turn::Settled(Status::Skipped)
            }
            _ if needs.contains(&None) => Turn::Wait,
            _ => Turn::Run,
        }
    }

    fn judge(&self, case: &'static Case, run: &Captured) -> Result<Finding, Error> {
        let printed = self.habits.read(run);
        let is_right = match case.kind {
            Kind::Sign => {
                run.stopped.is_some()
                    || !case.expected.fails
                        && expected::after(&case.expected.output, &printed).is_some()
                    || case.expected.fails && !case.expected.is_met_by(&printed, &case.program)
                    || self.knows_word(case, run)?
            }
            _ if run.stopped.is_some() => false,
            _ => {
                case.expected.is_met_by(&printed, &case.program)
                    || case.also.as_ref().is_some_and(|it| expected::after(it, &printed).is_some())
            }
        };
        let status = if is_right || case.kind == Kind::Open { Status::Pass } else { Status::Fail };
        let limit = run.stopped.map(|limit| format!("[{limit}]"));
        let got = Some(
            shortened(&printed.lines) + &shortened(&printed.aside) + &limit.unwrap_or_default(),
        );
        Ok(Finding { case, status, got, hint: (!is_right).then(|| case.hint.clone()) })
    }

    /// A `set` that always throws was attempted too. It shows by an error other than an unknown word's.
    fn knows_word(&self, sign: &Case, run: &Captured) -> Result<bool, Error> {
        const UNKNOWN: &str = "zzz";
        let Some(word) = &sign.absent else { return Ok(false) };
        let control = self.subject.run(&[&sign.program.replace(word, UNKNOWN)])?;
        let words =
            |run: &Captured| (run.stdout.clone() + &run.stderr).replace(char::is_numeric, "");
        let complaint =
            words(&control[0]).lines().find(|it| it.contains(UNKNOWN)).map(str::to_owned);
        Ok(complaint.is_some_and(|it| !words(run).contains(&it.replace(UNKNOWN, word))))
    }
}

/// The start of an output, which may be a flood or a long stack trace.
pub fn shortened(lines: &[impl AsRef<str>]) -> String {
    const LINES: usize = 8;
    const BYTES: usize = 160;
    let kept = lines.iter().take(LINES).map(AsRef::as_ref).map(|line| {
        let start = &line[..line.floor_char_boundary(BYTES)];
        [start, if start.len() < line.len() { "…\n" } else { "\n" }].concat()
    });
    kept.chain((lines.len() > LINES).then(|| "…\n".into())).collect()
}
