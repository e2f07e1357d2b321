//! What the playground asks about a program, answered as data. How it is asked is not known here.

pub mod playground;
