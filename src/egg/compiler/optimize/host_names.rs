//! Names that are imported from the host: its globals, and Node's own modules.
//!
//! A call of one is JavaScript's own. One that every host has, such as `Math`, needs no variable.

use crate::egg::compiler::analysis::usage::Usage;
use crate::egg::compiler::ir::{Check, Expr, ExprKind, Literal, PerVariable, Program};
use crate::js::GLOBALS;
use crate::js::names::is_standard;

/// The other globals that every host has. Unlike the standard ones, programs may use their names for something else.
#[rustfmt::skip]
const EVERYWHERE: [&str; 23] = [
    "AbortController", "ArrayBuffer", "Boolean", "Float64Array", "TextEncoder", "URL", "URLSearchParams", "WeakMap",
    "WeakSet", "clearInterval", "clearTimeout", "decodeURIComponent", "encodeURIComponent", "fetch", "isFinite", "isNaN",
    "parseFloat", "parseInt", "performance", "queueMicrotask", "setInterval", "setTimeout", "structuredClone",
];

/// With one of these, a program can replace a global after it has imported it.
const GLOBAL_OBJECT: [&str; 4] = ["global", "globalThis", "self", "window"];

pub fn use_directly(program: &mut Program, usage: &PerVariable<Usage>) {
    if program.imports.is_empty() {
        return;
    }
    let (imports, mut held) = (&program.imports, program.variables.table(|| None));
    let may_replace =
        imports.iter().flat_map(|it| &it.names).any(|it| GLOBAL_OBJECT.contains(&it.as_str()));
    program.body.walk_mut(&mut |expr| {
        if let ExprKind::Assign(variable, value) = &mut expr.kind
            && let ExprKind::Imported(import, name) = value.kind
            && let import = &imports[import as usize]
            && import.is_of_host()
            && usage[*variable].is_assigned_once()
        {
            let name = &import.names[name as usize];
            let is_sure = is_standard(name) || !may_replace && EVERYWHERE.contains(&name.as_str());
            if import.specifier == GLOBALS && is_sure {
                **value = Expr::literal(Literal::Global(name.clone()), value.span);
            }
            held[*variable] = Some(value.kind.clone());
        }
    });
    program.body.walk_mut(&mut |expr| match &mut expr.kind {
        ExprKind::Read(variable)
            if let Some(global @ ExprKind::Literal(Literal::Global(name))) = &held[*variable]
                && is_standard(name) =>
        {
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
