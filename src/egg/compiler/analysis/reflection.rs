//! Whether a program can have JavaScript store a value under a key of its choosing.
//!
//! After `Reflect.set(o, "f", fun(a, a))`, `o` has a method that no `object` or `put` shows. So in such
//! a program any method of any value from the host may be one of the program's own functions.

use crate::egg::compiler::ir::{Expr, ExprKind, Program};

/// All of ECMAScript's ways to do so, and Node's. `constructor` leads to `Function`.
#[rustfmt::skip]
const WAYS: [&str; 12] = [
    "Reflect", "Proxy", "defineProperty", "defineProperties", "fromEntries", "__defineGetter__",
    "eval", "Function", "constructor", "node:vm", "node:module", "node:repl",
];

/// `JSON.parse` takes a reviver, and `Object.create` takes descriptors.
const WAYS_WITH_TWO_ARGUMENTS: [&str; 2] = ["parse", "create"];

pub fn is_used(program: &Program) -> bool {
    let mut imported = program.imports.iter().flat_map(|it| it.names.iter().chain([&it.specifier]));
    let names_one_of = |expr: &Expr, ways: &[&str]| {
        let key = expr.as_member().and_then(|[_, key]| key.as_text());
        key.is_some_and(|key| ways.contains(&key.as_str()))
    };
    let reflects = &mut |expr: &Expr| match &expr.kind {
        ExprKind::Call(_, parts) | ExprKind::Become(_, parts) => {
            parts.len() > 2 && names_one_of(&parts[0], &WAYS_WITH_TWO_ARGUMENTS)
        }
        _ => names_one_of(expr, &WAYS),
    };
    program.imports_javascript
        && (imported.any(|name| WAYS.contains(&name.as_str())) || program.body.any(reflects))
}
