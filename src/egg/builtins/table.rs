//! Every built-in function. `Row` explains the columns, which are:
//!
//! ```text
//! variant name helper origin, arity, parameters -> result,
//!     effects, looks_into, uses, plain;
//! ```

use super::{Effects, LooksInto, Plain, Row, Types, Uses};
use crate::js::BinaryOp::{
    Add, Div, EqEq, EqEqEq, Gt, GtEq, Lt, LtEq, Mod, Mul, NotEq, NotEqEq, Sub,
};

const MANY: usize = usize::MAX;
const BOOK: bool = true;
const ADDED: bool = false;

/// The table's shorter names for some types.
impl Types {
    const LIST: Self = Self::ANY_LIST;
    const RECORD: Self = Self::ANY_OBJECT;
    const CALLABLE: Self = Self::ANY_FUNCTION;
    const KEY: Self = Self::SUM;
}

macro_rules! builtins {
    ($(
        #[doc = $manual:literal]
        $variant:ident $name:literal $helper:literal $origin:ident, $arity:expr,
        $([$($parameter:ident),+])+ -> $result:ident,
        $effects:ident, $looks_into:ident, $uses:ident $(($passed:literal))?, $plain:ident $(($spelling:expr))?;
    )*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum Builtin { $($variant),* }

        pub const TABLE: &[Row] = &[$(Row {
            builtin: Builtin::$variant,
            name: $name,
            manual: $manual,
            helper: $helper,
            in_book: $origin,
            arity: $arity,
            parameters: &[$(&[$(Types::$parameter),+]),+],
            result: Types::$result,
            effects: Effects::$effects,
            looks_into: LooksInto::$looks_into,
            uses: Uses::$uses $(($passed))?,
            plain: Plain::$plain $(($spelling))?,
        }),*];

        pub(super) fn function_named(name: &str) -> Option<Builtin> {
            match name {
                $($name => Some(Builtin::$variant),)*
                _ => None,
            }
        }
    };
}

