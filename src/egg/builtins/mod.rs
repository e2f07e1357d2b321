//! The names that every Egg program starts with. Each function is one row of a table.

mod table;
mod types;

pub use table::{Builtin, TABLE};
pub use types::{Effects, Types};

use std::ops::RangeInclusive;

use crate::js::BinaryOp;
use table::function_named;

/// What a name means before the program binds it.
#[derive(Debug, Clone, Copy)]
pub enum Predefined {
    Boolean(bool),
    Undefined,
    Text(&'static str),
    Function(Builtin),
}

pub struct Row {
    pub builtin: Builtin,
    pub name: &'static str,
    /// For editors: the parameters in parentheses, and what it does.
    pub manual: &'static str,
    /// The function in `runtime/egg/` that implements it.
    pub helper: &'static str,
    /// How many arguments make sense. A call with another count still runs, but gets a warning.
    pub arity: RangeInclusive<usize>,
    /// The types that it is meant for, as one list or several. A list's last type goes for the rest too.
    pub parameters: &'static [&'static [Types]],
    /// What it can return, whatever the arguments.
    pub result: Types,
    pub effects: Effects,
    pub looks_into: LooksInto,
    pub uses: Uses,
    pub plain: Plain,
    pub in_book: bool,
}

/// The arguments that it looks into. In one of JavaScript's values, that may run a getter, a proxy or a
/// `valueOf`, and those can do anything.
#[derive(Clone, Copy)]
pub enum LooksInto {
    Nothing,
    /// The first argument, and no further than its own members.
    First,
    All,
}

/// What else it does with its arguments.
#[derive(Clone, Copy, PartialEq)]
pub enum Uses {
    Values,
    /// It may make text or a number of an object.
    Converts,
    /// It reads or changes the members that its arguments name.
    Keys,
    /// It calls its second argument, with this many arguments.
    Calls(usize),
}

/// What JavaScript has for a call whose arguments are sure to be right.
#[derive(Clone, Copy)]
pub enum Plain {
    Operator(BinaryOp),
    /// A method of the first argument.
    Method(&'static str),
    /// This global's function of the same name.
    Static(&'static str),
    Call(&'static str),
    /// Types alone do not tell. Lowering has a rule of its own for it, or calls the helper.
    Special,
}

impl Row {
    /// Whether arguments of these types are sure to be right.
    pub fn accepts(&self, types: &[Types]) -> bool {
        let fits_first = |it: &&&[Types]| types.first().is_none_or(|first| first.is(it[0]));
        let fits_all = |wanted: &&[Types]| {
            let wanted = wanted.iter().chain(wanted.last().into_iter().cycle());
            types.iter().zip(wanted).all(|(given, &wanted)| given.is(wanted))
        };
        types.len() >= *self.arity.start()
            && self.parameters.iter().find(fits_first).is_some_and(fits_all)
    }
}

impl Builtin {
    pub fn row(self) -> &'static Row {
        &TABLE[self as usize]
    }

    pub fn operator(self) -> Option<BinaryOp> {
        if let Plain::Operator(operator) = self.row().plain { Some(operator) } else { None }
    }

    /// What it gives for two equal strings, if it is one of the four tests of equality.
    pub fn tests_equality(self) -> Option<bool> {
        match self {
            Self::Equal | Self::Same => Some(true),
            Self::NotEqual | Self::NotSame => Some(false),
            _ => None,
        }
    }

    /// How many arguments it gives its callback, if it takes one.
    pub fn callback_arity(self) -> Option<usize> {
        if let Uses::Calls(passed) = self.row().uses { Some(passed) } else { None }
    }

    /// The kinds of value that do not make it fail as its argument at `index`, when the first is
    /// one of `first`. With JavaScript's members, arrays and functions count as objects.
    pub fn tolerates(self, index: usize, first: Types, has_members: bool) -> Types {
        let (row, is_endless) = (self.row(), *self.row().arity.end() == usize::MAX);
        let wanted = self.wants(index, first);
        match (self, index) {
            (Self::Length | Self::Element | Self::Get, 0) => Types::KINDS.without(Types::UNDEFINED),
            _ if index >= *row.arity.end() => Types::KINDS,
            _ if index >= *row.arity.start() && !is_endless => wanted | Types::UNDEFINED,
            // A symbol is a key too.
            _ if wanted == Types::SUM => wanted | Types::EXOTIC,
            _ if wanted == Types::OBJECT && has_members => Types::COMPOUND,
            _ => wanted,
        }
    }

    /// The kinds of value that its argument at `index` is meant to be.
    pub fn wants(self, index: usize, first: Types) -> Types {
        // Keys and values take turns.
        let position = if self == Self::Object { index % 2 } else { index };
        let lists = self.row().parameters;
        let fitting =
            lists.iter().filter(|it| index == 0 || lists.len() == 1 || first.may_be(it[0]));
        fitting.fold(Types::NONE, |all, list| all | list[position.min(list.len() - 1)])
            & Types::KINDS
    }

    /// Whether it is an arithmetic operator. Given two of JavaScript's big integers, such an operator
    /// gives another.
    pub fn is_arithmetic(self) -> bool {
        self.operator().is_some() && self.row().result.may_be(Types::NUMBER)
    }
}

/// The values that are no functions, each with what editors say of it. The book has the first two.
pub const CONSTANTS: [(&str, Predefined, &str); 6] = [
    ("true", Predefined::Boolean(true), "A boolean. Only `false` counts as false."),
    ("false", Predefined::Boolean(false), "A boolean. Only `false` counts as false."),
    (
        "undefined",
        Predefined::Undefined,
        "What a missing item, member or argument gives. It counts as true.",
    ),
    ("newline", Predefined::Text("\n"), "A line end, as a string."),
    ("tab", Predefined::Text("\t"), "A tab, as a string."),
    ("quote", Predefined::Text("\""), "A double quote, as a string."),
];

pub fn predefined(name: &str, book_only: bool) -> Option<Predefined> {
    let (meaning, in_book) = match function_named(name) {
        Some(builtin) => (Predefined::Function(builtin), builtin.row().in_book),
        None if name == "arr" => (Predefined::Function(Builtin::Array), false),
        None => {
            let constant = CONSTANTS.iter().find(|it| it.0 == name)?.1;
            (constant, matches!(constant, Predefined::Boolean(_)))
        }
    };
    (in_book || !book_only).then_some(meaning)
}

pub fn predefined_names(book_only: bool) -> impl Iterator<Item = &'static str> {
    let names = TABLE.iter().map(|row| row.name).chain(CONSTANTS.map(|it| it.0)).chain(["arr"]);
    names.filter(move |name| predefined(name, book_only).is_some())
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_row_has_a_workload() {
        let workloads = include_str!("../../../benches/library/egg.txt");
        for row in super::TABLE {
            assert!(workloads.contains(&format!("\n{} |", row.name)), "{}", row.name);
        }
    }
}
