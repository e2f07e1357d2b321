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

pub fn joined(first: JsStr, second: JsStr) -> JsString {
    BUFFERS.with_borrow_mut(|buffers| buffers.join(first, second))
}

pub fn part(text: &JsString, range: Range<usize>) -> JsString {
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

#[cfg(test)]
pub fn count() -> usize {
    BUFFERS.with_borrow(|it| it.by_address.len())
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
