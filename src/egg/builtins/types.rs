//! The terms in which the table says what a built-in gives and does. The compiler says the same of
//! every expression.

use std::fmt;
use std::ops::{BitAnd, BitOr};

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
    pub const SEQUENCE: Self = Self(Self::ANY_LIST.0 | Self::STRING.0);
    pub const LINE: Self = Self(Self::STRING.0 | Self::FALSE.0);
    /// The types that `+` adds as numbers, and that cannot name a property of the host.
    pub const NUMERIC: Self = Self(Self::NUMBER.0 | Self::BOOLEAN.0 | Self::UNDEFINED.0);
    pub const PRIMITIVE: Self = Self(Self::NUMERIC.0 | Self::STRING.0);
    pub const COMPOUND: Self = Self(Self::ARRAY.0 | Self::OBJECT.0 | Self::FUNCTION.0);
    /// The bits that say what a value is. The others say more about an array, an object or a function.
    pub const KINDS: Self = Self(Self::PRIMITIVE.0 | Self::COMPOUND.0 | Self::EXOTIC.0);

    /// Every set of [`Self::PRIMITIVE`] types, in the order of their [`Self::bits`].
    pub fn primitive_sets() -> impl Iterator<Item = Self> {
        (0..=Self::PRIMITIVE.0).map(Self)
    }

    pub const fn bits(self) -> u16 {
        self.0
    }

    pub const fn with(self, more: Self) -> Self {
        Self(self.0 | more.0)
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

    /// Whether there is some value, and none of them is one of `wanted`.
    pub fn is_never(self, wanted: Self) -> bool {
        self != Self::NONE && !self.may_be(wanted)
    }

    /// For a message: "a number, a string or `undefined`".
    pub fn in_words(self) -> String {
        let words = |&(types, name): &(Self, &str)| match self & types {
            Self::TRUE => "`true`".to_owned(),
            Self::FALSE => "`false`".to_owned(),
            Self::UNDEFINED => "`undefined`".to_owned(),
            Self::ARRAY | Self::OBJECT => format!("an {name}"),
            _ => format!("a {name}"),
        };
        let all: Vec<_> = NAMES.iter().filter(|it| self.may_be(it.0)).map(words).collect();
        match &*all {
            [] => "a value of JavaScript's".into(),
            [only] => only.clone(),
            [first @ .., last] => format!("{} or {last}", first.join(", ")),
        }
    }

    /// What `typeOf` can give, apart from the names of the [`Self::EXOTIC`] values.
    pub fn names<'a>(self) -> impl Iterator<Item = &'a str> {
        NAMES.iter().filter(move |it| self.may_be(it.0)).map(|it| it.1)
    }

    /// The values for which `typeOf` gives `name`, apart from the [`Self::EXOTIC`] ones.
    pub fn named(name: &str) -> Self {
        NAMES.iter().find(|it| it.1 == name).map_or(Self::NONE, |it| it.0)
    }
}

impl fmt::Display for Types {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<_> = self.names().collect();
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
