//! Hints, for code that runs but is surely not meant. A false one is worse than none, so each kind
//! leaves out the cases that a working program may have.

mod arithmetic;
mod backslashes;
mod imports;
mod keys;
mod maps;
mod promises;
mod tests;

use std::cell::OnceCell;

use rustc_hash::FxHashSet;

use super::Examiner;
use crate::diagnostic::Problem;
use crate::egg::compiler::analysis::flow::Spot;
use crate::egg::compiler::ir::ExprKind;
use crate::egg::syntax::comments;
use crate::egg::syntax::modules::Modules;
use crate::js::Comment;

/// A comment that starts with this word silences the hints about its code.
const SILENCER: &str = "eggc-ignore";

pub(super) struct Hints<'a, 'b> {
    examiner: &'b Examiner<'a>,
    modules: &'b Modules,
    found: Vec<Problem>,
    keys: keys::Notes<'a>,
    maps: OnceCell<maps::WithFalse>,
    has_names_for_characters: OnceCell<bool>,
    /// The imports of variables that some function assigns.
    imports: Vec<Spot<'a>>,
}

impl<'a, 'b> Hints<'a, 'b> {
    pub fn new(examiner: &'b Examiner<'a>, modules: &'b Modules) -> Self {
        let (found, keys, maps, has_names_for_characters, imports) = Default::default();
        Self { examiner, modules, found, keys, maps, has_names_for_characters, imports }
    }

    pub fn examine(&mut self, spot: Spot<'a>) {
        match spot.expr.kind {
            ExprKind::Literal(_) | ExprKind::Read(_) => return,
            ExprKind::Assign(..) => return self.note_import(spot),
            _ => {}
        }
        self.examine_tests(spot);
        self.examine_arithmetic(spot);
        self.examine_promises(spot);
        self.keys.note(spot);
    }

    pub fn finish(mut self) -> Vec<Problem> {
        self.examine_keys();
        self.examine_imports();
        self.examine_strings();
        // One function may be the test of several `filter`s.
        let mut seen = FxHashSet::default();
        self.found.retain(|it| seen.insert((it.span().start, it.message().to_owned())));
        for (index, root) in self.modules.roots.iter().enumerate() {
            let file = self.examiner.written.sources.file_at(root.span.start);
            if self.found.is_empty() || !file.text().contains(SILENCER) {
                continue;
            }
            let is_entry = index + 1 == self.modules.roots.len();
            let all = comments::all(file, root, is_entry);
            let silencers = all.iter().filter(|it| it.lines.iter().any(|line| silences(line)));
            for subject in silencers.map(|it| it.subject.unwrap_or(root.span)) {
                self.found.retain(|it| !(subject.start..subject.end).contains(&it.span().start));
            }
        }
        self.found
    }
}

/// Such lines mean nothing to a reader of the JavaScript.
pub fn without_silencers(comments: &mut Vec<Comment>) {
    comments.iter_mut().for_each(|it| it.lines.retain(|line| !silences(line)));
    comments.retain(|it| !it.lines.is_empty());
}

fn silences(line: &str) -> bool {
    line.trim_start().starts_with(SILENCER)
}
