//! What the interpreters and the embedded engine share: chiefly, how Node turns values into text.
//!
//! The interpreter and the embedded engine have different value types. Both describe theirs as a
//! [`Shape`], and so print the same bytes.

mod columns;
mod inspect;
pub mod math;
mod number;
mod pressure;
mod quote;
mod scope;
mod sorting;
mod text;

pub use inspect::{inspect, log_text};
pub use number::{number_to_text, text_to_number};
pub use pressure::note_allocation;
pub use scope::Scope;
pub use sorting::{merge_sort, number_order};
pub use text::{MAX_STRING_LENGTH, TextError, find, join, slice_range, split, to_text};

/// JavaScript calls an object's member of such a name to make text of it, and Egg does not.
pub const CONVERSION_KEYS: [&str; 2] = ["toString", "valueOf"];

/// A JavaScript string: UTF-16 units that need not be valid Unicode.
pub type Units = Vec<u16>;

pub enum Shape {
    Undefined,
    Boolean(bool),
    Number(f64),
    Text(Units),
    Function,
    /// `identity` tells one array from another, to find arrays that contain themselves.
    Array {
        identity: usize,
        length: usize,
    },
    Object {
        identity: usize,
    },
}

/// Read access to an engine's values.
pub trait Heap {
    type Value;

    fn shape(&mut self, value: &Self::Value) -> Shape;

    fn item(&mut self, array: &Self::Value, index: usize) -> Self::Value;

    /// An object's keys and values, in JavaScript's order.
    fn members(&mut self, object: &Self::Value) -> Vec<(Units, Self::Value)>;
}
