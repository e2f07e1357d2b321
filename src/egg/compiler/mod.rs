//! From the syntax tree to JavaScript: [`resolve`] builds the tree of [`ir`], the [`passes`] rewrite
//! it, and [`lower`](mod@lower) translates it.

pub mod analysis;
pub mod explain;
pub mod findings;
mod for_boa;
pub mod ir;
pub mod lower;
mod optimize;
pub mod passes;
pub mod resolve;
pub mod shapes;
mod tail_calls;
mod validate;

pub use analysis::lost_output;
#[cfg(feature = "engines")]
pub use for_boa::library::shortcut;

use crate::front_end::Target;
use crate::js::{Layout, Unit};
use crate::source::Sources;
use ir::{PerVariable, Program, Types};
use passes::Pass;

pub fn passes_for(target: Target) -> impl Iterator<Item = &'static Pass> {
    let chosen = match target.optimize {
        true if target.layout.tunes_for_boa() => for_boa::PASSES,
        true => passes::READABLE,
        false => passes::DIRECT,
    };
    passes::REQUIRED.iter().chain(chosen)
}

pub fn lower(
    program: Program,
    types: Option<&PerVariable<Types>>,
    layout: Layout,
    for_debugger: bool,
    sources: &Sources,
) -> Unit {
    if !layout.tunes_for_boa() {
        return lower::lower(program, types, layout, for_debugger, &lower::Plain, sources);
    }
    let may_leave_heavy_garbage = for_boa::heavy_garbage::is_possible(&program);
    let mut unit = lower::lower(program, types, layout, false, &for_boa::Boa, sources);
    unit.prelude.push(for_boa::HELPERS);
    Unit { may_leave_heavy_garbage, shortcuts: for_boa::SHORTCUTS, ..unit }
}

/// Between them they have every file of helpers.
#[cfg(test)]
pub fn all_preludes() -> impl Iterator<Item = Vec<&'static str>> {
    let needs = |(has_objects, is_open)| lower::prelude::Needs {
        has_objects,
        is_open,
        imports_javascript: is_open,
    };
    let with_boa = |needs| [lower::prelude::files(needs), vec![for_boa::HELPERS]].concat();
    [(false, false), (true, false), (true, true)].into_iter().map(needs).map(with_boa)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::egg::builtins::{Row, TABLE};
    use crate::js::prelude::has_helper;

    #[test]
    fn every_helper_is_in_the_prelude() {
        for prelude in all_preludes() {
            for Row { helper, .. } in TABLE {
                assert!(has_helper(&prelude, helper), "{helper}");
            }
        }
    }

    #[test]
    #[cfg(feature = "engines")]
    fn every_shortcut_names_a_helper() {
        for name in crate::js::prelude::helpers_quoted_in(include_str!("for_boa/library.rs")) {
            assert!(all_preludes().all(|prelude| has_helper(&prelude, name)), "{name}");
        }
    }
}
