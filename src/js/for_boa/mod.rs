//! What the back end does only for code that Boa is about to run.

pub mod attempts;
pub mod literals;
pub mod quirks;
pub mod shortcuts;
