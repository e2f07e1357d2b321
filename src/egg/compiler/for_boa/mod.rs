//! Passes for code that only Boa sees. Boa is slow at calls, at variables that a closure captures,
//! and at appending to a long string. What these passes write is not meant to be read.

pub mod appends;
pub mod base_cases;
mod builder;
pub mod callbacks;
pub mod captures;
pub mod conversions;
pub mod heavy_garbage;
pub mod hidden_appends;
pub mod specialise;
pub mod tail_appends;
mod while_loops;
