//! All that the compiler does only for Boa: more [`PASSES`], and a [`Boa`] dialect for lowering.
//!
//! Boa is slow at calls, at variables that a closure captures, and at appending to a long string, and
//! it gets a few things wrong. The code that comes of this is not meant to be read.

mod appends;
mod base_cases;
mod builder;
mod callbacks;
mod captures;
mod dialect;
pub mod heavy_garbage;
mod hidden_appends;
mod passes;
mod specialise;
mod tail_appends;
mod while_loops;

pub use dialect::Boa;
pub use passes::PASSES;
