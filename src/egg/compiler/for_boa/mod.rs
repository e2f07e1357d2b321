//! Passes for code that only Boa sees. Boa is slow at calls, at variables that a closure captures,
//! and at appending to a long string. What these passes write is not meant to be read.

mod appends;
mod base_cases;
mod builder;
mod callbacks;
mod captures;
pub mod conversions;
pub mod heavy_garbage;
mod hidden_appends;
mod passes;
mod specialise;
mod tail_appends;
mod while_loops;

pub use passes::PASSES;
