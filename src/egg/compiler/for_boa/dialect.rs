//! Other spellings for the built-ins, where Boa is slow at the plain ones or gets them wrong.

mod calls;
mod conversions;
mod members;

use crate::egg::builtins::Builtin;
use crate::egg::compiler::ir::{Check, Expr, ExprKind, Types};
use crate::egg::compiler::lower::{Attempt, Dialect, Lowering, any_writes, fit_callback};
use crate::js::block::Operands;
use crate::js::{self, BinaryOp, Site, expr, stmt};

pub struct Boa;

impl Dialect for Boa {
    fn value(
        &self,
        it: &mut Lowering,
        builtin: Builtin,
        args: Vec<Expr>,
        site: Site,
    ) -> Attempt<js::Expr> {
        use Builtin::{
            Array, Element, Filter, Floor, ForEach, Get, Length, Map, Object, Put, Reduce, TypeOf,
        };
        if let Some(operator) = builtin.operator() {
            let plainer = it.comparison(builtin, args, site);
            return Ok(plainer.unwrap_or_else(|args| operation(it, builtin, operator, args, site)));
        }
        Ok(match (builtin, &*args) {
            (Get, [holder, key]) | (Put, [holder, key, _])
                if it.is_direct(builtin, holder.types, key)
                    && (key.as_text().is_some() || key.types.is(Types::NUMBER)) =>
            {
                if !holder.types.may_be(Types::UNDEFINED) {
                    return Err(args);
                }
                members::access_or_refuse(it, args, site)
            }
            (Put, [_, key, _]) if key.as_text().is_some() => {
                let mut values = it.operands(Operands::default(), args);
                values.push(expr::boolean(true));
                expr::invoke(builtin.row().helper, values, site)
            }
            (Map | Filter | ForEach, [_, _]) | (Reduce, [_, _, _]) => {
                iteration(it, builtin, args, site)
            }
            // A `try` would show that Boa has other words than Node for reading `undefined`.
            (Length | Element, _)
                if it.catches
                    && args.first().is_none_or(|it| it.types.may_be(Types::UNDEFINED)) =>
            {
                let (values, types) = it.arguments(builtin, args);
                members::read_or_refuse(builtin, values, &types, site)
            }
            (Floor, [number]) if number.types.is(Types::NUMBER) && it.afford(1) => {
                floor_without_call(&it.shared(args)[0], site)
            }
            (TypeOf, [value]) if !value.types.may_be(Types::ARRAY) => return Err(args),
            (Array | Object | Length | Element, _) => return Err(args),
            // The helper is native, and faster than Boa's own methods.
            _ => expr::invoke(it.helper(builtin), it.arguments(builtin, args).0, site),
        })
    }

    fn statement(
        &self,
        it: &mut Lowering,
        builtin: Builtin,
        args: Vec<Expr>,
        site: Site,
    ) -> Attempt<js::Stmt> {
        if !matches!(builtin, Builtin::SetElement | Builtin::Print) {
            return Err(args);
        }
        // `store` reads the array before the other arguments have run.
        let is_steady = !any_writes(&args);
        let (values, types) = it.arguments(builtin, args);
        let temporaries = values.iter().filter(|value| !expr::is_atomic(value)).count();
        Ok(match builtin {
            Builtin::SetElement
                if is_steady
                    && types[0].is(Types::ANY_LIST | Types::UNDEFINED)
                    && types[1].is(Types::NUMERIC)
                    && it.afford(temporaries) =>
            {
                members::store(it, values, types[0], site)
            }
            Builtin::Print => {
                stmt::evaluate(expr::method(expr::ident("console"), "log", values, site))
            }
            _ => stmt::evaluate(expr::invoke(builtin.row().helper, values, site)),
        })
    }

    fn checked(
        &self,
        it: &mut Lowering,
        callee: (js::Expr, Types),
        check: Check,
        count: usize,
        site: Site,
    ) -> js::Expr {
        calls::checked_in_place(it, callee, check, count, site)
    }
}

/// `f?.shortcut ? $checkedReduce(items, f, 0) : $reduce(items, f, 0)`. The first is native and for a
/// built-in. The second is a loop in JavaScript, because a call back from Rust would nest the native stack.
fn iteration(it: &mut Lowering, builtin: Builtin, mut args: Vec<Expr>, site: Site) -> js::Expr {
    let suffix = if matches!(builtin, Builtin::Map | Builtin::Filter) { "OverCopy" } else { "" };
    let (native, looped) = (builtin.row().helper, &format!("${}{suffix}", builtin.row().name));
    let fits = fit_callback(builtin, &mut args).is_some();
    let only_way = match args[1].kind {
        ExprKind::Builtin(_) => Some(native),
        ExprKind::Function(_) if fits => Some(looped.as_str()),
        _ => None,
    };
    if let Some(helper) = only_way {
        return expr::invoke(helper, it.operands(Operands::default(), args), site);
    }
    let values = it.shared(args);
    let mut checked = values.clone();
    if !fits {
        let (name, passed) =
            (expr::string(builtin.row().name), expr::number(values.len() as f64 - 1.0));
        checked[1] =
            expr::invoke("$callback", [name, values[0].clone(), values[1].clone(), passed], site);
    }
    let is_builtin = expr::optional(expr::property(values[1].clone(), "shortcut", site));
    expr::conditional(
        is_builtin,
        expr::invoke(native, values, site),
        expr::invoke(looped, checked, site),
        site,
    )
}

fn operation(
    it: &mut Lowering,
    builtin: Builtin,
    operator: BinaryOp,
    args: Vec<Expr>,
    site: Site,
) -> js::Expr {
    let doubtful = conversions::doubtful_operands(builtin, &args);
    if doubtful.contains(&true) {
        return conversions::guarded(it, builtin, operator, args, doubtful, site);
    }
    let (mut values, types) = it.arguments(builtin, args);
    // Boa is slow to find that two strings need no conversion.
    let is_strict = types.iter().all(|it| it.is(Types::STRING | Types::UNDEFINED));
    let operator = match operator {
        BinaryOp::EqEq if is_strict => BinaryOp::EqEqEq,
        BinaryOp::NotEq if is_strict => BinaryOp::NotEqEq,
        other => other,
    };
    expr::binary(values.remove(0), operator, values.remove(0), site)
}

/// `x > 0 && x < 2147483647 ? x | 0 : $floor(x)`.
fn floor_without_call(number: &js::Expr, site: Site) -> js::Expr {
    let with = |operator, other| expr::binary(number.clone(), operator, expr::number(other), site);
    let is_small = expr::binary(
        with(BinaryOp::Gt, 0.0),
        BinaryOp::LogicalAnd,
        with(BinaryOp::Lt, f64::from(i32::MAX)),
        site,
    );
    expr::conditional(
        is_small,
        with(BinaryOp::BitOr, 0.0),
        expr::invoke("$floor", [number.clone()], site),
        site,
    )
}
