//! Reading and storing items and members, with the checks in place and not in a helper.

use crate::egg::builtins::Builtin;
use crate::egg::compiler::ir::{Expr, Types};
use crate::egg::compiler::lower::{Lowering, access};
use crate::js::block::{Emit, Operands};
use crate::js::{self, BinaryOp, Site, expr, stmt};

/// `(p ?? $cannotRead("x")).x`, since Boa has other words than Node for that error.
pub fn access_or_refuse(it: &mut Lowering, args: Vec<Expr>, site: Site) -> js::Expr {
    let is_simple = args.len() == 2 && args[1].children().is_empty();
    let mut values =
        if is_simple { it.operands(Operands::default(), args) } else { it.shared(args) };
    let refusal = if values.len() == 2 { "$cannotRead" } else { "$cannotSet" };
    let refusal = expr::invoke(refusal, [values[1].clone()], site);
    values[0] =
        expr::binary(std::mem::take(&mut values[0]), BinaryOp::NullishCoalescing, refusal, site);
    access(values, site)
}

/// `(items ?? $cannotRead(i))[i]`, where that is simple.
pub fn read_or_refuse(
    builtin: Builtin,
    mut values: Vec<js::Expr>,
    types: &[Types],
    site: Site,
) -> js::Expr {
    let key = match values.get(1) {
        None => expr::string("length"),
        Some(key) if types[1].is(Types::NUMBER) && expr::is_atomic(key) => key.clone(),
        Some(_) => return expr::invoke(builtin.row().helper, values, site),
    };
    let refusal = expr::invoke("$cannotRead", [key.clone()], site);
    expr::subscript(
        expr::binary(values.remove(0), BinaryOp::NullishCoalescing, refusal, site),
        key,
        site,
    )
}

/// `if (items[i] != null) items[i] = value; else $setElement(items, i, value);`
///
/// An item that is there proves that the index is good. The helper looks into every other case.
pub fn store(it: &mut Lowering, values: Vec<js::Expr>, array_types: Types, site: Site) -> js::Stmt {
    let values: Vec<_> = values.into_iter().map(|value| it.block().share(value)).collect();
    let item = expr::subscript(values[0].clone(), values[1].clone(), site);
    let old = if array_types.may_be(Types::UNDEFINED) {
        expr::optional(item.clone())
    } else {
        item.clone()
    };
    let exists = expr::binary(old, BinaryOp::NotEq, expr::null(), site);
    let replace = stmt::assign(item, values[2].clone(), site);
    let checked = stmt::evaluate(expr::invoke("$setElement", values, site));
    stmt::if_else(exists, vec![replace], vec![checked], site)
}
