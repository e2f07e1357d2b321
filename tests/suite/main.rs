//! The integration tests. They are one executable, so that Boa is linked once.

mod random;
mod support;
