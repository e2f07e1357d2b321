//! What can be said about an expression without running it.

use super::{Expr, ExprKind, Literal, Proof};
use crate::egg::builtins::{Builtin, Effects, LooksInto, Types};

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
            ExprKind::Or(_, parts) | ExprKind::Try(parts) => parts[0].types | parts[1].types,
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
            | ExprKind::Thrown
            | ExprKind::Await(_)
            | ExprKind::Read(_)
            | ExprKind::Call(..)
            | ExprKind::Become(..)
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

    /// Whether it neither throws nor changes anything.
    pub fn cannot_fail(&self) -> bool {
        match &self.kind {
            ExprKind::Primitive(builtin, args) => {
                own_effects(*builtin, args) < Effects::Writes
                    && !may_throw(*builtin, args)
                    && args.iter().all(Self::cannot_fail)
            }
            _ => self.effects() == Effects::None,
        }
    }

    fn effects_within(&self, budget: &mut usize) -> Effects {
        let own = match &self.kind {
            ExprKind::Function(_) => return Effects::None,
            // An import may be a getter, and so may the members of an error.
            ExprKind::Call(..)
            | ExprKind::Become(..)
            | ExprKind::TailCall(_)
            | ExprKind::While(_)
            | ExprKind::Thrown
            | ExprKind::Await(_)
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

/// What the built-in itself may do.
pub fn own_effects(builtin: Builtin, args: &[Expr]) -> Effects {
    let may_run_javascript = match builtin.row().looks_into {
        LooksInto::Nothing => false,
        LooksInto::First => args.first().is_some_and(|holder| holder.types.may_be(Types::SHARED)),
        LooksInto::All => args.iter().any(|arg| arg.types.may_be(Types::FOREIGN)),
    };
    if may_run_javascript { Effects::Calls } else { builtin.row().effects }
}

/// Whether the built-in itself can fail on these arguments. A callback may still fail by itself.
pub fn may_throw(builtin: Builtin, args: &[Expr]) -> bool {
    let (row, types): (_, Vec<_>) = (builtin.row(), args.iter().map(|arg| arg.types).collect());
    match builtin {
        Builtin::Range if args.len() == 2 && args.iter().all(|it| it.has(Proof::SmallAndWhole)) => {
            false
        }
        // These can fail even for the right types.
        Builtin::Range | Builtin::SetElement | Builtin::Sort | Builtin::Error => true,
        _ if builtin.callback_arity().is_some() => {
            !matches!(args, [items, callback, ..] if items.types.is(Types::OWN_LIST) && matches!(callback.proof, Some(Proof::CallbackFits | Proof::CallbackAccepts)))
        }
        _ if own_effects(builtin, args) == Effects::Calls => true,
        Builtin::Object => !types.chunks(2).all(|pair| pair.len() == 2 && row.accepts(pair)),
        _ => row.effects != Effects::None && !row.accepts(&types),
    }
}
