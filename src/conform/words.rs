//! Which forms and predefined names an Egg has, and whether one that it lacks is a fault or is still to come.

use super::cases::{CASES, Case, Section};
use super::habits::{Probes, UNKNOWN};
use super::runs::Run;

/// Whether the Egg says of `word` what it says of one that it has never heard of.
pub fn is_unknown(word: &str, program: &str, run: &Run, probes: &Probes) -> bool {
    let is_called = program.contains(&format!("{word}("));
    let control = if is_called { &probes.unknown_call } else { &probes.unknown_word };
    // Places and the names of files differ from run to run.
    let [said, usual] = [run, control].map(|it| -> Vec<_> {
        it.said().iter().map(|line| line.replace(char::is_numeric, "")).collect()
    });
    let is_complaint = |line: &&String| {
        let lower = line.to_lowercase();
        let has_complaint = ["error", "un", "not", "no "].iter().any(|it| lower.contains(it));
        line.contains(UNKNOWN) && !line.contains(&format!("{UNKNOWN}(")) && has_complaint
    };
    run.stopped.is_none()
        && match usual.iter().find(is_complaint) {
            Some(complaint) => said.contains(&complaint.replace(UNKNOWN, word)),
            None => said == usual && run.facts.value == control.facts.value,
        }
}

pub struct Missing {
    /// The cases of the words that the Egg does not know, in the chapter's order.
    pub cases: Vec<&'static Case>,
    /// The words in its tables. One of those is not still to come, whatever programs make of it.
    pub written: Vec<String>,
}

impl Missing {
    pub fn has(&self, word: &str) -> bool {
        self.cases.iter().any(|it| it.word.as_deref() == Some(word))
    }

    /// Whether the case's word was overlooked: its section has been begun, and it is an exercise or has
    /// been left behind.
    pub fn is_overlooked(&self, case: &Case) -> bool {
        if case.word.as_ref().is_some_and(|word| self.written.contains(word)) {
            return true;
        }
        let mut present =
            CASES.iter().filter(|it| it.word.as_ref().is_some_and(|word| !self.has(word)));
        let is_begun = present.clone().any(|it| it.section == case.section && !it.is_of_print());
        let is_later = |it: &Case| {
            it.section > case.section && it.section <= Section::Functions
                || it.is_of_print() && case.section == Section::Environment
        };
        is_begun
            && !case.is_of_print()
            && (case.section > Section::Functions || present.any(is_later))
    }
}
