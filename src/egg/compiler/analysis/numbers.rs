//! The comparisons that have an opposite.
//!
//! `!(i >= n)` is `i < n` only if neither is `NaN`, for which both comparisons are false. So this
//! finds the numbers that cannot be: a counter that starts at a literal and goes in steps of one, say.
//! `+(a, b)` of two such is not among them, since infinities of both signs add up to `NaN`.

use super::reachability::Reachability;
use super::usage::Usage;
use crate::egg::builtins::Builtin;
use crate::egg::compiler::ir::{
    Check, Expr, ExprKind, Literal, PerVariable, Program, Proof, Types, VariableId,
};

const COMPARISONS: [Builtin; 4] =
    [Builtin::Less, Builtin::Greater, Builtin::AtMost, Builtin::AtLeast];

/// It needs the types of the flow analysis.
pub fn mark(program: &mut Program, usage: &PerVariable<Usage>) {
    if !program.named_builtins.iter().any(|it| COMPARISONS.contains(it)) {
        return;
    }
    let may_be_nan = doubtful_variables(program, usage);
    program.body.walk_mut(&mut |expr| {
        let ExprKind::Primitive(builtin, args) = &mut expr.kind else { return };
        let (true, [left, right]) = (COMPARISONS.contains(builtin), &mut **args) else { return };
        let mut has_doubt = false;
        for side in [&*left, right] {
            sources(side, &mut |source| has_doubt |= source.is_none_or(|it| may_be_nan[it]));
        }
        if !has_doubt || (left.types | right.types).is(Types::STRING) {
            left.proof = Some(Proof::Ordered);
        }
    });
}

/// Those that may hold `NaN`, or anything but a number.
fn doubtful_variables(program: &Program, usage: &PerVariable<Usage>) -> PerVariable<bool> {
    let mut search =
        Search { doubtful: Reachability::new(program), functions: Vec::new(), calls: Vec::new() };
    program.given.iter().for_each(|&it| search.doubtful.mark(it, None));
    search.visit(&program.body, program.value_is_used, &[]);

    let Search { mut doubtful, functions, calls } = search;
    let mut call_counts = program.variables.table(|| 0);
    calls.iter().for_each(|&(callee, _)| call_counts[callee] += 1);
    let mut parameters_of = program.variables.table(|| &[][..]);
    for (holder, parameters) in functions {
        // Otherwise there may be calls that cannot be seen.
        match holder
            .filter(|&it| usage[it].is_assigned_once() && usage[it].reads == call_counts[it])
        {
            Some(holder) => parameters_of[holder] = parameters,
            None => parameters.iter().for_each(|&it| doubtful.mark(it, None)),
        }
    }
    for (callee, args) in calls {
        pass(args, parameters_of[callee], &mut doubtful);
    }
    doubtful.finish()
}

struct Search<'a> {
    doubtful: Reachability,
    /// The parameters of each function, with its variable if it goes nowhere else.
    functions: Vec<(Option<VariableId>, &'a [VariableId])>,
    /// The calls by name, with their arguments.
    calls: Vec<(VariableId, &'a [Expr])>,
}

impl<'a> Search<'a> {
    fn visit(&mut self, expr: &'a Expr, is_used: bool, mut parameters: &'a [VariableId]) {
        match &expr.kind {
            ExprKind::Assign(variable, value) => {
                sources(value, &mut |source| self.doubtful.mark(*variable, source));
                if let (ExprKind::Function(function), false) = (&value.kind, is_used)
                    && function.own_name.is_none()
                {
                    self.functions.push((Some(*variable), &function.parameters));
                    return self.visit(&function.body, true, &function.parameters);
                }
            }
            ExprKind::Function(function) => {
                parameters = &function.parameters;
                self.functions.push((None, parameters));
                function.own_name.inspect(|&it| self.doubtful.mark(it, None));
            }
            ExprKind::Call(Check::None, parts) => {
                self.calls.extend(expr.callee().map(|it| (it, &parts[1..])))
            }
            ExprKind::TailCall(args) => pass(args, parameters, &mut self.doubtful),
            _ => {}
        }
        for (index, child) in expr.children().iter().enumerate() {
            self.visit(child, expr.uses_child(index, is_used), parameters);
        }
    }
}

fn pass(args: &[Expr], parameters: &[VariableId], doubtful: &mut Reachability) {
    for (arg, &parameter) in args.iter().zip(parameters) {
        sources(arg, &mut |source| doubtful.mark(parameter, source));
    }
}

/// Reports each variable that could make the value `NaN`, and `None` if it can be so by itself.
fn sources(expr: &Expr, report: &mut impl FnMut(Option<VariableId>)) {
    use Builtin::{Abs, Add, Divide, Floor, Max, Min, Multiply, Round, Subtract};
    let is_factor =
        |it: &Expr| matches!(it.kind, ExprKind::Literal(Literal::Number(n)) if n.is_normal());
    match (&expr.kind, expr.children()) {
        _ if expr.types != Types::NUMBER => report(None),
        _ if is_finite(expr) => {}
        (ExprKind::Read(variable), _) => report(Some(*variable)),
        (ExprKind::Primitive(Add | Subtract, _), [one, other] | [other, one])
            if is_finite(other) =>
        {
            sources(one, report);
        }
        (ExprKind::Primitive(Multiply, _), [one, other] | [other, one])
        | (ExprKind::Primitive(Divide, _), [one, other])
            if is_factor(other) =>
        {
            sources(one, report);
        }
        (ExprKind::Primitive(Abs | Floor | Max | Min | Round, _), args) => {
            args.iter().for_each(|it| sources(it, report));
        }
        (ExprKind::If(_), _) => expr.tails().for_each(|it| sources(it, report)),
        _ => report(None),
    }
}

fn is_finite(expr: &Expr) -> bool {
    // `undefined` has no length to read.
    let is_sequence = |it: &Expr| it.types.is(Types::OWN_LIST | Types::STRING | Types::UNDEFINED);
    match (&expr.kind, expr.children()) {
        (ExprKind::Literal(Literal::Number(number)), _) => number.is_finite(),
        (ExprKind::Primitive(Builtin::Length | Builtin::IndexOf, _), [whole, ..]) => {
            is_sequence(whole)
        }
        _ => expr.as_member().is_some_and(|[whole, key]| {
            is_sequence(whole) && key.as_text().is_some_and(|it| it == "length")
        }),
    }
}
