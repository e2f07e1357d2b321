//! A name for each variable that no other in sight has: `n`, then `n@2`.

use rustc_hash::FxHashMap;
use swc_atoms::Atom;

use crate::diagnostic::printable;
use crate::egg::builtins::predefined;
use crate::egg::ir::{Expr, ExprKind, FunctionId, PerVariable, Program, VariableId};
use crate::egg::syntax::Form;

pub fn labels(program: &Program) -> PerVariable<String> {
    let mut labeller = Labeller {
        program,
        owned: vec![Vec::new(); program.function_count],
        in_sight: FxHashMap::default(),
        labels: program.variables.table(String::new),
    };
    for variable in program.variables.ids() {
        labeller.owned[program.variables[variable].owner.0].push(variable);
    }
    labeller.function(FunctionId::MAIN, &program.body);
    labeller.labels
}

struct Labeller<'a> {
    program: &'a Program,
    /// The variables of each function.
    owned: Vec<Vec<VariableId>>,
    /// How many things have each name, in the functions that are open.
    in_sight: FxHashMap<&'a Atom, usize>,
    labels: PerVariable<String>,
}

impl Labeller<'_> {
    fn function(&mut self, function: FunctionId, body: &Expr) {
        let (variables, owned) =
            (&self.program.variables, std::mem::take(&mut self.owned[function.0]));
        for &variable in &owned {
            let name = &variables[variable].name;
            let count = self.in_sight.entry(name).or_insert_with(|| usize::from(is_taken(name)));
            *count += 1;
            let suffix = if *count > 1 { format!("@{count}") } else { String::new() };
            self.labels[variable] = format!("{}{suffix}", printable(name));
        }
        self.visit(body);
        for &variable in &owned {
            self.in_sight.entry(&variables[variable].name).and_modify(|count| *count -= 1);
        }
    }

    fn visit(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Function(function) => self.function(function.id, &function.body),
            _ => expr.children().iter().for_each(|child| self.visit(child)),
        }
    }
}

/// Whether the notation has a meaning of its own for a name.
fn is_taken(name: &str) -> bool {
    predefined(name, false).is_some()
        || Form::in_book(name).is_some()
        || name == "or"
        || name.starts_with('$')
}
