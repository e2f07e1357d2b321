//! A long string is a slice of a larger buffer. To add to it is to write into the room next to it,
//! and take a longer slice. The shorter string still reads as it did:
//!
//! ```text
//! buffer      ....abcdefXY....
//! s               abcdef
//! s + "XY"        abcdefXY
//! ```

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ops::Range;

use boa_engine::JsString;
use boa_engine::string::JsStr;

use super::{address, is_narrow};

thread_local! {
    static BUFFERS: RefCell<Buffers> = RefCell::default();
}

/// The two as one string, if there is room beside the longer for the shorter.
pub fn grown(first: JsStr, second: JsStr) -> Option<JsString> {
    BUFFERS.with_borrow_mut(|buffers| {
        if first.len() >= second.len() {
            buffers.around(first).and_then(|(buffer, place)| buffer.append(place, second))
        } else {
            buffers.around(second).and_then(|(buffer, place)| buffer.prepend(first, place))
        }
    })
}

/// The two as one string, in a new buffer if need be.
pub fn joined(first: JsStr, second: JsStr) -> JsString {
    grown(first, second).unwrap_or_else(|| {
        let length = first.len() + second.len();
        let room = vec![0; length / 4];
        let (room, used) = (JsStr::latin1(&room), room.len()..room.len() + length);
        let whole = JsString::concat_array(&[room, first, second, room]);
        let text = whole.slice(used.start, used.end);
        BUFFERS.with_borrow_mut(|buffers| buffers.add(Buffer::new(whole, used)));
        text
    })
}

pub fn part(text: &JsString, range: Range<usize>) -> JsString {
    let units = text.as_str();
    // Boa's slice of a slice keeps the one before it alive, so all are cut from the buffer.
    BUFFERS.with_borrow_mut(|buffers| match buffers.around(units) {
        Some((buffer, place)) => buffer.part(place.start + range.start..place.start + range.end),
        None => {
            let mut buffer = Buffer::new(text.clone(), 0..text.len());
            let part = buffer.part(range);
            buffers.add(buffer);
            part
        }
    })
}

#[cfg(test)]
pub fn count() -> usize {
    BUFFERS.with_borrow(|it| it.by_address.len())
}

#[derive(Default)]
struct Buffers {
    /// Each buffer, under the address of its first unit.
    by_address: BTreeMap<usize, Buffer>,
    /// The size of the buffers that were added since the unused ones were last freed.
    units_since_sweep: usize,
}

struct Buffer {
    whole: JsString,
    /// The units that strings may cover. None of them ever changes.
    used: Range<usize>,
    /// How many more units may be copied out, so that a small part need not keep the buffer alive.
    copy_budget: usize,
}

impl Buffers {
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
    fn new(whole: JsString, used: Range<usize>) -> Self {
        Self { copy_budget: whole.len(), whole, used }
    }

    /// A large part shares the buffer, and a small one is a copy. But to copy every suffix of a text
    /// would take quadratic time, so once the copies add up to the buffer's size, they share it too.
    fn part(&mut self, range: Range<usize>) -> JsString {
        /// To copy this many takes no longer than a few of Boa's calls.
        const FREE_UNITS: usize = 16 << 10;
        let slice = self.whole.slice(range.start, range.end);
        match self.copy_budget.checked_sub(range.len().saturating_sub(FREE_UNITS)) {
            Some(left) if range.len() < self.whole.len() / 4 => {
                self.copy_budget = left;
                slice.as_str().into()
            }
            _ => slice,
        }
    }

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
