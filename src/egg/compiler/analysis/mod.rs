//! What the compiler finds out about a resolved program.

pub mod arities;
pub mod constants;
pub mod flow;
pub mod host_functions;
pub mod host_values;
pub mod known_calls;
pub mod lost_output;
pub mod numbers;
pub mod reachability;
pub mod recursion;
pub mod reflection;
pub mod usage;
