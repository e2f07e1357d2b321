//! `map`, `filter`, `reduce` and `forEach` as the methods that JavaScript has for them.

use super::Lowering;
use crate::egg::builtins::Builtin;
use crate::egg::ir::{Effects, Expr, ExprKind, Types};
use crate::js::block::Operands;
use crate::js::{self, Site, expr};

impl Lowering {
    /// `items.map((x) => ...)`, or `args` back if that could mean something else than the helper.
    pub(super) fn array_method(
        &mut self,
        builtin: Builtin,
        mut args: Vec<Expr>,
        site: Site,
    ) -> Result<js::Expr, Vec<Expr>> {
        let count = args.len();
        let (
            Builtin::Map | Builtin::Filter | Builtin::Reduce | Builtin::ForEach,
            [items, Expr { kind: ExprKind::Function(callback), .. }, ..],
        ) = (builtin, &mut *args)
        else {
            return Err(args);
        };
        // The methods skip holes, which an array has only if JavaScript can reach it.
        let is_same = items.types.is(Types::ANY_LIST.without(Types::SHARED))
            && builtin.row().arity.contains(&count)
            && callback.parameters.len() + 1 == count
            && callback.own_name.is_none()
            // `map` would leave holes for the items that are taken away meanwhile.
            && (!self.arrays_may_shrink || callback.body.effects() < Effects::Writes);
        // Boa nests its own stack to call back from a method.
        if !is_same || self.layout.for_boa {
            return Err(args);
        }
        match builtin {
            Builtin::Filter => make_boolean(&mut callback.body),
            Builtin::ForEach => callback.result_is_used = false,
            _ => {}
        }
        let mut values = self.operands(Operands::default(), args);
        Ok(expr::method(values.remove(0), builtin.row().name, values, site))
    }
}

/// JavaScript would drop the item for a result of `0` or `""`, where Egg keeps it.
fn make_boolean(result: &mut Expr) {
    if matches!(result.kind, ExprKind::If(_) | ExprKind::Sequence(_)) {
        result.tails_mut().for_each(make_boolean);
    } else if !result.types.is(Types::BOOLEAN) {
        let span = result.span;
        let not = |test| Expr::primitive(Builtin::Not, [test], span);
        *result = not(not(result.take()));
    }
}
