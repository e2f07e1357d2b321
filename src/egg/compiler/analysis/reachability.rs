//! Which variables have a property that spreads from some to others. For example, if `a` is needed
//! and its definition reads `b`, then `b` is needed.

use smallvec::SmallVec;

use crate::egg::compiler::ir::{PerVariable, Program, VariableId};

pub struct Reachability {
    marked: Vec<VariableId>,
    implied: PerVariable<SmallVec<[VariableId; 2]>>,
}

impl Reachability {
    pub fn new(program: &Program) -> Self {
        Self { marked: Vec::new(), implied: program.variables.table(SmallVec::new) }
    }

    /// JavaScript may do anything with an export, so those start out marked.
    pub fn from_exports(program: &Program) -> Self {
        let marked = program.exports.iter().map(|&(_, variable)| variable).collect();
        Self { marked, ..Self::new(program) }
    }

    /// Marks `variable`; with a `condition`, only if that variable gets marked.
    pub fn mark(&mut self, variable: VariableId, condition: Option<VariableId>) {
        match condition {
            Some(condition) => self.implied[condition].push(variable),
            None => self.marked.push(variable),
        }
    }

    pub fn finish(mut self) -> PerVariable<bool> {
        let mut is_marked = self.implied.table(|| false);
        while let Some(variable) = self.marked.pop() {
            if !std::mem::replace(&mut is_marked[variable], true) {
                self.marked.extend(&self.implied[variable]);
            }
        }
        is_marked
    }
}
