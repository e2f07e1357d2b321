//! Showing how two texts differ.

use std::time::Duration;

use similar::TextDiff;

/// A unified diff. `names` head it.
pub fn diff(before: &str, after: &str, names: [&str; 2]) -> String {
    let mut differ = TextDiff::configure();
    // The library's own clock does not work in WebAssembly.
    if !cfg!(target_family = "wasm") {
        differ.timeout(Duration::from_secs(1));
    }
    differ.diff_lines(before, after).unified_diff().header(names[0], names[1]).to_string()
}
