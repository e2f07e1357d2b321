//! Names that are imported from the host: its globals, and Node's own modules.
//!
//! A call of one is JavaScript's own. One that every host has, such as `Math`, needs no variable.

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
