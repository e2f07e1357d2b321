//! The passes for what `eggc run` gives to Boa, in the order that they run.

use super::{base_cases, callbacks, captures, repetition, specialise};
use crate::egg::compiler::analysis::usage::Usage;
use crate::egg::compiler::analysis::{known_calls, recursion};
use crate::egg::compiler::ir::{ExprKind, PerVariable, Program};
use crate::egg::compiler::optimize::inline;
use crate::egg::compiler::passes::{
    ALIASES, Compilation, DEAD_CODE, FLOW, FOLD, Pass, UNUSED_RESULTS, Uses,
};

pub const PASSES: &[Pass] = &[
    ALIASES,
    Pass {
        name: "callbacks",
        summary: "map, filter, reduce and forEach with a known function become loops.",
        run: |it| reshape(it, callbacks::make_loops),
    },
    Pass {
        name: "callback-loops",
        summary: "A function that calls a parameter and starts again becomes a while loop.",
        run: |it| reshape(it, |program, _| specialise::spell_out_loops_with_callbacks(program)),
    },
    Pass {
        name: "specialise",
        summary: "Functions are inlined in rounds, also those that take or make functions.",
        run: |it| {
            if specialise::is_large(&it.program)
                && !repetition::survey(&it.program, &it.usage).has_repeated_call
            {
                return Uses::NoneAdded;
            }
            for _ in 0..specialise::rounds(&it.program) {
                it.run_all(&BEFORE_EACH_ROUND);
                if it.run(&ROUND) == Uses::NoneAdded {
                    break;
                }
            }
            Uses::NoneAdded
        },
    },
    Pass {
        name: "base-cases",
        summary: "A recursive function is unrolled, and tests its base case before it calls itself.",
        run: |it| {
            let has_recursion = it.usage.any(|it| it.is_recursive);
            if has_recursion {
                base_cases::shorten(&mut it.program, &it.usage);
            }
            Uses::added_if(has_recursion)
        },
    },
    FOLD,
    UNUSED_RESULTS,
    DEAD_CODE,
    FLOW,
    Pass {
        name: "captures",
        summary: "A loop gets its own copy of each captured variable that it reads.",
        run: |it| {
            if !it.program.body.any(&mut |it| matches!(it.kind, ExprKind::While(_))) {
                return Uses::NoneAdded;
            }
            it.count_again();
            // The copies need their types.
            if captures::copy_for_loops(&mut it.program, &it.usage) {
                it.count_again();
                it.run(&FLOW);
            }
            Uses::NoneAdded
        },
    },
];

const BEFORE_EACH_ROUND: [Pass; 3] = [
    ALIASES,
    Pass {
        name: "newly-known-calls",
        summary: "The same as known-calls, but the source is not to blame for a wrong one.",
        run: |it| {
            known_calls::check(&mut it.program, &it.usage, &mut Vec::new());
            Uses::NoneAdded
        },
    },
    DEAD_CODE,
];

const ROUND: Pass = Pass {
    name: "inline-for-boa",
    summary: "One round of inlining.",
    run: |it| {
        // A function with only one call left may be larger, so the count must be exact.
        it.count_again();
        recursion::mark(&mut it.program, &it.usage);
        let survey =
            specialise::is_large(&it.program).then(|| repetition::survey(&it.program, &it.usage));
        let runs_once = survey.map(|it| it.runs_once).unwrap_or_default();
        let has_inlined =
            inline::inline(&mut it.program, &mut it.usage, specialise::POLICY, &runs_once);
        if has_inlined {
            it.program.body.walk_mut(&mut specialise::define_last);
        }
        Uses::added_if(has_inlined)
    },
};

/// For a pass that adds a variable wherever it changes anything.
fn reshape(it: &mut Compilation, pass: fn(&mut Program, &PerVariable<Usage>)) -> Uses {
    let before = it.program.variables.count();
    pass(&mut it.program, &it.usage);
    Uses::added_if(it.program.variables.count() > before)
}
