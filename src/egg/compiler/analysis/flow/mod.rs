//! Which values can reach each expression, in the whole program.
//!
//! [`constraints`] gives every expression a cell and says how values move between cells, and
//! [`solver`] moves them until nothing changes. The answers narrow each expression's types, and
//! leave a check only at the calls that can go wrong. A [`Survey`] gives the same answers about a
//! program as it was written, for those who report on it.

mod accessors;
mod constraints;
mod library;
mod narrowing;
mod solver;
mod survey;
mod trace;

pub use narrowing::Narrowing;
pub use solver::{Thing, Values, is_inherited, kinds_of, kinds_with_member, standard_members};
pub use survey::{Spot, Survey};
pub use trace::{Maker, Trace};

use super::host_functions::Gives;
use super::host_values::HostValues;
use super::usage::Usage;
use crate::egg::builtins::{Builtin, Plain};
use crate::egg::compiler::ir::{Check, Expr, ExprKind, PerVariable, Program, Proof, Types};
use constraints::{Gathered, Node, Outside};
use solver::{Cell, Solution};

/// Annotates the program, and returns what each variable can hold.
pub fn analyse(program: &mut Program, usage: &PerVariable<Usage>) -> PerVariable<Types> {
    let Gathered { mut solver, nodes, of_variables, host, .. } =
        constraints::gather(program, usage, Outside::AsBuilt, false);
    solver.solve();
    let solution = solver.solution();
    annotate(&mut program.body, &mut nodes.iter(), &solution, &host);
    program.may_print_function_indirectly = solution.may_print_function();
    of_variables.map(|&cell| solution.types(cell))
}

fn annotate(
    expr: &mut Expr,
    nodes: &mut std::slice::Iter<Node>,
    solution: &Solution,
    host: &HostValues,
) {
    let node = *nodes.next().expect("both walks meet the same nodes");
    expr.children_mut().iter_mut().for_each(|child| annotate(child, nodes, solution, host));
    (expr.types, expr.proof) = (solution.types(node.cell), None);
    match &mut expr.kind {
        ExprKind::Function(function) => function.needs_arity = solution.needs_arity(function.id),
        ExprKind::Call(check, parts) | ExprKind::Become(check, parts) => {
            *check = needed_check(*check, &parts[0], node, solution);
        }
        ExprKind::Primitive(builtin, args) => {
            let is_dictionary =
                *builtin == Builtin::Object && solution.holds_dictionaries(node.cell);
            expr.proof = is_dictionary.then_some(Proof::Dictionary);
            add_proofs(*builtin, args, node, solution);
        }
        ExprKind::Read(_) if node.subject != Cell::UNKNOWN => {
            expr.proof = solution.types(node.subject).is(Types::SUM).then_some(Proof::KeyIsChecked);
        }
        _ => {}
    }
    apply_knowledge_of_host(expr, host);
}

fn apply_knowledge_of_host(expr: &mut Expr, host: &HostValues) {
    if let ExprKind::Call(_, parts) = &expr.kind
        && let Some(Gives::Types(types)) = host.result(&parts[0])
    {
        expr.types = expr.types & types;
    }
    let count = host.callbacks_only_called(expr);
    for callback in expr.children_mut().iter_mut().skip(1).take(count) {
        match &mut callback.kind {
            ExprKind::Function(function) => function.needs_arity &= function.own_name.is_some(),
            _ => callback.proof = Some(Proof::CallbackFits),
        }
    }
}

fn needed_check(check: Check, callee: &Expr, node: Node, solution: &Solution) -> Check {
    let Some(call) = node.call.filter(|_| check != Check::None) else { return check };
    let key = || callee.as_member()?[1].as_text();
    match callee.types {
        _ if check.is_of_method() && solution.may_be_foreign(call) => {
            let is_hosts =
                key().is_some_and(|key| solution.is_host_method(call, node.subject, key));
            if is_hosts { Check::HostMethod } else { Check::Method }
        }
        _ if check == Check::Handler && solution.may_meet_arity(call, 2) => check,
        _ if solution.may_mismatch(call) => Check::Arity,
        types if types.is(Types::ANY_FUNCTION) => Check::None,
        types if types.is(Types::ANY_FUNCTION | Types::UNDEFINED) => Check::Defined,
        _ => Check::Function,
    }
}

fn add_proofs(builtin: Builtin, args: &mut [Expr], node: Node, solution: &Solution) {
    let is_missing = |member: Cell| solution.types(member).may_be(Types::UNDEFINED);
    let never_text = |object| (!solution.may_be_converted(object)).then_some(Proof::NeverMadeText);
    // Egg's `filter` keeps an item for a result of 0, and only an operator is sure to give a boolean.
    let accepts = |callback: Builtin, call| {
        let (row, types) = (callback.row(), solution.argument_types(call));
        let is_plain =
            !matches!(row.plain, Plain::Special | Plain::Operator(_)) && builtin != Builtin::Filter;
        is_plain && row.arity.contains(&types.len()) && row.accepts(&types)
    };
    match (builtin, args) {
        (_, [_, Expr { kind: ExprKind::Builtin(callback), proof, .. }, ..])
            if node.call.is_some_and(|call| accepts(*callback, call)) =>
        {
            *proof = Some(Proof::CallbackAccepts);
        }
        (_, [_, callback, ..])
            if let Some(result) = node.call.and_then(|it| solution.exact_result(it)) =>
        {
            let fits = builtin != Builtin::Filter || result.is(Types::BOOLEAN);
            callback.proof = fits.then_some(Proof::CallbackFits);
        }
        (Builtin::New, [class, ..]) => {
            class.proof = solution.is_of_host(node.subject).then_some(Proof::ClassOfHost);
        }
        (Builtin::Get | Builtin::Has | Builtin::Put, [holder, _, ..])
            if holder.types.is(Types::OWN_OBJECT | Types::UNDEFINED)
                && solution.holds_dictionaries(node.subject) =>
        {
            holder.proof = Some(Proof::Dictionary);
        }
        (Builtin::Get, [holder, key]) => {
            let is_present = key.as_text().is_some()
                && holder.types.is(Types::OWN_OBJECT)
                && !is_missing(node.cell);
            key.proof = is_present.then_some(Proof::KeyIsPresent);
        }
        (Builtin::Put, [holder, key, _]) if key.as_text().is_none() || key.names_conversion() => {
            holder.proof = never_text(node.subject);
        }
        (Builtin::Object, args) => {
            for key in args.iter_mut().step_by(2).filter(|key| key.names_conversion()) {
                key.proof = never_text(node.cell);
            }
        }
        _ => {}
    }
}
