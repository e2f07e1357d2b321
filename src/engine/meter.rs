//! An allocator that knows how much memory each thread holds.

use std::alloc::{GlobalAlloc, Layout};
use std::cell::Cell;

thread_local! {
    /// Allocated less freed. Memory that passes between threads can make it negative.
    static HELD_BYTES: Cell<isize> = const { Cell::new(0) };
}

/// `None` in a program whose allocator is not [`Metered`].
pub fn held_bytes() -> Option<isize> {
    Some(HELD_BYTES.get()).filter(|&bytes| bytes != 0)
}

/// Counts what passes through another allocator.
pub struct Metered<A>(pub A);

#[inline]
fn count(change: isize) {
    HELD_BYTES.set(HELD_BYTES.get().wrapping_add(change));
}

// SAFETY: every call is passed on as it is, and counting neither allocates nor panics.
#[expect(unsafe_code, reason = "an allocator cannot be written without it")]
unsafe impl<A: GlobalAlloc> GlobalAlloc for Metered<A> {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        count(layout.size().cast_signed());
        unsafe { self.0.alloc(layout) }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        count(layout.size().cast_signed());
        unsafe { self.0.alloc_zeroed(layout) }
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        count(-layout.size().cast_signed());
        unsafe { self.0.dealloc(memory, layout) }
    }

    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        count(size.cast_signed() - layout.size().cast_signed());
        unsafe { self.0.realloc(memory, layout, size) }
    }
}
