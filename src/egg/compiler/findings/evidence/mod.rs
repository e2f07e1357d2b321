//! Whether a wrong value really gets to a place.
//!
//! The flow analysis lets values into every branch, and into every function. That is safe for
//! removing checks. But in `if(isText(x), split(x, ""), x)` it finds a number in `split`, which no
//! run puts there. So a finding needs a *witness*: an expression that makes the value, and a way
//! from there through code that runs, past no test that may have ruled it out.

mod constants;
mod dispatch;
mod doubts;
mod reach;

pub use reach::Level;

use std::cell::Cell;

use crate::egg::builtins::Builtin;
use crate::egg::compiler::analysis::flow::{Maker, Spot, Survey, Trace};
use crate::egg::compiler::ir::{ExprKind, FunctionId, Types};
use doubts::Doubt;
use reach::Reach;

pub struct Evidence<'a> {
    pub trace: Trace<'a>,
    reach: Reach,
    doubts: Vec<Doubt>,
}

impl<'a> Evidence<'a> {
    pub fn new(survey: &'a Survey<'a>) -> Self {
        let trace = Trace::new(survey);
        let doubts = doubts::of_all(survey, dispatch::perhaps_unused(survey, &trace));
        Self { reach: Reach::new(survey, &trace), doubts, trace }
    }

    pub fn level(&self, spot: Spot) -> Level {
        self.reach.levels[spot.index]
    }

    /// Each call that may happen: the index of the expression that makes it, and the function.
    pub fn calls(&self) -> &[(usize, FunctionId)] {
        &self.reach.calls
    }

    pub fn witness(&self, spot: Spot<'a>) -> Option<Maker<'a>> {
        self.witnesses(spot, spot.kinds()).find(|&maker| self.is_likely_to_miss(maker))
    }

    pub fn witnesses(&self, spot: Spot<'a>, kinds: Types) -> impl Iterator<Item = Maker<'a>> {
        let doubts_literals = Cell::new(false);
        let may_pass = move |it: Spot| {
            let doubt = self.doubts[it.index];
            doubts_literals.set(doubts_literals.get() || doubt == Doubt::Literals);
            let is_doubted = doubt == Doubt::All
                || doubts_literals.get() && matches!(it.expr.kind, ExprKind::Literal(_));
            !is_doubted && self.level(it) != Level::Never
        };
        self.trace.makers(spot, kinds, may_pass)
    }

    /// Whether a read is likely to find nothing. One that gives only `undefined` may be of a collection
    /// that stays empty in this program, and then the loop round it never runs.
    pub fn is_likely_to_miss(&self, maker: Maker<'a>) -> bool {
        let ExprKind::Primitive(builtin, _) = maker.spot.expr.kind else { return true };
        let has_witness = |it: Spot<'a>| self.witnesses(it, it.kinds()).next().is_some();
        match (builtin, maker.spot.first()) {
            _ if maker.kinds != Types::UNDEFINED => true,
            (Builtin::Length, _) => true,
            (Builtin::Get, _) if let Some((holder, _)) = maker.spot.as_member() => {
                has_witness(holder)
            }
            (Builtin::Get, Some([holder, key])) => {
                let is_from_keys = |it: Maker| it.spot.expr.builtin() == Some(Builtin::Keys);
                holder.kinds() == Types::OBJECT && !self.trace.all_makers(key).any(is_from_keys)
            }
            _ => false,
        }
    }
}
