//! How a test can come out, going by the literals that reach it.
//!
//! If no node is ever made with the type `"add"`, then `==(node.type, "add")` is never true, although
//! to the flow analysis it compares one string with another.

use crate::egg::builtins::Builtin;
use crate::egg::compiler::analysis::flow::{Spot, Thing, Trace};
use crate::egg::compiler::ir::{ExprKind, Literal, Types};

/// How many operations deep a test is followed, as from a predicate to its `==` to its `typeOf`.
const MAX_DEPTH: usize = 4;

/// More literals than this count as any value of their kind.
const MAX_LITERALS: usize = 64;

#[derive(Clone, Copy, PartialEq)]
enum Value<'a> {
    Number(f64),
    Text(&'a str),
    /// Any value of these kinds.
    Any(Types),
}

impl Value<'_> {
    fn kinds(self) -> Types {
        match self {
            Self::Number(_) => Types::NUMBER,
            Self::Text(_) => Types::STRING,
            Self::Any(kinds) => kinds,
        }
    }

    fn is_single(self) -> bool {
        !matches!(self, Self::Any(it) if ![Types::TRUE, Types::FALSE, Types::UNDEFINED].contains(&it))
    }
}

/// The kinds of value that a test can give. For one that never gives any, that is all of them.
pub fn outcomes<'a>(trace: &Trace<'a>, test: Spot<'a>) -> Types {
    Some(kinds(trace, test, MAX_DEPTH)).filter(|&it| it != Types::NONE).unwrap_or(Types::KINDS)
}

/// The written texts that reach it.
pub fn texts<'a>(trace: &Trace<'a>, spot: Spot<'a>) -> Vec<&'a str> {
    let text = |value| if let Value::Text(text) = value { Some(text) } else { None };
    values(trace, spot, MAX_DEPTH).into_iter().filter_map(text).collect()
}

fn kinds<'a>(trace: &Trace<'a>, spot: Spot<'a>, depth: usize) -> Types {
    values(trace, spot, depth).into_iter().fold(Types::NONE, |all, it| all | it.kinds())
}

fn values<'a>(trace: &Trace<'a>, spot: Spot<'a>, depth: usize) -> Vec<Value<'a>> {
    let mut found = Vec::new();
    for (count, maker) in trace.all_makers(spot).enumerate() {
        if depth == 0 || count > MAX_LITERALS {
            return vec![Value::Any(spot.kinds())];
        }
        // Only the nearest few are followed further, or the work would multiply.
        let depth = if count < MAX_DEPTH { depth - 1 } else { 0 };
        match (&maker.spot.expr.kind, maker.spot.children().next()) {
            (ExprKind::Literal(Literal::Number(number)), _) => found.push(Value::Number(*number)),
            (ExprKind::Literal(Literal::Text(text)), _) => found.push(Value::Text(text)),
            (ExprKind::Primitive(Builtin::TypeOf, _), Some(operand))
                if !operand.kinds().may_be(Types::EXOTIC) =>
            {
                found.extend(operand.kinds().names().map(Value::Text));
            }
            (&ExprKind::Primitive(builtin, _), _) if builtin.row().result == Types::BOOLEAN => {
                let answers = answers(trace, maker.spot, builtin, depth).unwrap_or(Types::BOOLEAN);
                found.push(Value::Any(answers & maker.kinds));
            }
            _ => found.push(Value::Any(maker.kinds)),
        }
        if found.last() == Some(&Value::Any(spot.kinds())) {
            return vec![Value::Any(spot.kinds())];
        }
    }
    found.retain(|it| it.kinds() != Types::NONE);
    found
}

fn answers<'a>(trace: &Trace<'a>, spot: Spot<'a>, builtin: Builtin, depth: usize) -> Option<Types> {
    if builtin == Builtin::Not {
        let [operand] = spot.first()?;
        let kinds = kinds(trace, operand, depth);
        return Some(either(kinds.may_be(Types::FALSE), !kinds.is(Types::FALSE)));
    }
    let [left, right] = spot.first()?;
    if builtin == Builtin::Has {
        let is_hidden = |it: Spot| it.values().things().any(Thing::is_astray);
        let lacks =
            |key| left.values().lacks(key) && !is_hidden(left) && left.kinds() == Types::OBJECT;
        return lacks(right.expr.as_text()?).then_some(Types::FALSE);
    }
    let [lefts, rights] = [left, right].map(|it| values(trace, it, depth));
    let pairs = lefts.iter().flat_map(|&a| rights.iter().map(move |&b| compare(builtin, a, b)));
    pairs.reduce(|all, it| all | it)
}

fn compare(operator: Builtin, a: Value, b: Value) -> Types {
    let Some(if_equal) = operator.tests_equality() else {
        let (Value::Number(a), Value::Number(b)) = (a, b) else { return Types::BOOLEAN };
        let is_true = match operator {
            Builtin::Less => a < b,
            Builtin::Greater => a > b,
            Builtin::AtMost => a <= b,
            Builtin::AtLeast => a >= b,
            _ => return Types::BOOLEAN,
        };
        return either(is_true, !is_true);
    };
    let are_single = a.is_single() && b.is_single();
    let (may_be_same, may_differ) =
        if are_single { (a == b, a != b) } else { (a.kinds().may_be(b.kinds()), true) };
    let may_be_equal = may_be_same
        || matches!(operator, Builtin::Equal | Builtin::NotEqual)
            && may_coerce(a, b)
            && may_coerce(b, a);
    if if_equal { either(may_be_equal, may_differ) } else { either(may_differ, may_be_equal) }
}

/// Whether `==` may find `a` equal to a `b` of another kind.
fn may_coerce(a: Value, b: Value) -> bool {
    match (a, b.kinds()) {
        (_, other) if a.kinds() == other => false,
        (Value::Any(Types::UNDEFINED), other) => other.may_be(Types::EXOTIC),
        (Value::Text(text), other) if other.is(Types::NUMERIC) => {
            !crate::values::text_to_number(text).is_nan()
        }
        _ => true,
    }
}

fn either(may_be_true: bool, may_be_false: bool) -> Types {
    let when = |condition, types| if condition { types } else { Types::NONE };
    when(may_be_true, Types::TRUE) | when(may_be_false, Types::FALSE)
}
