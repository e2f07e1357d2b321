//! Looks for a long program's warnings on another thread, while this one compiles it.

use std::thread::{self, JoinHandle};

use super::{File, Written, find};
use crate::diagnostic::Problem;
use crate::egg::builtins::Builtin;
use crate::egg::compiler::ir::{Effects, ExprKind};
use crate::source::limits::with_deep_stack;

/// For less source than this, a copy of the tree and a thread cost as much as the search.
const MIN_BYTES: u32 = 64 << 10;

pub enum Search {
    Done(Vec<Problem>),
    Running(JoinHandle<Vec<Problem>>),
}

impl Search {
    pub fn start(written: Written) -> Self {
        if !has_anything_fallible(written) {
            return Self::Done(Vec::new());
        }
        let on_thread = || {
            let (program, usage) = (written.program.clone(), written.usage.clone());
            let (sources, files): (_, Vec<File>) = (written.sources.clone(), written.files.into());
            let search = move || {
                let copy =
                    Written { program: &program, usage: &usage, sources: &sources, files: &files };
                let found = find(copy, None);
                // Dropping the tree recurses too.
                drop(program);
                found
            };
            thread::Builder::new().spawn(|| with_deep_stack(search)).ok()
        };
        let is_worth_it = cfg!(feature = "engines") && written.sources.next_offset() >= MIN_BYTES;
        let thread = is_worth_it.then(on_thread).flatten();
        thread.map_or_else(|| Self::Done(find(written, None)), Self::Running)
    }

    pub fn finish(self) -> Vec<Problem> {
        match self {
            Self::Done(found) => found,
            Self::Running(it) => it.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        }
    }
}

/// Operators take any value, and `known_calls` judges the call of a function by its own name.
fn has_anything_fallible(Written { program, usage, .. }: Written) -> bool {
    let mut is_function = program.variables.table(|| false);
    program.body.any(&mut |expr| match &expr.kind {
        ExprKind::Assign(variable, value) => {
            is_function[*variable] =
                usage[*variable].is_assigned_once() && matches!(value.kind, ExprKind::Function(_));
            false
        }
        ExprKind::Call(..) | ExprKind::Become(..) => {
            !expr.callee().is_some_and(|it| is_function[it])
        }
        ExprKind::Primitive(it, _) => *it != Builtin::Print && it.row().effects != Effects::None,
        _ => false,
    })
}
