//! What can be said about an expression without running it.

use super::{Expr, ExprKind, Literal, Proof};
use crate::egg::builtins::{Builtin, Effects, Types};

impl Types {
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
            !first_is(Types::OWN_LIST) || !args.get(1).is_some_and(|it| it.has(Proof::CallbackFits))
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
