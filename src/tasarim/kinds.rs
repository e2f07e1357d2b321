//! What can be known of a value before it is computed: its type, and for an integer its range.

use num_traits::ToPrimitive;

use super::syntax::{Literal, Operator};

/// Integers below this are JavaScript numbers, and the rest are `BigInt`s.
pub const EXACT: f64 = (1_u64 << 53) as f64;

#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub enum Kind {
    /// No value has been seen to get here.
    #[default]
    Never,
    /// An integer from the first bound to the second. A bound past [`EXACT`] is infinite.
    Integer(f64, f64),
    Double,
    Boolean,
    List,
    Any,
}

use Kind::{Any, Boolean, Double, Integer, List, Never};

impl Kind {
    pub const ANY_INTEGER: Self = Integer(f64::NEG_INFINITY, f64::INFINITY);

    pub fn of(literal: &Literal) -> Self {
        match literal {
            Literal::Integer(integer) => Self::spanning([integer.to_f64().unwrap_or(f64::NAN)]),
            Literal::Double(_) => Double,
            Literal::Boolean(_) => Boolean,
            Literal::Null | Literal::Text(_) => Any,
        }
    }

    /// The integers from the least of `ends` to the greatest. `NaN` comes of zero times no bound.
    pub fn spanning<const COUNT: usize>(ends: [f64; COUNT]) -> Self {
        let ends = ends.map(|end| if end.is_nan() { 0.0 } else { end });
        let (low, high) = ends
            .into_iter()
            .fold((EXACT, -EXACT), |(low, high), end| (end.min(low), end.max(high)));
        Integer(
            if low > -EXACT { low } else { f64::NEG_INFINITY },
            if high < EXACT { high } else { f64::INFINITY },
        )
    }

    pub fn or(self, other: Self) -> Self {
        match (self, other) {
            (Never, kind) | (kind, Never) => kind,
            (Integer(a, b), Integer(c, d)) => Integer(a.min(c), b.max(d)),
            _ if self == other => self,
            _ => Any,
        }
    }

    /// Whether it is sure to be an integer that is a JavaScript number.
    pub fn is_small(self) -> bool {
        matches!(self, Integer(low, high) if low > -EXACT && high < EXACT)
    }

    pub fn is_integer(self) -> bool {
        matches!(self, Integer(..))
    }

    pub fn is_at_least(self, bound: f64) -> bool {
        matches!(self, Integer(low, _) if low >= bound)
    }

    pub fn negated(self) -> Self {
        match self {
            Integer(low, high) => Integer(-high, -low),
            Never | Double => self,
            _ => Any,
        }
    }

    /// What an operator other than `&&` and `||` gives, if it does not fail.
    pub fn combined(operator: Operator, left: Self, right: Self) -> Self {
        use Operator::{Add, Divide, Modulo, Multiply, Power, ShiftLeft, ShiftRight, Subtract};
        match (operator, left, right) {
            (_, Never, _) | (_, _, Never) => Never,
            _ if operator.is_comparison() => Boolean,
            (Add, Integer(a, b), Integer(c, d)) => Self::spanning([a + c, b + d]),
            (Subtract, Integer(a, b), Integer(c, d)) => Self::spanning([a - d, b - c]),
            (Multiply, Integer(a, b), Integer(c, d)) => {
                Self::spanning([a * c, a * d, b * c, b * d])
            }
            (Divide, Integer(a, b), Integer(c, _)) if c >= 0.0 => Self::spanning([a, b, 0.0]),
            (Divide, Integer(a, b), Integer(..)) => Self::spanning([a, b, -a, -b]),
            (Modulo, _, Integer(c, d)) => Self::spanning([c, d, 0.0]),
            (Power, Integer(..), Integer(c, _)) if c >= 0.0 => Self::ANY_INTEGER,
            (Modulo | ShiftLeft | ShiftRight, ..) => Self::ANY_INTEGER,
            (_, Double, Double | Integer(..)) | (_, Integer(..), Double) => Double,
            (Add | Subtract | Multiply, List, _) | (Add | Subtract | Multiply, _, List) => List,
            _ => Any,
        }
    }
}
