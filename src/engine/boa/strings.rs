//! Strings on Boa, whose own `+` copies both sides. A loop that builds a string would take quadratic time.
//!
//! So a long string grows in place, in one of the [`buffers`]. Where the room beside it is taken, as by
//! `s + "|"` before `s + "a"`, the result is one of the [`ropes`].

mod buffers;
mod ropes;

use std::ops::Range;

use boa_engine::JsString;
use boa_engine::string::JsStr;
use boa_engine::string::JsStrVariant::{Latin1, Utf16};

use crate::values::{self, MAX_STRING_LENGTH, TextError};

/// A shorter string is quicker to copy.
const LONG: usize = 1024;

thread_local! {
    /// The strings of one Latin-1 character, so that taking a text apart need not allocate.
    static CHARACTERS: [JsString; 256] = std::array::from_fn(|it| JsStr::latin1(&[it as u8]).into());
}

fn copied(text: JsStr) -> JsString {
    match text.get(0).and_then(|unit| u8::try_from(unit).ok()) {
        Some(only) if text.len() == 1 => CHARACTERS.with(|all| all[usize::from(only)].clone()),
        _ => text.into(),
    }
}

pub fn joined(first: &JsString, second: &JsString) -> Result<JsString, TextError> {
    Ok(match first.len() + second.len() {
        length if length > MAX_STRING_LENGTH => return Err(TextError::TooLong),
        ..LONG => JsString::concat(first.as_str(), second.as_str()),
        _ => long_joined([first.clone(), second.clone()]),
    })
}

fn long_joined(halves: [JsString; 2]) -> JsString {
    /// A rope takes about as much memory as this many units, with its shorter half.
    const UNITS_PER_ROPE: usize = 256;
    let (longer, [first, second]) = (&halves[ropes::longer(&halves)], &halves);
    match ropes::depth(longer) {
        0 if let Some(grown) = buffers::grown(first.as_str(), second.as_str()) => grown,
        depth if depth * UNITS_PER_ROPE > longer.len() => {
            buffers::joined(first.as_str(), second.as_str())
        }
        _ => ropes::new(halves),
    }
}

pub fn part(text: &JsString, range: Range<usize>) -> JsString {
    if range.len() < LONG {
        return text.as_str().get(range).map(copied).unwrap_or_default();
    }
    buffers::part(text, range)
}

/// With one byte to a unit if that will do. Boa is slow to compare the two kinds.
pub fn from_units(units: &[u16]) -> JsString {
    match narrowed(JsStr::utf16(units)) {
        Some(bytes) => copied(JsStr::latin1(&bytes)),
        None => units.into(),
    }
}

pub fn find(text: &JsString, part: &JsString) -> Option<usize> {
    match text.variant() {
        Latin1(bytes) => values::find(bytes, &narrowed(part.as_str())?),
        Utf16(units) => values::find(units, &part.to_vec()),
    }
}

pub fn split(text: &JsString, separator: &JsString) -> Vec<JsString> {
    match (text.variant(), narrowed(separator.as_str())) {
        (Latin1(_), None) => vec![text.clone()],
        (Latin1(bytes), Some(separator)) => values::split(bytes, &separator)
            .into_iter()
            .map(|it| copied(JsStr::latin1(it)))
            .collect(),
        (Utf16(units), _) => values::split(units, &separator.to_vec())
            .into_iter()
            .map(|it| copied(JsStr::utf16(it)))
            .collect(),
    }
}

/// Two strings of one length are the same in memory if this is.
pub fn address(text: JsStr) -> usize {
    match text.variant() {
        Latin1(bytes) => bytes.as_ptr().addr(),
        Utf16(units) => units.as_ptr().addr(),
    }
}

fn is_narrow(text: JsStr) -> bool {
    text.is_latin1() || text.iter().all(|unit| unit <= 0xff)
}

fn narrowed(text: JsStr) -> Option<Vec<u8>> {
    is_narrow(text).then(|| text.iter().map(|unit| unit as u8).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_string_changes_when_others_grow_from_it() {
        let mut random = fastrand::Rng::with_seed(7);
        let texts = ["", "a", "é", "ş😀", &"long ".repeat(300)];
        let pieces = texts.map(|it| (JsString::from(it), it.encode_utf16().collect::<Vec<_>>()));
        let mut made = pieces.to_vec();
        for _ in 0..4000 {
            // Mostly the newest, which has room beside it.
            let index =
                if random.u8(..8) == 0 { random.usize(..made.len()) } else { made.len() - 1 };
            let (one, other) = (&made[index], random.choice(&pieces).unwrap());
            let (a, b) = if random.bool() { (one, other) } else { (other, one) };
            let (text, units) = (joined(&a.0, &b.0).unwrap(), [&a.1[..], &b.1].concat());
            let kept = if random.u8(..6) == 0 {
                units.len() / 5..units.len() * 4 / 5
            } else {
                0..units.len()
            };
            // Taking a part would join a rope at once.
            let text = if kept.len() < units.len() { part(&text, kept.clone()) } else { text };
            made.push((text, units[kept].to_vec()));
        }
        assert!(made.iter().any(|(text, _)| ropes::depth(text) > 1));
        random.shuffle(&mut made);
        for (text, units) in made {
            assert_eq!(text.len(), units.len());
            assert_eq!(text.code_points().count(), char::decode_utf16(units.clone()).count());
            assert_eq!(text.to_vec(), units);
        }
    }

    #[test]
    fn a_string_that_grows_at_both_ends_is_seldom_copied() {
        let (mut text, piece, mut moved) = (JsString::from("a".repeat(LONG)), "b".into(), 0);
        for _ in 0..100_000 {
            let longer = joined(&piece, &joined(&text, &piece).unwrap()).unwrap();
            if address(longer.as_str()) + 1 != address(text.as_str()) {
                moved += longer.len();
            }
            text = longer;
        }
        assert!(moved < 4 * text.len(), "{moved}");
        assert!(buffers::count() < 3, "old buffers are freed");
    }

    #[test]
    fn a_string_that_grows_in_two_ways_is_seldom_copied() {
        let (mut text, mut kept) = (JsString::from("a".repeat(LONG)), Vec::new());
        for _ in 0..20_000 {
            kept.push(joined(&text, &"|".into()).unwrap());
            text = joined(&text, &"abcde".into()).unwrap();
        }
        assert!(buffers::count() < 500, "{}", buffers::count());
        assert_eq!(kept[15_000].to_vec(), [&text.to_vec()[..LONG + 75_000], &[124]].concat());
    }

    #[test]
    fn a_deep_rope_needs_no_deep_stack() {
        let piece = JsString::from("a".repeat(300));
        let deep = || (0..200_000).fold(piece.clone(), |text, _| joined(&text, &piece).unwrap());
        assert!(ropes::depth(&deep()) > 100_000);
        assert!(deep().as_str().iter().all(|unit| unit == 97));
    }

    #[test]
    fn only_a_large_part_or_one_of_very_many_keeps_the_whole() {
        let whole = JsString::from("a".repeat(600_000));
        let shares = |end| address(part(&whole, 0..end).as_str()) == address(whole.as_str());
        assert!(shares(300_000) && !shares(100_000));
        assert!((0..10).any(|_| shares(100_000)));
        assert!(!shares(2000));
    }
}
