//! How a loop counts through a `range`.
//!
//! From a whole number it counts with the numbers themselves. From any other it counts from 0 and adds
//! that to the start, as `range` does: `0.1 + 1 + 1` need not be `0.1 + 2`.

use super::Loop;
use crate::egg::builtins::Builtin;
use crate::egg::compiler::ir::{Effects, Expr, ExprKind, Proof, Types, own_effects};
use crate::egg::compiler::lower::Lowering;
use crate::js::block::Operands;
use crate::js::{self, BinaryOp, Site, Stmt, expr, stmt};

pub(super) struct Counting {
    from: js::Expr,
    to: End,
    /// Whether `from` is a whole number, and so can be the counter's first value.
    pub is_whole: bool,
}

/// The number that the items stay below.
enum End {
    /// An end that may be computed again for each pass.
    Steady(js::Expr),
    /// An end that must be computed once.
    Once(js::Expr),
    /// An end that must be computed once, and may be too far from the start.
    Unchecked(js::Expr, Site),
}

/// The three parts in the parentheses of a `for`, and the number of the current pass.
pub(super) struct Head {
    first: Stmt,
    test: js::Expr,
    step: Stmt,
    pub item: js::Expr,
}

impl Head {
    pub fn around(self, body: Vec<Stmt>, site: Site) -> Stmt {
        stmt::for_loop(Some(self.first), Some(self.test), Some(self.step), body, site)
    }
}

impl Lowering {
    /// Lowers the bounds of `numbers`. Unless they `may_wait` for the loop's head, they are evaluated
    /// and checked now. `body` is the loop's, if that is known.
    pub(super) fn count(
        &mut self,
        mut numbers: Expr,
        may_wait: bool,
        body: Option<&Expr>,
        this: &mut Loop,
    ) -> Counting {
        let range = Site::from(numbers.span);
        let mut mentioned = Vec::new();
        numbers.walk(&mut |it| {
            mentioned
                .extend(it.variable().into_iter().flat_map(|it| self.declarations.names_of(it)));
        });
        let is_hidden = mentioned.iter().any(|it| this.locals.contains(it));
        this.taken.extend(mentioned);
        // `has` may become `in`, which means something else in the head of a `for`.
        let may_wait =
            may_wait && !is_hidden && !numbers.any(&mut |it| it.builtin() == Some(Builtin::Has));

        let [from, to] = [0, 1].map(|index| numbers.children_mut()[index].take());
        let is_whole = from.has(Proof::SmallAndWhole);
        let is_small = is_whole && to.has(Proof::SmallAndWhole);
        let is_steady = is_small && !is_hidden && self.is_steady(&to, body.filter(|_| may_wait));
        let from_stays = self.is_fixed(&from) && from.children().is_empty() && !is_hidden;
        let [from_is_number, to_is_number] = [&from, &to].map(|it| it.types.is(Types::NUMBER));
        let to_is_quiet = to.cannot_fail();

        let mut values = self.operands(Operands::default(), vec![from, to]);
        let (mut to, mut from) = (values.remove(1), values.remove(0));
        if !(from_stays || is_whole && may_wait) {
            from = self.save_for(this, "from", from);
        }
        // Both bounds are evaluated before either is checked.
        if !from_is_number && !to_is_quiet {
            to = self.save_for(this, "to", to);
        }
        let checked = |bound, is_number: bool| {
            let words = [expr::string("range"), expr::string("number")];
            if is_number {
                bound
            } else {
                expr::invoke("$expect", [&words[..], &[bound]].concat(), range)
            }
        };
        let to = checked(to, to_is_number);
        let to = match (is_whole, is_small) {
            _ if is_steady => End::Steady(to),
            (_, true) => End::Once(to),
            (true, _) => End::Unchecked(to, range),
            _ => End::Once(within_limit(checked(from.clone(), from_is_number), to, range)),
        };
        let to = match to {
            End::Once(end) if !may_wait => End::Steady(self.save_for(this, "end", end)),
            End::Unchecked(to, range) if !may_wait => {
                End::Steady(self.save_for(this, "end", within_limit(from.clone(), to, range)))
            }
            to => to,
        };
        Counting { from, to, is_whole }
    }

    pub(super) fn head(
        &mut self,
        Counting { from, to, is_whole }: Counting,
        counter: &js::Expr,
        site: Site,
    ) -> Head {
        let mut first =
            vec![(counter.clone(), Some(if is_whole { from.clone() } else { expr::number(0.0) }))];
        let mut once = |end| {
            let name = expr::ident(self.new_name("end"));
            first.push((name.clone(), Some(end)));
            name
        };
        let end = match to {
            End::Steady(end) => end,
            End::Once(end) => once(end),
            End::Unchecked(to, range) => {
                once(within_limit(if from.is_lit() { &from } else { counter }.clone(), to, range))
            }
        };
        let item = if is_whole {
            counter.clone()
        } else {
            expr::binary(from, BinaryOp::Add, counter.clone(), site)
        };
        Head {
            first: stmt::variables(first, site),
            test: expr::binary(item.clone(), BinaryOp::Lt, end, site),
            step: stmt::evaluate(expr::step(counter.clone(), true, site)),
            item,
        }
    }

    /// Whether the end of a loop may be computed again for each pass. Without `body`, anything may
    /// happen in between.
    fn is_steady(&self, end: &Expr, body: Option<&Expr>) -> bool {
        let may_resize = &mut |it: &Expr| match &it.kind {
            ExprKind::Primitive(Builtin::Print, args) => {
                own_effects(Builtin::Print, args) == Effects::Calls
            }
            ExprKind::Primitive(Builtin::Put, args)
                if args
                    .first()
                    .is_some_and(|it| it.types.is(Types::OWN_OBJECT | Types::UNDEFINED)) =>
            {
                false
            }
            ExprKind::Primitive(builtin, args) => own_effects(*builtin, args) >= Effects::Writes,
            kind => matches!(kind, ExprKind::Call(..) | ExprKind::Caught | ExprKind::Thrown),
        };
        match (&end.kind, end.children()) {
            (ExprKind::Primitive(Builtin::Length | Builtin::Get, _), [whole, ..]) => {
                self.is_steady(whole, body)
                    && whole.children().is_empty()
                    && (whole.types.is(Types::STRING) || body.is_some_and(|it| !it.any(may_resize)))
            }
            (ExprKind::Primitive(builtin, _), parts) if builtin.is_arithmetic() => {
                parts.iter().all(|it| self.is_steady(it, body))
            }
            _ => end.children().is_empty() && self.is_fixed(end),
        }
    }
}

/// Gives `to`, but fails for a range that is too long.
fn within_limit(from: js::Expr, to: js::Expr, range: Site) -> js::Expr {
    expr::invoke("$rangeEnd", [from, to], range)
}
