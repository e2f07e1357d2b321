//! Following values back to the expressions that made them.
//!
//! In a [`Survey`] all strings share one cell, and a read shares its variable's. So a trace solves
//! the program again with a cell for each expression, and walks the flows against their direction.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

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
    /// For each cell, the index of the expression that it belongs to, and the types that start in it.
    origins: Vec<(Option<u32>, Types)>,
    /// Where values go to, where they come from, and their types. Sorted by the first.
    flows: Vec<(Cell, Cell, Types)>,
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
        let mut origins: Vec<_> = makers.into_iter().map(|maker| (maker, Types::NONE)).collect();
        for &(cell, types) in solver.starts.iter().flatten() {
            origins[cell.index()].1 = origins[cell.index()].1 | types;
        }
        let mut flows: Vec<_> = solver.flows().collect();
        flows.sort_by_key(|flow| flow.0);
        Self { survey, cells: nodes.iter().map(|node| node.cell).collect(), origins, flows }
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
                let (owner, starting) = self.origins[cell.index()];
                if let Some(owner) = owner {
                    last.spot = self.survey.spot(owner as usize);
                    if !may_pass(last.spot) {
                        continue;
                    }
                }
                let mut is_cut_short = false;
                for &(_, source, passing) in self.flows_to(cell) {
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

    fn flows_to(&self, cell: Cell) -> impl Iterator<Item = &(Cell, Cell, Types)> {
        let first = self.flows.partition_point(|flow| flow.0 < cell);
        self.flows[first..].iter().take_while(move |flow| flow.0 == cell)
    }
}
