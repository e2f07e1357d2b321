//! What the back end does only for code that Boa is about to run.

pub mod literals;
pub mod quirks;
pub mod shortcuts;
