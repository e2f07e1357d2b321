//! Names that are imported from the host: its globals, and Node's own modules.
//!
//! A call of one is JavaScript's own. One that every host has, such as `Math`, needs no variable.

use swc_atoms::Atom;

use crate::egg::builtins::Builtin;
use crate::egg::compiler::analysis::usage::Usage;
use crate::egg::compiler::ir::{Check, Expr, ExprKind, Literal, PerVariable, Program};
use crate::js::GLOBALS;
use crate::js::names::is_standard;

pub fn use_directly(program: &mut Program, usage: &PerVariable<Usage>) {
    if program.imports.is_empty() {
        return;
    }
    let (imports, mut held) = (&program.imports, program.variables.table(|| None));
    program.body.walk_mut(&mut |expr| {
        if let ExprKind::Assign(variable, value) = &mut expr.kind
            && let ExprKind::Imported(import, name) = value.kind
            && let import = &imports[import as usize]
            && import.is_of_host()
            && usage[*variable].is_assigned_once()
        {
            let name = &import.names[name as usize];
            if import.specifier == GLOBALS && is_standard(name) {
                **value = Expr::literal(Literal::Global(name.clone()), value.span);
            }
            held[*variable] = Some(value.kind.clone());
        }
    });
    program.body.walk_mut(&mut |expr| match &mut expr.kind {
        ExprKind::Read(variable) if let Some(global @ ExprKind::Literal(_)) = &held[*variable] => {
            expr.kind = global.clone();
        }
        ExprKind::Call(check, parts) => match parts[0].kind {
            ExprKind::Read(variable) if held[variable].is_some() => *check = Check::None,
            ExprKind::Literal(Literal::Global(_)) => *check = Check::None,
            _ => {}
        },
        _ => {}
    });
}

/// The variables that plainly hold what the host gave, as after `define(p, document.body)`.
pub struct HostValues(PerVariable<Option<Atom>>);

impl HostValues {
    pub fn of(program: &Program, usage: &PerVariable<Usage>) -> Self {
        let mut values = Self(program.variables.table(|| None));
        if program.imports_javascript {
            program.body.walk(&mut |expr| match &expr.kind {
                ExprKind::Assign(variable, value) if usage[*variable].is_assigned_once() => {
                    values.0[*variable] = values.name(value, program);
                }
                _ => {}
            });
        }
        values
    }

    /// Which argument is a callback whose result this callee ignores, as `setTimeout` does.
    ///
    /// In Egg every function gives a value, and a handler often happens to end with one of the
    /// program's objects. If that counted as handed to the host, every use of it would need a check.
    pub fn callback_without_result(&self, callee: &Expr, program: &Program) -> Option<usize> {
        match self.name(callee, program)?.as_str() {
            "setTimeout" | "setInterval" | "requestAnimationFrame" | "queueMicrotask" => Some(0),
            "addEventListener" | "removeEventListener" => Some(1),
            _ => None,
        }
    }

    /// The host's name for the value, which is empty for the result of a call.
    fn name(&self, expr: &Expr, program: &Program) -> Option<Atom> {
        match (&expr.kind, expr.children()) {
            (ExprKind::Literal(Literal::Global(name)), _) => Some(name.clone()),
            (&ExprKind::Imported(import, name), _) => {
                let import = &program.imports[import as usize];
                (import.specifier == GLOBALS).then(|| import.names[name as usize].clone())
            }
            (ExprKind::Read(variable), _) => self.0[*variable].clone(),
            (ExprKind::Primitive(Builtin::Get, _), [holder, key]) => {
                self.name(holder, program).and(key.as_text().cloned())
            }
            (ExprKind::Call(..), [callee, ..]) => {
                self.name(callee, program).map(|_| Atom::default())
            }
            _ => None,
        }
    }
}
