//! Small functions that only pack values or unpack them, which are followed anew for each call.
//!
//! ```text
//! define(first, fun(pair, element(pair, 0)))
//! ```
//!
//! All calls of a function share its parameters' cells. So `first` of a pair of numbers would seem to
//! give whatever any pair in the program starts with.

use smallvec::SmallVec;

use super::library::apply_as_written;
use super::solver::{Cell, Solver};
use crate::egg::builtins::Builtin;
use crate::egg::compiler::ir::{
    Check, Expr, ExprKind, Function, Literal, PerVariable, Program, VariableId,
};

/// In nodes, with those of the accessors that it calls.
const MAX_SIZE: usize = 24;

/// The function that each variable holds, if that is an accessor, and its size.
pub struct Accessors<'a>(PerVariable<Option<(&'a Function, usize)>>);

impl<'a> Accessors<'a> {
    pub fn new(program: &Program) -> Self {
        Self(program.variables.table(|| None))
    }

    /// `holder` gets no other value. Says whether the function is an accessor.
    pub fn define(&mut self, holder: VariableId, function: &'a Function) -> bool {
        let (mut size, mut has_parts) = (0, false);
        let is_unfit = function.body.any(&mut |expr| {
            size += 1;
            let fits = match &expr.kind {
                ExprKind::Literal(literal) => !matches!(literal, Literal::Global(_)),
                ExprKind::Read(it) => function.parameters.contains(it) || self.0[*it].is_some(),
                ExprKind::Call(Check::None, _) if let Some((_, inner)) = self.called_by(expr) => {
                    (size, has_parts) = (size + inner, true);
                    true
                }
                ExprKind::Primitive(Builtin::Length, _) => true,
                ExprKind::Primitive(builtin, _) if builtin.operator().is_some() => true,
                ExprKind::Primitive(builtin, args) => {
                    has_parts = true;
                    packs_or_unpacks(*builtin, args)
                }
                _ => false,
            };
            !fits || size > MAX_SIZE
        });
        let is_accessor = !is_unfit && has_parts && function.result_is_used;
        self.0[holder] = is_accessor.then_some((function, size));
        is_accessor
    }

    /// What this very call gives, if it is one of an accessor.
    pub fn result(&self, call: &Expr, args: &[Cell], solver: &mut Solver) -> Option<Cell> {
        let (function, _) = self.called_by(call)?;
        self.value(&function.body, &function.parameters, args, solver)
    }

    fn called_by(&self, call: &Expr) -> Option<(&'a Function, usize)> {
        let fits = |it: &(&Function, usize)| it.0.parameters.len() + 1 == call.children().len();
        self.0[call.callee()?].filter(fits)
    }

    fn value(
        &self,
        expr: &Expr,
        parameters: &[VariableId],
        args: &[Cell],
        solver: &mut Solver,
    ) -> Option<Cell> {
        let mut values = |parts: &[Expr]| -> Option<SmallVec<[Cell; 4]>> {
            parts.iter().map(|it| self.value(it, parameters, args, solver)).collect()
        };
        match &expr.kind {
            ExprKind::Read(read) => Some(args[parameters.iter().position(|it| it == read)?]),
            ExprKind::Call(_, parts) => self.result(expr, &values(&parts[1..])?, solver),
            ExprKind::Primitive(builtin, parts) => {
                let values = values(parts)?;
                Some(apply_as_written(solver, *builtin, parts, &values))
            }
            _ => Some(Cell::of(expr.types)),
        }
    }
}

/// Each call's object is another to the solver, but one piece of code makes them all. So that code
/// must not depend on what becomes of the object, as it does for a key such as `toString`.
fn packs_or_unpacks(builtin: Builtin, args: &[Expr]) -> bool {
    let is_plain = |key: &Expr| key.as_text().is_some() && !key.names_conversion();
    match builtin {
        Builtin::Object => !args.is_empty() && args.iter().step_by(2).all(is_plain),
        _ => matches!(builtin, Builtin::Array | Builtin::Element | Builtin::Get),
    }
}
