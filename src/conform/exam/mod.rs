//! Goes through the cases, so that one mistake gives one report.
//!
//! First it finds which words the Egg has. Then each case waits for those that it relies on. It is run
//! even if one of them has failed, and counts as skipped only if it fails too.

mod inventory;
mod remarks;

use std::collections::HashMap;

use super::approach::{Answer, Approach, Method, Trial, find_evaluator, find_parser};
use super::cases::{CASES, Case, Section};
use super::hints::{Evidence, RETURNED_ERROR};
use super::runs::{self, Subject};
use super::survey::Survey;
use super::words::Missing;
use super::{Finding, Findings, Scope, Status};
use crate::diagnostic::Error;

/// Has the sections of `scope`, and any failure elsewhere that they rely on.
pub fn examine(subject: &dyn Subject, scope: &Scope) -> Result<Findings, Error> {
    let (survey, advice) = match subject.command() {
        Some(way) => (Survey::of(way), String::new()),
        None => {
            let run = runs::survey(subject, scope.entry.as_deref())?;
            let survey = run.facts.survey.clone().unwrap_or_default();
            let advice = survey.advice(&run, scope.entry.as_deref());
            (survey, advice)
        }
    };
    let (evaluator, complaint) = find_evaluator(subject, &survey)?;
    let findings = CASES.iter().map(|_| None).collect();
    let missing = Missing { cases: Vec::new(), written: survey.words.clone() };
    let (parser, quick) = Default::default();
    let mut exam = Exam { subject, scope, evaluator, parser, missing, findings, quick };
    exam.find_words()?;

    let lacks_entry =
        scope.entry.as_ref().is_some_and(|name| survey.ways.iter().all(|it| it.name != *name));
    let mut complaint = complaint.or(lacks_entry.then(|| advice.clone()));
    if exam.needs_parser() && !lacks_entry {
        match find_parser(subject, &survey)? {
            Some(Ok(parser)) => exam.parser = Some(parser),
            Some(Err(reason)) if exam.evaluator.is_none() => complaint = Some(reason),
            _ => {}
        }
    }
    exam.find_comments()?;
    let never_ran = exam.evaluator.is_none() && exam.parser.is_none();
    let mut remarks = exam.remarks(&survey, scope.entry.is_some());
    // A file that broke off matters if something is missing, since that may be why.
    let is_incomplete =
        complaint.is_some() || exam.evaluator.is_none() || !exam.missing.cases.is_empty();
    let broke_off =
        survey.failures.iter().find(|it| it.cuts_off || never_ran && complaint.is_none());
    match broke_off {
        Some(failure) if is_incomplete => complaint = Some(failure.advice()),
        Some(failure) => remarks.push(failure.advice()),
        None => {}
    }
    let complaint = complaint.or(never_ran.then_some(advice));

    let waiting = wanted(&scope.sections);
    let is_at_fault = complaint.is_some();
    let next = exam.next_step(&survey).filter(|_| !is_at_fault);
    exam.settle_all(waiting, is_at_fault)?;
    if let Some(hint) = complaint {
        let index =
            CASES.iter().position(|it| it.name == "it runs a program").expect("it is a case");
        exam.findings[index] =
            Some(Finding { hint: Some(hint), ..Finding::new(&CASES[index], Status::Fail) });
    }
    let is_shown =
        |it: &Finding| scope.sections.contains(&it.case.section) || it.status == Status::Fail;
    let all = exam.findings.into_iter().flatten().filter(is_shown).collect();
    Ok(Findings { all, never_ran, remarks, next })
}

