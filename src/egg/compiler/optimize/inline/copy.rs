//! A copy of a function's code, to stand where a call of it was.

use rustc_hash::FxHashMap;

use crate::egg::compiler::ir::{Expr, ExprKind, FunctionId, Program, Variable, VariableId};
use crate::source::Span;

pub struct Copy {
    pub body: Expr,
    /// The new variable for each of the function's own, and of the functions inside it.
    pub variables: FxHashMap<VariableId, VariableId>,
}

/// `code` is part of the function `from`, and `call` is in the function `to`.
pub fn of(
    code: &Expr,
    from: FunctionId,
    to: FunctionId,
    call: Span,
    program: &mut Program,
) -> Copy {
    let mut copier = Copier {
        program,
        functions: [(from, to)].into_iter().collect(),
        variables: FxHashMap::default(),
    };
    let mut body = code.clone();
    copier.renew(&mut body, Some(call));
    Copy { body, variables: copier.variables }
}

struct Copier<'a> {
    program: &'a mut Program,
    functions: FxHashMap<FunctionId, FunctionId>,
    variables: FxHashMap<VariableId, VariableId>,
}

impl Copier<'_> {
    /// Gives the copy variables and functions of its own, and records `call` so that an error in it
    /// still shows the call that was inlined. Code in an inner function runs from another call.
    fn renew(&mut self, expr: &mut Expr, mut call: Option<Span>) {
        match (&mut expr.kind, call) {
            (ExprKind::Read(variable) | ExprKind::Assign(variable, _), _) => self.rename(variable),
            (ExprKind::Function(function), _) => {
                let id = FunctionId(self.program.function_count);
                self.program.function_count += 1;
                self.functions.insert(std::mem::replace(&mut function.id, id), id);
                function
                    .parameters
                    .iter_mut()
                    .chain(&mut function.own_name)
                    .for_each(|it| self.rename(it));
                call = None;
            }
            (ExprKind::Primitive(..) | ExprKind::Fail(_) | ExprKind::Call(..), Some(call)) => {
                expr.span = self.program.inlined.record(expr.span, call);
            }
            _ => {}
        }
        expr.children_mut().iter_mut().for_each(|child| self.renew(child, call));
    }

    fn rename(&mut self, variable: &mut VariableId) {
        let Variable { name, owner, declared } = self.program.variables[*variable].clone();
        if let Some(&owner) = self.functions.get(&owner) {
            *variable = *self
                .variables
                .entry(*variable)
                .or_insert_with(|| self.program.variables.push(Variable { name, owner, declared }));
        }
    }
}
