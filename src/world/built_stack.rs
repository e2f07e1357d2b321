//! Estimates how much of Node's own stack a program's calls would take, as an interpreter makes them.

/// V8's default, which a built file gets.
const NODE_STACK_BYTES: usize = 984 << 10;

/// What a call takes before V8 has optimised it, as measured on Node 20: this, and a word for each variable.
const FRAME_BYTES: usize = 88;

/// A call's variables are known only at its end, so the sum is made from the innermost call outwards.
#[derive(Default)]
pub struct BuiltStack {
    /// The most stack that any finished call made by the current one has taken.
    bytes: usize,
}

impl BuiltStack {
    /// Starts a call. The result is for [`Self::leave`].
    pub fn enter(&mut self) -> Self {
        std::mem::take(self)
    }

    pub fn leave(&mut self, caller: &Self, frames: usize, variables: usize) {
        let own = frames.saturating_mul(FRAME_BYTES + 8 * variables);
        self.bytes = caller.bytes.max(self.bytes.saturating_add(own));
    }

    pub fn overflows(&self) -> bool {
        self.bytes > NODE_STACK_BYTES
    }
}
