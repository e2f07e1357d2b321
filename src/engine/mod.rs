//! The embedded JavaScript engine, and the deep stack that it and the interpreters need.

pub mod boa;
pub mod meter;
mod stack;

pub use stack::spawn_with_deep_stack;