/// The cases of `sections`, and all that they wait for.
fn wanted(sections: &[Section]) -> Vec<usize> {
    let mut wanted: Vec<_> =
        (0..CASES.len()).filter(|&it| sections.contains(&CASES[it].section)).collect();
    let mut searched = 0;
    while let Some(&index) = wanted.get(searched) {
        let words = (0..CASES.len())
            .filter(|&it| CASES[it].word.as_ref().is_some_and(|word| CASES[index].uses(word)));
        for needed in CASES[index].needs.iter().copied().chain(words) {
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
    scope: &'a Scope,
    evaluator: Option<Approach>,
    /// The way to try the parser, for the sections about syntax where the evaluator cannot show enough.
    parser: Option<Approach>,
    missing: Missing,
    /// The finding for each of [`CASES`], once it is settled.
    findings: Vec<Option<Finding>>,
    /// The answers from running many cases in one process, by case. Starting a process takes far longer
    /// than a case, so only a case that fails here gets its own.
    quick: HashMap<usize, Answer>,
}

impl Finding {
    fn new(case: &'static Case, status: Status) -> Self {
        let (program, expected) = (case.program.clone(), case.expected.words());
        Self {
            case,
            status,
            program,
            expected,
            got: None,
            javascript: None,
            hint: None,
            was_stopped: false,
        }
    }
}

impl Exam<'_> {
    fn approach(&self, case: &Case) -> Option<&Approach> {
        let is_about_syntax = matches!(case.section, Section::Syntax | Section::Comments);
        self.parser.as_ref().filter(|_| is_about_syntax).or(self.evaluator.as_ref())
    }

    /// Gives each waiting case a finding. With `is_at_fault`, what is missing may have been written,
    /// and only not have loaded.
    fn settle_all(&mut self, mut waiting: Vec<usize>, is_at_fault: bool) -> Result<(), Error> {
        let mut trials = HashMap::new();
        for &index in &waiting {
            match self.trial(&CASES[index]) {
                Ok(trial) => drop(trials.insert(index, trial)),
                Err(mut finding) => {
                    if is_at_fault && finding.status != Status::Pass {
                        *finding = Finding::new(finding.case, Status::Skipped);
                    }
                    self.findings[index] = Some(*finding);
                }
            }
        }
        for is_parser in [false, true] {
            let Some(approach) = (if is_parser { &self.parser } else { &self.evaluator }) else {
                continue;
            };
            let is_own = |index: &usize| {
                trials.contains_key(index)
                    && self.approach(&CASES[*index]).is_some_and(|it| std::ptr::eq(it, approach))
            };
            let own: Vec<_> = waiting.iter().copied().filter(is_own).collect();
            let programs: Vec<_> = own.iter().map(|it| trials[it].program.clone()).collect();
            let answers = approach.run(self.subject, &programs, true)?;
            self.quick.extend(own.into_iter().zip(answers));
        }
        loop {
            waiting.retain(|&index| self.findings[index].is_none());
            self.subject.show_progress(CASES.len() - waiting.len());
            let is_ready =
                |&index: &usize| CASES[index].needs.iter().all(|&it| self.findings[it].is_some());
            let ready: Vec<_> =
                waiting.iter().copied().filter(is_ready).map(|it| (it, &trials[&it])).collect();
            if ready.is_empty() {
                break;
            }
            self.settle(ready)?;
        }
        // `false` only seems to be missing from an Egg that asks whether a binding is true.
        for (index, case) in CASES.iter().enumerate().filter(|it| it.1.word.is_some()) {
            let has_failed =
                self.findings[index].as_ref().is_some_and(|it| it.status == Status::Fail);
            if has_failed && self.causes(case).next().is_some() {
                self.findings[index] = Some(Finding::new(case, Status::Skipped));
            }
        }
        Ok(())
    }

    /// How to try the case, or what can be said of it without that.
    fn trial(&self, case: &'static Case) -> Result<Trial, Box<Finding>> {
        let settled = |status| Box::new(Finding::new(case, status));
        let approach = self.approach(case).ok_or_else(|| settled(Status::NotAttempted))?;
        let is_by_trees = matches!(approach.method, Method::Trees { .. });
        let uses = |it: &&&Case| {
            let word = it.word.as_deref().unwrap_or_default();
            case.uses(word)
                && (word == "#" || !is_by_trees && (word != "print" || case.is_of_print()))
        };
        let lacking: Vec<_> = self.missing.cases.iter().filter(uses).collect();
        if let Some(word) = &case.word {
            return Err(match approach.probes().filter(|_| case.is_of_print()) {
                _ if self.missing.has(word) && self.missing.is_overlooked(case) => {
                    let hint = format!(
                        "`{word}` gives the same error as a word that is not bound. Look at how it is spelt, and how it is looked up."
                    );
                    Box::new(Finding { hint: Some(hint), ..Finding::new(case, Status::Fail) })
                }
                _ if self.missing.has(word) => settled(Status::NotAttempted),
                Some(probes) if matches!(approach.method, Method::Values(_)) => {
                    let hint = Some(approach.way.advice("print(7)", &probes.seven));
                    Box::new(Finding { hint, ..Finding::new(case, Status::Fail) })
                }
                _ => settled(Status::Pass),
            });
        }
        match lacking.iter().all(|it| self.missing.is_overlooked(it)) {
            false => Err(settled(Status::NotAttempted)),
            true if !lacking.is_empty() && self.scope.skips => Err(settled(Status::Skipped)),
            true => approach.trial(&case.program).ok_or_else(|| settled(Status::NotAttempted)),
        }
    }

    fn settle(&mut self, ready: Vec<(usize, &Trial)>) -> Result<(), Error> {
        let mut again = Vec::new();
        for (index, trial) in ready {
            let case = &CASES[index];
            let quick = self.quick.get(&index).map(|answer| self.judge(case, trial, answer));
            // After an endless loop, the next would probably be one too.
            let is_hopeless = self.causes(case).any(|it| it.was_stopped);
            self.findings[index] = match quick {
                Some(finding) if finding.status != Status::Fail => Some(finding),
                None if is_hopeless => {
                    Some(Finding { was_stopped: true, ..Finding::new(case, Status::Skipped) })
                }
                _ => None,
            };
            again.extend(self.findings[index].is_none().then_some((index, trial)));
        }
        for group in again
            .chunk_by(|a, b| CASES[a.0].section == CASES[b.0].section || self.parser.is_none())
            .collect::<Vec<_>>()
        {
            let Some(approach) = self.approach(&CASES[group[0].0]) else { continue };
            let programs: Vec<_> = group.iter().map(|it| it.1.program.clone()).collect();
            let mut found = Vec::new();
            for (&(index, trial), answer) in
                group.iter().zip(approach.run(self.subject, &programs, false)?)
            {
                let mut finding = self.judge(&CASES[index], trial, &answer);
                if finding.status == Status::Fail && self.returns_error(approach, &CASES[index])? {
                    finding.hint = Some(RETURNED_ERROR.into());
                }
                found.push((index, finding));
            }
            found.into_iter().for_each(|(index, finding)| self.findings[index] = Some(finding));
        }
        Ok(())
    }

    /// The failures that would explain one of this case. A missing check explains only another.
    fn causes<'a>(&'a self, case: &'a Case) -> impl Iterator<Item = &'a Finding> {
        let earlier = case.needs.iter().filter_map(|&it| self.findings[it].as_ref());
        earlier.filter(move |it| {
            self.scope.skips
                && matches!(it.status, Status::Fail | Status::Skipped)
                && (case.expected.fails || !it.case.expected.fails)
        })
    }

    fn judge(&self, case: &'static Case, trial: &Trial, answer: &Answer) -> Finding {
        let approach = self.approach(case).expect("the case has been run");
        let evidence = approach.judge(case, trial, answer);
        let Evidence { is_right, was_stopped, .. } = evidence;
        let is_explained = self.causes(case).next().is_some();
        let (status, hint) = match &case.open {
            // An Egg that is broken stops with an error whatever it is given.
            _ if is_explained && (!is_right || case.expected.fails) => (Status::Skipped, None),
            _ if is_right => (Status::Pass, None),
            Some(note) => (Status::Pass, Some(note.clone())),
            None => (Status::Fail, evidence.hint(case)),
        };
        let (program, expected) = (trial.program.clone(), approach.expected_words(&trial.expected));
        let (got, javascript) = (Some(evidence.got), evidence.javascript);
        Finding { case, status, program, expected, got, javascript, hint, was_stopped }
    }

    /// Whether the Egg returns an error instead of throwing it. `do(mistake, print(2))` drops such an
    /// error, but printing the mistake's value shows it.
    fn returns_error(&self, approach: &Approach, case: &Case) -> Result<bool, Error> {
        let parts = case.program.strip_prefix("do(").and_then(|it| it.rsplit_once(", print("));
        let (Some((mistake, rest)), Method::Output(..), true) =
            (parts, &approach.method, case.expected.fails)
        else {
            return Ok(false);
        };
        let trial = Trial {
            program: format!("do(print(do({mistake})), print({rest}"),
            expected: case.expected.clone(),
        };
        let answers = approach.run(self.subject, std::slice::from_ref(&trial.program), false)?;
        Ok(answers.iter().any(|answer| {
            let Evidence { printed, got, .. } = approach.judge(case, &trial, answer);
            rest.strip_suffix("))") == Some(&printed) && got.contains("Error")
        }))
    }
}
