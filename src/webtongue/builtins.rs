//! The built-ins that only take values. The parser knows the other seven, which are [`FORMS`].

use crate::js::BinaryOp;

pub const FORMS: [&str; 7] = ["let", "var", "get", "if", "loop", "run", "debug"];

/// What an argument is converted to, or what a result is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ValueKind {
    Value,
    Number,
    /// A truth value: a JavaScript boolean in the compiled code, and 1 or 0 as a value.
    Truth,
}

/// How a built-in is written in JavaScript.
#[derive(Clone, Copy)]
pub enum Spelling {
    /// A call of the helper named `$` and the built-in's name, from `runtime/webtongue/builtins.js`.
    Helper,
    Math(&'static str),
    MathConstant(&'static str),
    Text(&'static str),
    Operator(BinaryOp),
    /// The operator, with 1 on its right.
    Step(BinaryOp),
    /// The operator when both sides are numbers, and otherwise the helper.
    Comparison(BinaryOp),
    Not,
}

pub struct Builtin {
    pub name: &'static str,
    pub parameters: &'static [ValueKind],
    /// The kind of its result, or `None` when it produces nothing.
    pub result: Option<ValueKind>,
    pub spelling: Spelling,
}

use Spelling::{Comparison, Helper, Math, MathConstant, Not, Operator, Step, Text};
use ValueKind::{Number, Truth, Value};

const fn row(
    name: &'static str,
    parameters: &'static [ValueKind],
    result: Option<ValueKind>,
    spelling: Spelling,
) -> Builtin {
    Builtin { name, parameters, result, spelling }
}

#[rustfmt::skip]
pub static BUILTINS: [Builtin; 48] = [
    row("eq",       &[Value, Value],   Some(Truth),  Comparison(BinaryOp::EqEqEq)),
    row("gt",       &[Value, Value],   Some(Truth),  Comparison(BinaryOp::Gt)),
    row("gteq",     &[Value, Value],   Some(Truth),  Comparison(BinaryOp::GtEq)),
    row("and",      &[Truth, Truth],   Some(Truth),  Helper),
    row("or",       &[Truth, Truth],   Some(Truth),  Helper),
    row("not",      &[Truth],          Some(Truth),  Not),
    row("inc",      &[Number],         Some(Number), Step(BinaryOp::Add)),
    row("dec",      &[Number],         Some(Number), Step(BinaryOp::Sub)),
    row("add",      &[Number, Number], Some(Number), Operator(BinaryOp::Add)),
    row("sub",      &[Number, Number], Some(Number), Operator(BinaryOp::Sub)),
    row("mul",      &[Number, Number], Some(Number), Operator(BinaryOp::Mul)),
    row("mod",      &[Number, Number], Some(Number), Operator(BinaryOp::Mod)),
    row("div",      &[Number, Number], Some(Number), Helper),
    row("pow",      &[Number, Number], Some(Number), Math("pow")),
    row("sin",      &[Number],         Some(Number), Math("sin")),
    row("cos",      &[Number],         Some(Number), Math("cos")),
    row("tan",      &[Number],         Some(Number), Math("tan")),
    row("asin",     &[Number],         Some(Number), Math("asin")),
    row("acos",     &[Number],         Some(Number), Math("acos")),
    row("atan",     &[Number],         Some(Number), Math("atan")),
    row("ln",       &[Number],         Some(Number), Math("log")),
    row("abs",      &[Number],         Some(Number), Math("abs")),
    row("ceil",     &[Number],         Some(Number), Math("ceil")),
    row("floor",    &[Number],         Some(Number), Math("floor")),
    row("round",    &[Number],         Some(Number), Math("round")),
    row("rand",     &[Number],         Some(Number), Helper),
    row("e",        &[],               Some(Number), MathConstant("E")),
    row("pi",       &[],               Some(Number), MathConstant("PI")),
    row("ws",       &[],               Some(Value),  Text(" ")),
    row("tab",      &[],               Some(Value),  Text("\t")),
    row("push",     &[Value],          None,         Helper),
    row("pop",      &[],               Some(Value),  Helper),
    row("lift",     &[Number],         None,         Helper),
    row("drop",     &[Number],         None,         Helper),
    row("peek",     &[Number],         Some(Value),  Helper),
    row("poke",     &[Number, Value],  None,         Helper),
    row("top",      &[],               Some(Number), Helper),
    row("dump",     &[],               None,         Helper),
    row("tostack",  &[Value],          None,         Helper),
    row("tostring", &[Number],         Some(Value),  Helper),
    row("melt",     &[Value],          None,         Helper),
    row("merge",    &[Number],         Some(Value),  Helper),
    row("print",    &[Value],          None,         Helper),
    row("println",  &[Value],          None,         Helper),
    row("input",    &[Value],          Some(Value),  Helper),
    row("date",     &[],               Some(Value),  Helper),
    row("exit",     &[],               None,         Helper),
    row("error",    &[Value],          None,         Helper),
];

pub fn builtin(key: &str) -> Option<&'static Builtin> {
    BUILTINS.iter().find(|builtin| builtin.name == key)
}

pub fn is_builtin(key: &str) -> bool {
    FORMS.contains(&key) || builtin(key).is_some()
}
