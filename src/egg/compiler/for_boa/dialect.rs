//! Other spellings for the built-ins, where Boa is slow at the plain ones or gets them wrong.

mod conversions;
mod members;

use crate::egg::builtins::Builtin;
use crate::egg::compiler::ir::{Expr, Types};
use crate::egg::compiler::lower::{
    Attempt, Dialect, Lowering, any_writes, binary_operator, fit_callback,
};
use crate::js::block::Operands;
use crate::js::{self, BinaryOp, Site, expr, stmt};

pub struct Boa;

impl Dialect for Boa {
    fn value(
        &self,
        it: &mut Lowering,
        builtin: Builtin,
        mut args: Vec<Expr>,
        site: Site,
    ) -> Attempt<js::Expr> {
        use Builtin::{Element, Floor, FromCharCode, Get, Has, Length, Number, Put};
        // `$map(items, f)`, because Boa uses the native stack to call back from `items.map(f)`.
        if fit_callback(builtin, &mut args).is_some() {
            let values = it.operands(Operands::default(), args);
            return Ok(expr::invoke(&format!("${}", builtin.row().name), values, site));
        }
        if let Some(operator) = binary_operator(builtin) {
            let plainer = it.comparison(builtin, args, site);
            return Ok(plainer.unwrap_or_else(|args| operation(it, builtin, operator, args, site)));
        }
        Ok(match (builtin, &*args) {
            (Get, [holder, key]) | (Put, [holder, key, _])
                if it.is_direct(builtin, holder.types, key) =>
            {
                if !holder.types.may_be(Types::UNDEFINED) {
                    return Err(args);
                }
                members::access_or_refuse(it, args, site)
            }
            (Get | Has, [holder, _]) | (Put, [holder, _, _])
                if holder.types.is(Types::OWN_OBJECT) =>
            {
                members::access_if_ordinary(it, builtin, args, site)
            }
            // Boa gains nothing from `$members(p).x`, and its own versions of the last two are wrong.
            (Get | Put | FromCharCode | Number, _) => {
                expr::invoke(builtin.row().helper, it.arguments(builtin, args).0, site)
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
            _ => return Err(args),
        })
    }

    fn statement(
        &self,
        it: &mut Lowering,
        builtin: Builtin,
        args: Vec<Expr>,
        site: Site,
    ) -> Attempt<js::Stmt> {
        if !matches!(builtin, Builtin::SetElement | Builtin::Push) {
            return Err(args);
        }
        // These spellings read the array before the other arguments have run.
        let is_steady = !any_writes(&args);
        let (mut values, types) = it.arguments(builtin, args);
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
            // `items[items.length] = value`, because Boa is slow to call a method.
            Builtin::Push if is_steady && types[0].is(Types::ANY_LIST) && values[0].is_ident() => {
                let end = expr::property(values[0].clone(), "length", site);
                stmt::assign(expr::subscript(values.remove(0), end, site), values.remove(0), site)
            }
            _ => stmt::evaluate(it.operation(builtin, values, &types, site)),
        })
    }

    /// `(f ?? 0).arity` takes Boa fewer jumps than `f?.arity`.
    fn arity_of(&self, callee: js::Expr, site: Site) -> js::Expr {
        let holder = expr::binary(callee, BinaryOp::NullishCoalescing, expr::number(0.0), site);
        expr::property(holder, "arity", site)
    }

    fn operators(&self) -> &'static str {
        include_str!("../../../../runtime/egg/operators-boa.js")
    }
}

fn operation(
    it: &mut Lowering,
    builtin: Builtin,
    operator: BinaryOp,
    args: Vec<Expr>,
    site: Site,
) -> js::Expr {
    let doubtful = conversions::doubtful_operands(builtin, &args);
    let (mut values, types) = it.arguments(builtin, args);
    if doubtful.contains(&true) {
        return conversions::guarded(builtin.row().helper, operator, values, doubtful, site);
    }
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
