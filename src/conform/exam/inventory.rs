//! Finds out how far an Egg has got, before any case is held against it.

use super::Exam;
use crate::conform::approach::{Answer, Approach, Method, Trial};
use crate::conform::cases::{CASES, Case};
use crate::conform::survey::Kind;
use crate::conform::words::is_unknown;
use crate::diagnostic::Error;
use crate::egg::tokens;

impl Exam<'_> {
    fn run_all(&self, approach: &Approach, programs: &[String]) -> Result<Vec<Answer>, Error> {
        let mut answers = approach.run(self.subject, programs, true)?;
        answers.extend(approach.run(self.subject, &programs[answers.len()..], false)?);
        Ok(answers)
    }

    pub(super) fn find_words(&mut self) -> Result<(), Error> {
        let Some((approach, probes)) =
            self.evaluator.as_ref().and_then(|it| Some((it, it.probes()?)))
        else {
            return Ok(());
        };
        let cases: Vec<_> =
            CASES.iter().filter(|it| it.word.is_some() && it.signs.is_empty()).collect();
        let trial = |case: &&Case| {
            let as_it_is =
                || Trial { program: case.program.clone(), expected: case.expected.clone() };
            approach.trial(&case.program).filter(|_| !case.is_of_print()).unwrap_or_else(as_it_is)
        };
        let trials: Vec<_> = cases.iter().map(trial).collect();
        let programs: Vec<_> = trials.iter().map(|it| it.program.clone()).collect();
        let answers = self.run_all(approach, &programs)?;
        for ((case, trial), answer) in cases.into_iter().zip(trials).zip(answers) {
            // `length` cannot be tried without `array`.
            let is_too_early =
                tokens(&trial.program).any(|it| it.1 != "print" && self.missing.has(it.1));
            let word = case.word.as_deref().unwrap_or_default();
            if !approach.judge(case, &trial, &answer).is_right
                && (is_too_early || is_unknown(word, &trial.program, &answer.0, probes))
            {
                self.missing.cases.push(case);
            }
        }
        Ok(())
    }

    /// Whether the parser must be tried by itself. A compiler's mistakes would pass for its parser's,
    /// and the other cases about syntax use these words.
    pub(super) fn needs_parser(&self) -> bool {
        self.evaluator
            .as_ref()
            .is_none_or(|it| it.way.kind == Kind::Compile || matches!(it.method, Method::Values(_)))
            || ["==", "if", "true"].iter().any(|word| self.missing.has(word))
    }

    /// Notes comments as missing if the Egg has none. One that ignores all that follows a program has
    /// none: it would take `@` for `#` too.
    pub(super) fn find_comments(&mut self) -> Result<(), Error> {
        let case = CASES.iter().find(|it| !it.signs.is_empty()).expect("comments have signs");
        let Some(approach) = self.approach(case) else { return Ok(()) };
        let trials: Vec<_> =
            case.signs.iter().chain([&case.program]).filter_map(|it| approach.trial(it)).collect();
        let programs: Vec<_> = trials
            .iter()
            .flat_map(|it| [it.program.clone(), it.program.replace('#', "@")])
            .collect();
        let answers = self.run_all(approach, &programs)?;
        let is_attempted = trials.iter().zip(answers.chunks(2)).any(|(trial, pair)| {
            let [with, without] = [0, 1].map(|index| approach.judge(case, trial, &pair[index]));
            with.is_right && !without.is_right || with.was_stopped && !without.was_stopped
        });
        if !is_attempted {
            let place = self.missing.cases.partition_point(|it| it.section < case.section);
            self.missing.cases.insert(place, case);
        }
        Ok(())
    }
}
