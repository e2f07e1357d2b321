//! `map`, `filter`, `reduce` and `forEach` with a `fun` or a function's name become loops, whose calls
//! can then be inlined. So does the call of a `fun` that is written in place.

use super::builder::{Budget, Builder, rewrite};
use crate::egg::builtins::Builtin::{
    self, Add, Array, Element, Equal, Filter, ForEach, Greater, Length, Less, Map, Push, Range,
    Reduce, Subtract, TypeOf,
};
use crate::egg::compiler::analysis::usage::Usage;
use crate::egg::compiler::ir::{
    Check, Expr, ExprKind, FunctionId, Literal, PerVariable, Program, VariableId,
};
use crate::values::math::MAX_RANGE;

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

/// Where a loop gets its items.
struct Source {
    /// The code that evaluates the built-in's first argument.
    evaluate: Expr,
    /// The code that runs once all arguments are there.
    prepare: Expr,
    has_next: Expr,
    next: Expr,
}

fn as_loop(builtin: Builtin, args: &mut [Expr], code: &mut Builder) -> Expr {
    let [callback, result, index, item] =
        ["callback", "result", "index", "item"].map(|name| code.variable(name));
    let source = match args[0].take() {
        numbers if matches!(&numbers.kind, ExprKind::Primitive(Range, it) if it.len() == 2) => {
            numbers_of(numbers, index, code)
        }
        items => items_of(items, builtin, index, code),
    };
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
    code.all([
        source.evaluate,
        code.set(callback, args[1].take()),
        code.set(result, start),
        source.prepare,
        code.repeat(
            source.has_next,
            code.all([
                code.set(item, source.next),
                step,
                code.set(index, code.apply(Add, [code.read(index), code.number(1.0)])),
            ]),
        ),
        code.read(result),
    ])
}

fn items_of(array: Expr, builtin: Builtin, index: VariableId, code: &mut Builder) -> Source {
    let [items, count] = ["items", "count"].map(|name| code.variable(name));
    let length = || code.apply(Length, [code.read(items)]);
    let is_below = |bound| code.apply(Less, [code.read(index), bound]);
    // For what is no array, the built-in itself is called, to give its usual error.
    let refusal = code.apply(builtin, [code.read(items)]);
    Source {
        evaluate: code.set(items, array),
        prepare: code.all([
            code.choose(has_type(items, "array", code), code.no(), refusal),
            code.set(count, length()),
            code.set(index, code.number(0.0)),
        ]),
        has_next: code.when(is_below(code.read(count)), is_below(length())),
        next: code.apply(Element, [code.read(items), code.read(index)]),
    }
}

/// The numbers of a `range`, without its array.
fn numbers_of(mut range: Expr, index: VariableId, code: &mut Builder) -> Source {
    let [from, to] = ["from", "to"].map(|name| code.variable(name));
    let [first, second] = [0, 1].map(|index| range.children_mut()[index].take());
    // From a small whole number, the index can be the number itself.
    let (start, next) = match first.kind {
        ExprKind::Literal(Literal::Number(it)) if it == f64::from(it as i32) => {
            (f64::from(it as i32), code.read(index))
        }
        _ => (0.0, code.apply(Add, [code.read(from), code.read(index)])),
    };
    let distance = code.apply(Subtract, [code.read(to), code.read(from)]);
    let is_too_long = code.apply(Greater, [distance, code.number(MAX_RANGE as f64)]);
    let are_numbers = code.when(has_type(from, "number", code), has_type(to, "number", code));
    // `range` itself is called only to give its usual error.
    let refusal = Expr { span: range.span, ..code.apply(Range, [code.read(from), code.read(to)]) };
    Source {
        evaluate: code.all([
            code.set(from, first),
            code.set(to, second),
            code.choose(are_numbers, code.no(), refusal.clone()),
            code.when(is_too_long, refusal),
        ]),
        prepare: code.set(index, code.number(start)),
        has_next: code.apply(Less, [next.clone(), code.read(to)]),
        next,
    }
}

fn has_type(variable: VariableId, name: &str, code: &Builder) -> Expr {
    code.apply(Equal, [code.apply(TypeOf, [code.read(variable)]), code.text(name)])
}
