//! Where an engine may want other JavaScript than a person would write.

use super::Lowering;
use crate::egg::builtins::Builtin;
use crate::egg::compiler::ir::Expr;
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

    /// `f?.arity`.
    fn arity_of(&self, callee: js::Expr, site: Site) -> js::Expr {
        expr::optional(expr::property(callee, "arity", site))
    }
}

/// For files, which people read and any engine may run.
pub struct Plain;

impl Dialect for Plain {}
