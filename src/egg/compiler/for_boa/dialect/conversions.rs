//! Keeping strings from Boa's own operators. It turns some into the wrong number, and its `+` copies
//! both sides.

use crate::egg::builtins::Builtin;
use crate::egg::compiler::ir::{Expr, ExprKind, Literal, Types};
use crate::egg::compiler::lower::Lowering;
use crate::js::{self, BinaryOp, Site, expr};
use crate::source::is_space;

/// For each operand of `operator`, whether it may be such a string.
pub fn doubtful_operands(operator: Builtin, args: &[Expr]) -> [bool; 2] {
    use Builtin::{
        AtLeast, AtMost, Divide, Equal, Greater, Less, Multiply, NotEqual, Remainder, Subtract,
    };
    let [left, right, ..] = args else { return [false; 2] };
    if operator == Builtin::Add {
        return [left, right].map(|it| it.types.may_be(Types::STRING) && it.as_text().is_none());
    }
    let is_converted_beside = |other: &Expr| match operator {
        Subtract | Multiply | Divide | Remainder => true,
        Equal | NotEqual | Less | Greater | AtMost | AtLeast => {
            other.types.may_be(Types::NUMBER | Types::BOOLEAN)
        }
        _ => false,
    };
    [(left, right), (right, left)]
        .map(|(it, other)| is_converted_beside(other) && may_be_misread(it))
}

fn may_be_misread(operand: &Expr) -> bool {
    match &operand.kind {
        // What goes wrong is `inf` after a sign, and the digits after `0x`, `0o` or `0b`.
        ExprKind::Literal(Literal::Text(text)) => {
            text.len() > 2 && text.trim_start_matches(is_space).starts_with(['+', '-', '0'])
        }
        _ => operand.types.may_be(Types::STRING | Types::HOLDS_STRING),
    }
}

/// Calls the operator's helper, except where a quick look shows that the operands are numbers.
pub fn guarded(
    it: &mut Lowering,
    builtin: Builtin,
    operator: BinaryOp,
    args: Vec<Expr>,
    is_doubtful: [bool; 2],
    site: Site,
) -> js::Expr {
    let helper = builtin.row().helper;
    let temporaries = args.iter().filter(|arg| !arg.children().is_empty()).count();
    let may_be_numbers = args.iter().all(|arg| arg.types.may_be(Types::NUMBER));
    if args.len() != 2 || !may_be_numbers || !it.afford(temporaries) {
        return expr::invoke(helper, it.arguments(builtin, args).0, site);
    }
    let values = it.shared(args);
    let doubtful = values.iter().zip(is_doubtful).filter(|(_, is_doubtful)| *is_doubtful);
    let tests = doubtful.map(|(value, _)| expr::has_type(value.clone(), "number"));
    let are_numbers = tests.reduce(|a, b| expr::binary(a, BinaryOp::LogicalAnd, b, site));
    let direct = expr::binary(values[0].clone(), operator, values[1].clone(), site);
    match are_numbers {
        Some(test) => expr::conditional(test, direct, expr::invoke(helper, values, site), site),
        None => direct,
    }
}
