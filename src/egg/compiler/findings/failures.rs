//! Warnings for the operations that fail, whichever of their possible values they get.

use smallvec::SmallVec;

use super::evidence::Level;
use super::{Examiner, members, with_maker};
use crate::diagnostic::{Problem, counted};
use crate::egg::builtins::Builtin;
use crate::egg::compiler::analysis::flow::{Spot, Thing, Values};
use crate::egg::compiler::ir::{Check, ExprKind, FunctionId, Types};

/// Why a call fails.
enum Refusal {
    /// A built-in's argument, by its index.
    Argument(Builtin, usize),
    NoFunction,
    /// One of the functions that are called, none of which takes this many arguments.
    Count(FunctionId, usize),
}

pub fn examine<'a>(examiner: &Examiner<'a>, spot: Spot<'a>) -> Option<Problem> {
    let (problem, culprit) = match spot.expr.kind {
        ExprKind::Primitive(builtin, _) => primitive(spot, builtin)?,
        // A handler need not ever be called.
        ExprKind::Call(check, _) | ExprKind::Become(check, _) if check != Check::Handler => {
            call(spot)?
        }
        _ => return None,
    };
    let evidence = examiner.evidence();
    let maker = evidence.witness(culprit).filter(|_| evidence.level(spot) == Level::Reached)?;
    let problem = match culprit.kinds() {
        Types::FUNCTION => problem,
        _ => with_maker(problem, culprit, maker),
    };
    Some(members::explain_missing(examiner, problem, maker))
}

/// The warning, and the operand whose value is to blame.
type Found<'a> = Option<(Problem, Spot<'a>)>;

fn primitive(spot: Spot, builtin: Builtin) -> Found {
    // An operator takes anything.
    if builtin.operator().is_some() {
        return None;
    }
    let (name, count) = (builtin.row().name, spot.expr.children().len());
    if let Some(index) = refused_argument(spot, builtin, spot.children().map(Spot::kinds)) {
        let (first, culprit) = (spot.children().next()?, spot.children().nth(index)?);
        let given = culprit.kinds().in_words();
        let message = match spot.expr.as_member().and_then(|[_, key]| key.as_text()) {
            Some(key) => format!("`{key}` cannot be read from {given}"),
            None => needs(builtin, index, first.kinds(), &given),
        };
        return Some((always(spot, message).related(culprit.expr.span, given), culprit));
    }
    let first = spot.children().next()?;
    match builtin {
        Builtin::Object if count % 2 == 1 => {
            let last = spot.children().last()?;
            let problem = always(spot, "`object` needs a value after each key".into());
            Some((problem.related(last.expr.span, "this key has none"), last))
        }
        Builtin::New if !first.values().is_unknown() => {
            let message = "`new` needs a class of JavaScript's, but is given an Egg function";
            Some((always(spot, message.into()), first))
        }
        Builtin::Sort if count == 1 => {
            let (_, mut items) = spot.call()?;
            let items = items.next()?.kinds();
            items.is_never(Types::SUM).then(|| {
                let given = items.in_words();
                let message =
                    format!("`{name}` needs numbers or strings, but each item is {given}");
                let help =
                    "give it a comparison, as in `sort(items, fun(a, b, -(a.size, b.size)))`";
                (for_items(spot, message).help(help), first)
            })
        }
        _ if builtin.callback_arity().is_some() => callback(spot, builtin),
        _ => None,
    }
}

