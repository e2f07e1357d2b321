//! Which of the host's values an expression is sure to be.

use rustc_hash::FxHashSet;
use swc_atoms::Atom;

use super::reflection;
use super::usage::Usage;
use crate::egg::builtins::Builtin;
use crate::egg::compiler::ir::{Expr, ExprKind, JavaScriptImport, Literal, PerVariable, Program};
use crate::js::GLOBALS;

/// Which expressions are sure to be a global or a part of the page, as `p` is after
/// `define(p, document.body)`. Any other value from the host may be the program's own, handed back.
pub struct HostValues {
    imports: Vec<JavaScriptImport>,
    of_variables: PerVariable<Option<HostValue>>,
    /// What is found under one of these may have been put there by the program.
    stored_keys: FxHashSet<Atom>,
    is_sure: bool,
}

#[derive(Clone)]
pub(super) enum HostValue {
    Global(Atom),
    /// A name from one of Node's own modules.
    OfNode(Atom),
    /// What `new` makes of a class with this name.
    Instance(Atom),
    /// A member of `document` or of another such value, or what a call of one gives.
    OfPage,
}

impl HostValues {
    pub fn of(program: &Program, usage: &PerVariable<Usage>) -> Self {
        let mut values = Self {
            imports: program.imports.clone(),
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
                values.of_variables[*variable] = values.value(value);
            }
            _ => {}
        });
        values
    }

    /// The holder and the key of a member that the program has not replaced.
    pub(super) fn member<'a>(&self, expr: &'a Expr) -> Option<(&'a Expr, &'a Atom)> {
        let [holder, key] = expr.as_member().filter(|_| self.is_sure)?;
        Some((holder, key.as_text().filter(|it| !self.stored_keys.contains(*it))?))
    }

    pub(super) fn value(&self, expr: &Expr) -> Option<HostValue> {
        let untouched =
            |name: &Atom| (self.is_sure && !self.stored_keys.contains(name)).then(|| name.clone());
        match (&expr.kind, expr.children()) {
            (ExprKind::Literal(Literal::Global(name)), _) => untouched(name).map(HostValue::Global),
            (&ExprKind::Imported(import, name), _) => {
                let import = &self.imports[import as usize];
                let name = untouched(&import.names[name as usize])?;
                let kind =
                    if import.specifier == GLOBALS { HostValue::Global } else { HostValue::OfNode };
                import.is_of_host().then(|| kind(name))
            }
            (ExprKind::Read(variable), _) => self.of_variables[*variable].clone(),
            (ExprKind::Primitive(Builtin::New, _), [class, ..]) => match self.value(class)? {
                HostValue::Global(name) => Some(HostValue::Instance(name)),
                // Its options could change what the class does.
                HostValue::OfNode(name) if expr.children().len() == 1 => {
                    Some(HostValue::Instance(name))
                }
                _ => None,
            },
            (ExprKind::Primitive(Builtin::Get, _), _) => {
                let (holder, key) = self.member(expr)?;
                match self.value(holder)? {
                    HostValue::Global(name) if name == "globalThis" || name == "window" => {
                        Some(HostValue::Global(key.clone()))
                    }
                    HostValue::Global(name) if name == "document" => Some(HostValue::OfPage),
                    HostValue::OfPage => Some(HostValue::OfPage),
                    _ => None,
                }
            }
            (ExprKind::Call(..), [callee, ..]) => {
                self.value(callee).filter(|it| matches!(it, HostValue::OfPage))
            }
            _ => None,
        }
    }
}
