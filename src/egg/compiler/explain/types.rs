//! What the flow analysis found, as a list of variables under their functions.

use std::fmt::Write;

use super::labels::Labels;
use crate::egg::compiler::ir::{Expr, ExprKind, PerVariable, Program, Types, VariableId};

pub fn print(program: &Program, labels: &Labels, types: &PerVariable<Types>) -> String {
    let is_listed = program.variables.table(|| false);
    let mut listing = Listing { labels, types, is_listed, text: String::new() };
    listing.visit(&program.body, "");
    listing.text
}

struct Listing<'a> {
    labels: &'a Labels,
    types: &'a PerVariable<Types>,
    is_listed: PerVariable<bool>,
    text: String,
}

impl Listing<'_> {
    fn visit(&mut self, expr: &Expr, indent: &str) {
        match &expr.kind {
            ExprKind::Assign(variable, value) => match &value.kind {
                ExprKind::Function(_) if self.types[*variable].is(Types::ANY_FUNCTION) => {
                    return self.function(value, Some(*variable), indent);
                }
                _ if std::mem::replace(&mut self.is_listed[*variable], true) => {}
                _ => {
                    let _ = writeln!(self.text, "{indent}{}", self.typed(*variable));
                }
            },
            ExprKind::Function(_) => return self.function(expr, None, indent),
            _ => {}
        }
        expr.children().iter().for_each(|child| self.visit(child, indent));
    }

    fn function(&mut self, expr: &Expr, holder: Option<VariableId>, indent: &str) {
        let ExprKind::Function(function) = &expr.kind else { return };
        function.given().chain(holder).for_each(|variable| self.is_listed[variable] = true);
        let name = holder.map(|it| format!("{}: ", self.labels.of(it))).unwrap_or_default();
        let parameters: Vec<_> = function.parameters.iter().map(|&it| self.typed(it)).collect();
        let result = if function.result_is_used {
            format!(" -> {}", function.body.types)
        } else {
            String::new()
        };
        let _ = writeln!(self.text, "{indent}{name}fun({}){result}", parameters.join(", "));
        self.visit(&function.body, &format!("{indent}  "));
    }

    fn typed(&self, variable: VariableId) -> String {
        format!("{}: {}", self.labels.of(variable), self.types[variable])
    }
}