fn callback(spot: Spot, builtin: Builtin) -> Found {
    let [_, callback] = spot.first()?;
    let ((callee, args), name) = (spot.call()?, builtin.row().name);
    let given: SmallVec<[_; 2]> = args.map(Values::kinds).collect();
    if !callee.kinds().is(Types::FUNCTION) || given.contains(&Types::NONE) {
        return None;
    }
    let problem = match refusal(spot, callee, &given)? {
        Refusal::NoFunction => return None,
        Refusal::Count(function, count) => {
            let (at, function) = spot.survey.function(function);
            let takes = counted(function.parameters.len(), "argument");
            let message = format!("this function takes {takes}, but `{name}` gives it {count}");
            for_items(spot, message).related(at.expr.span.first_byte(), "the function")
        }
        Refusal::Argument(called, index) => {
            let message = needs(called, index, given[0], &given[index].in_words());
            for_items(spot, message).related(callback.expr.span, format!("`{name}` calls it"))
        }
    };
    Some((problem, callback))
}

fn call(spot: Spot) -> Found {
    let callee = spot.children().next()?;
    let args = spot.children().skip(1);
    let given: SmallVec<[_; 4]> = args.map(Spot::kinds).collect();
    // In `f(f(x))`, only the inner call is to blame.
    if given.contains(&Types::NONE) {
        return None;
    }
    Some(match refusal(spot, callee.values(), &given)? {
        Refusal::NoFunction => {
            let given = callee.kinds().in_words();
            let message = match callee.as_member().filter(|_| callee.kinds() == Types::UNDEFINED) {
                Some((holder, key)) => format!("{} has no `{key}` to call", members::owner(holder)),
                None => format!("a call needs a function, but this is {given}"),
            };
            (always(spot, message).related(callee.expr.span, given), callee)
        }
        Refusal::Count(function, count) => {
            let (at, function) = spot.survey.function(function);
            let takes = counted(function.parameters.len(), "argument");
            let message = format!("this function takes {takes}, but is given {count}");
            (always(spot, message).related(at.expr.span.first_byte(), "the function"), callee)
        }
        Refusal::Argument(called, index) => {
            let args: Vec<_> = spot.children().skip(1).collect();
            let given = args[index].kinds().in_words();
            let problem = always(spot, needs(called, index, args[0].kinds(), &given));
            let problem = problem.related(callee.expr.span, format!("`{}`", called.row().name));
            (problem.related(args[index].expr.span, given), args[index])
        }
    })
}

/// A reason, if nothing that may be called takes the arguments.
fn refusal(spot: Spot, callee: Values, args: &[Types]) -> Option<Refusal> {
    if callee.kinds().is_never(Types::FUNCTION) {
        return Some(Refusal::NoFunction);
    }
    let of_one = |function: Thing| match (function.as_function(), function.as_builtin()) {
        (Some((id, takes)), _) => (takes != args.len()).then_some(Refusal::Count(id, args.len())),
        (_, builtin) => Some(Refusal::Argument(
            builtin?,
            refused_argument(spot, builtin?, args.iter().copied())?,
        )),
    };
    let mut refusals = callee.things_of(Types::FUNCTION).map(of_one);
    let first = refusals.next()??;
    (!callee.is_unknown() && refusals.all(|it| it.is_some())).then_some(first)
}

fn refused_argument(
    spot: Spot,
    builtin: Builtin,
    args: impl Iterator<Item = Types>,
) -> Option<usize> {
    let (mut first, has_members) = (None, spot.survey.reaches_javascript());
    args.enumerate().find_map(|(index, kinds)| {
        let first = *first.get_or_insert(kinds);
        let is_refused = kinds.is_never(builtin.tolerates(index, first, has_members));
        (is_refused && first != Types::NONE).then_some(index)
    })
}

fn needs(builtin: Builtin, index: usize, first: Types, given: &str) -> String {
    let (name, wanted) = (builtin.row().name, builtin.wants(index, first).in_words());
    format!("`{name}` needs {wanted}, but is given {given}")
}

fn always(spot: Spot, message: String) -> Problem {
    Problem::warning(message, spot.expr.span).label("this always fails with a TypeError")
}

/// With nothing in the array, the callback is not called and so cannot fail.
fn for_items(spot: Spot, message: String) -> Problem {
    Problem::warning(message, spot.expr.span).label("with any item, this fails with a TypeError")
}
