//! The optional passes. Each leaves a tree with the same meaning, and `--no-optimize` skips them.

mod aliases;
mod dead_code;
mod fold;
mod inline;
mod size;
mod spread;
mod unused_results;

use super::analysis::recursion;
use super::analysis::usage::Usage;
use super::ir::{PerVariable, Program};

/// The passes rely on `usage` only for what is assigned once, and they all keep that true.
pub fn optimize(program: &mut Program, mut usage: PerVariable<Usage>) {
    aliases::bypass(program, &usage);
    recursion::mark(program, &usage);
    inline::inline(program, &mut usage);
    fold::fold(program, &usage);
    let results_used = unused_results::find(program, &usage);
    dead_code::remove(program, &usage, &results_used);
}
