//! What can be said about an expression without running it.

use std::fmt;
use std::ops::{BitAnd, BitOr};

use super::{Expr, ExprKind, Literal};
use crate::egg::builtins::Builtin;

/// A set of JavaScript types. An expression with none never finishes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub struct Types(u16);

const NAMES: [(Types, &str); 7] = [
    (Types::NUMBER, "number"),
    (Types::STRING, "string"),
    (Types::BOOLEAN, "boolean"),
    (Types::ARRAY, "array"),
    (Types::OBJECT, "object"),
    (Types::FUNCTION, "function"),
    (Types::UNDEFINED, "undefined"),
];

impl Types {
    pub const NONE: Self = Self(0);
    pub const NUMBER: Self = Self(1);
    pub const STRING: Self = Self(1 << 1);
    pub const TRUE: Self = Self(1 << 2);
    pub const FALSE: Self = Self(1 << 3);
    pub const UNDEFINED: Self = Self(1 << 4);
    pub const ARRAY: Self = Self(1 << 5);
    pub const OBJECT: Self = Self(1 << 6);
    pub const FUNCTION: Self = Self(1 << 7);
    /// An array or an object with a function somewhere inside, which `print` must show without its name.
    pub const HOLDS_FUNCTION: Self = Self(1 << 8);
    /// An array with a string somewhere inside, whose own text can then be anything.
    pub const HOLDS_STRING: Self = Self(1 << 9);
    /// `null`, a big integer or a symbol, which only JavaScript can make.
    pub const EXOTIC: Self = Self(1 << 10);
    /// An array, object or function that JavaScript made or can reach. It may have holes, getters,
    /// or any prototype.
    pub const SHARED: Self = Self(1 << 11);
    /// An array or an object that may have JavaScript's values inside. Making text of it can run code.
    pub const HOLDS_FOREIGN: Self = Self(1 << 12);
    pub const ANY: Self = Self((1 << 13) - 1);

    pub const BOOLEAN: Self = Self(Self::TRUE.0 | Self::FALSE.0);
    /// What no value is in a program that has nothing to do with JavaScript.
    pub const FOREIGN: Self = Self(Self::EXOTIC.0 | Self::SHARED.0 | Self::HOLDS_FOREIGN.0);
    pub const ANY_OF_EGG: Self = Self::ANY.without(Self::FOREIGN);
    const CONTAINER: u16 = Self::HOLDS_FUNCTION.0 | Self::SHARED.0 | Self::HOLDS_FOREIGN.0;
    pub const ANY_LIST: Self = Self(Self::ARRAY.0 | Self::HOLDS_STRING.0 | Self::CONTAINER);
    pub const ANY_OBJECT: Self = Self(Self::OBJECT.0 | Self::CONTAINER);
    pub const OWN_LIST: Self = Self::ANY_LIST.without(Self::SHARED);
    pub const OWN_OBJECT: Self = Self::ANY_OBJECT.without(Self::SHARED);
    pub const ANY_FUNCTION: Self = Self(Self::FUNCTION.0 | Self::SHARED.0);
    pub const SUM: Self = Self(Self::NUMBER.0 | Self::STRING.0);
    pub const LINE: Self = Self(Self::STRING.0 | Self::FALSE.0);
    /// The types that `+` adds as numbers, and that cannot name a property of the host.
    pub const NUMERIC: Self = Self(Self::NUMBER.0 | Self::BOOLEAN.0 | Self::UNDEFINED.0);
    pub const PRIMITIVE: Self = Self(Self::NUMERIC.0 | Self::STRING.0);

    /// Every set of [`Self::PRIMITIVE`] types, in the order of their [`Self::bits`].
    pub fn primitive_sets() -> impl Iterator<Item = Self> {
        (0..=Self::PRIMITIVE.0).map(Self)
    }

    pub const fn bits(self) -> u16 {
        self.0
    }

    pub const fn without(self, some: Self) -> Self {
        Self(self.0 & !some.0)
    }

    /// Whether the value is certain to be one of `allowed`.
    pub fn is(self, allowed: Self) -> bool {
        self.0 & !allowed.0 == 0
    }

    pub fn may_be(self, some: Self) -> bool {
        self.0 & some.0 != 0
    }

    /// The values for which `typeOf` gives `name`, apart from the [`Self::EXOTIC`] ones.
    pub fn named(name: &str) -> Self {
        NAMES.iter().find(|it| it.1 == name).map_or(Self::NONE, |it| it.0)
    }

    /// What one look at a node and its children tells.
    pub(super) fn evident(kind: &ExprKind) -> Self {
        match kind {
            ExprKind::Literal(Literal::Undefined) => Self::UNDEFINED,
            ExprKind::Literal(Literal::Boolean(true)) => Self::TRUE,
            ExprKind::Literal(Literal::Boolean(false)) | ExprKind::While(_) => Self::FALSE,
            ExprKind::IsDefined(_) => Self::BOOLEAN,
            ExprKind::Literal(Literal::Number(_)) => Self::NUMBER,
            ExprKind::Literal(Literal::Text(_) | Literal::Key(_)) | ExprKind::Caught => {
                Self::STRING
            }
            ExprKind::Builtin(_) | ExprKind::Function(_) => Self::FUNCTION,
            ExprKind::Assign(_, value) => value.types,
            ExprKind::If(parts) => {
                parts.chunks(2).fold(Self::NONE, |all, arm| all | arm[arm.len() - 1].types)
            }
            ExprKind::Or(parts) | ExprKind::Try(parts) => parts[0].types | parts[1].types,
            ExprKind::Sequence(steps) => steps.last().map_or(Self::NONE, |last| last.types),
            ExprKind::Primitive(builtin, args)
                if builtin.is_arithmetic()
                    && args.iter().take(2).all(|it| it.types.may_be(Self::FOREIGN)) =>
            {
                builtin.row().result | Self::EXOTIC
            }
            ExprKind::Primitive(builtin, _) => builtin.row().result,
            ExprKind::Fail(_) => Self::NONE,
            ExprKind::Imported(..)
            | ExprKind::Literal(Literal::Global(_))
            | ExprKind::Read(_)
            | ExprKind::Call(..)
            | ExprKind::TailCall(_) => Self::ANY,
        }
    }
}

