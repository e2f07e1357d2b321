//! The order of Egg's `sort`.
//!
//! A program can see which pairs are compared, so `runtime/egg/sorting.js` compares the same ones. The
//! question is always whether an item goes before one that came earlier in the array. So `<` keeps equal
//! items in their order, and `<=` turns them round, whichever pairs are asked about.

use std::cmp::Ordering;

/// Among fewer items than this, moving each to its place costs less than merging.
const SHORTEST_RUN: usize = 8;

/// Cuts the items into runs that rise or fall already, and merges neighbours of like length. Items that
/// are in order, or in the opposite one, are one run, and take linear time.
pub fn merge_sort<T: Clone, E>(
    mut items: Vec<T>,
    mut goes_first: impl FnMut(&T, &T) -> Result<bool, E>,
) -> Result<Vec<T>, E> {
    // Each run that waits to be merged is at least twice as long as the next.
    let (mut starts, mut spare, mut end) = (Vec::new(), Vec::new(), 0);
    while end < items.len() {
        let mut start = end;
        end += take_run(&mut items[start..], &mut goes_first)?;
        while let Some(earlier) =
            starts.pop_if(|it| end == items.len() || start - *it < 2 * (end - start))
        {
            merge(&mut items[earlier..end], start - earlier, &mut spare, &mut goes_first)?;
            start = earlier;
        }
        starts.push(start);
    }
    Ok(items)
}

/// The length of the run that `items` start with. One that falls is turned round, and a short one
/// takes in the items after it.
fn take_run<T, E>(
    items: &mut [T],
    goes_first: &mut impl FnMut(&T, &T) -> Result<bool, E>,
) -> Result<usize, E> {
    let [first, second, ..] = &*items else { return Ok(1) };
    let (falls, mut end) = (goes_first(second, first)?, 2);
    while end < items.len() && goes_first(&items[end], &items[end - 1])? == falls {
        end += 1;
    }
    if falls {
        items[..end].reverse();
    }
    while end < items.len().min(SHORTEST_RUN) {
        let mut place = end;
        while place > 0 && goes_first(&items[place], &items[place - 1])? {
            items.swap(place, place - 1);
            place -= 1;
        }
        end += 1;
    }
    Ok(end)
}

/// Merges the runs before and after `middle`, of which the left one moves to `spare` to make room.
fn merge<T: Clone, E>(
    items: &mut [T],
    middle: usize,
    spare: &mut Vec<T>,
    goes_first: &mut impl FnMut(&T, &T) -> Result<bool, E>,
) -> Result<(), E> {
    // Going back in growing steps finds a place before which nothing has to move.
    let (mut next, mut step) = (middle, 4);
    while next > 0 && goes_first(&items[middle], &items[next - 1])? {
        (next, step) = (next.saturating_sub(step), step.saturating_mul(4));
    }
    items[next..middle].clone_into(spare);

    // A side that keeps winning offers an item further on. If that wins too, so do all before it.
    let (mut left, mut right, mut left_wins, mut right_wins) = (0, middle, 0, 0);
    while left < spare.len() && right < items.len() {
        let last_left = (left + left_wins / 4).min(spare.len() - 1);
        let last_right = (right + right_wins / 4).min(items.len() - 1);
        if goes_first(&items[last_right], &spare[last_left])? {
            left_wins = 0;
            while last_left == left && right <= last_right {
                items.swap(next, right);
                (next, right, right_wins) = (next + 1, right + 1, right_wins + 1);
            }
        } else {
            right_wins = 0;
            while last_right == right && left <= last_left {
                std::mem::swap(&mut items[next], &mut spare[left]);
                (next, left, left_wins) = (next + 1, left + 1, left_wins + 1);
            }
        }
    }
    items[next..right].swap_with_slice(&mut spare[left..]);
    Ok(())
}

/// `NaN` goes last.
pub fn number_order(a: f64, b: f64) -> Ordering {
    a.partial_cmp(&b).unwrap_or_else(|| a.is_nan().cmp(&b.is_nan()))
}

#[cfg(test)]
mod tests {
    use std::cmp::Reverse;

    /// Each key with its first index, and the number of comparisons.
    fn sorted(keys: &[usize], order: fn(&usize, &usize) -> bool) -> (Vec<(usize, usize)>, usize) {
        let (items, mut calls) = (keys.iter().copied().zip(0..).collect(), 0);
        let result = super::merge_sort(items, |a: &(usize, usize), b| {
            calls += 1;
            Ok::<_, ()>(order(&a.0, &b.0))
        });
        (result.unwrap(), calls)
    }

    #[test]
    fn less_keeps_ties_in_order_and_at_most_turns_them_round() {
        let mut random = fastrand::Rng::with_seed(3);
        for _ in 0..3000 {
            let (spread, slope) = (random.usize(1..200), random.usize(..3));
            let keys: Vec<_> = (0..random.usize(..300))
                .map(|it| it % 97 * slope + random.usize(..spread))
                .collect();
            let mut expected: Vec<_> = keys.iter().copied().zip(0..).collect();
            expected.sort_unstable();
            assert_eq!(sorted(&keys, usize::lt).0, expected);
            expected.sort_by_key(|&(key, index)| (key, Reverse(index)));
            assert_eq!(sorted(&keys, usize::le).0, expected);
        }
    }

    #[test]
    fn items_in_order_take_a_few_comparisons_each() {
        const COUNT: usize = 30_000;
        let shapes: [fn(usize) -> usize; 4] = [
            |it| it,
            |it| COUNT - it,
            |it| it.div_ceil(3),
            |it| if it == COUNT - 1 { 7 } else { it },
        ];
        for (keys, order) in
            shapes.iter().flat_map(|it| [(it, usize::lt as fn(&_, &_) -> _), (it, usize::le)])
        {
            let calls = sorted(&(0..COUNT).map(keys).collect::<Vec<_>>(), order).1;
            assert!(calls < 4 * COUNT, "{calls}");
        }
    }
}
