//! How each variable is used.

use crate::egg::compiler::ir::{
    Expr, ExprKind, FunctionId, PerVariable, Program, Types, VariableId,
};

#[derive(Debug, Clone, Copy, Default)]
#[expect(clippy::struct_excessive_bools, reason = "they are independent facts")]
pub struct Usage {
    pub reads: u32,
    /// How many places give the variable a value. Being a parameter is one.
    pub assignments: u32,
    /// Whether a function other than its owner mentions the variable.
    pub is_captured: bool,
    /// Whether such a function assigns it.
    pub is_set_from_inside: bool,
    is_assigned_in_loop: bool,
    /// Whether the program asks at run time if it is defined.
    pub is_tested: bool,
    /// Whether some assignment gives it another variable's value, or a built-in.
    pub is_copy: bool,
    /// Whether a function that is assigned to it reads it.
    pub is_recursive: bool,
    /// The source offset up to which it may be given a function that is not written in the assignment
    /// itself, as by `define(f, make())`. A function that is created later cannot end up in it.
    pub takes_any_function_until: u32,
}

impl Usage {
    /// With one place that assigns it, every read sees a value from that place.
    ///
    /// A `set` in an inner function is the only place once the `define` has been dropped as dead code.
    /// That does not count: its value may name variables that the reads cannot see.
    pub fn is_assigned_once(self) -> bool {
        self.assignments == 1 && !self.is_set_from_inside
    }

    /// Whether it allows for every use in `actual`. A pass may rely on such a count, even an old one.
    pub fn covers(self, actual: Self) -> bool {
        let counts = |it: Self| {
            let flags = [it.is_captured, it.is_set_from_inside, it.is_tested].map(u32::from);
            [it.reads, it.assignments].into_iter().chain(flags)
        };
        counts(self).zip(counts(actual)).all(|(counted, there)| counted >= there)
    }
}

pub fn count(program: &Program) -> PerVariable<Usage> {
    let mut usage = program.variables.table(Usage::default);
    visit(
        &program.body,
        Enclosing { function: FunctionId::MAIN, holder: None, in_loop: false },
        program,
        &mut usage,
    );
    for &(_, variable) in &program.exports {
        usage[variable].reads += 1;
    }
    // While a function waits, a loop outside it may go round and give its variable another value.
    for variable in program.variables.ids().filter(|_| program.anything_waits) {
        let it = &mut usage[variable];
        it.assignments += u32::from(it.is_captured && it.is_assigned_in_loop);
    }
    for &variable in &program.given {
        usage[variable].assignments += 1;
    }
    usage
}

#[derive(Clone, Copy)]
struct Enclosing {
    function: FunctionId,
    /// The variable that the function is assigned to.
    holder: Option<VariableId>,
    in_loop: bool,
}

fn visit(expr: &Expr, mut enclosing: Enclosing, program: &Program, usage: &mut PerVariable<Usage>) {
    if let Some(variable) = expr.variable() {
        usage[variable].is_captured |= program.variables[variable].owner != enclosing.function;
    }
    match &expr.kind {
        ExprKind::Read(variable) => {
            usage[*variable].reads += 1;
            usage[*variable].is_recursive |= enclosing.holder == Some(*variable);
        }
        ExprKind::IsDefined(variable) => usage[*variable].is_tested = true,
        ExprKind::Assign(variable, value) => {
            let is_inside = program.variables[*variable].owner != enclosing.function;
            usage[*variable].is_set_from_inside |= is_inside;
            usage[*variable].assignments += 1;
            usage[*variable].is_assigned_in_loop |= enclosing.in_loop;
            usage[*variable].is_copy |=
                matches!(value.kind, ExprKind::Read(_) | ExprKind::Builtin(_));
            if let ExprKind::Function(_) = value.kind {
                enclosing.holder = Some(*variable);
            } else if value.types.may_be(Types::FUNCTION) {
                let may_run_later = enclosing.in_loop || is_inside;
                let until = &mut usage[*variable].takes_any_function_until;
                *until = if may_run_later { u32::MAX } else { expr.span.end.max(*until) };
            }
        }
        ExprKind::While(_) => enclosing.in_loop = true,
        ExprKind::Function(inner) => {
            (enclosing.function, enclosing.in_loop) = (inner.id, false);
            inner.given().for_each(|variable| usage[variable].assignments += 1);
        }
        _ => {}
    }
    expr.children().iter().for_each(|child| visit(child, enclosing, program, usage));
}
