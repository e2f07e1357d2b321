//! The embedded JavaScript engine.

pub mod arrays;
mod collector;
mod errors;
mod globals;
mod methods;
pub mod objects;
pub mod shortcuts;
pub mod strings;

pub use globals::{log_line, to_number, world};

use std::rc::Rc;

use boa_engine::optimizer::OptimizerOptions;
use boa_engine::{Context, Script, Source};

use crate::values::inspect;
use crate::world::limits::MAX_REPORTED_CALLS;
use crate::world::{Ending, World};
use shortcuts::Shortcuts;

/// Registers for all calls in progress. Each takes 8 bytes.
const STACK_SLOTS: usize = 64 << 20;

/// Runs a script. The caller must be on a deep stack: Boa's parser has no depth guard.
pub fn run(
    code: &str,
    world: &Rc<World<'static>>,
    max_call_depth: usize,
    may_leave_heavy_garbage: bool,
    shortcuts: Shortcuts,
) -> Ending {
    let mut context = Context::default();
    context.set_optimizer_options(OptimizerOptions::empty());
    context.insert_data(shortcuts);
    let limits = context.runtime_limits_mut();
    limits.set_recursion_limit(max_call_depth);
    limits.set_stack_size_limit(STACK_SLOTS);
    limits.set_backtrace_limit(MAX_REPORTED_CALLS);

    let result = globals::install(&mut context, world)
        .and_then(|()| Script::parse(Source::from_bytes(code), None, &mut context))
        .and_then(|script| {
            let evaluate =
                if may_leave_heavy_garbage { collector::evaluate } else { Script::evaluate };
            evaluate(&script, &mut context)
        });
    match result {
        Ok(value) => Ending::Value(inspect(&mut context, &value)),
        Err(error) => Ending::Thrown(errors::describe(&error, code, &mut context)),
    }
}
