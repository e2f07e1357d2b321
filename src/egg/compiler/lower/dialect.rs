//! Where an engine may want other JavaScript than a person would write.

use super::Lowering;
use crate::egg::builtins::Builtin;
use crate::egg::compiler::ir::{Check, Expr, Types};
use crate::js::{self, Site, expr};

/// The JavaScript for a call of a built-in, or its arguments back for the next way to try.
pub type Attempt<T> = Result<T, Vec<Expr>>;

/// It is asked before the plain way is taken. The defaults change nothing.
pub trait Dialect {
    fn value(&self, _: &mut Lowering, _: Builtin, args: Vec<Expr>, _: Site) -> Attempt<js::Expr> {
        Err(args)
    }

    /// For a call whose value is not used.
    fn statement(
        &self,
        _: &mut Lowering,
        _: Builtin,
        args: Vec<Expr>,
        _: Site,
    ) -> Attempt<js::Stmt> {
        Err(args)
    }

    /// What to call in place of a callee of these types, which is given `count` arguments.
    fn checked(
        &self,
        _: &mut Lowering,
        (callee, _): (js::Expr, Types),
        check: Check,
        count: usize,
        site: Site,
    ) -> js::Expr {
        match check {
            Check::Defined | Check::Function => expr::invoke("$callable", [callee], site),
            _ => expr::invoke("$callee", [callee, expr::number(count as f64)], site),
        }
    }
}

/// For files, which people read and any engine may run.
pub struct Plain;

impl Dialect for Plain {}
