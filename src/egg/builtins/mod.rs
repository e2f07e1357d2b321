//! The names that every Egg program starts with. Each function is one row of the table below.

mod types;

pub use types::{Effects, Types};

use std::ops::RangeInclusive;

/// What a name means before the program binds it.
#[derive(Debug, Clone, Copy)]
pub enum Predefined {
    Boolean(bool),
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
    /// What it can return, whatever the arguments.
    pub result: Types,
    pub effects: Effects,
    pub in_book: bool,
}

const MANY: usize = usize::MAX;
const BOOK: bool = true;
const ADDED: bool = false;

macro_rules! builtins {
    ($(#[doc = $manual:literal] $variant:ident $name:literal $helper:literal $arity:expr, $result:ident $effects:ident $origin:ident;)*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum Builtin { $($variant),* }

        pub const TABLE: &[Row] = &[$(Row {
            builtin: Builtin::$variant,
            name: $name,
            manual: $manual,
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
    /// (a, b) Adds two numbers, or joins two strings.
    Add        "+"          "$add"        2..=2,    SUM      None    BOOK;
    /// (a, b) Subtracts `b` from `a`.
    Subtract   "-"          "$subtract"   2..=2,    NUMBER   None    BOOK;
    /// (a, b) Multiplies two numbers.
    Multiply   "*"          "$multiply"   2..=2,    NUMBER   None    BOOK;
    /// (a, b) Divides `a` by `b`.
    Divide     "/"          "$divide"     2..=2,    NUMBER   None    BOOK;
    /// (a, b) Whether the two are equal, by JavaScript's loose `==`.
    Equal      "=="         "$equal"      2..=2,    BOOLEAN  None    BOOK;
    /// (a, b) Whether `a` is less than `b`.
    Less       "<"          "$less"       2..=2,    BOOLEAN  None    BOOK;
    /// (a, b) Whether `a` is greater than `b`.
    Greater    ">"          "$greater"    2..=2,    BOOLEAN  None    BOOK;
    /// (value) Shows a value on a line of its own, and returns it.
    Print      "print"      "$print"      1..=1,    ANY      Writes  BOOK;
    /// (item, ...) A new array of the arguments.
    Array      "array"      "$array"      0..=MANY, ANY_LIST None    BOOK;
    /// (items) The length of an array or a string.
    Length     "length"     "$length"     1..=1,    ANY      Throws  BOOK;
    /// (items, index) The item or the character at an index, counted from 0.
    Element    "element"    "$element"    2..=2,    ANY      Throws  BOOK;
    /// (a, b) The remainder of dividing `a` by `b`.
    Remainder  "%"          "$remainder"  2..=2,    NUMBER   None    ADDED;
    /// (a, b) The opposite of `==`.
    NotEqual   "!="         "$notEqual"   2..=2,    BOOLEAN  None    ADDED;
    /// (a, b) Whether `a` is at most `b`.
    AtMost     "<="         "$atMost"     2..=2,    BOOLEAN  None    ADDED;
    /// (a, b) Whether `a` is at least `b`.
    AtLeast    ">="         "$atLeast"    2..=2,    BOOLEAN  None    ADDED;
    /// (value) Whether the value is `false`.
    Not        "not"        "$not"        1..=1,    BOOLEAN  None    ADDED;
    /// (number) Rounds down to a whole number.
    Floor      "floor"      "$floor"      1..=1,    NUMBER   Throws  ADDED;
    /// (number) The number without its sign.
    Abs        "abs"        "$abs"        1..=1,    NUMBER   Throws  ADDED;
    /// (number) The square root.
    Sqrt       "sqrt"       "$sqrt"       1..=1,    NUMBER   Throws  ADDED;
    /// (number, ...) The least of the numbers.
    Min        "min"        "$min"        1..=MANY, NUMBER   Throws  ADDED;
    /// (number, ...) The greatest of the numbers.
    Max        "max"        "$max"        1..=MANY, NUMBER   Throws  ADDED;
    /// (items, value) Appends to an array, and returns its new length.
    Push       "push"       "$push"       2..=2,    NUMBER   Writes  ADDED;
    /// (items) Removes the last item of an array, and returns it.
    Pop        "pop"        "$pop"        1..=1,    ANY      Writes  ADDED;
    /// (items, index, value) Stores an item in an array, and returns it.
    SetElement "setElement" "$setElement" 3..=3,    ANY      Writes  ADDED;
    /// (items, from, to) A part of an array or a string. `to` may be left out.
    Slice      "slice"      "$slice"      2..=3,    ANY      Throws  ADDED;
    /// (text, separator) An array of the pieces between the separators.
    Split      "split"      "$split"      2..=2,    ANY_LIST Throws  ADDED;
    /// (items, separator) One string of the items, with the separator between them.
    Join       "join"       "$join"       2..=2,    STRING   Throws  ADDED;
    /// (items, f) A new array of what `f` gives for each item.
    Map        "map"        "$checkedMap" 2..=2,    ANY_LIST Calls   ADDED;
    /// (items, f) A new array of the items for which `f` is not `false`.
    Filter     "filter"     "$checkedFilter" 2..=2,    ANY_LIST Calls   ADDED;
    /// (items, f, start) Combines the items. `f` gets the result so far and one item.
    Reduce     "reduce"     "$checkedReduce" 3..=3,    ANY      Calls   ADDED;
    /// (value) The name of a value's type.
    TypeOf     "typeOf"     "$typeOf"     1..=1,    STRING   None    ADDED;
    /// (message) Fails with an `Error`.
    Error      "error"      "$error"      1..=1,    NONE     Throws  ADDED;
    /// () The next line of input, or `false` at its end.
    ReadLine   "readLine"   "$nextLine"   0..=0,    LINE     Writes  ADDED;
    /// (from, to) An array that counts from `from` up to, but without, `to`.
    Range      "range"      "$checkedRange" 2..=2,    ARRAY    Throws  ADDED;
    /// (items, f) Calls `f` with each item.
    ForEach    "forEach"    "$checkedForEach" 2..=2,    FALSE    Calls   ADDED;
    /// (items, compare) A sorted copy. `compare` may be left out for numbers or strings.
    Sort       "sort"       "$checkedSort" 1..=2,    ANY_LIST Calls   ADDED;
    /// (a, b) Two arrays, or two strings, one after the other.
    Concat     "concat"     "$concat"     2..=2,    ANY      Throws  ADDED;
    /// (items, item) Where an item, or a part of a string, first is. -1 if nowhere.
    IndexOf    "indexOf"    "$indexOf"    2..=2,    NUMBER   Throws  ADDED;
    /// (number) The nearest whole number. A half goes up.
    Round      "round"      "$round"      1..=1,    NUMBER   Throws  ADDED;
    /// (base, exponent) `base` to the power of `exponent`.
    Pow        "pow"        "$pow"        2..=2,    NUMBER   Throws  ADDED;
    /// (text) The number that a string spells, or `NaN`.
    Number     "number"     "$number"     1..=1,    NUMBER   Throws  ADDED;
    /// (text, index) The UTF-16 code of the character at an index.
    CharCode   "charCode"   "$charCode"   2..=2,    NUMBER   Throws  ADDED;
    /// (code) The character with a UTF-16 code. 34 is a double quote.
    FromCharCode "fromCharCode" "$fromCharCode" 1..=1, STRING Throws ADDED;
    /// (key, value, ...) A new object with these keys and values.
    Object     "object"     "$object"     0..=MANY, ANY_OBJECT Throws ADDED;
    /// (object, key) The value at a key, or `undefined`.
    Get        "get"        "$get"        2..=2,    ANY      Throws  ADDED;
    /// (object, key, value) Stores a value at a key, and returns it.
    Put        "put"        "$put"        3..=3,    ANY      Writes  ADDED;
    /// (object, key) Whether the object has the key.
    Has        "has"        "$has"        2..=2,    BOOLEAN  Throws  ADDED;
    /// (object, key) Takes a key away, and says whether it was there.
    Remove     "remove"     "$remove"     2..=2,    BOOLEAN  Writes  ADDED;
    /// (object) An array of the keys, as strings.
    Keys       "keys"       "$keys"       1..=1,    ANY_LIST Throws  ADDED;
    /// (class, argument, ...) An instance of a class that JavaScript gave.
    New        "new"        "$new"        1..=MANY, ANY      Calls   ADDED;
    /// () A new array of the program's command-line arguments.
    Args       "args"       "$args"       0..=0,    ANY_LIST None    ADDED;
}

impl Builtin {
    pub fn row(self) -> &'static Row {
        &TABLE[self as usize]
    }

    /// Given two of JavaScript's big integers, these give another.
    pub fn is_arithmetic(self) -> bool {
        matches!(self, Self::Add | Self::Subtract | Self::Multiply | Self::Divide | Self::Remainder)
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
    #[test]
    fn every_row_has_a_workload() {
        let workloads = include_str!("../../../benches/library/egg.txt");
        for row in super::TABLE {
            assert!(workloads.contains(&format!("\n{} |", row.name)), "{}", row.name);
        }
    }
}
