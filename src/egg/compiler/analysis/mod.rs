//! What the compiler finds out about a resolved program.

pub mod arities;
pub mod flow;
pub mod known_calls;
pub mod lost_output;
pub mod recursion;
pub mod reflection;
pub mod usage;
