//! What an editor needs to know of Egg. All of it works on text that is still being typed.

mod description;
mod index;
mod types;
mod typing;

pub use crate::egg::compiler::resolve::notes::Role;
pub use crate::egg::syntax::fixed_words;
pub use description::{Description, Kind};
pub use index::{Index, Mention};
#[cfg(feature = "cli")]
pub use typing::matching_parenthesis;
pub use typing::{indentation, innermost_call, is_in_code, word_around};
