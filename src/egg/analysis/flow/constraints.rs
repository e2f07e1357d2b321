//! How values move through each kind of expression.

use smallvec::SmallVec;

use super::solver::{CallId, Cell, Name, Rule, Solver};
use crate::egg::builtins::Builtin;
use crate::egg::ir::{
    Check, Effects, Expr, ExprKind, Literal, PerVariable, Program, Types, VariableId,
};

pub struct Cells {
    pub solver: Solver,
    /// For each node in the order of [`Expr::walk`]: its cell, and its call if it is one.
    pub of_nodes: Vec<(Cell, Option<CallId>)>,
    pub of_variables: PerVariable<Cell>,
}

pub fn gather(program: &Program) -> Cells {
    let mut solver = Solver::new(program);
    let of_variables = program.variables.table(|| solver.cell());
    let mut cells = Cells { solver, of_nodes: Vec::new(), of_variables };
    let value = cells.visit(&program.body, &[]);
    if program.is_open {
        cells.solver.escape(value);
    }
    for &(_, variable) in &program.exports {
        cells.solver.escape(cells.of_variables[variable]);
    }
    cells
}

impl Cells {
    /// `parameters` are those of the enclosing function.
    fn visit(&mut self, expr: &Expr, parameters: &[VariableId]) -> Cell {
        let mut call = None;
        let cell = match &expr.kind {
            ExprKind::Literal(_)
            | ExprKind::IsDefined(_)
            | ExprKind::Fail(_)
            | ExprKind::Caught => Cell::of(expr.types),
            ExprKind::Builtin(builtin) => self.solver.builtin(*builtin),
            ExprKind::Imported(..) => Cell::UNKNOWN,
            ExprKind::Read(variable) => self.of_variables[*variable],
            ExprKind::Assign(variable, value) => {
                let value = self.visit(value, parameters);
                self.solver.flow(value, self.of_variables[*variable]);
                value
            }
            ExprKind::Or(_) | ExprKind::Try(_) => {
                let parts = self.visit_children(expr, parameters);
                self.solver.union(&parts)
            }
            ExprKind::If(_) => {
                let mut parts = self.visit_children(expr, parameters);
                let mut is_result = (0..).map(|index| expr.is_tail(index));
                parts.retain(|_| is_result.next() == Some(true));
                self.solver.union(&parts)
            }
            ExprKind::While(_) => {
                self.visit_children(expr, parameters);
                Cell::of(Types::BOOLEAN)
            }
            ExprKind::Sequence(steps) => {
                steps.iter().fold(Cell::of(Types::NONE), |_, step| self.visit(step, parameters))
            }
            ExprKind::Function(function) => {
                let result = self.visit(&function.body, &function.parameters);
                let parameters = function.parameters.iter().map(|&it| self.of_variables[it]);
                let cell = self.solver.function(function.id, parameters.collect(), result);
                function.own_name.inspect(|&name| self.solver.flow(cell, self.of_variables[name]));
                cell
            }
            ExprKind::Call(check, parts) => {
                let callee = self.visit(&parts[0], parameters);
                if let (Check::Method, [.., (holder, _), _key, _get]) = (check, &*self.of_nodes) {
                    self.solver.watch(callee, Rule::This(*holder));
                }
                let args: SmallVec<[Cell; 4]> =
                    parts[1..].iter().map(|it| self.visit(it, parameters)).collect();
                let (id, result) = self.solver.call(callee, &args);
                call = Some(id);
                result
            }
            ExprKind::Primitive(Builtin::Element, args)
                if let Some(index) = args.get(1).and_then(small_index) =>
            {
                let args = self.visit_children(expr, parameters);
                self.solver.derived(args[0], |result| Rule::Load { index: Some(index), result })
            }
            ExprKind::Primitive(builtin, written) if takes_keys(*builtin) => {
                let args = self.visit_children(expr, parameters);
                let names: Vec<_> =
                    written.iter().map(|it| Some(self.solver.name(it.as_text()?))).collect();
                apply_with_keys(&mut self.solver, *builtin, &args, &names)
            }
            ExprKind::Primitive(builtin, _) => {
                let args = self.visit_children(expr, parameters);
                apply(&mut self.solver, *builtin, &args)
            }
            ExprKind::TailCall(_) => {
                for (arg, &parameter) in
                    self.visit_children(expr, parameters).iter().zip(parameters)
                {
                    self.solver.flow(*arg, self.of_variables[parameter]);
                }
                Cell::of(Types::NONE)
            }
        };
        self.of_nodes.push((cell, call));
        cell
    }

