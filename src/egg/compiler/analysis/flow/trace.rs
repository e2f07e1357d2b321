//! Following values back to the expressions that made them.
//!
//! In a [`Survey`] all strings share one cell, and a read shares its variable's. So a trace solves
//! the program again with a cell for each expression, and walks the flows against their direction.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::constraints::{Gathered, gather};
use super::solver::Cell;
use super::survey::{Spot, Survey};
use crate::egg::compiler::ir::Types;

/// One search looks at no more cells than this, so that many searches stay linear together.
const MAX_CELLS: usize = 500;

pub struct Trace<'a> {
    survey: &'a Survey<'a>,
    /// The cell of each expression, by its index.
    cells: Vec<Cell>,
    /// For each cell, where its values come from.
    sources: Vec<Sources>,
}

struct Sources {
    /// The index of the expression that the cell belongs to.
    owner: Option<u32>,
    /// The types that start in the cell itself.
    starting: Types,
    /// The other cells, and the types that come from each.
    flows: SmallVec<[(Cell, Types); 2]>,
}

#[derive(Clone, Copy)]
pub struct Maker<'a> {
    pub spot: Spot<'a>,
    pub kinds: Types,
}

impl<'a> Trace<'a> {
    pub fn new(survey: &'a Survey<'a>) -> Self {
        let Gathered { mut solver, nodes, mut makers, .. } =
            gather(survey.program, survey.usage, survey.outside, true);
        solver.solve();
        makers.resize(solver.cell_count(), None);
        let of_cell = |owner| Sources { owner, starting: Types::NONE, flows: SmallVec::new() };
        let mut sources: Vec<_> = makers.into_iter().map(of_cell).collect();
        for &(cell, types) in solver.starts.iter().flatten() {
            let starting = &mut sources[cell.index()].starting;
            *starting = *starting | types;
        }
        solver.flows().for_each(|(to, from, types)| sources[to.index()].flows.push((from, types)));
        Self { survey, cells: nodes.iter().map(|node| node.cell).collect(), sources }
    }

    /// The makers of the values of these kinds that reach `spot` through expressions which they
    /// `may_pass`, nearest first. A search that grows too long names the places that it has got to.
    pub fn makers(
        &self,
        spot: Spot<'a>,
        kinds: Types,
        mut may_pass: impl FnMut(Spot<'a>) -> bool,
    ) -> impl Iterator<Item = Maker<'a>> {
        let start = self.cells[spot.index];
        let mut seen = FxHashMap::from_iter([(start, kinds)]);
        let mut queue = VecDeque::from([(start, Maker { spot, kinds })]);
        std::iter::from_fn(move || {
            loop {
                let (cell, mut last) = queue.pop_front()?;
                let Sources { owner, starting, ref flows } = self.sources[cell.index()];
                if let Some(owner) = owner {
                    last.spot = self.survey.spot(owner as usize);
                    if !may_pass(last.spot) {
                        continue;
                    }
                }
                let mut is_cut_short = false;
                for &(source, passing) in flows {
                    is_cut_short = seen.len() > MAX_CELLS;
                    if is_cut_short {
                        break;
                    }
                    let known = seen.entry(source).or_default();
                    let kinds = (last.kinds & passing).without(*known);
                    *known = *known | kinds;
                    queue.extend(
                        (kinds != Types::NONE).then_some((source, Maker { kinds, ..last })),
                    );
                }
                let kinds = if is_cut_short { last.kinds } else { last.kinds & starting };
                if kinds != Types::NONE {
                    return Some(Maker { kinds, ..last });
                }
            }
        })
    }

    pub fn all_makers(&self, spot: Spot<'a>) -> impl Iterator<Item = Maker<'a>> {
        self.makers(spot, spot.kinds(), |_| true)
    }
}
