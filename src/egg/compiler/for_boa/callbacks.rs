//! `map`, `filter`, `reduce` and `forEach` with a `fun` or a function's name become loops, whose calls
//! can then be inlined. So does the call of a `fun` that is written in place.

use super::builder::{Budget, Builder, rewrite};
use crate::egg::builtins::Builtin::{
    self, Add, Array, Element, Equal, Filter, ForEach, Length, Less, Map, Push, Reduce, TypeOf,
};
use crate::egg::compiler::analysis::usage::Usage;
use crate::egg::compiler::ir::{Check, Expr, ExprKind, FunctionId, PerVariable, Program};

const PER_FUNCTION: usize = 16;

pub fn make_loops(program: &mut Program, usage: &PerVariable<Usage>) {
    let mut is_function = program.variables.table(|| false);
    program.body.walk(&mut |expr| {
        if let ExprKind::Assign(variable, value) = &expr.kind {
            is_function[*variable] =
                matches!(value.kind, ExprKind::Function(_)) && usage[*variable].is_assigned_once();
        }
    });
    let is_known = |callback: &Expr| match callback.kind {
        ExprKind::Read(variable) => is_function[variable],
        _ => matches!(callback.kind, ExprKind::Function(_)),
    };

    let mut budget = Budget::new(PER_FUNCTION, program.function_count);
    rewrite(&mut program.body, FunctionId::MAIN, &mut |expr, owner| {
        let mut code = Builder { variables: &mut program.variables, owner, span: expr.span };
        match &mut expr.kind {
            ExprKind::Primitive(builtin @ (Map | Filter | Reduce | ForEach), args)
                if builtin.row().arity.contains(&args.len())
                    && is_known(&args[1])
                    && budget.spend(owner) =>
            {
                *expr = as_loop(*builtin, args, &mut code);
            }
            ExprKind::Call(_, parts)
                if matches!(parts[0].kind, ExprKind::Function(_)) && budget.spend(owner) =>
            {
                let name = code.variable("callee");
                let definition = code.set(name, std::mem::replace(&mut parts[0], code.read(name)));
                *expr = code.all([definition, expr.take()]);
            }
            _ => {}
        }
    });
}

fn as_loop(builtin: Builtin, args: &mut [Expr], code: &mut Builder) -> Expr {
    let [items, callback, result, count, index, item] =
        ["items", "callback", "result", "count", "index", "item"].map(|name| code.variable(name));
    let call = |args: &[_]| {
        let parts = [callback].iter().chain(args).map(|&it| code.read(it)).collect();
        Expr::new(ExprKind::Call(Check::Arity, parts), code.span)
    };
    let (start, step) = match builtin {
        Reduce => (args[2].take(), code.set(result, call(&[result, item]))),
        Map => (code.apply(Array, []), code.apply(Push, [code.read(result), call(&[item])])),
        Filter => (
            code.apply(Array, []),
            code.when(call(&[item]), code.apply(Push, [code.read(result), code.read(item)])),
        ),
        _ => (code.no(), call(&[item])),
    };
    let length = || code.apply(Length, [code.read(items)]);
    let is_below = |bound| code.apply(Less, [code.read(index), bound]);
    let is_no_array = code.apply(
        Builtin::Not,
        [code.apply(Equal, [code.apply(TypeOf, [code.read(items)]), code.text("array")])],
    );
    code.all([
        code.set(items, args[0].take()),
        code.set(callback, args[1].take()),
        code.set(result, start),
        // For what is no array, the built-in itself is called, to give its usual error.
        code.when(is_no_array, code.apply(builtin, [code.read(items)])),
        code.set(count, length()),
        code.set(index, code.number(0.0)),
        code.repeat(
            code.when(is_below(code.read(count)), is_below(length())),
            code.all([
                code.set(item, code.apply(Element, [code.read(items), code.read(index)])),
                step,
                code.set(index, code.apply(Add, [code.read(index), code.number(1.0)])),
            ]),
        ),
        code.read(result),
    ])
}
