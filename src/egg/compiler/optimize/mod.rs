//! The optional passes. Each leaves a tree with the same meaning, and `--no-optimize` skips them.

pub mod aliases;
pub mod dead_code;
pub mod defined_in_time;
pub mod fold;
pub mod host_names;
pub mod inline;
mod size;
pub mod unused_results;
