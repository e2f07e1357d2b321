//! Strings on Boa, whose own `+` copies both sides. A loop that builds a string would take quadratic time.
//!
//! Here a long string is a slice of a larger buffer. To add to it is to write into the room next to it,
//! and take a longer slice. The shorter string still reads as it did:
//!
//! ```text
//! buffer      ....abcdefXY....
//! s               abcdef
//! s + "XY"        abcdefXY
//! ```
//!
//! Only where that room is taken or used up is the string copied, to a new buffer.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ops::Range;

use boa_engine::JsString;
use boa_engine::string::JsStr;
use boa_engine::string::JsStrVariant::{Latin1, Utf16};

use crate::values::{self, MAX_STRING_LENGTH, TextError};

/// A shorter string is quicker to copy.
const LONG: usize = 1024;

thread_local! {
    static BUFFERS: RefCell<Buffers> = RefCell::default();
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
        _ => BUFFERS.with_borrow_mut(|buffers| buffers.join(first.as_str(), second.as_str())),
    })
}

/// A long part shares the memory of the whole.
pub fn part(text: &JsString, range: Range<usize>) -> JsString {
    if range.len() < LONG {
        return text.as_str().get(range).map(copied).unwrap_or_default();
    }
    // Boa's slice of a slice keeps the one before it alive, so all are cut from the buffer.
    BUFFERS.with_borrow_mut(|buffers| match buffers.around(text.as_str()) {
        Some((buffer, place)) => {
            buffer.whole.slice(place.start + range.start, place.start + range.end)
        }
        None => {
            buffers.add(Buffer { whole: text.clone(), used: 0..text.len() });
            text.slice(range.start, range.end)
        }
    })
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

#[derive(Default)]
struct Buffers {
    by_address: BTreeMap<usize, Buffer>,
    units_since_sweep: usize,
}

struct Buffer {
    whole: JsString,
    /// All strings lie within this, and it never changes under them.
    used: Range<usize>,
}

impl Buffers {
    fn join(&mut self, first: JsStr, second: JsStr) -> JsString {
        let grown = if first.len() >= second.len() {
            self.around(first).and_then(|(buffer, place)| buffer.append(place, second))
        } else {
            self.around(second).and_then(|(buffer, place)| buffer.prepend(first, place))
        };
        grown.unwrap_or_else(|| {
            let length = first.len() + second.len();
            let room = vec![0; length / 4];
            let (room, used) = (JsStr::latin1(&room), room.len()..room.len() + length);
            let whole = JsString::concat_array(&[room, first, second, room]);
            let text = whole.slice(used.start, used.end);
            self.add(Buffer { whole, used });
            text
        })
    }

    /// The buffer that `text` is a slice of, and its place there.
    fn around(&mut self, text: JsStr) -> Option<(&mut Buffer, Range<usize>)> {
        let (begins_at, buffer) = self.by_address.range_mut(..=address(text)).next_back()?;
        let start = (address(text) - begins_at) / buffer.bytes_per_unit();
        (start + text.len() <= buffer.whole.len()).then_some((buffer, start..start + text.len()))
    }

    fn add(&mut self, buffer: Buffer) {
        /// To copy this many takes about as long as to look at one buffer.
        const UNITS_PER_LOOK: usize = 256;
        self.units_since_sweep += buffer.whole.len();
        if self.units_since_sweep > UNITS_PER_LOOK * self.by_address.len() {
            self.by_address.retain(|_, it| it.whole.refcount() > Some(1));
            self.units_since_sweep = 0;
        }
        self.by_address.insert(address(buffer.whole.as_str()), buffer);
    }
}

impl Buffer {
    fn bytes_per_unit(&self) -> usize {
        if self.whole.as_str().is_latin1() { 1 } else { 2 }
    }

    fn append(&mut self, place: Range<usize>, piece: JsStr) -> Option<JsString> {
        self.fill(place.end, piece).then(|| self.whole.slice(place.start, place.end + piece.len()))
    }

    fn prepend(&mut self, piece: JsStr, place: Range<usize>) -> Option<JsString> {
        let start = place.start.checked_sub(piece.len())?;
        self.fill(start, piece).then(|| self.whole.slice(start, place.end))
    }

    /// Writes `piece` from `start` on, if that is free room right next to the used part.
    #[expect(unsafe_code, reason = "Boa has no way to write into a string")]
    fn fill(&mut self, start: usize, piece: JsStr) -> bool {
        let (end, width) = (start + piece.len(), self.bytes_per_unit());
        let is_free = (start == self.used.end || end == self.used.start) && end <= self.whole.len();
        if !is_free || width == 1 && !is_narrow(piece) {
            return false;
        }
        let target = address(self.whole.as_str()) + start * width;
        let allocation = self.whole.clone().into_raw();
        // SAFETY: `start..end` is inside the buffer and outside `used`. So no string that a program can
        // hold covers it, `piece` included, and nothing borrows `whole`, which never leaves this file.
        // The pointer comes from the string's own allocation, and `from_raw` undoes `into_raw`.
        unsafe {
            let target = allocation.as_ptr().with_addr(target);
            for (offset, unit) in piece.iter().enumerate() {
                if width == 1 {
                    target.cast::<u8>().add(offset).write(unit as u8);
                } else {
                    target.cast::<u16>().add(offset).write(unit);
                }
            }
            drop(JsString::from_raw(allocation));
        }
        self.used = start.min(self.used.start)..end.max(self.used.end);
        true
    }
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
            made.push((part(&text, kept.clone()), units[kept].to_vec()));
        }
        assert!(made.iter().all(|(text, units)| text.to_vec() == *units));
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
        assert!(BUFFERS.with_borrow(|it| it.by_address.len()) < 3, "old buffers are freed");
    }
}
