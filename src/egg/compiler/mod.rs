//! From the syntax tree to JavaScript: [`resolve`] builds the tree of [`ir`], the [`passes`] rewrite
//! it, and [`lower`] translates it.

mod analysis;
pub mod explain;
mod for_boa;
pub mod ir;
pub mod lower;
mod optimize;
pub mod passes;
pub mod resolve;
mod tail_calls;
mod validate;

pub use analysis::lost_output;

use crate::front_end::Target;
use passes::Pass;

pub fn passes_for(target: Target) -> impl Iterator<Item = &'static Pass> {
    let chosen = match target.optimize {
        true if target.layout.tunes_for_boa() => for_boa::PASSES,
        true => passes::READABLE,
        false => passes::DIRECT,
    };
    passes::REQUIRED.iter().chain(chosen)
}
