//! How values move through each built-in.

use smallvec::SmallVec;

use super::solver::{Cell, Name, Origin, Rule, Solver};
use crate::egg::builtins::{Builtin, Uses};
use crate::egg::compiler::ir::{Effects, Expr, ExprKind, Literal, Types};

/// The result of calling a built-in that has reached a call as a value.
pub(super) fn apply_indirectly(solver: &mut Solver, builtin: Builtin, args: &[Cell]) -> Cell {
    if builtin == Builtin::Print {
        solver.printed_indirectly.extend(args.first());
    }
    if builtin.row().effects != Effects::Calls {
        return apply(solver, builtin, args);
    }
    // Following `reduce` into a callback that is `reduce` again would never end.
    args.iter().for_each(|&arg| solver.escape(arg, Origin::Anyone));
    Cell::UNKNOWN
}

/// Keys and indexes that are written out tell more than their cells do.
pub(super) fn apply_as_written(
    solver: &mut Solver,
    builtin: Builtin,
    written: &[Expr],
    args: &[Cell],
) -> Cell {
    let second = written.get(1);
    if let (Builtin::Element, Some(index)) = (builtin, second.and_then(small_index)) {
        solver.derived(args[0], |result| Rule::Load { index: Some(index), result })
    } else if builtin == Builtin::Split
        && second.and_then(Expr::as_text).is_some_and(|it| !it.is_empty())
    {
        solver.array_with_first(Cell::of(Types::STRING))
    } else if builtin.row().uses == Uses::Keys {
        let name = |key: &Expr| Some(solver.name(key.as_text()?));
        let names: SmallVec<[_; 8]> = written.iter().map(name).collect();
        apply_with_keys(solver, builtin, args, &names)
    } else {
        apply(solver, builtin, args)
    }
}

fn small_index(key: &Expr) -> Option<u8> {
    let ExprKind::Literal(Literal::Number(number)) = key.kind else { return None };
    Some(number as u8).filter(|&index| f64::from(index) == number)
}

fn apply(solver: &mut Solver, builtin: Builtin, args: &[Cell]) -> Cell {
    let arg = |index: usize| args.get(index).copied().unwrap_or(Cell::of(Types::UNDEFINED));
    if matches!(builtin, Builtin::Has | Builtin::Keys) && solver.imports_javascript {
        // Like `get`, they can see a function's `arity`.
        solver.get(arg(0), None);
    }
    if builtin.row().uses == Uses::Converts {
        solver.converted.extend(args.iter().filter(|it| !it.never_changes()));
    }
    match builtin {
        // Only JavaScript has big integers, and only `+` gives a string.
        _ if builtin.is_arithmetic() && builtin != Builtin::Add && !solver.is_open => {
            Cell::of(Types::NUMBER)
        }
        _ if builtin.is_arithmetic() => {
            let (joins, result) = (builtin == Builtin::Add, solver.cell());
            solver.watch(arg(0), Rule::Arithmetic { joins, other: arg(1), result });
            solver.watch(arg(1), Rule::Arithmetic { joins, other: arg(0), result });
            result
        }
        Builtin::Print => {
            solver.sightings.shown.push(arg(0));
            arg(0)
        }
        Builtin::Error => {
            solver.flow(arg(0), solver.raised);
            Cell::of(Types::NONE)
        }
        Builtin::Array => solver.record(args),
        Builtin::Length => solver.derived(arg(0), |result| Rule::Length { result }),
        Builtin::Element => {
            let item = items(solver, arg(0));
            solver.converted.push(arg(1));
            let from_key = solver.derived(arg(1), |result| Rule::Key { result });
            solver.union(&[item, from_key, Cell::of(Types::UNDEFINED)])
        }
        Builtin::Pop => {
            solver.watch(arg(0), Rule::Shorten);
            let item = items(solver, arg(0));
            solver.union(&[item, Cell::of(Types::UNDEFINED)])
        }
        Builtin::Push => {
            solver.watch(arg(0), Rule::Store { value: arg(1) });
            Cell::of(Types::NUMBER)
        }
        Builtin::SetElement => {
            solver.watch(arg(0), Rule::Store { value: arg(2) });
            arg(2)
        }
        Builtin::Slice | Builtin::Concat => {
            let both = [items(solver, arg(0)), items(solver, arg(1))];
            let copy = solver.array(&both);
            let copy = solver.when(arg(0), Types::ANY_LIST, copy);
            // An original stands in for a part of a string, and for a copy that has its holes.
            let originals = if builtin == Builtin::Concat && solver.is_open { 2 } else { 1 };
            solver.union(&[copy, arg(0), arg(1)][..=originals])
        }
        Builtin::Split | Builtin::Keys | Builtin::Args => solver.array(&[Cell::of(Types::STRING)]),
        Builtin::Map => {
            let item = items(solver, arg(0));
            let mapped = solver.call(arg(1), &[item]);
            solver.array(&[mapped])
        }
        Builtin::Filter | Builtin::Sort => {
            let item = items(solver, arg(0));
            solver.call(arg(1), &[item; 2][..builtin.callback_arity().unwrap_or(0)]);
            solver.array(&[item])
        }
        Builtin::ForEach => {
            let item = items(solver, arg(0));
            solver.call(arg(1), &[item]);
            Cell::of(Types::FALSE)
        }
        Builtin::New => {
            // The class escapes too, so that a function of Egg's has the `arity` that it is refused by.
            let result = solver.call(arg(0), args.get(1..).unwrap_or_default());
            args.iter().for_each(|&arg| solver.escape(arg, Origin::Host));
            solver.union(&[result, Cell::HOST])
        }
        Builtin::Range => solver.array(&[Cell::of(Types::NUMBER)]),
        Builtin::Reduce => {
            let (item, total) = (items(solver, arg(0)), solver.cell());
            let next_total = solver.call(arg(1), &[total, item]);
            solver.flow(arg(2), total);
            solver.flow(next_total, total);
            total
        }
        _ if builtin.row().uses == Uses::Keys => apply_with_keys(solver, builtin, args, &[]),
        _ => Cell::of(builtin.row().result),
    }
}

/// `names` has the arguments that are written as strings.
fn apply_with_keys(
    solver: &mut Solver,
    builtin: Builtin,
    args: &[Cell],
    names: &[Option<Name>],
) -> Cell {
    let undefined = Cell::of(Types::UNDEFINED);
    let arg = |index: usize| args.get(index).copied().unwrap_or(undefined);
    let name = |index: usize| names.get(index).copied().flatten();
    match builtin {
        Builtin::Object => {
            let keys = (0..args.len()).step_by(2);
            let members = keys.clone().map(|key| (name(key), arg(key + 1)));
            let object = solver.object(&members.collect::<SmallVec<[_; 8]>>());
            for key in keys.filter(|&key| name(key).is_none()) {
                solver.note_computed_key(object, arg(key), arg(key + 1));
            }
            object
        }
        Builtin::Get => solver.get(arg(0), name(1)),
        Builtin::Put => {
            solver.watch(arg(0), Rule::Put { key: name(1), value: arg(2) });
            if name(1).is_none() {
                solver.note_computed_key(arg(0), arg(1), arg(2));
            }
            arg(2)
        }
        _ => {
            solver.watch(arg(0), Rule::Put { key: name(1), value: undefined });
            Cell::of(Types::BOOLEAN)
        }
    }
}

fn items(solver: &mut Solver, collection: Cell) -> Cell {
    solver.derived(collection, |result| Rule::Load { index: None, result })
}
