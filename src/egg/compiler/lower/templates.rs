//! `string(...)` as a template literal.

use super::{Attempt, Lowering};
use crate::egg::builtins::Builtin;
use crate::egg::compiler::ir::{Effects, Expr, ExprKind, Types};
use crate::js::block::Operands;
use crate::js::{self, Site, expr};

/// Engines join a template's parts by recursion.
const MAX_PARTS: usize = 200;

impl Lowering {
    /// Gives `args` back if the helper is needed.
    ///
    /// A template makes text of each part before it evaluates the next, and `string` only when it has
    /// them all. In `string(items, pop(items))` that shows.
    pub(super) fn template(
        &mut self,
        builtin: Builtin,
        args: Vec<Expr>,
        site: Site,
    ) -> Attempt<js::Expr> {
        if builtin != Builtin::String || args.len() > MAX_PARTS || args.iter().any(may_take_lines) {
            return Err(args);
        }
        let (mut later_writes, mut later_varies) = (false, false);
        for arg in args.iter().rev() {
            if later_writes && !arg.types.is(Types::PRIMITIVE)
                || later_varies && arg.types.may_be(Types::FOREIGN)
            {
                return Err(args);
            }
            later_writes |= arg.effects() >= Effects::Writes;
            later_varies |= !(arg.children().is_empty() && self.is_fixed(arg));
        }
        Ok(expr::template(self.operands(Operands::default(), args), site))
    }
}

/// Lines are laid out one at a time, so a template must end on its own.
fn may_take_lines(arg: &Expr) -> bool {
    arg.any(&mut |it| {
        matches!(it.kind, ExprKind::Function(_) | ExprKind::Primitive(Builtin::Object, _))
    })
}
