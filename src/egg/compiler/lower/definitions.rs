//! `define` and `set`. The first one of a variable is its declaration, where JavaScript's scopes allow.

use super::{Destination, Lowering};
use crate::egg::builtins::Builtin;
use crate::egg::compiler::ir::{Expr, ExprKind, VariableId};
use crate::js::block::Emit;
use crate::js::{self, Site, expr, stmt, temporaries};

impl Lowering {
    pub(super) fn assign(&mut self, variable: VariableId, value: Expr, site: Site) {
        if self.declarations.globals.contains(&variable)
            || self.declarations.mere_copies.contains(&variable)
        {
            return;
        }
        let declares = self.declarations.declared_in_place[variable] == Some(self.enclosing.id)
            && !self.assigns_first(&value, variable);
        if !declares {
            return self.lower(value, Destination::Assign(variable));
        }
        self.declarations.declared_in_place[variable] = None;
        if let ExprKind::Imported(import, position) = value.kind
            && self.usage[variable].is_assigned_once()
            && let name = &self.declarations.names[variable]
            && self.imports[import as usize].bind_directly(
                position as usize,
                name,
                self.layout.wrapper,
            )
        {
            return;
        }
        let (name, is_constant) =
            (self.mention(variable, site), self.usage[variable].is_assigned_once());
        let (mut statements, value) = match value.kind {
            ExprKind::Function(function)
                if is_constant && self.is_idiomatic && function.own_name.is_none() =>
            {
                return self.declare_function(variable, *function, [site, value.span.into()]);
            }
            ExprKind::Primitive(builtin, args) if self.is_range_loop(builtin, &args) => {
                let result = self.range_loop(builtin, args.into(), value.span, Some(variable));
                if result.as_ident().is_some_and(|it| it.sym == self.declarations.names[variable]) {
                    return;
                }
                (Vec::new(), result)
            }
            kind => self.nested(|it| it.result(Expr { kind, ..value })),
        };
        if self.is_idiomatic && temporaries::rename(&mut statements, &value, &name, is_constant) {
            return self.block.extend(statements);
        }
        self.block.extend(statements);
        self.declare(variable, value, site);
    }

    /// With `const` or `let`.
    pub(super) fn declare(&mut self, variable: VariableId, value: js::Expr, site: Site) {
        let name = self.mention(variable, site);
        self.block.push(if self.usage[variable].is_assigned_once() {
            stmt::constant(name, value, site)
        } else {
            stmt::variables([(name, Some(value))], site)
        });
    }

    /// In `define(x, +(define(x, 1), 2))`, the inner `define` is the declaration.
    fn assigns_first(&self, value: &Expr, variable: VariableId) -> bool {
        match value.kind {
            _ if self.usage[variable].is_assigned_once() => false,
            ExprKind::Assign(assigned, _) if assigned == variable => true,
            ExprKind::Function(_) => false,
            _ => value.children().iter().any(|child| self.assigns_first(child, variable)),
        }
    }

    /// Like [`Self::value`], where no operand waits for it, so that statements cost nothing.
    pub(super) fn result(&mut self, expr: Expr) -> js::Expr {
        let site = Site::from(expr.span);
        match expr.kind {
            _ if !self.is_idiomatic => self.value(expr),
            ExprKind::Primitive(Builtin::Error, args) => {
                self.throw(args.into(), site);
                expr::undefined()
            }
            ExprKind::If(parts) => self.branch_value(parts.into(), Self::result, site),
            ExprKind::Or(lack, parts) => self.or_result(lack, *parts, site),
            ExprKind::Sequence(steps) => {
                let last = self.all_but_last(steps.into());
                self.result(last)
            }
            kind => self.value(Expr { kind, ..expr }),
        }
    }
}
