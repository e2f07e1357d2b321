//! How each variable is used.

use crate::egg::ir::{Expr, FunctionId, Kind, PerVariable, Program, VariableId};

#[derive(Debug, Clone, Copy, Default)]
#[expect(clippy::struct_excessive_bools, reason = "they are independent facts")]
pub struct Usage {
    pub reads: u32,
    /// The places that give it a value. Being a parameter is one.
    pub assignments: u32,
    /// Whether a function other than its owner mentions it.
    pub is_captured: bool,
    /// Whether the program asks at run time if it is defined.
    pub is_tested: bool,
    /// Whether some assignment gives it another variable's value, or a built-in.
    pub is_copy: bool,
    /// Whether a function that is assigned to it reads it.
    pub is_recursive: bool,
}

impl Usage {
    /// With one place that assigns it, every read sees a value from that place.
    pub fn is_assigned_once(self) -> bool {
        self.assignments == 1
    }
}

pub fn count(program: &Program) -> PerVariable<Usage> {
    let mut usage = program.variables.table(Usage::default);
    visit(&program.body, (FunctionId::MAIN, None), program, &mut usage);
    for &(_, variable) in &program.exports {
        usage[variable].reads += 1;
    }
    for &variable in &program.given {
        usage[variable].assignments += 1;
    }
    usage
}

/// A function, and the variable that it is assigned to.
type Enclosing = (FunctionId, Option<VariableId>);

fn visit(expr: &Expr, mut enclosing: Enclosing, program: &Program, usage: &mut PerVariable<Usage>) {
    if let Some(variable) = expr.variable() {
        usage[variable].is_captured |= program.variables[variable].owner != enclosing.0;
    }
    match &expr.kind {
        Kind::Read(variable) => {
            usage[*variable].reads += 1;
            usage[*variable].is_recursive |= enclosing.1 == Some(*variable);
        }
        Kind::IsDefined(variable) => usage[*variable].is_tested = true,
        Kind::Assign(variable, value) => {
            usage[*variable].assignments += 1;
            usage[*variable].is_copy |= matches!(value.kind, Kind::Read(_) | Kind::Builtin(_));
            if let Kind::Function(_) = value.kind {
                enclosing.1 = Some(*variable);
            }
        }
        Kind::Function(inner) => {
            enclosing.0 = inner.id;
            inner.parameters.iter().for_each(|&parameter| usage[parameter].assignments += 1);
        }
        _ => {}
    }
    expr.children().iter().for_each(|child| visit(child, enclosing, program, usage));
}
