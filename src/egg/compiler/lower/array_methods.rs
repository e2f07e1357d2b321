//! The built-ins that call back, for a callback that needs no check.

use super::Lowering;
use super::control::make_boolean;
use super::primitives::binary_operator;
use crate::egg::builtins::Builtin;
use crate::egg::compiler::ir::{Effects, Expr, ExprKind, Proof, Types};
use crate::js::block::Operands;
use crate::js::{self, Site, expr, stmt};

impl Lowering {
    /// `items.map(f)` where that is exact, and otherwise `$map(items, f)`. Gives `args` back if the
    /// callback must be checked.
    pub(super) fn array_method(
        &mut self,
        builtin: Builtin,
        mut args: Vec<Expr>,
        site: Site,
    ) -> Result<js::Expr, Vec<Expr>> {
        let passed = match (builtin, args.len()) {
            (Builtin::Sort, 1) => {
                return Ok(expr::invoke(
                    "$sortByValue",
                    self.operands(Operands::default(), args),
                    site,
                ));
            }
            (Builtin::Map | Builtin::Filter | Builtin::ForEach, 2) => 1,
            (Builtin::Reduce, 3) | (Builtin::Sort, 2) => 2,
            _ => return Err(args),
        };
        let mut may_pop = self.arrays_may_shrink;
        match &mut args[1] {
            Expr { kind: ExprKind::Function(callback), .. }
                if callback.parameters.len() == passed && callback.own_name.is_none() =>
            {
                may_pop &= callback.body.effects() >= Effects::Writes;
                // JavaScript would drop the item for a result of `0` or `""`, where Egg keeps it.
                if builtin == Builtin::Filter {
                    make_boolean(&mut callback.body);
                }
            }
            callback if callback.has(Proof::CallbackFits) => {}
            _ => return Err(args),
        }
        // The methods skip holes, which an array has only if JavaScript can reach it. `map` would
        // leave some for the items that are taken away meanwhile, and `sort` calls in another order.
        let is_method = args[0].types.is(Types::OWN_LIST)
            && !(builtin == Builtin::Map && may_pop || builtin == Builtin::Sort)
            // Boa nests its own stack to call back from a method.
            && !self.layout.for_boa;

        let spelt_out = self.spelt_out(builtin, &args[1], passed, site);
        let mut values = self.operands(Operands::default(), args);
        values[1] = spelt_out.unwrap_or(std::mem::take(&mut values[1]));
        Ok(if is_method {
            expr::method(values.remove(0), builtin.row().name, values, site)
        } else {
            expr::invoke(&format!("${}", builtin.row().name), values, site)
        })
    }

    /// `(a, b) => a + b` for `+`, and the like.
    fn spelt_out(
        &self,
        caller: Builtin,
        callback: &Expr,
        passed: usize,
        site: Site,
    ) -> Option<js::Expr> {
        let (names, body) = match callback.kind {
            _ if self.layout.for_boa => return None,
            ExprKind::Builtin(Builtin::Print)
                if caller == Builtin::ForEach && !self.may_print_function_indirectly =>
            {
                (
                    &["item"][..],
                    expr::method(expr::ident("console"), "log", [expr::ident("item")], site),
                )
            }
            ExprKind::Builtin(operator) if passed == 2 => (
                &["a", "b"][..],
                expr::binary(expr::ident("a"), binary_operator(operator)?, expr::ident("b"), site),
            ),
            _ => return None,
        };
        Some(expr::arrow(
            names.iter().map(|&it| it.into()).collect(),
            vec![stmt::return_value(body, site)],
            site,
        ))
    }
}
