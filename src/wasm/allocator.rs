//! Makes memory grow in large steps. Rust's allocator asks for 64 KiB at a time, and V8 may answer
//! each request with a garbage collection.

use std::alloc::{GlobalAlloc, Layout, System};
use std::arch::wasm32::memory_size;
use std::hint::black_box;

const STEP: Layout = Layout::new::<[u8; 16 << 20]>();

#[global_allocator]
static ALLOCATOR: InLargeSteps = InLargeSteps;

struct InLargeSteps;

/// If `allocate` had to grow the memory, a block that is taken and given back leaves room to spare.
#[inline]
#[expect(unsafe_code, reason = "the block is freed with its own layout, and never used")]
fn with_room_to_spare(allocate: impl FnOnce() -> *mut u8) -> *mut u8 {
    let (pages, memory) = (memory_size::<0>(), allocate());
    if memory_size::<0>() != pages {
        let spare = black_box(unsafe { System.alloc(STEP) });
        if !spare.is_null() {
            unsafe { System.dealloc(spare, STEP) };
        }
    }
    memory
}

// SAFETY: every call is passed on as it is.
#[expect(unsafe_code, reason = "an allocator cannot be written without it")]
unsafe impl GlobalAlloc for InLargeSteps {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        with_room_to_spare(|| unsafe { System.alloc(layout) })
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        unsafe { System.dealloc(memory, layout) }
    }

    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        with_room_to_spare(|| unsafe { System.realloc(memory, layout, size) })
    }
}
