//! Two things that types do not tell of a number: that it is not `NaN`, and that it is a small whole one.
//!
//! `!(i >= n)` is `i < n` only without `NaN`, for which both are false. And a loop over a `range` can count
//! with `i++` only from a whole number. Both hold of a counter that starts at a literal and goes in steps
//! of one. A variable has the property unless some assignment or call gives it a value that may not.

use super::constants::Constants;
use super::reachability::Reachability;
use super::usage::Usage;
use crate::egg::builtins::Builtin;
use crate::egg::compiler::ir::{
    Check, Expr, ExprKind, Literal, PerVariable, Program, Proof, Types, VariableId,
};

const COMPARISONS: [Builtin; 4] =
    [Builtin::Less, Builtin::Greater, Builtin::AtMost, Builtin::AtLeast];

/// Reports each variable that a value has the property from, and `None` if it may lack it by itself.
type Rule = fn(&Expr, &mut dyn FnMut(Option<VariableId>));

/// It needs the types of the flow analysis.
pub fn mark(program: &mut Program, usage: &PerVariable<Usage>) {
    if program.named_builtins.iter().any(|it| COMPARISONS.contains(it)) {
        mark_comparisons(program, usage);
    }
    if program.named_builtins.contains(&Builtin::Range) {
        let doubtful = doubtful_variables(program, usage, small_and_whole);
        let mut constants = Constants::new(program);
        program.body.walk_mut(&mut |expr| {
            constants.note(expr, usage);
            let ExprKind::Primitive(Builtin::Range, bounds) = &mut expr.kind else { return };
            for bound in bounds {
                let computed = constants.value(bound).map(|it| Expr::literal(it, bound.span));
                let is_small =
                    holds(computed.as_ref().unwrap_or(bound), small_and_whole, &doubtful);
                bound.proof = is_small.then_some(Proof::SmallAndWhole);
            }
        });
    }
}

fn holds(expr: &Expr, rule: Rule, doubtful: &PerVariable<bool>) -> bool {
    let mut has_doubt = false;
    rule(expr, &mut |source| has_doubt |= source.is_none_or(|it| doubtful[it]));
    !has_doubt
}

fn mark_comparisons(program: &mut Program, usage: &PerVariable<Usage>) {
    let doubtful = doubtful_variables(program, usage, never_nan);
    program.body.walk_mut(&mut |expr| {
        let ExprKind::Primitive(builtin, args) = &mut expr.kind else { return };
        let (true, [left, right]) = (COMPARISONS.contains(builtin), &mut **args) else { return };
        if [&*left, right].iter().all(|it| holds(it, never_nan, &doubtful))
            || (left.types | right.types).is(Types::STRING)
        {
            left.proof = Some(Proof::Ordered);
        }
    });
}

/// Those that may hold a value without the property.
fn doubtful_variables(
    program: &Program,
    usage: &PerVariable<Usage>,
    rule: Rule,
) -> PerVariable<bool> {
    let mut search = Search {
        rule,
        doubtful: Reachability::new(program),
        functions: Vec::new(),
        calls: Vec::new(),
    };
    program.given.iter().for_each(|&it| search.doubtful.mark(it, None));
    search.visit(&program.body, program.value_is_used, &[]);

    let Search { mut doubtful, functions, calls, .. } = search;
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
        pass(args, parameters_of[callee], rule, &mut doubtful);
    }
    doubtful.finish()
}

struct Search<'a> {
    rule: Rule,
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
                (self.rule)(value, &mut |source| self.doubtful.mark(*variable, source));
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
                self.calls.extend(expr.callee().map(|it| (it, &parts[1..])));
            }
            // The numbers of a range count up from its start.
            ExprKind::Primitive(
                Builtin::ForEach | Builtin::Map | Builtin::Filter | Builtin::Reduce,
                args,
            ) if let [numbers, Expr { kind: ExprKind::Function(function), .. }, rest @ ..] =
                &**args
                && let (ExprKind::Primitive(Builtin::Range, bounds), [totals @ .., item]) =
                    (&numbers.kind, &*function.parameters)
                && function.own_name.is_none() =>
            {
                pass(bounds, &[*item], self.rule, &mut self.doubtful);
                totals.iter().for_each(|&it| self.doubtful.mark(it, None));
                rest.iter().chain([numbers]).for_each(|it| self.visit(it, true, parameters));
                return self.visit(&function.body, true, &function.parameters);
            }
            ExprKind::TailCall(args) => pass(args, parameters, self.rule, &mut self.doubtful),
            _ => {}
        }
        for (index, child) in expr.children().iter().enumerate() {
            self.visit(child, expr.uses_child(index, is_used), parameters);
        }
    }
}

fn pass(args: &[Expr], parameters: &[VariableId], rule: Rule, doubtful: &mut Reachability) {
    for (arg, &parameter) in args.iter().zip(parameters) {
        rule(arg, &mut |source| doubtful.mark(parameter, source));
    }
}

/// Far below the most numbers that a `range` may have. A length counts as that, and so does a counter,
/// which would take many steps to get there.
fn small_and_whole(expr: &Expr, report: &mut dyn FnMut(Option<VariableId>)) {
    const LARGEST: f64 = 1e7;
    const LARGEST_STEP: f64 = 1000.0;
    let is_within = |it: &Expr, limit: f64| match it.kind {
        // `-0` would not be what `range` starts with.
        ExprKind::Literal(Literal::Number(n)) => {
            n.fract() == 0.0 && n.abs() <= limit && (n != 0.0 || n.is_sign_positive())
        }
        _ => is_finite(it),
    };
    match (&expr.kind, expr.children()) {
        _ if expr.types != Types::NUMBER => report(None),
        _ if is_within(expr, LARGEST) => {}
        (ExprKind::Read(variable), _) => report(Some(*variable)),
        (ExprKind::Primitive(Builtin::Add | Builtin::Subtract, _), [one, other] | [other, one])
            if is_within(other, LARGEST_STEP) =>
        {
            small_and_whole(one, report);
        }
        (ExprKind::Primitive(Builtin::Max | Builtin::Min, _), args) => {
            args.iter().for_each(|it| small_and_whole(it, report));
        }
        _ => report(None),
    }
}

/// `+(a, b)` is not such a number just because both are: infinities of both signs add up to `NaN`.
fn never_nan(expr: &Expr, report: &mut dyn FnMut(Option<VariableId>)) {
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
            never_nan(one, report);
        }
        (ExprKind::Primitive(Multiply, _), [one, other] | [other, one])
        | (ExprKind::Primitive(Divide, _), [one, other])
            if is_factor(other) =>
        {
            never_nan(one, report);
        }
        (ExprKind::Primitive(Abs | Floor | Max | Min | Round, _), args) => {
            args.iter().for_each(|it| never_nan(it, report));
        }
        (ExprKind::If(_), _) => expr.tails().for_each(|it| never_nan(it, report)),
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
