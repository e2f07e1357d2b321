//! The names that every Egg program starts with. Each function is one row of the table below.

use std::ops::RangeInclusive;

use super::ir::{Effects, Types};

/// What a name means before the program binds it.
#[derive(Debug, Clone, Copy)]
pub enum Predefined {
    Boolean(bool),
    Function(Builtin),
}

pub struct Row {
    pub builtin: Builtin,
    pub name: &'static str,
    /// The function in `runtime/egg/` that implements it.
    pub helper: &'static str,
    /// How many arguments make sense. A call with another count still runs, but gets a warning.
    pub arity: RangeInclusive<usize>,
    /// What it can return, whatever the arguments.
    pub result: Types,
    pub effects: Effects,
    pub in_book: bool,
}

const MANY: usize = usize::MAX;
const BOOK: bool = true;
const ADDED: bool = false;

macro_rules! builtins {
    ($($variant:ident $name:literal $helper:literal $arity:expr, $result:ident $effects:ident $origin:ident;)*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum Builtin { $($variant),* }

        pub const TABLE: &[Row] = &[$(Row {
            builtin: Builtin::$variant,
            name: $name,
            helper: $helper,
            arity: $arity,
            result: Types::$result,
            effects: Effects::$effects,
            in_book: $origin,
        }),*];

        fn function_named(name: &str) -> Option<Builtin> {
            match name {
                $($name => Some(Builtin::$variant),)*
                _ => None,
            }
        }
    };
}

builtins! {
    Add        "+"          "$add"        2..=2,    SUM      None    BOOK;
    Subtract   "-"          "$subtract"   2..=2,    NUMBER   None    BOOK;
    Multiply   "*"          "$multiply"   2..=2,    NUMBER   None    BOOK;
    Divide     "/"          "$divide"     2..=2,    NUMBER   None    BOOK;
    Equal      "=="         "$equal"      2..=2,    BOOLEAN  None    BOOK;
    Less       "<"          "$less"       2..=2,    BOOLEAN  None    BOOK;
    Greater    ">"          "$greater"    2..=2,    BOOLEAN  None    BOOK;
    Print      "print"      "$print"      1..=1,    ANY      Writes  BOOK;
    Array      "array"      "$array"      0..=MANY, ANY_LIST None    BOOK;
    Length     "length"     "$length"     1..=1,    ANY      Throws  BOOK;
    Element    "element"    "$element"    2..=2,    ANY      Throws  BOOK;
    Remainder  "%"          "$remainder"  2..=2,    NUMBER   None    ADDED;
    NotEqual   "!="         "$notEqual"   2..=2,    BOOLEAN  None    ADDED;
    AtMost     "<="         "$atMost"     2..=2,    BOOLEAN  None    ADDED;
    AtLeast    ">="         "$atLeast"    2..=2,    BOOLEAN  None    ADDED;
    Not        "not"        "$not"        1..=1,    BOOLEAN  None    ADDED;
    Floor      "floor"      "$floor"      1..=1,    NUMBER   Throws  ADDED;
    Abs        "abs"        "$abs"        1..=1,    NUMBER   Throws  ADDED;
    Sqrt       "sqrt"       "$sqrt"       1..=1,    NUMBER   Throws  ADDED;
    Min        "min"        "$min"        1..=MANY, NUMBER   Throws  ADDED;
    Max        "max"        "$max"        1..=MANY, NUMBER   Throws  ADDED;
    Push       "push"       "$push"       2..=2,    NUMBER   Writes  ADDED;
    Pop        "pop"        "$pop"        1..=1,    ANY      Writes  ADDED;
    SetElement "setElement" "$setElement" 3..=3,    ANY      Writes  ADDED;
    Slice      "slice"      "$slice"      2..=3,    ANY      Throws  ADDED;
    Split      "split"      "$split"      2..=2,    ANY_LIST Throws  ADDED;
    Join       "join"       "$join"       2..=2,    STRING   Throws  ADDED;
    Map        "map"        "$map"        2..=2,    ANY_LIST Calls   ADDED;
    Filter     "filter"     "$filter"     2..=2,    ANY_LIST Calls   ADDED;
    Reduce     "reduce"     "$reduce"     3..=3,    ANY      Calls   ADDED;
    TypeOf     "typeOf"     "$typeOf"     1..=1,    STRING   None    ADDED;
    Error      "error"      "$error"      1..=1,    NONE     Throws  ADDED;
    ReadLine   "readLine"   "$nextLine"   0..=0,    LINE     Writes  ADDED;
}

impl Builtin {
    pub fn row(self) -> &'static Row {
        &TABLE[self as usize]
    }
}

pub fn predefined(name: &str, book_only: bool) -> Option<Predefined> {
    match name {
        "true" => Some(Predefined::Boolean(true)),
        "false" => Some(Predefined::Boolean(false)),
        "arr" if !book_only => Some(Predefined::Function(Builtin::Array)),
        _ => function_named(name)
            .filter(|builtin| builtin.row().in_book || !book_only)
            .map(Predefined::Function),
    }
}

pub fn predefined_names(book_only: bool) -> impl Iterator<Item = &'static str> {
    let names = TABLE.iter().map(|row| row.name).chain(["true", "false", "arr"]);
    names.filter(move |name| predefined(name, book_only).is_some())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::egg::syntax::Form;

    #[test]
    fn every_name_is_in_the_manual() {
        let manual = include_str!("../../docs/language.md");
        let forms = Form::IN_BOOK.into_iter().chain(Form::ADDED).map(|(name, _)| name);
        for name in predefined_names(false).chain(forms) {
            assert!(
                manual.contains(&format!("`{name}`")) || manual.contains(&format!("`{name}(")),
                "{name}"
            );
        }
    }

    #[test]
    fn every_helper_is_in_the_prelude() {
        let preludes = [crate::egg::PRELUDE, crate::egg::BOA_PRELUDE].map(<[_]>::concat);
        for (Row { helper, .. }, prelude) in
            TABLE.iter().flat_map(|row| preludes.iter().map(move |it| (row, it)))
        {
            assert!(
                prelude.contains(&format!("const {helper} "))
                    || prelude.contains(&format!("function {helper}(")),
                "{helper}"
            );
        }
    }
}
