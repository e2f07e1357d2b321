//! The limits on source text that every language shares. `docs/limits.md` explains them.

/// The largest source file, in bytes.
pub const MAX_SOURCE_BYTES: usize = 64 << 20;

/// The deepest nesting in a source file. Node cannot load much deeper JavaScript.
pub const MAX_NESTING: usize = 500;

/// Runs a recursive pass on a stack that is deep enough for [`MAX_NESTING`], whatever thread the
/// caller is on. Only the pages that are used take memory.
pub fn with_deep_stack<T>(pass: impl FnOnce() -> T) -> T {
    const NEEDED: usize = 16 << 20;
    // The npm package is linked with such a stack, by `npm/scripts/wasm.js`.
    if cfg!(all(feature = "commands", target_family = "wasm")) {
        return pass();
    }
    stacker::maybe_grow(NEEDED, 2 * NEEDED, pass)
}
