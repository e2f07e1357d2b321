//! An allocator that knows how much memory each thread holds.

use std::cell::Cell;

#[cfg(feature = "cli")]
pub use mimalloc::Allocator;

thread_local! {
    /// Allocated less freed. Memory that passes between threads can make it negative.
    static HELD_BYTES: Cell<isize> = const { Cell::new(0) };
}

/// `None` in a program that has another allocator.
pub fn held_bytes() -> Option<isize> {
    Some(HELD_BYTES.get()).filter(|&bytes| bytes != 0)
}

#[cfg(feature = "cli")]
mod mimalloc {
    use std::alloc::{GlobalAlloc, Layout};
    use std::ffi::c_void;

    use libmimalloc_sys::{
        mi_free, mi_malloc, mi_malloc_aligned, mi_realloc, mi_realloc_aligned, mi_zalloc_aligned,
    };

    use super::HELD_BYTES;

    /// mimalloc, with a count of what passes through it.
    pub struct Allocator;

    /// Every block of mimalloc's is aligned to a word. Asking for that all the same, as the `mimalloc`
    /// crate does, takes a slow path and a larger block for any size that is not a power of two.
    fn is_plain(layout: Layout) -> bool {
        layout.align() <= size_of::<usize>()
    }

    #[inline]
    fn count(change: isize) {
        HELD_BYTES.set(HELD_BYTES.get().wrapping_add(change));
    }

    /// A large block is the sign of a large heap. That is quicker to fill in pages of 2 MiB than of
    /// 4 KiB, while a short run would only lose time by clearing them.
    #[inline]
    fn noted(block: *mut c_void, size: usize) -> *mut u8 {
        const LARGE: usize = 4 << 20;
        if size >= LARGE {
            ask_for_huge_pages(block);
        }
        block.cast()
    }

    #[cold]
    #[cfg(target_os = "linux")]
    #[expect(unsafe_code, reason = "other kinds of advice can discard memory")]
    fn ask_for_huge_pages(block: *mut c_void) {
        use rustix::mm::{Advice, madvise};
        /// mimalloc reserves this much at a time, and uses it from the bottom up.
        const ARENA: usize = 1 << 30;
        const HUGE_PAGE: usize = 2 << 20;
        static ASKED: std::sync::Once = std::sync::Once::new();
        let start = block.map_addr(|address| address.next_multiple_of(HUGE_PAGE));
        // SAFETY: this advice changes no byte. Where nothing is mapped, it is ignored.
        ASKED.call_once(|| _ = unsafe { madvise(start, ARENA, Advice::LinuxHugepage) });
    }

    #[cfg(not(target_os = "linux"))]
    fn ask_for_huge_pages(_: *mut c_void) {}

    // SAFETY: mimalloc gives each block its size and alignment, and counting neither allocates nor panics.
    #[expect(unsafe_code, reason = "an allocator cannot be written without it")]
    unsafe impl GlobalAlloc for Allocator {
        #[inline]
        unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
            count(layout.size().cast_signed());
            let block = if is_plain(layout) {
                unsafe { mi_malloc(layout.size()) }
            } else {
                unsafe { mi_malloc_aligned(layout.size(), layout.align()) }
            };
            noted(block, layout.size())
        }

        unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
            count(layout.size().cast_signed());
            noted(unsafe { mi_zalloc_aligned(layout.size(), layout.align()) }, layout.size())
        }

        #[inline]
        unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
            count(-layout.size().cast_signed());
            unsafe { mi_free(memory.cast()) }
        }

        #[inline]
        unsafe fn realloc(&self, memory: *mut u8, layout: Layout, size: usize) -> *mut u8 {
            count(size.cast_signed() - layout.size().cast_signed());
            let block = if is_plain(layout) {
                unsafe { mi_realloc(memory.cast(), size) }
            } else {
                unsafe { mi_realloc_aligned(memory.cast(), size, layout.align()) }
            };
            noted(block, size)
        }
    }
}
