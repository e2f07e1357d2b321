//! Where JavaScript's functions of numbers differ from Rust's.

use std::cmp::Ordering;

/// A half goes upwards.
pub fn round(number: f64) -> f64 {
    let below = number.floor();
    (if number - below >= 0.5 { below + 1.0 } else { below }).copysign(number)
}

pub fn power(base: f64, exponent: f64) -> f64 {
    // Rust gives 1 for these.
    if exponent.is_nan() || base.abs() == 1.0 && exponent.is_infinite() {
        return f64::NAN;
    }
    base.powf(exponent)
}

/// `Math.min` for `Less`, and `Math.max` for `Greater`. They keep a `NaN`, and put -0 below 0.
pub fn extreme(side: Ordering, best: f64, number: f64) -> f64 {
    let is_better = number.total_cmp(&best) == side && !best.is_nan();
    if number.is_nan() || is_better { number } else { best }
}

/// For an array's item. Only a whole number will do.
pub fn as_index(number: f64) -> Option<usize> {
    (number >= 0.0 && number.fract() == 0.0).then_some(number as usize)
}

/// For `charCodeAt`, which drops a fraction and takes `NaN` for 0.
pub fn as_position(number: f64) -> Option<usize> {
    (number > -1.0 || number.is_nan()).then_some(number as usize)
}

/// `String.fromCharCode`.
pub fn as_unit(code: f64) -> u16 {
    code.trunc().rem_euclid(65536.0) as u16
}

/// The most numbers that Egg's `range` gives.
pub const MAX_RANGE: usize = 100_000_000;

pub fn range(from: f64, to: f64) -> Option<impl Iterator<Item = f64>> {
    let number = move |step: usize| from + step as f64;
    // The distance only bounds the count, since it is rounded: `2.2 - 1.2` is a little over 1.
    let most = Some((to - from).ceil() as usize).filter(|&it| it <= MAX_RANGE)?;
    let last = (0..=most).rfind(|&step| number(step) < to);
    Some((0..last.map_or(0, |it| it + 1)).map(number))
}
