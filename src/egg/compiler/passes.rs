//! The passes over the resolved tree, in the order that they run. Boa has a longer list of its own.

use super::analysis::usage::{self, Usage};
use super::analysis::{arities, flow, known_calls, numbers, recursion};
use super::ir::{PerVariable, Program, Types};
use super::optimize::{
    aliases, dead_code, defined_in_time, fold, host_names, inline, unused_results,
};
use super::tail_calls;
use super::validate::validate;
use crate::diagnostic::Problem;

/// A program on its way through the passes.
pub struct Compilation {
    pub program: Program,
    pub warnings: Vec<Problem>,
    /// What each variable can hold, once the flow analysis has run.
    pub types: Option<PerVariable<Types>>,
    /// How each variable is used. This may count code that a pass has removed, but it misses none.
    /// The validator checks that.
    pub usage: PerVariable<Usage>,
}

pub struct Pass {
    pub name: &'static str,
    pub summary: &'static str,
    pub(super) run: fn(&mut Compilation) -> Uses,
}

/// What a pass has done to the uses of variables.
#[derive(Clone, Copy, PartialEq)]
pub enum Uses {
    /// The pass added uses, so they must be counted again.
    Added,
    NoneAdded,
}

impl Uses {
    pub fn added_if(has_changed: bool) -> Self {
        if has_changed { Self::Added } else { Self::NoneAdded }
    }
}

/// These always run, and find the warnings that the resolver has not.
pub const REQUIRED: &[Pass] = &[
    Pass {
        name: "tail-calls",
        summary: "A function that ends by calling itself starts again instead.",
        run: |it| Uses::added_if(tail_calls::make_loops(&mut it.program, &it.usage)),
    },
    Pass {
        name: "known-calls",
        summary: "A call whose function is plain to see loses its check, or becomes an error.",
        run: |it| {
            known_calls::check(&mut it.program, &it.usage, &mut it.warnings);
            Uses::NoneAdded
        },
    },
];

/// For code that people may read.
pub const READABLE: &[Pass] = &[
    ALIASES,
    HOST_NAMES,
    DEFINED_IN_TIME,
    INLINE,
    FOLD_LITERALS,
    UNUSED_RESULTS,
    DEAD_CODE,
    FLOW,
    NUMBERS,
];

/// What `--no-optimize` runs instead.
pub const DIRECT: &[Pass] = &[Pass {
    name: "arities",
    summary: "A function that may meet a checked call is marked to carry its arity.",
    run: |it| it.simplify(arities::mark_roughly),
}];

pub const ALIASES: Pass = Pass {
    name: "aliases",
    summary: "Copy propagation: a second name for a function gives way to the first.",
    run: |it| Uses::added_if(aliases::bypass(&mut it.program, &it.usage)),
};

const HOST_NAMES: Pass = Pass {
    name: "host-names",
    summary: "What is imported from the host is used as JavaScript would use it.",
    run: |it| it.simplify(host_names::use_directly),
};

const DEFINED_IN_TIME: Pass = Pass {
    name: "defined-in-time",
    summary: "A function that cannot run before a name is defined need not test for that.",
    run: |it| {
        if defined_in_time::drop_tests(&mut it.program, &it.usage) {
            it.count_again();
            known_calls::check(&mut it.program, &it.usage, &mut Vec::new());
        }
        Uses::NoneAdded
    },
};

const INLINE: Pass = Pass {
    name: "inline",
    summary: "A handler moves into its catch, and a function that slows a loop into that loop.",
    run: |it| Uses::added_if(inline::inline(&mut it.program, &mut it.usage, inline::READABLE, &[])),
};

pub const FOLD: Pass = Pass {
    name: "fold",
    summary: "Constant folding: what is certain is computed now.",
    run: |it| it.simplify(fold::fold_all),
};

const FOLD_LITERALS: Pass = Pass { run: |it| it.simplify(fold::fold_but_keep_names), ..FOLD };

pub const UNUSED_RESULTS: Pass = Pass {
    name: "unused-results",
    summary: "A function whose result nothing uses becomes a procedure.",
    run: |it| it.simplify(unused_results::mark),
};

pub const DEAD_CODE: Pass = Pass {
    name: "dead-code",
    summary: "Variables that nothing reads, and values that nothing uses, are removed.",
    run: |it| it.simplify(dead_code::remove),
};

pub const FLOW: Pass = Pass {
    name: "flow",
    summary: "Following each value through the program leaves only the checks that can fail.",
    run: |it| {
        recursion::mark(&mut it.program, &it.usage);
        it.types = Some(flow::analyse(&mut it.program, &it.usage));
        Uses::NoneAdded
    },
};

const NUMBERS: Pass = Pass {
    name: "numbers",
    summary: "Numbers that cannot be NaN, and those that are small and whole, are marked.",
    run: |it| it.simplify(numbers::mark),
};

impl Compilation {
    /// Starts from what the resolver gives.
    pub fn new(program: Program, warnings: Vec<Problem>) -> Self {
        let compilation = Self { usage: usage::count(&program), program, warnings, types: None };
        compilation.check("resolve");
        compilation
    }

    pub fn run(&mut self, pass: &Pass) -> Uses {
        let uses = (pass.run)(self);
        if uses == Uses::Added {
            self.count_again();
        }
        self.check(pass.name);
        uses
    }

    pub fn run_all<'a>(&mut self, passes: impl IntoIterator<Item = &'a Pass>) {
        for pass in passes {
            self.run(pass);
        }
    }

    pub(super) fn count_again(&mut self) {
        self.usage = usage::count(&self.program);
    }

    /// For a pass that only removes code or marks it.
    fn simplify(&mut self, pass: fn(&mut Program, &PerVariable<Usage>)) -> Uses {
        pass(&mut self.program, &self.usage);
        Uses::NoneAdded
    }

    fn check(&self, last_pass: &str) {
        debug_assert_eq!(validate(&self.program, &self.usage), Ok(()), "after {last_pass}");
    }
}
