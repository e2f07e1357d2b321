//! Operators: JavaScript's own where the kinds allow, and otherwise a helper. For Boa, which is slow
//! to call, the helper's test for small integers is written out in place.

use super::Lowering;
use crate::js::{self, BinaryOp, Site, expr, stmt};
use crate::tasarim::kinds::{EXACT, Kind};
use crate::tasarim::syntax::Operator::{
    self, Add, Divide, Equal, Modulo, Multiply, NotEqual, Subtract,
};
use crate::tasarim::syntax::{Expr, ExprKind, Literal};

impl Lowering<'_> {
    pub(super) fn binary(
        &mut self,
        operator: Operator,
        operands: &[Expr; 2],
        site: Site,
    ) -> js::Expr {
        let ([left, right], kinds) = (operands, operands.each_ref().map(|it| self.kinds.of(it)));
        let is_number = |kind: &Kind| kind.is_integer() || *kind == Kind::Double;
        let is_plain = is_native(operator, kinds)
            || operator == Equal && self.target.optimize && operands.iter().any(is_unique);
        match operator {
            Operator::Or | Operator::And => {
                expr::binary(self.condition(left), spellings(operator).0, self.value(right), site)
            }
            NotEqual => expr::not(self.binary(Equal, operands, site)),
            _ if operator.is_comparison()
                && kinds.iter().all(is_number)
                && kinds.contains(&Kind::Double) =>
            {
                native(operator, self.bare(left), self.bare(right), site)
            }
            Add if kinds == [Kind::List; 2] && !self.target.layout.for_boa => {
                expr::method(self.value(left), "concat", [self.value(right)], site)
            }
            Divide if is_plain && self.spare_temporaries == 0 => {
                let quotient = native(Divide, self.value(left), self.value(right), site);
                expr::method(expr::ident("Math"), "floor", [quotient], site)
            }
            _ if is_plain && operator != Divide => native(
                operator,
                self.compared(left, operator, kinds[1]),
                self.compared(right, operator, kinds[0]),
                site,
            ),
            _ => self.checked(operator, operands, kinds, site),
        }
    }

    /// Lowers an operand that may be compared. A result that is rounded is still further out than any
    /// small integer, so beside one it needs no check: `d * d <= n`.
    fn compared(&mut self, operand: &Expr, operator: Operator, other: Kind) -> js::Expr {
        match &operand.kind {
            ExprKind::Binary(inner @ (Add | Subtract | Multiply), at, parts)
                if operator.is_comparison()
                    && other.is_small()
                    && parts.iter().all(|it| self.kinds.of(it).is_small()) =>
            {
                native(*inner, self.value(&parts[0]), self.value(&parts[1]), Site::from(*at))
            }
            _ => self.value(operand),
        }
    }

    fn checked(
        &mut self,
        operator: Operator,
        operands: &[Expr; 2],
        kinds: [Kind; 2],
        site: Site,
    ) -> js::Expr {
        let (helper, values) =
            (spellings(operator).1, operands.each_ref().map(|it| self.value(it)));
        let may_be_small = |it: &Expr| {
            !is_unique(it) && matches!(self.kinds.of(it), Kind::Integer(..) | Kind::Any)
        };
        let has_short_way = operator.is_comparison()
            || matches!(operator, Add | Subtract | Multiply | Divide | Modulo);
        if !has_short_way || !operands.iter().all(may_be_small) {
            return expr::invoke(helper, values, site);
        }
        self.with_atoms(values, helper, site, |atoms| {
            let long_way = expr::invoke(helper, atoms.clone(), site);
            let (tests, value) = short_way(operator, atoms, kinds, site);
            let test = tests
                .into_iter()
                .reduce(|all, test| expr::binary(all, BinaryOp::LogicalAnd, test, site));
            test.into_iter()
                .fold(value, |value, test| expr::conditional(test, value, long_way.clone(), site))
        })
    }

    /// `helper(a, b)`, or as long as there are temporaries to spare, what `written_out` makes
    /// of two operands that it may repeat.
    pub(super) fn with_atoms(
        &mut self,
        mut values: [js::Expr; 2],
        helper: &str,
        site: Site,
        written_out: impl FnOnce(&[js::Expr; 2]) -> js::Expr,
    ) -> js::Expr {
        if self.spare_temporaries < values.len() {
            return expr::invoke(helper, values, site);
        }
        let is_last_atomic = expr::is_atomic(&values[1]);
        let mut savings = Vec::new();
        for value in
            values.iter_mut().filter(|it| !(it.is_lit() || it.is_ident() && is_last_atomic))
        {
            let name = expr::ident(self.block.temporary());
            self.spare_temporaries -= 1;
            self.temporaries.push(name.clone());
            savings.push(expr::assign(name.clone(), std::mem::replace(value, name), site));
        }
        savings
            .into_iter()
            .rev()
            .fold(written_out(&values), |rest, saving| expr::after(saving, rest))
    }

    /// The declaration of the temporaries that the current function has used.
    pub(super) fn declare_temporaries(&mut self) -> Option<js::Stmt> {
        let names = std::mem::take(&mut self.temporaries);
        (!names.is_empty())
            .then(|| stmt::variables(names.into_iter().map(|name| (name, None)), Site::NONE))
    }
}

