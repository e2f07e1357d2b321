//! Passes for code that only Boa sees. Boa is slow at calls, at variables that a closure captures,
//! and at appending to a long string. What these passes write is not meant to be read.

pub mod specialise;
