//! When a function can first run.
//!
//! ```text
//! do(define(even, fun(n, ... odd(n) ...)),
//!    define(odd, fun(n, ...)),
//!    even(10))
//! ```
//!
//! `odd` is not defined where `even` is created. But `even` cannot run before something reads its
//! name, and by then `odd` is there. Egg runs in written order, so source offsets serve as times.

use smallvec::SmallVec;

use crate::egg::compiler::ir::{PerVariable, VariableId};

/// The `fun` at the offset `function` uses the outer variable that is first declared at `variable`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Capture {
    pub variable: u32,
    pub function: u32,
}

/// The earliest that some code can run.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Start {
    At(u32),
    /// The code is in a function that is stored in this variable and nowhere else.
    WhenRead(VariableId),
}

#[derive(Default)]
pub struct Activations {
    /// Variables that their own scope reads, and when.
    direct_reads: Vec<(u32, VariableId)>,
    /// For each variable, the variables that the functions stored in it read.
    reads_through: PerVariable<SmallVec<[VariableId; 2]>>,
}

impl Activations {
    pub fn add_variable(&mut self) {
        self.reads_through.push(SmallVec::new());
    }

    pub fn note_read(&mut self, variable: VariableId, reader: Start) {
        match reader {
            Start::At(time) => self.direct_reads.push((time, variable)),
            Start::WhenRead(holder) => self.reads_through[holder].push(variable),
        }
    }

    /// When each variable can first be read; `u32::MAX` for not before its scope has finished.
    pub fn first_reads(mut self) -> PerVariable<u32> {
        let mut first = self.reads_through.table(|| u32::MAX);
        self.direct_reads.sort_unstable_by_key(|&(time, _)| time);
        let mut pending = Vec::new();
        for (time, variable) in self.direct_reads {
            pending.push(variable);
            while let Some(variable) = pending.pop() {
                if first[variable] == u32::MAX {
                    first[variable] = time;
                    pending.extend(&self.reads_through[variable]);
                }
            }
        }
        first
    }
}