builtins! {
    /// (a, b) Adds two numbers, or joins two strings.
    Add "+" "$add" BOOK, 2..=2, [ANY] -> SUM,
        None, All, Converts, Operator(Add);
    /// (a, b) Subtracts `b` from `a`.
    Subtract "-" "$subtract" BOOK, 2..=2, [ANY] -> NUMBER,
        None, All, Converts, Operator(Sub);
    /// (a, b) Multiplies two numbers.
    Multiply "*" "$multiply" BOOK, 2..=2, [ANY] -> NUMBER,
        None, All, Converts, Operator(Mul);
    /// (a, b) Divides `a` by `b`.
    Divide "/" "$divide" BOOK, 2..=2, [ANY] -> NUMBER,
        None, All, Converts, Operator(Div);
    /// (a, b) Whether the two are equal, by JavaScript's loose `==`.
    Equal "==" "$equal" BOOK, 2..=2, [ANY] -> BOOLEAN,
        None, All, Converts, Operator(EqEq);
    /// (a, b) Whether `a` is less than `b`.
    Less "<" "$less" BOOK, 2..=2, [ANY] -> BOOLEAN,
        None, All, Converts, Operator(Lt);
    /// (a, b) Whether `a` is greater than `b`.
    Greater ">" "$greater" BOOK, 2..=2, [ANY] -> BOOLEAN,
        None, All, Converts, Operator(Gt);
    /// (value) Shows a value on a line of its own, and returns it.
    Print "print" "$print" BOOK, 1..=1, [ANY] -> ANY,
        Writes, All, Values, Special;
    /// (item, ...) A new array of the arguments.
    Array "array" "$array" BOOK, 0..=MANY, [ANY] -> LIST,
        None, Nothing, Values, Special;
    /// (items) The length of an array or a string.
    Length "length" "$length" BOOK, 1..=1, [SEQUENCE] -> ANY,
        Throws, First, Values, Special;
    /// (items, index) The item or the character at an index, counted from 0.
    Element "element" "$element" BOOK, 2..=2, [SEQUENCE, ANY] -> ANY,
        Throws, All, Values, Special;
    /// (a, b) The remainder of dividing `a` by `b`.
    Remainder "%" "$remainder" ADDED, 2..=2, [ANY] -> NUMBER,
        None, All, Converts, Operator(Mod);
    /// (a, b) The opposite of `==`.
    NotEqual "!=" "$notEqual" ADDED, 2..=2, [ANY] -> BOOLEAN,
        None, All, Converts, Operator(NotEq);
    /// (a, b) Whether the two are the same, by JavaScript's strict `===`.
    Same "===" "$same" ADDED, 2..=2, [ANY] -> BOOLEAN,
        None, Nothing, Values, Operator(EqEqEq);
    /// (a, b) The opposite of `===`.
    NotSame "!==" "$notSame" ADDED, 2..=2, [ANY] -> BOOLEAN,
        None, Nothing, Values, Operator(NotEqEq);
    /// (a, b) Whether `a` is at most `b`.
    AtMost "<=" "$atMost" ADDED, 2..=2, [ANY] -> BOOLEAN,
        None, All, Converts, Operator(LtEq);
    /// (a, b) Whether `a` is at least `b`.
    AtLeast ">=" "$atLeast" ADDED, 2..=2, [ANY] -> BOOLEAN,
        None, All, Converts, Operator(GtEq);
    /// (value) Whether the value is `false`.
    Not "not" "$not" ADDED, 1..=1, [ANY] -> BOOLEAN,
        None, Nothing, Values, Special;
    /// (number) Rounds down to a whole number.
    Floor "floor" "$floor" ADDED, 1..=1, [NUMBER] -> NUMBER,
        Throws, All, Values, Static("Math");
    /// (number) The number without its sign.
    Abs "abs" "$abs" ADDED, 1..=1, [NUMBER] -> NUMBER,
        Throws, All, Values, Static("Math");
    /// (number) The square root.
    Sqrt "sqrt" "$sqrt" ADDED, 1..=1, [NUMBER] -> NUMBER,
        Throws, All, Values, Static("Math");
    /// (number, ...) The least of the numbers.
    Min "min" "$min" ADDED, 1..=MANY, [NUMBER] -> NUMBER,
        Throws, All, Values, Static("Math");
    /// (number, ...) The greatest of the numbers.
    Max "max" "$max" ADDED, 1..=MANY, [NUMBER] -> NUMBER,
        Throws, All, Values, Static("Math");
    /// (items, value) Appends to an array, and returns its new length.
    Push "push" "$push" ADDED, 2..=2, [LIST, ANY] -> NUMBER,
        Writes, First, Values, Method("push");
    /// (items) Removes the last item of an array, and returns it.
    Pop "pop" "$pop" ADDED, 1..=1, [LIST] -> ANY,
        Writes, First, Values, Method("pop");
    /// (items, index, value) Stores an item in an array, and returns it.
    SetElement "setElement" "$setElement" ADDED, 3..=3, [LIST, NUMBER, ANY] -> ANY,
        Writes, First, Values, Special;
    /// (items, from, to) A part of an array or a string. `to` may be left out.
    Slice "slice" "$slice" ADDED, 2..=3, [SEQUENCE, NUMBER] -> ANY,
        Throws, All, Values, Method("slice");
    /// (value, ...) One string of the arguments, each as text.
    String "string" "$string" ADDED, 0..=MANY, [ANY] -> STRING,
        None, All, Converts, Special;
    /// (text, separator) An array of the pieces between the separators.
    Split "split" "$split" ADDED, 2..=2, [STRING] -> LIST,
        Throws, All, Values, Method("split");
    /// (items, separator) One string of the items, with the separator between them.
    Join "join" "$join" ADDED, 2..=2, [LIST, STRING] -> STRING,
        Throws, All, Converts, Method("join");
    /// (items, f) A new array of what `f` gives for each item.
    Map "map" "$checkedMap" ADDED, 2..=2, [LIST, CALLABLE] -> LIST,
        Calls, All, Calls(1), Special;
    /// (items, f) A new array of the items for which `f` is not `false`.
    Filter "filter" "$checkedFilter" ADDED, 2..=2, [LIST, CALLABLE] -> LIST,
        Calls, All, Calls(1), Special;
    /// (items, f, start) Combines the items. `f` gets the result so far and one item.
    Reduce "reduce" "$checkedReduce" ADDED, 3..=3, [LIST, CALLABLE, ANY] -> ANY,
        Calls, All, Calls(2), Special;
    /// (value) The name of a value's type.
    TypeOf "typeOf" "$typeOf" ADDED, 1..=1, [ANY] -> STRING,
        None, Nothing, Values, Special;
    /// (value) Fails with an `Error`, whose message is the value as text.
    Error "error" "$error" ADDED, 1..=1, [ANY] -> NONE,
        Throws, All, Converts, Special;
    /// () The next line of input, or `false` at its end.
    ReadLine "readLine" "$nextLine" ADDED, 0..=0, [ANY] -> LINE,
        Writes, All, Values, Special;
    /// (from, to) An array that counts from `from` up to, but without, `to`.
    Range "range" "$checkedRange" ADDED, 2..=2, [NUMBER] -> ARRAY,
        Throws, All, Values, Call("$range");
    /// (items, f) Calls `f` with each item.
    ForEach "forEach" "$checkedForEach" ADDED, 2..=2, [LIST, CALLABLE] -> FALSE,
        Calls, All, Calls(1), Special;
    /// (items, compare) A sorted copy. `compare` may be left out for numbers or strings.
    Sort "sort" "$checkedSort" ADDED, 1..=2, [LIST, CALLABLE] -> LIST,
        Calls, All, Calls(2), Special;
    /// (a, b) Two arrays, or two strings, one after the other.
    Concat "concat" "$concat" ADDED, 2..=2, [STRING] [LIST] -> ANY,
        Throws, All, Values, Method("concat");
    /// (items, item) Where an item, or a part of a string, first is. -1 if nowhere.
    IndexOf "indexOf" "$indexOf" ADDED, 2..=2, [STRING] [LIST, ANY] -> NUMBER,
        Throws, All, Values, Method("indexOf");
    /// (number) The nearest whole number. A half goes up.
    Round "round" "$round" ADDED, 1..=1, [NUMBER] -> NUMBER,
        Throws, All, Values, Static("Math");
    /// (base, exponent) `base` to the power of `exponent`.
    Pow "pow" "$pow" ADDED, 2..=2, [NUMBER] -> NUMBER,
        Throws, All, Values, Static("Math");
    /// (text) The number that a string spells, or `NaN`.
    Number "number" "$number" ADDED, 1..=1, [STRING] -> NUMBER,
        Throws, All, Values, Call("Number");
    /// (text, index) The UTF-16 code of the character at an index.
    CharCode "charCode" "$charCode" ADDED, 2..=2, [STRING, NUMBER] -> NUMBER,
        Throws, All, Values, Method("charCodeAt");
    /// (code) The character with a UTF-16 code.
    FromCharCode "fromCharCode" "$fromCharCode" ADDED, 1..=1, [NUMBER] -> STRING,
        Throws, All, Values, Static("String");
    /// (key, value, ...) A new object with these keys and values.
    Object "object" "$object" ADDED, 0..=MANY, [KEY, ANY] -> RECORD,
        Throws, Nothing, Keys, Special;
    /// (object, key) The value at a key, or `undefined`.
    Get "get" "$get" ADDED, 2..=2, [RECORD, KEY] -> ANY,
        Throws, First, Keys, Special;
    /// (object, key, value) Stores a value at a key, and returns it.
    Put "put" "$put" ADDED, 3..=3, [RECORD, KEY, ANY] -> ANY,
        Writes, First, Keys, Special;
    /// (object, key) Whether the object has the key.
    Has "has" "$has" ADDED, 2..=2, [RECORD, KEY] -> BOOLEAN,
        Throws, First, Values, Special;
    /// (object, key) Takes a key away, and says whether it was there.
    Remove "remove" "$remove" ADDED, 2..=2, [RECORD, KEY] -> BOOLEAN,
        Writes, First, Keys, Special;
    /// (object) An array of the keys, as strings.
    Keys "keys" "$keys" ADDED, 1..=1, [RECORD] -> LIST,
        Throws, First, Values, Static("Object");
    /// (class, argument, ...) An instance of a class that JavaScript gave.
    New "new" "$new" ADDED, 1..=MANY, [CALLABLE, ANY] -> ANY,
        Calls, All, Values, Special;
    /// () A new array of the program's command-line arguments.
    Args "args" "$args" ADDED, 0..=0, [ANY] -> LIST,
        None, All, Values, Special;
}
