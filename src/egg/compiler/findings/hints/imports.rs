//! An import copies a value, so it misses what its file later gives the variable by `set`.

use rustc_hash::FxHashMap;

use super::Hints;
use crate::diagnostic::Problem;
use crate::egg::compiler::analysis::flow::Spot;
use crate::egg::compiler::findings::evidence::Level;
use crate::egg::compiler::ir::{ExprKind, FunctionId, VariableId};

impl<'a> Hints<'a, '_> {
    pub(super) fn note_import(&mut self, assignment: Spot<'a>) {
        let Some((local, original)) = copied(assignment) else { return };
        let (survey, sources) = (assignment.survey, self.examiner.written.sources);
        let file = |at: u32| sources.file_at(at).number;
        let is_of_other_file = || {
            let declared = survey.program.variables[original].declared;
            declared.is_some_and(|it| file(it.start) != file(assignment.expr.span.start))
        };
        if survey.usage[original].is_set_from_inside
            && survey.usage[local].reads > 0
            && is_of_other_file()
        {
            self.imports.push(assignment);
        }
    }

    pub(super) fn examine_imports(&mut self) {
        if self.imports.is_empty() {
            return;
        }
        let (survey, evidence) = (self.examiner.survey, self.examiner.evidence());
        let last_runs = self.last_runs();
        // For each variable, the assignment that can run last.
        let mut latest: FxHashMap<VariableId, Spot> = FxHashMap::default();
        for spot in survey.spots().filter(|&it| evidence.level(it) != Level::Never) {
            if let ExprKind::Assign(variable, _) = spot.expr.kind {
                let known = latest.entry(variable).or_insert(spot);
                if last_runs[spot.owner().0] > last_runs[known.owner().0] {
                    *known = spot;
                }
            }
        }
        for &import in &self.imports {
            let Some((_, original)) = copied(import) else { continue };
            // A function that runs only while its file loads has done its work by now.
            let change = latest.get(&original).filter(|it| last_runs[it.owner().0] > import.index);
            let name = &survey.program.variables[original].name;
            self.found.extend(change.map(|change| {
                Problem::hint(format!("`{name}` changes after it is imported"), import.expr.span)
                    .label("this copy keeps the old value")
                    .related(change.expr.span, "its own file changes it here")
                    .help(format!("import a function that gives it, such as `fun({name})`, or keep it in an object"))
            }));
        }
    }

    /// For each function, the index of the last expression of the top level that can lead to it.
    fn last_runs(&self) -> Vec<usize> {
        let survey = self.examiner.survey;
        let mut callees = vec![Vec::new(); survey.program.function_count];
        for &(index, function) in self.examiner.evidence().calls() {
            callees[survey.spot(index).owner().0].push((index, function));
        }
        let mut starts = std::mem::take(&mut callees[FunctionId::MAIN.0]);
        starts.sort_unstable_by_key(|&(index, _)| index);
        let mut last_runs = vec![0; callees.len()];
        while let Some((index, function)) = starts.pop() {
            if last_runs[function.0] == 0 {
                last_runs[function.0] = index;
                starts.extend(callees[function.0].iter().map(|&(_, callee)| (index, callee)));
            }
        }
        last_runs
    }
}

/// The two variables of `define(local, original)`, which is what an import becomes.
fn copied(assignment: Spot) -> Option<(VariableId, VariableId)> {
    let ExprKind::Assign(local, value) = &assignment.expr.kind else { return None };
    if let ExprKind::Read(original) = value.kind { Some((*local, original)) } else { None }
}
