//! All that the compiler has only for Boa: more [`PASSES`], a [`Boa`] dialect for lowering, and the
//! built-ins in Rust.
//!
//! Boa is slow at calls and at variables that a closure captures, and it gets a few things wrong. The
//! code that comes of this is not meant to be read.

mod base_cases;
mod builder;
mod callbacks;
mod captures;
mod dialect;
pub mod heavy_garbage;
#[cfg(feature = "engines")]
pub mod library;
mod passes;
mod repetition;
mod specialise;
mod while_loops;

pub use dialect::Boa;
pub use passes::PASSES;

use crate::js::Shortcuts;

pub const HELPERS: &str = include_str!("../../../../runtime/egg/for-boa.js");

pub const SHORTCUTS: Option<Shortcuts> = cfg_select! {
    feature = "engines" => Some(Shortcuts { language: "egg", exists_for: |it| library::shortcut(it).is_some() }),
    _ => None,
};