impl fmt::Display for Types {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<_> = NAMES.iter().filter(|it| self.may_be(it.0)).map(|it| it.1).collect();
        let exotic = if self.may_be(Self::EXOTIC) { " | bigint" } else { "" };
        match names.len() {
            0 => f.write_str("never"),
            count if count == NAMES.len() => f.write_str("any"),
            _ => write!(f, "{}{exotic}", names.join(" | ")),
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
            // An import may be a getter.
            ExprKind::Call(..)
            | ExprKind::TailCall(_)
            | ExprKind::While(_)
            | ExprKind::Imported(..) => return Effects::Calls,
            ExprKind::Assign(..) => Effects::Writes,
            // A limit is thrown on.
            ExprKind::Fail(_) | ExprKind::Caught => Effects::Throws,
            ExprKind::Primitive(builtin, args) => own_effects(*builtin, args),
            _ => Effects::None,
        };
        let Some(rest) = budget.checked_sub(self.children().len()) else { return Effects::Calls };
        *budget = rest;
        self.children().iter().map(|child| child.effects_within(budget)).fold(own, Effects::max)
    }
}

/// What the built-in itself may do. Looking into one of JavaScript's values may run a getter, a
/// proxy or a `valueOf`, and those can do anything.
pub fn own_effects(builtin: Builtin, args: &[Expr]) -> Effects {
    use Builtin::{Array, Get, Has, Keys, Length, Not, Object, Pop, Push, Put, Remove, SetElement};
    let may_run_javascript = match builtin {
        Array | Object | Not | Builtin::TypeOf => false,
        Length | Get | Put | Has | Remove | Keys | Push | Pop | SetElement => {
            args.first().is_some_and(|holder| holder.types.may_be(Types::SHARED))
        }
        _ => args.iter().any(|arg| arg.types.may_be(Types::FOREIGN)),
    };
    if may_run_javascript { Effects::Calls } else { builtin.row().effects }
}

/// Whether arguments of these types pass every check that a function of the library makes of them.
pub fn passes_checks(builtin: Builtin, types: &[Types]) -> bool {
    use Builtin as B;
    const NUMBER: Types = Types::NUMBER;
    const STRING: Types = Types::STRING;
    const LIST: Types = Types::ANY_LIST;
    let is_text = types.first().is_some_and(|first| first.is(STRING));
    let (first, rest) = match builtin {
        B::Floor
        | B::Abs
        | B::Sqrt
        | B::Min
        | B::Max
        | B::Round
        | B::Pow
        | B::Range
        | B::FromCharCode => (NUMBER, NUMBER),
        B::IndexOf | B::Concat if is_text => (STRING, STRING),
        B::Split | B::Number => (STRING, STRING),
        B::CharCode => (STRING, NUMBER),
        B::Push | B::Pop | B::IndexOf => (LIST, Types::ANY),
        B::Concat => (LIST, LIST),
        B::Join => (LIST, STRING),
        B::Slice => (LIST | STRING, NUMBER),
        B::Length | B::Element => (LIST | STRING, Types::ANY),
        B::Keys => (Types::ANY_OBJECT, Types::ANY),
        _ => return false,
    };
    types.len() >= *builtin.row().arity.start()
        && types[0].is(first)
        && types[1..].iter().all(|it| it.is(rest))
}

/// Whether the built-in itself can fail on these arguments. A callback may still fail by itself.
pub fn may_throw(builtin: Builtin, args: &[Expr]) -> bool {
    let first_is = |types| args.first().is_some_and(|first| first.types.is(types));
    let is_key = |key: &Expr| key.types.is(Types::STRING | Types::NUMBER);
    match builtin {
        Builtin::Map | Builtin::Filter | Builtin::Reduce | Builtin::ForEach => {
            !first_is(Types::OWN_LIST) || !args.get(1).is_some_and(|it| it.is_vetted)
        }
        _ if own_effects(builtin, args) == Effects::Calls => true,
        Builtin::Get | Builtin::Put | Builtin::Has | Builtin::Remove => {
            !first_is(Types::ANY_OBJECT) || !args.get(1).is_some_and(is_key)
        }
        Builtin::Object => args.len() % 2 == 1 || !args.iter().step_by(2).all(is_key),
        Builtin::Range => true,
        Builtin::ReadLine => false,
        _ => {
            let types: Vec<_> = args.iter().map(|arg| arg.types).collect();
            builtin.row().effects != Effects::None && !passes_checks(builtin, &types)
        }
    }
}
