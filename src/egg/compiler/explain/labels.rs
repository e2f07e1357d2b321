//! A name for each variable that no other in sight has: `n`, then `n@2`.

use rustc_hash::FxHashMap;
use swc_atoms::Atom;

use crate::diagnostic::printable;
use crate::egg::builtins::predefined;
use crate::egg::compiler::ir::{Expr, ExprKind, FunctionId, Program, VariableId};
use crate::egg::syntax::Form;

/// A variable keeps its label through all the passes.
pub struct Labels {
    of_variables: FxHashMap<VariableId, String>,
    /// The highest number that each name has had.
    highest: FxHashMap<Atom, usize>,
}

impl Labels {
    pub fn new(resolved: &Program) -> Self {
        let mut labeller = Labeller {
            program: resolved,
            owned: vec![Vec::new(); resolved.function_count],
            in_sight: FxHashMap::default(),
            labels: Self { of_variables: FxHashMap::default(), highest: FxHashMap::default() },
        };
        for variable in resolved.variables.ids() {
            labeller.owned[resolved.variables[variable].owner.0].push(variable);
        }
        labeller.function(FunctionId::MAIN, &resolved.body);
        labeller.labels
    }

    /// Labels the variables that a pass has made.
    pub fn add_new(&mut self, program: &Program) {
        program.body.walk(&mut |expr| {
            let function = if let ExprKind::Function(it) = &expr.kind { Some(it) } else { None };
            for variable in function.into_iter().flat_map(|it| it.given()).chain(expr.variable()) {
                if self.of_variables.contains_key(&variable) {
                    continue;
                }
                let name = &program.variables[variable].name;
                self.add(variable, name, 1 + self.highest.get(name).unwrap_or(&0));
            }
        });
    }

    pub fn of(&self, variable: VariableId) -> &str {
        &self.of_variables[&variable]
    }

    fn add(&mut self, variable: VariableId, name: &Atom, number: usize) {
        let highest = self.highest.entry(name.clone()).or_default();
        *highest = number.max(*highest);
        let suffix = if number > 1 { format!("@{number}") } else { String::new() };
        self.of_variables.insert(variable, format!("{}{suffix}", printable(name)));
    }
}

struct Labeller<'a> {
    program: &'a Program,
    /// The variables of each function.
    owned: Vec<Vec<VariableId>>,
    /// How many things have each name, in the functions that are open.
    in_sight: FxHashMap<&'a Atom, usize>,
    labels: Labels,
}

impl Labeller<'_> {
    fn function(&mut self, function: FunctionId, body: &Expr) {
        let (variables, owned) =
            (&self.program.variables, std::mem::take(&mut self.owned[function.0]));
        for &variable in &owned {
            let name = &variables[variable].name;
            let count = self.in_sight.entry(name).or_insert_with(|| usize::from(is_taken(name)));
            *count += 1;
            self.labels.add(variable, name, *count);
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
        || ["or", "??", "await", "become"].contains(&name)
        || name.starts_with('$')
}
