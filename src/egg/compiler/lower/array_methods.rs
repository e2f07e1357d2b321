//! The built-ins that call back, for a callback that needs no check.

use super::control::make_boolean;
use super::primitives::{helper_for_two, plain_call};
use super::{Attempt, Lowering};
use crate::egg::builtins::{Builtin, Plain};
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
        let Some(passed) = fit_callback(builtin, &mut args) else {
            return self.with_builtin_callback(builtin, args, site);
        };
        let may_pop = self.arrays_may_shrink
            && !matches!(&args[1].kind, ExprKind::Function(it)
                if it.own_name.is_none() && it.body.effects() < Effects::Writes);
        // JavaScript's methods differ from Egg's functions in three ways. They skip holes, which only
        // an array that JavaScript can reach has. `map` leaves holes if its callback shortens the
        // array. And `sort` calls its comparison in another order.
        let is_method = args[0].types.is(Types::OWN_LIST)
            && !(builtin == Builtin::Map && may_pop || builtin == Builtin::Sort);

        let spelt_out = args[1].builtin().filter(|_| self.can_spell(builtin, &args[1], passed));
        let mut values = self.operands(Operands::default(), args);
        if let Some(callback) = spelt_out {
            values[1] = as_arrow(callback, passed, site);
        }
        Ok(if is_method {
            expr::method(values.remove(0), builtin.row().name, values, site)
        } else {
            expr::invoke(&format!("${}", builtin.row().name), values, site)
        })
    }

    /// `$reduce(items, $maxOfTwo, 0)`. A built-in takes any number of arguments, and checks them itself.
    fn with_builtin_callback(
        &mut self,
        builtin: Builtin,
        args: Vec<Expr>,
        site: Site,
    ) -> Attempt<js::Expr> {
        let (Some(passed), Some(ExprKind::Builtin(callback))) =
            (builtin.callback_arity(), args.get(1).map(|it| &it.kind))
        else {
            return Err(args);
        };
        let of_two = helper_for_two(*callback).filter(|_| passed == 2);
        let mut values = self.arguments(builtin, args).0;
        values[1] = of_two.map_or(std::mem::take(&mut values[1]), expr::ident);
        Ok(expr::invoke(&format!("${}", builtin.row().name), values, site))
    }

    /// Whether the callback is a built-in that needs no helper for the `passed` arguments that it gets.
    pub(super) fn can_spell(&self, caller: Builtin, callback: &Expr, passed: usize) -> bool {
        let ExprKind::Builtin(builtin) = callback.kind else { return false };
        match builtin.row().plain {
            _ if builtin == Builtin::Print => {
                caller == Builtin::ForEach && !self.may_print_function_indirectly
            }
            Plain::Special => false,
            Plain::Operator(_) => passed == 2,
            _ => callback.has(Proof::CallbackAccepts),
        }
    }
}

/// The call of a built-in that has passed [`Lowering::can_spell`].
pub(super) fn spell(builtin: Builtin, values: Vec<js::Expr>, site: Site) -> js::Expr {
    plain_call(builtin, values, site)
        .unwrap_or_else(|shown| expr::method(expr::ident("console"), "log", shown, site))
}

/// `(a, b) => a + b` for `+`, `(a, b) => Math.max(a, b)` for `max` of numbers, and the like.
fn as_arrow(builtin: Builtin, passed: usize, site: Site) -> js::Expr {
    let names = if passed == 1 { &["item"][..] } else { &["a", "b"] };
    let body = spell(builtin, names.iter().map(|&it| expr::ident(it)).collect(), site);
    let parameters = names.iter().map(|&it| it.into()).collect();
    expr::arrow(parameters, vec![stmt::return_value(body, site)], site)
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