    fn visit_children(&mut self, expr: &Expr, parameters: &[VariableId]) -> SmallVec<[Cell; 4]> {
        expr.children().iter().map(|child| self.visit(child, parameters)).collect()
    }
}

/// The result of calling a built-in that has reached a call as a value.
pub(super) fn apply_indirectly(solver: &mut Solver, builtin: Builtin, args: &[Cell]) -> Cell {
    if builtin.row().effects != Effects::Calls {
        return apply(solver, builtin, args);
    }
    // Following `reduce` into a callback that is `reduce` again would never end.
    args.iter().for_each(|&arg| solver.escape(arg));
    Cell::UNKNOWN
}

fn apply(solver: &mut Solver, builtin: Builtin, args: &[Cell]) -> Cell {
    let arg = |index: usize| args.get(index).copied().unwrap_or(Cell::of(Types::UNDEFINED));
    if matches!(builtin, Builtin::Has | Builtin::Keys) && solver.imports_javascript {
        // Like `get`, they can see a function's `arity`.
        solver.get(arg(0), None);
    }
    match builtin {
        _ if builtin.is_arithmetic() => {
            let (joins, result) = (builtin == Builtin::Add, solver.cell());
            solver.watch(arg(0), Rule::Arithmetic { joins, other: arg(1), result });
            solver.watch(arg(1), Rule::Arithmetic { joins, other: arg(0), result });
            result
        }
        Builtin::Print => arg(0),
        Builtin::Array => solver.record(args),
        Builtin::Length => solver.derived(arg(0), |result| Rule::Length { result }),
        Builtin::Element => {
            let item = items(solver, arg(0));
            let from_key = solver.derived(arg(1), |result| Rule::Key { result });
            solver.union(&[item, from_key, Cell::of(Types::UNDEFINED)])
        }
        Builtin::Pop => {
            // The field that it takes away reads as `undefined` from then on.
            solver.watch(arg(0), Rule::Store { value: Cell::of(Types::UNDEFINED) });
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
            let copy = solver.derived(arg(0), |result| Rule::Copy { copy, result });
            // An original stands in for a part of a string, and for a copy that has its holes.
            let originals = if builtin == Builtin::Concat && solver.is_open { 2 } else { 1 };
            solver.union(&[copy, arg(0), arg(1)][..=originals])
        }
        Builtin::Split | Builtin::Keys | Builtin::Args => solver.array(&[Cell::of(Types::STRING)]),
        Builtin::Map => {
            let item = items(solver, arg(0));
            let (_, mapped) = solver.call(arg(1), &[item]);
            solver.array(&[mapped])
        }
        Builtin::Filter | Builtin::Sort => {
            let item = items(solver, arg(0));
            solver.call(arg(1), &[item; 2][..if builtin == Builtin::Sort { 2 } else { 1 }]);
            solver.array(&[item])
        }
        Builtin::ForEach => {
            let item = items(solver, arg(0));
            solver.call(arg(1), &[item]);
            Cell::of(Types::BOOLEAN)
        }
        Builtin::New => apply_indirectly(solver, builtin, args),
        Builtin::Range => solver.array(&[Cell::of(Types::NUMBER)]),
        Builtin::Reduce => {
            let (item, total) = (items(solver, arg(0)), solver.cell());
            let (_, next_total) = solver.call(arg(1), &[total, item]);
            solver.flow(arg(2), total);
            solver.flow(next_total, total);
            total
        }
        _ if takes_keys(builtin) => apply_with_keys(solver, builtin, args, &[]),
        _ => Cell::of(builtin.row().result),
    }
}

fn takes_keys(builtin: Builtin) -> bool {
    matches!(builtin, Builtin::Object | Builtin::Get | Builtin::Put | Builtin::Remove)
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
            let members = (0..args.len()).step_by(2).map(|key| (name(key), arg(key + 1)));
            solver.object(&members.collect::<Vec<_>>())
        }
        Builtin::Get => solver.get(arg(0), name(1)),
        Builtin::Put => {
            solver.watch(arg(0), Rule::Put { key: name(1), value: arg(2) });
            arg(2)
        }
        _ => {
            solver.watch(arg(0), Rule::Put { key: name(1), value: undefined });
            Cell::of(Types::BOOLEAN)
        }
    }
}

fn small_index(key: &Expr) -> Option<u8> {
    let ExprKind::Literal(Literal::Number(number)) = key.kind else { return None };
    Some(number as u8).filter(|&index| f64::from(index) == number)
}

fn items(solver: &mut Solver, collection: Cell) -> Cell {
    solver.derived(collection, |result| Rule::Load { index: None, result })
}