/// Whether JavaScript's operator gives the result for any operands of these kinds.
fn is_native(operator: Operator, [left, right]: [Kind; 2]) -> bool {
    let are_small = left.is_small() && right.is_small();
    match operator {
        _ if operator.is_comparison() => left.is_integer() && right.is_integer(),
        Add | Subtract | Multiply => are_small && Kind::combined(operator, left, right).is_small(),
        Divide => are_small && right.is_at_least(1.0),
        Modulo => are_small && left.is_at_least(0.0) && right.is_at_least(1.0),
        _ => false,
    }
}

/// Whether it is a value that equals only itself.
fn is_unique(operand: &Expr) -> bool {
    matches!(
        operand.kind,
        ExprKind::Literal(Literal::Null | Literal::Boolean(_) | Literal::Text(_))
    )
}

/// The tests under which the operation needs no helper, and its value then.
fn short_way(
    operator: Operator,
    [a, b]: &[js::Expr; 2],
    kinds: [Kind; 2],
    site: Site,
) -> (Vec<js::Expr>, js::Expr) {
    let (mut tests, divides) = (Vec::new(), matches!(operator, Divide | Modulo));
    let bound = |value: &js::Expr, operator, limit| {
        expr::binary(value.clone(), operator, expr::number(limit), site)
    };
    // `above` is the greatest value that will not do.
    let within = |value: &js::Expr, kind: Kind, above: f64| {
        let below_exact = !matches!(kind, Kind::Integer(_, high) if high < EXACT);
        let high = below_exact.then(|| bound(value, BinaryOp::Lt, EXACT));
        high.into_iter()
            .chain((!kind.is_at_least(above + 1.0)).then(|| bound(value, BinaryOp::Gt, above)))
    };
    for ((value, kind), above) in
        [a, b].into_iter().zip(kinds).zip(if divides { [-1.0, 0.0] } else { [-EXACT; 2] })
    {
        if !kind.is_integer() {
            tests.push(expr::has_type(value.clone(), "number"));
            tests.extend(divides.then(|| bound(value, BinaryOp::Gt, above)));
        } else if !operator.is_comparison() {
            tests.extend(within(value, kind, above));
        }
    }
    let apply = |operator, left: &js::Expr| native(operator, left.clone(), b.clone(), site);
    if operator == Divide {
        return (tests, apply(Divide, &native(Subtract, a.clone(), apply(Modulo, a), site)));
    }
    if matches!(operator, Add | Subtract | Multiply) {
        let [left, right] =
            kinds.map(|kind| if kind.is_integer() { kind } else { Kind::ANY_INTEGER });
        tests.extend(within(&apply(operator, a), Kind::combined(operator, left, right), -EXACT));
    }
    (tests, apply(operator, a))
}

pub(super) fn native(operator: Operator, left: js::Expr, right: js::Expr, site: Site) -> js::Expr {
    expr::binary(expr::read_before(left, &right), spellings(operator).0, right, site)
}

/// JavaScript's nearest operator, and the helper.
fn spellings(operator: Operator) -> (BinaryOp, &'static str) {
    match operator {
        Operator::Or => (BinaryOp::LogicalOr, ""),
        Operator::And => (BinaryOp::LogicalAnd, ""),
        Equal => (BinaryOp::EqEqEq, "$equal"),
        NotEqual => (BinaryOp::NotEqEq, ""),
        Operator::Less => (BinaryOp::Lt, "$less"),
        Operator::AtMost => (BinaryOp::LtEq, "$atMost"),
        Operator::Greater => (BinaryOp::Gt, "$greater"),
        Operator::AtLeast => (BinaryOp::GtEq, "$atLeast"),
        Add => (BinaryOp::Add, "$add"),
        Subtract => (BinaryOp::Sub, "$subtract"),
        Multiply => (BinaryOp::Mul, "$multiply"),
        Divide => (BinaryOp::Div, "$divide"),
        Modulo => (BinaryOp::Mod, "$modulo"),
        Operator::ShiftLeft => (BinaryOp::LShift, "$shiftLeft"),
        Operator::ShiftRight => (BinaryOp::RShift, "$shiftRight"),
        Operator::Power => (BinaryOp::Exp, "$power"),
    }
}
