//! The loops that a function's calls of itself become.

use rustc_hash::FxHashMap;

use super::{Destination, Lowering};
use crate::egg::compiler::ir::{Effects, Expr, ExprKind, VariableId};
use crate::js::block::Emit;
use crate::js::{Atom, Site, Stmt, expr, stmt};

#[derive(Clone)]
pub(super) enum Slot {
    Parameter(VariableId),
    /// A closure captures the parameter, so each pass makes a fresh copy from this variable.
    Staging(Atom),
}

impl Lowering {
    /// `name` is what the parameter list calls the parameter.
    pub(super) fn slot(&mut self, parameter: VariableId, name: &mut Atom) -> Slot {
        if !self.usage[parameter].is_captured {
            return Slot::Parameter(parameter);
        }
        *name = self.block.temporary();
        let copy = (self.mention(parameter, Site::NONE), Some(expr::ident(name.clone())));
        self.block.push(stmt::variables([copy], Site::NONE));
        Slot::Staging(name.clone())
    }

    /// Gives the parameters their new values, all as if at once: a parallel move.
    ///
    /// In `gcd(b, %(a, b))`, assigning `a` first would spoil the second argument. So a parameter is
    /// assigned on the spot only if no later argument mentions it. Nothing else can see it change,
    /// since one that a closure captures has a [`Slot::Staging`] instead. Any other argument is saved
    /// in a temporary, and assigned at the end. `-(n, 1)` needs no temporary: it has no effects and
    /// reads only its own parameter, so it can wait, unless a later argument might `set` that.
    pub(super) fn tail_call(&mut self, args: Vec<Expr>, site: Site) {
        let mut last_mention = FxHashMap::default();
        for (index, arg) in args.iter().enumerate() {
            arg.walk(&mut |it| {
                last_mention.extend(it.variable().map(|variable| (variable, index)));
            });
        }
        let last_write = args.iter().rposition(|arg| arg.effects() >= Effects::Writes);
        let slots = self.restart.clone();

        let mut postponed = Vec::new();
        for (index, (arg, slot)) in args.into_iter().zip(&slots).enumerate() {
            self.stop_at(arg.span);
            let parameter = match slot {
                Slot::Parameter(parameter) => *parameter,
                Slot::Staging(name) => {
                    let value = self.value(arg);
                    self.block.push(stmt::assign(expr::ident(name.clone()), value, site));
                    continue;
                }
            };
            let can_wait = last_write.is_none_or(|last| last < index);
            if can_wait && matches!(arg.kind, ExprKind::Read(read) if read == parameter) {
                continue;
            }
            if last_mention.get(&parameter).is_none_or(|&last| last <= index) {
                self.lower(arg, Destination::Assign(parameter));
            } else if can_wait && depends_only_on(&arg, parameter) {
                postponed
                    .extend(self.statements(|it| it.lower(arg, Destination::Assign(parameter))));
            } else {
                let value = self.value(arg);
                let value = self.block.save(value);
                postponed.push(stmt::assign(self.target(parameter), value, site));
            }
        }
        self.block.extend(postponed);
        self.block.push(stmt::continue_loop());
    }
}

/// Like `-(n, 1)`: it can be computed after the other parameters have changed.
fn depends_only_on(arg: &Expr, parameter: VariableId) -> bool {
    arg.effects() == Effects::None
        && !arg.any(&mut |it| it.variable().is_some_and(|v| v != parameter))
}

pub(super) fn as_loop(mut body: Vec<Stmt>, site: Site) -> Vec<Stmt> {
    if let Some(Stmt::Continue(_)) = body.last() {
        body.pop();
    }
    // `while (true) { if (done) return result; ... }` is `while (!done) { ... } return result`.
    if let Some(Stmt::If(first)) = body.first_mut()
        && first.alt.is_none()
        && let Stmt::Block(exit) = &mut *first.cons
        && let [Stmt::Return(_)] = exit.stmts.as_slice()
    {
        let (done, result) = (std::mem::take(&mut *first.test), exit.stmts.remove(0));
        body.remove(0);
        let result =
            Some(result).filter(|it| it.as_return_stmt().is_some_and(|it| it.arg.is_some()));
        return [stmt::while_loop(expr::not(done), body, site)].into_iter().chain(result).collect();
    }
    vec![stmt::forever(body, site)]
}
