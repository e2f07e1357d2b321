//! Which of the host's values an expression is sure to be.

use rustc_hash::FxHashSet;
use swc_atoms::Atom;

use super::reflection;
use super::usage::Usage;
use crate::egg::builtins::Builtin;
use crate::egg::compiler::ir::{Expr, ExprKind, Literal, PerVariable, Program};
use crate::js::GLOBALS;

/// Which expressions are sure to be a global or a part of the page, as `p` is after
/// `define(p, document.body)`. Any other value from the host may be the program's own, handed back.
pub struct HostValues {
    of_variables: PerVariable<Option<HostValue>>,
    /// What is found under one of these may have been put there by the program.
    stored_keys: FxHashSet<Atom>,
    is_sure: bool,
}

#[derive(Clone)]
enum HostValue {
    Global(Atom),
    /// A member of `document` or of another such value, or what a call of one gives.
    OfPage,
}

impl HostValues {
    pub fn of(program: &Program, usage: &PerVariable<Usage>) -> Self {
        let mut values = Self {
            of_variables: program.variables.table(|| None),
            stored_keys: FxHashSet::default(),
            is_sure: program.imports_javascript && !reflection::is_used(program),
        };
        if !values.is_sure {
            return values;
        }
        program.body.walk(&mut |expr| {
            let keys = match &expr.kind {
                ExprKind::Primitive(Builtin::Put, args) => args.get(1..2).unwrap_or_default(),
                ExprKind::Primitive(Builtin::Object, args) => args,
                _ => &[],
            };
            values.stored_keys.extend(keys.iter().step_by(2).filter_map(Expr::as_text).cloned());
        });
        program.body.walk(&mut |expr| match &expr.kind {
            ExprKind::Assign(variable, value) if usage[*variable].is_assigned_once() => {
                values.of_variables[*variable] = values.value(value, program);
            }
            _ => {}
        });
        values
    }

    /// Which argument is a callback whose result this callee ignores, as `setTimeout` does.
    ///
    /// In Egg every function gives a value, and a handler often happens to end with one of the
    /// program's objects. If that counted as handed to the host, every use of it would need a check.
    pub fn callback_without_result(&self, callee: &Expr, program: &Program) -> Option<usize> {
        let name = match self.is_sure.then(|| self.value(callee, program))?? {
            HostValue::Global(name) => name,
            HostValue::OfPage => callee.as_member()?[1].as_text()?.clone(),
        };
        match name.as_str() {
            "setTimeout" | "setInterval" | "requestAnimationFrame" | "queueMicrotask" => Some(0),
            "addEventListener" | "removeEventListener" => Some(1),
            _ => None,
        }
    }

    fn value(&self, expr: &Expr, program: &Program) -> Option<HostValue> {
        let untouched = |name: &Atom| (!self.stored_keys.contains(name)).then(|| name.clone());
        match (&expr.kind, expr.children()) {
            (ExprKind::Literal(Literal::Global(name)), _) => untouched(name).map(HostValue::Global),
            (&ExprKind::Imported(import, name), _) => {
                let import = &program.imports[import as usize];
                let name = untouched(&import.names[name as usize])?;
                (import.specifier == GLOBALS).then_some(HostValue::Global(name))
            }
            (ExprKind::Read(variable), _) => self.of_variables[*variable].clone(),
            (ExprKind::Primitive(Builtin::Get, _), [holder, key]) => {
                let key = untouched(key.as_text()?)?;
                match self.value(holder, program)? {
                    HostValue::Global(name) if name == "globalThis" || name == "window" => {
                        Some(HostValue::Global(key))
                    }
                    HostValue::Global(name) if name != "document" => None,
                    _ => Some(HostValue::OfPage),
                }
            }
            (ExprKind::Call(..), [callee, ..]) => {
                self.value(callee, program).filter(|it| matches!(it, HostValue::OfPage))
            }
            _ => None,
        }
    }
}
