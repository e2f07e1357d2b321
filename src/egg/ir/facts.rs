//! What can be said about an expression without running it.

use std::fmt;
use std::ops::{BitAnd, BitOr};

use super::{Expr, ExprKind, Literal};
use crate::egg::builtins::Builtin;

/// A set of JavaScript types. An expression with none never finishes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct Types(u16);

impl Types {
    pub const NONE: Self = Self(0);
    pub const NUMBER: Self = Self(1);
    pub const STRING: Self = Self(2);
    pub const BOOLEAN: Self = Self(4);
    pub const UNDEFINED: Self = Self(8);
    pub const ARRAY: Self = Self(16);
    pub const FUNCTION: Self = Self(32);
    /// An array or an object with a function somewhere inside, which `print` must show without its name.
    pub const HOLDS_FUNCTION: Self = Self(64);
    /// An array with a string somewhere inside, whose own text can then be anything.
    pub const HOLDS_STRING: Self = Self(128);
    pub const OBJECT: Self = Self(256);
    /// Also stands for whatever JavaScript code may pass in.
    pub const ANY: Self = Self(511);

    pub const ANY_LIST: Self = Self(Self::ARRAY.0 | Self::HOLDS_FUNCTION.0 | Self::HOLDS_STRING.0);
    pub const ANY_OBJECT: Self = Self(Self::OBJECT.0 | Self::HOLDS_FUNCTION.0);
    pub const SUM: Self = Self(Self::NUMBER.0 | Self::STRING.0);
    pub const LINE: Self = Self(Self::STRING.0 | Self::BOOLEAN.0);
    /// The types that `+` adds as numbers, and that cannot name a property of the host.
    pub const NUMERIC: Self = Self(Self::NUMBER.0 | Self::BOOLEAN.0 | Self::UNDEFINED.0);

    /// How many different sets there are.
    pub const COUNT: usize = Self::ANY.0 as usize + 1;

    /// Every set, in the order of [`Self::index`].
    pub fn all() -> impl Iterator<Item = Self> {
        (0..=Self::ANY.0).map(Self)
    }

    pub fn index(self) -> usize {
        usize::from(self.0)
    }

    /// Whether the value is certain to be one of `allowed`.
    pub fn is(self, allowed: Self) -> bool {
        self.0 & !allowed.0 == 0
    }

    pub fn may_be(self, some: Self) -> bool {
        self.0 & some.0 != 0
    }

    /// What one look at a node and its children tells.
    pub(super) fn evident(kind: &ExprKind) -> Self {
        match kind {
            ExprKind::Literal(Literal::Undefined) => Self::UNDEFINED,
            ExprKind::Literal(Literal::Boolean(_))
            | ExprKind::IsDefined(_)
            | ExprKind::While(_) => Self::BOOLEAN,
            ExprKind::Literal(Literal::Number(_)) => Self::NUMBER,
            ExprKind::Literal(Literal::Text(_)) | ExprKind::Caught => Self::STRING,
            ExprKind::Builtin(_) | ExprKind::Function(_) => Self::FUNCTION,
            ExprKind::Assign(_, value) => value.types,
            ExprKind::If(parts) => {
                parts.chunks(2).fold(Self::NONE, |all, arm| all | arm[arm.len() - 1].types)
            }
            ExprKind::Or(parts) | ExprKind::Try(parts) => parts[0].types | parts[1].types,
            ExprKind::Sequence(steps) => steps.last().map_or(Self::NONE, |last| last.types),
            ExprKind::Primitive(builtin, _) => builtin.row().result,
            ExprKind::Fail(_) => Self::NONE,
            ExprKind::Imported(..)
            | ExprKind::Read(_)
            | ExprKind::Call(..)
            | ExprKind::TailCall(_) => Self::ANY,
        }
    }
}

impl fmt::Display for Types {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const NAMES: [(Types, &str); 7] = [
            (Types::NUMBER, "number"),
            (Types::STRING, "string"),
            (Types::BOOLEAN, "boolean"),
            (Types::ARRAY, "array"),
            (Types::OBJECT, "object"),
            (Types::FUNCTION, "function"),
            (Types::UNDEFINED, "undefined"),
        ];
        let names: Vec<_> = NAMES.iter().filter(|it| self.may_be(it.0)).map(|it| it.1).collect();
        match names.len() {
            0 => f.write_str("never"),
            count if count == NAMES.len() => f.write_str("any"),
            _ => f.write_str(&names.join(" | ")),
        }
    }
}

impl BitOr for Types {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for Types {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

/// The most that running an expression may do. Each level includes those before it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effects {
    /// It may read variables and arrays.
    None,
    Throws,
    /// It may print, read input, or change a variable or an array.
    Writes,
    /// It may run other code, or never finish.
    Calls,
}

impl Expr {
    /// Assumes the worst of a large expression, so that asking at every level stays linear.
    pub fn effects(&self) -> Effects {
        const NODES_LOOKED_AT: usize = 64;
        self.effects_within(&mut { NODES_LOOKED_AT })
    }

    fn effects_within(&self, budget: &mut usize) -> Effects {
        let own = match &self.kind {
            ExprKind::Function(_) => return Effects::None,
            ExprKind::Call(..) | ExprKind::TailCall(_) | ExprKind::While(_) => {
                return Effects::Calls;
            }
            ExprKind::Assign(..) => Effects::Writes,
            // A limit is thrown on, and a global may be missing.
            ExprKind::Fail(_) | ExprKind::Caught | ExprKind::Imported(..) => Effects::Throws,
            ExprKind::Primitive(builtin, _) => builtin.row().effects,
            _ => Effects::None,
        };
        let Some(rest) = budget.checked_sub(self.children().len()) else { return Effects::Calls };
        *budget = rest;
        self.children().iter().map(|child| child.effects_within(budget)).fold(own, Effects::max)
    }
}

/// Whether the built-in itself can fail on arguments of these types.
pub fn may_throw(builtin: Builtin, args: &[Expr]) -> bool {
    let first_is = |types| args.first().is_some_and(|first| first.types.is(types));
    let is_key = |key: &Expr| key.types.is(Types::STRING | Types::NUMBER);
    match builtin {
        Builtin::Length | Builtin::Element => !first_is(Types::ANY_LIST | Types::STRING),
        Builtin::Get | Builtin::Put => {
            !first_is(Types::ANY_OBJECT) || !args.get(1).is_some_and(is_key)
        }
        Builtin::Object => args.len() % 2 == 1 || !args.iter().step_by(2).all(is_key),
        Builtin::Push | Builtin::Pop => !first_is(Types::ANY_LIST),
        Builtin::Floor | Builtin::Abs | Builtin::Sqrt => !first_is(Types::NUMBER),
        _ => builtin.row().effects != Effects::None,
    }
}
