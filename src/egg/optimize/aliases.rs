//! After `define(plus, +)` or an import, uses the function itself instead of its second name.

use super::size;
use crate::egg::analysis::usage::Usage;
use crate::egg::ir::{Expr, Kind, PerVariable, Program, Variable};

pub fn bypass(program: &mut Program, usage: &PerVariable<Usage>) {
    if !usage.any(|variable| variable.is_copy && variable.is_assigned_once()) {
        return;
    }
    let mut pass =
        Pass { usage, variables: &program.variables, originals: program.variables.table(|| None) };
    pass.find(&program.body, false);
    program.body.walk_mut(&mut |expr| match &mut expr.kind {
        Kind::Read(variable) => {
            if let Some(original) = &pass.originals[*variable] {
                *expr = Expr::new(original.clone(), expr.span);
            }
        }
        Kind::Call(_, parts) => {
            if let Kind::Builtin(builtin) = parts[0].kind {
                let args: Box<_> = parts[1..].iter_mut().map(Expr::take).collect();
                *expr = Expr::primitive(builtin, args, expr.span);
            }
        }
        _ => {}
    });
}

struct Pass<'a> {
    usage: &'a PerVariable<Usage>,
    variables: &'a PerVariable<Variable>,
    /// For a variable that always holds one function, the most direct way to get that function.
    originals: PerVariable<Option<Kind>>,
}

impl Pass<'_> {
    fn find(&mut self, expr: &Expr, in_loop: bool) {
        if let Kind::Assign(variable, value) = &expr.kind
            && self.usage[*variable].is_assigned_once()
        {
            let alias = match &value.kind {
                Kind::Builtin(_) => Some(value.kind.clone()),
                Kind::Read(other) => self.originals[*other].clone(),
                _ => None,
            };
            // Each pass of a loop makes a new function, and `==` can tell them apart.
            let is_original = matches!(value.kind, Kind::Function(_))
                && !in_loop
                && size::is_short(expr, self.variables);
            self.originals[*variable] = alias.or(is_original.then_some(Kind::Read(*variable)));
        }
        let in_loop = match expr.kind {
            Kind::While(_) => true,
            Kind::Function(_) => false,
            _ => in_loop,
        };
        expr.children().iter().for_each(|child| self.find(child, in_loop));
    }
}
