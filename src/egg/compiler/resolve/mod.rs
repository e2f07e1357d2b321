//! From names to variables.
//!
//! In Egg a `define` creates its variable when it runs, so one name can mean different variables
//! at different times. [`scopes`] works out which it can mean at each use, and [`translate`] builds
//! the tree, with a run-time test wherever more than one is left.

mod activation;
pub mod notes;
mod scopes;
mod translate;
mod warnings;

use rustc_hash::FxHashSet;
use swc_atoms::Atom;

use super::ir::Program;
use crate::diagnostic::Problem;
use crate::egg::syntax::modules::Modules;
use crate::front_end::Purpose;
use activation::Capture;
use notes::{Notes, Wanted};

pub struct Resolved {
    pub program: Program,
    pub warnings: Vec<Problem>,
    pub notes: Notes,
}

/// What an earlier reading of the program found out about text that lay ahead of it.
#[derive(Default)]
struct Lookahead {
    /// The variables that are defined before a function that uses them can first run.
    defined_in_time: FxHashSet<Capture>,
    /// The predefined names that `set` changes, with the file that it happens in.
    changed_builtins: FxHashSet<(usize, Atom)>,
}

/// Reads the program up to three times. Most programs need only the first.
pub fn resolve(modules: &Modules, entry: usize, purpose: Purpose, wanted: Wanted) -> Resolved {
    let read = |known: &Lookahead| translate::read(modules, entry, purpose, wanted, known);
    let mut known = Lookahead::default();
    let (mut resolved, mut learnt) = read(&known);
    if !learnt.defined_in_time.is_empty() {
        known.defined_in_time = learnt.defined_in_time;
        drop(resolved);
        (resolved, learnt) = read(&known);
    }
    // Only now is it clear which `set`s can reach a built-in rather than a variable of that name.
    if !learnt.changed_builtins.is_empty() {
        known.changed_builtins = learnt.changed_builtins;
        drop(resolved);
        (resolved, _) = read(&known);
    }
    resolved
}
