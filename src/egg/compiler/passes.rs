//! The passes over the resolved tree, in the order that they run.

use super::analysis::usage::{self, Usage};
use super::analysis::{arities, flow, known_calls, recursion};
use super::for_boa::{
    appends, base_cases, callbacks, captures, hidden_appends, specialise, tail_appends,
};
use super::ir::{PerVariable, Program, Types};
use super::optimize::{aliases, dead_code, fold, host_names, inline, unused_results};
use super::tail_calls;
use super::validate::validate;
use crate::diagnostic::Problem;
use crate::front_end::Target;

/// A program on its way through the passes.
pub struct Compilation {
    pub program: Program,
    pub warnings: Vec<Problem>,
    /// What each variable can hold, once the flow analysis has run.
    pub types: Option<PerVariable<Types>>,
    /// The optimisations rely on it only for what is assigned once, and they all keep that true.
    usage: PerVariable<Usage>,
}

pub struct Pass {
    pub name: &'static str,
    pub summary: &'static str,
    run: fn(&mut Compilation),
}

/// These always run, and find the warnings that the resolver has not.
pub const REQUIRED: &[Pass] = &[
    Pass {
        name: "tail-calls",
        summary: "A function that ends by calling itself starts again instead.",
        run: |it| {
            if tail_calls::make_loops(&mut it.program, &it.usage) {
                it.usage = usage::count(&it.program);
            }
        },
    },
    Pass {
        name: "known-calls",
        summary: "A call whose function is plain to see loses its check, or becomes an error.",
        run: |it| known_calls::check(&mut it.program, &it.usage, &mut it.warnings),
    },
];

const ALIASES: Pass = Pass {
    name: "aliases",
    summary: "Copy propagation: a second name for a function gives way to the first.",
    run: |it| aliases::bypass(&mut it.program, &it.usage),
};

const HOST_NAMES: Pass = Pass {
    name: "host-names",
    summary: "What is imported from the host is used as JavaScript would use it.",
    run: |it| host_names::use_directly(&mut it.program, &it.usage),
};

const INLINE: Pass = Pass {
    name: "inline",
    summary: "A call of a small function is replaced by its body.",
    run: |it| {
        inline::inline(&mut it.program, &mut it.usage, inline::READABLE);
    },
};

const FOLD: Pass = Pass {
    name: "fold",
    summary: "Constant folding: what is certain is computed now.",
    run: |it| fold::fold(&mut it.program, &it.usage),
};

const UNUSED_RESULTS: Pass = Pass {
    name: "unused-results",
    summary: "A function whose result nothing uses becomes a procedure.",
    run: |it| unused_results::mark(&mut it.program, &it.usage),
};

const DEAD_CODE: Pass = Pass {
    name: "dead-code",
    summary: "Variables that nothing reads, and values that nothing uses, are removed.",
    run: |it| dead_code::remove(&mut it.program, &it.usage),
};

const FLOW: Pass = Pass {
    name: "flow",
    summary: "Following each value through the program leaves only the checks that can fail.",
    run: |it| {
        recursion::mark(&mut it.program, &it.usage);
        it.types = Some(flow::analyse(&mut it.program, &it.usage));
    },
};

/// For code that people may read.
const READABLE: &[Pass] = &[ALIASES, HOST_NAMES, INLINE, FOLD, UNUSED_RESULTS, DEAD_CODE, FLOW];

/// For what `eggc run` gives to Boa.
const FOR_BOA: &[Pass] = &[
    ALIASES,
    Pass {
        name: "callbacks",
        summary: "map, filter, reduce and forEach with a known function become loops.",
        run: |it| it.reshape(callbacks::make_loops),
    },
    Pass {
        name: "specialise",
        summary: "Functions are inlined in rounds, also those that take or make functions.",
        run: |it| it.reshape(|program, _| specialise::specialise(program)),
    },
    Pass {
        name: "base-cases",
        summary: "A recursive function is unrolled, and tests its base case before it calls itself.",
        run: |it| it.reshape(base_cases::shorten),
    },
    FOLD,
    UNUSED_RESULTS,
    DEAD_CODE,
    FLOW,
    Pass {
        name: "hidden-appends",
        summary: "An append in a branch, or by concat, becomes a plain one.",
        run: |it| it.reshape_typed(hidden_appends::spell_out),
    },
    Pass {
        name: "tail-appends",
        summary: "A function that starts again with a longer string becomes a while loop.",
        run: |it| it.reshape_typed(tail_appends::make_loops),
    },
    Pass {
        name: "appends",
        summary: "A string that grows in a loop is kept in pieces until it is read.",
        run: |it| it.reshape_typed(appends::buffer),
    },
    Pass {
        name: "captures",
        summary: "A loop gets its own copy of each captured variable that it reads.",
        run: |it| it.reshape_typed(captures::copy_for_loops),
    },
];

/// What `--no-optimize` runs instead.
pub const DIRECT: &[Pass] = &[Pass {
    name: "arities",
    summary: "A function that may meet a checked call is marked to carry its arity.",
    run: |it| arities::mark_roughly(&mut it.program, &it.usage),
}];

impl Compilation {
    /// Starts from what the resolver gives.
    pub fn new(program: Program, warnings: Vec<Problem>) -> Self {
        let compilation = Self { usage: usage::count(&program), program, warnings, types: None };
        compilation.check("resolve");
        compilation
    }

    pub fn run(&mut self, pass: &Pass) {
        (pass.run)(self);
        self.check(pass.name);
    }

    /// Runs a pass that adds variables or assignments, and counts again.
    fn reshape(&mut self, pass: impl FnOnce(&mut Program, &PerVariable<Usage>)) {
        pass(&mut self.program, &self.usage);
        self.usage = usage::count(&self.program);
    }

    /// Likewise after the flow analysis, which runs again if the pass says that it changed anything.
    fn reshape_typed(&mut self, pass: fn(&mut Program, &PerVariable<Usage>) -> bool) {
        self.usage = usage::count(&self.program);
        if pass(&mut self.program, &self.usage) {
            self.usage = usage::count(&self.program);
            (FLOW.run)(self);
        }
    }

    fn check(&self, last_pass: &str) {
        debug_assert_eq!(validate(&self.program, &self.usage), Ok(()), "after {last_pass}");
    }
}

pub fn all(target: Target) -> impl Iterator<Item = &'static Pass> {
    let optimising = if target.layout.tunes_for_boa() { FOR_BOA } else { READABLE };
    REQUIRED.iter().chain(if target.optimize { optimising } else { DIRECT })
}
