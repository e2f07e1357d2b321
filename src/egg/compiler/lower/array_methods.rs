//! The built-ins that call back, for a callback that needs no check.

use super::control::make_boolean;
use super::primitives::plain_call;
use super::{Attempt, Lowering};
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
    ) -> Attempt<js::Expr> {
        if builtin == Builtin::Sort && args.len() == 1 {
            let values = self.operands(Operands::default(), args);
            return Ok(expr::invoke("$sortByValue", values, site));
        }
        let Some(passed) = fit_callback(builtin, &mut args) else { return Err(args) };
        let may_pop = self.arrays_may_shrink
            && !matches!(&args[1].kind, ExprKind::Function(it)
                if it.own_name.is_none() && it.body.effects() < Effects::Writes);
        // JavaScript's methods differ from Egg's functions in three ways. They skip holes, which only
        // an array that JavaScript can reach has. `map` leaves holes if its callback shortens the
        // array. And `sort` calls its comparison in another order.
        let is_method = args[0].types.is(Types::OWN_LIST)
            && !(builtin == Builtin::Map && may_pop || builtin == Builtin::Sort);

        let spelt_out = self.spelt_out(builtin, &args[1], passed, site);
        let mut values = self.operands(Operands::default(), args);
        values[1] = spelt_out.unwrap_or(std::mem::take(&mut values[1]));
        Ok(if is_method {
            expr::method(values.remove(0), builtin.row().name, values, site)
        } else {
            expr::invoke(&format!("${}", builtin.row().name), values, site)
        })
    }

    /// `(a, b) => a + b` for `+`, `(a, b) => Math.max(a, b)` for `max` of numbers, and the like.
    fn spelt_out(
        &self,
        caller: Builtin,
        callback: &Expr,
        passed: usize,
        site: Site,
    ) -> Option<js::Expr> {
        let ExprKind::Builtin(builtin) = callback.kind else { return None };
        let names = if passed == 1 { &["item"][..] } else { &["a", "b"] };
        let values: Vec<_> = names.iter().map(|&it| expr::ident(it)).collect();
        let body = match builtin {
            Builtin::Print if caller == Builtin::ForEach && !self.may_print_function_indirectly => {
                expr::method(expr::ident("console"), "log", values, site)
            }
            _ if callback.has(Proof::CallbackAccepts)
                || builtin.operator().is_some() && passed == 2 =>
            {
                plain_call(builtin, values, site).ok()?
            }
            _ => return None,
        };
        let parameters = names.iter().map(|&it| it.into()).collect();
        Some(expr::arrow(parameters, vec![stmt::return_value(body, site)], site))
    }
}

/// How many arguments the built-in passes to its callback, if the callback is sure to take them.
pub fn fit_callback(builtin: Builtin, args: &mut [Expr]) -> Option<usize> {
    let passed = builtin.callback_arity().filter(|_| args.len() == *builtin.row().arity.end())?;
    match &mut args[1].kind {
        ExprKind::Function(it)
            if it.parameters.len() == passed && it.own_name.is_none() && it.is_plain() =>
        {
            // JavaScript would drop the item for a result of `0` or `""`, where Egg keeps it.
            if builtin == Builtin::Filter {
                make_boolean(&mut it.body);
            }
            Some(passed)
        }
        _ => matches!(args[1].proof, Some(Proof::CallbackFits | Proof::CallbackAccepts))
            .then_some(passed),
    }
}
