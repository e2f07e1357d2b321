//! What editors and the playground ask about a program, answered as data. How they ask is not known
//! here.

pub mod editor;
pub mod playground;
