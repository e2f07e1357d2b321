//! The order of Egg's `sort`.

use std::cmp::Ordering;

/// Merges runs of 1, 2, 4 and so on. A program can see the order of the comparisons, so `$sort` in
/// `runtime/egg/callbacks.js` makes the same ones.
pub fn merge_sort<T: Clone, E>(
    mut items: Vec<T>,
    mut comes_first: impl FnMut(&T, &T) -> Result<bool, E>,
) -> Result<Vec<T>, E> {
    let mut width = 1;
    while width < items.len() {
        let mut merged = Vec::with_capacity(items.len());
        for pair in items.chunks(2 * width) {
            let (mut left, mut right) = pair.split_at(width.min(pair.len()));
            while let ([earlier, ..], [later, ..]) = (left, right) {
                let run = if comes_first(later, earlier)? { &mut right } else { &mut left };
                merged.extend(run.split_off_first().cloned());
            }
            merged.extend(left.iter().chain(right).cloned());
        }
        (items, width) = (merged, 2 * width);
    }
    Ok(items)
}

/// `NaN` goes last.
pub fn number_order(a: f64, b: f64) -> Ordering {
    a.partial_cmp(&b).unwrap_or_else(|| a.is_nan().cmp(&b.is_nan()))
}
