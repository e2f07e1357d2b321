//! How each variable is used.

use crate::egg::ir::{Expr, FunctionId, Kind, PerVariable, Program};

#[derive(Debug, Clone, Copy, Default)]
pub struct Usage {
    pub reads: u32,
    /// The places that give it a value. Being a parameter is one.
    pub assignments: u32,
    /// Whether a function other than its owner mentions it.
    pub is_captured: bool,
    /// Whether the program asks at run time if it is defined.
    pub is_tested: bool,
}

impl Usage {
    /// With one place that assigns it, every read sees a value from that place.
    pub fn is_assigned_once(self) -> bool {
        self.assignments == 1
    }
}

pub fn count(program: &Program) -> PerVariable<Usage> {
    let mut usage = program.variables.table(Usage::default);
    visit(&program.body, FunctionId::MAIN, program, &mut usage);
    for &(_, variable) in &program.exports {
        usage[variable].reads += 1;
    }
    for &variable in &program.given {
        usage[variable].assignments += 1;
    }
    usage
}

fn visit(expr: &Expr, mut function: FunctionId, program: &Program, usage: &mut PerVariable<Usage>) {
    match &expr.kind {
        Kind::Read(variable) => usage[*variable].reads += 1,
        Kind::IsDefined(variable) => usage[*variable].is_tested = true,
        Kind::Assign(variable, _) => usage[*variable].assignments += 1,
        Kind::Function(inner) => {
            function = inner.id;
            inner.parameters.iter().for_each(|&parameter| usage[parameter].assignments += 1);
        }
        _ => {}
    }
    if let Some(variable) = expr.variable() {
        usage[variable].is_captured |= program.variables[variable].owner != function;
    }
    expr.children().iter().for_each(|child| visit(child, function, program, usage));
}
