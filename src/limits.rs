//! The fixed limits that every language shares. `docs/limits.md` explains them.

/// The largest source file, in bytes.
pub const MAX_SOURCE_BYTES: usize = 64 << 20;

/// The deepest nesting in a source file. Node cannot load much deeper JavaScript.
pub const MAX_NESTING: usize = 500;

/// How many calls may be in progress on the embedded engine and the interpreters.
pub const MAX_CALL_DEPTH: usize = 250_000;

/// As deep as the book's own interpreter goes. Compiled code must not overflow sooner.
pub const SHALLOW_CALL_DEPTH: usize = 2000;

/// How many of the innermost calls an engine reports with an error.
pub const MAX_REPORTED_CALLS: usize = 200;

/// The longest string that Node can make, in UTF-16 units.
pub const MAX_STRING_LENGTH: usize = (1 << 29) - 24;

/// The MiB of memory that the command line allows a program, unless told otherwise. Engines take far
/// more than a source's size just to load it.
pub fn default_max_memory(source_bytes: u32) -> u64 {
    4096 + 128 * u64::from(source_bytes >> 20)
}

/// Runs a recursive pass on a stack that is deep enough for [`MAX_NESTING`], whatever thread the
/// caller is on. Only the pages that are used take memory. Called at every level, it allows any depth.
pub fn with_deep_stack<T>(pass: impl FnOnce() -> T) -> T {
    const NEEDED: usize = 16 << 20;
    stacker::maybe_grow(NEEDED, 2 * NEEDED, pass)
}
