//! Showing how two texts differ.
//!
//! The library's own `TextDiff` would put all its algorithms in the WebAssembly, a tenth of its size.

use std::fmt::Write;
use std::time::{Duration, Instant};

use similar::algorithms::{Capture, Replace, myers};
use similar::udiff::UnifiedHunkHeader;
use similar::{ChangeTag, group_diff_ops};

const CONTEXT_LINES: usize = 3;

/// A unified diff. `names` head it.
pub fn diff(before: &str, after: &str, names: [&str; 2]) -> String {
    let [old, new] = [before, after].map(|text| text.split_inclusive('\n').collect::<Vec<_>>());
    // The library's clock does not work in WebAssembly.
    let deadline = (!cfg!(target_family = "wasm")).then(|| Instant::now() + Duration::from_secs(1));
    let mut edits = Replace::new(Capture::new());
    let Ok(()) = myers::diff_deadline(&mut edits, &old, 0..old.len(), &new, 0..new.len(), deadline);

    let mut text = format!("--- {}\n+++ {}\n", names[0], names[1]);
    for hunk in group_diff_ops(edits.into_inner().into_ops(), CONTEXT_LINES) {
        let _ = writeln!(text, "{}", UnifiedHunkHeader::new(&hunk));
        for change in hunk.iter().flat_map(|edit| edit.iter_changes(&old, &new)) {
            let (tag, line): (ChangeTag, &str) = (change.tag(), change.value());
            let remark = if line.ends_with('\n') { "" } else { "\n\\ No newline at end of file\n" };
            let _ = write!(text, "{tag}{line}{remark}");
        }
    }
    text
}
