//! Tells the garbage collector about memory that it cannot see.

use std::cell::Cell;

const BYTES_BETWEEN_COLLECTIONS: usize = 32 << 20;

thread_local! {
    static UNSEEN_BYTES: Cell<usize> = const { Cell::new(0) };
}

/// The collector counts its own small boxes, not the strings and arrays that they own. Without
/// this, dead scopes could hold on to gigabytes before it next ran.
pub fn note_allocation(bytes: usize) {
    /// Small values are in step with the boxes, and would only cause needless collections.
    const NEGLIGIBLE: usize = 512;
    if bytes > NEGLIGIBLE {
        UNSEEN_BYTES.set(UNSEEN_BYTES.get() + bytes);
        if UNSEEN_BYTES.get() > BYTES_BETWEEN_COLLECTIONS {
            UNSEEN_BYTES.set(0);
            boa_gc::force_collect();
        }
    }
}
