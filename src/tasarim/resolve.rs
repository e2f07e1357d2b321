//! Which variable each name means, and the compile errors.
//!
//! A name means the innermost declaration that has run. Statements run in the order of the text, and
//! a loop makes its block's variables anew, so in straight code that is the last one seen. A function
//! may run before or after a later declaration of an enclosing block:
//!
//! ```text
//! var x = 1;
//! { def f { return x; }  print(f());  var x = 2;  print(f()); }    // 1, then 2
//! ```
//!
//! So that `x` has the inner variable as *possible* and the outer as *certain*, and `f` looks at run
//! time. The search can stop at the first that is declared where the function is written, because
//! nothing undeclares a variable.

use rustc_hash::{FxHashMap, FxHashSet};
use swc_atoms::Atom;

use super::builtins::{BUILTINS, Builtin};
use super::syntax::{Expr, ExprKind, Function, Name, Stmt, StmtKind};
use crate::diagnostic::Problem;
use crate::front_end::table::{PerVariable, VariableId};
use crate::source::Span;

#[derive(Default)]
pub struct Resolution {
    pub variables: PerVariable<Variable>,
    /// The meaning of each name in the source, by its offset.
    pub meanings: FxHashMap<u32, Meaning>,
    /// The span and the name of each function, outer functions before inner ones.
    pub functions: Vec<(Span, Atom)>,
    pub warnings: Vec<Problem>,
    pub reads_input: bool,
}

impl Resolution {
    pub fn candidates(&self, name: &Name) -> impl Iterator<Item = VariableId> + use<'_> {
        let meaning = &self.meanings[&name.span.start];
        meaning.possible.iter().copied().chain(meaning.certain)
    }

    pub fn only_meaning(&self, name: &Name) -> Option<VariableId> {
        let meaning = &self.meanings[&name.span.start];
        meaning.certain.filter(|_| meaning.possible.is_empty())
    }

    /// The built-in that `name` is sure to mean.
    pub fn builtin(&self, name: &Name) -> Option<Builtin> {
        Builtin::named(&name.text).filter(|_| self.candidates(name).next().is_none())
    }
}

pub struct Variable {
    pub name: Name,
    /// How many enclosing scopes have a variable of the same name.
    pub shadow_depth: usize,
    /// How many declarations and assignments give it a value.
    pub assignments: usize,
    /// Whether a function asks at run time if it has been declared.
    pub is_tested: bool,
    /// The parameter count, if a `def` declares it.
    pub arity: Option<usize>,
    constant: Option<Span>,
    declared_by_var: Option<Span>,
    is_declared: bool,
    function_depth: usize,
}

/// The variables that a name may mean, innermost first.
#[derive(Default)]
pub struct Meaning {
    /// The variables that the name means if they have been declared by then.
    pub possible: Vec<VariableId>,
    /// The variable that the name means otherwise. Without one, the name is a built-in or undefined.
    pub certain: Option<VariableId>,
}

pub fn resolve(program: &[Stmt]) -> Result<Resolution, Vec<Problem>> {
    let mut resolver = Resolver::default();
    resolver.block(program);
    if resolver.errors.is_empty() { Ok(resolver.resolution) } else { Err(resolver.errors) }
}

/// The names that a statement declares in its block.
pub fn declared_by(statement: &Stmt) -> Vec<&Name> {
    match &statement.kind {
        StmtKind::Var(bindings) => bindings.iter().map(|(name, _)| name).collect(),
        StmtKind::Const(name, _) | StmtKind::Def(name, _) => vec![name],
        _ => Vec::new(),
    }
}

#[derive(Default)]
struct Resolver {
    resolution: Resolution,
    /// The variables of each name in the open scopes, outermost first.
    visible: FxHashMap<Atom, Vec<VariableId>>,
    function_depth: usize,
    in_loop: bool,
    errors: Vec<Problem>,
}

impl Resolver {
    fn block(&mut self, statements: &[Stmt]) {
        self.scoped(statements.iter().flat_map(declared_by), |it| {
            let is_def = |statement: &Stmt| matches!(statement.kind, StmtKind::Def(..));
            for run in statements.chunk_by(|a, b| is_def(a) && is_def(b)) {
                // Nothing runs between one `def` and the next, so each can count on them all.
                for name in run.iter().filter(|it| is_def(it)).flat_map(declared_by) {
                    it.declare(name);
                }
                run.iter().for_each(|statement| it.statement(statement));
            }
        });
    }

    fn scoped<'a>(
        &mut self,
        names: impl Iterator<Item = &'a Name>,
        inside: impl FnOnce(&mut Self),
    ) {
        let mut own = FxHashSet::default();
        names.filter(|name| own.insert(&name.text)).for_each(|name| self.add(name));
        inside(self);
        for name in own {
            self.visible.get_mut(name).and_then(Vec::pop);
        }
    }

    fn add(&mut self, name: &Name) {
        let namesakes = self.visible.entry(name.text.clone()).or_default();
        let id = self.resolution.variables.push(Variable {
            name: name.clone(),
            shadow_depth: namesakes.len(),
            assignments: 0,
            is_tested: false,
            arity: None,
            constant: None,
            declared_by_var: None,
            is_declared: false,
            function_depth: self.function_depth,
        });
        namesakes.push(id);
    }

    fn declare(&mut self, name: &Name) -> &mut Variable {
        let id = self.innermost(name);
        self.resolution
            .meanings
            .insert(name.span.start, Meaning { certain: Some(id), ..Meaning::default() });
        let variable = &mut self.resolution.variables[id];
        variable.assignments += 1;
        variable.is_declared = true;
        variable
    }

    fn innermost(&self, name: &Name) -> VariableId {
        *self.visible[&name.text].last().expect("a scope adds its names on entry")
    }

    fn declare_once(&mut self, name: &Name) {
        if let Some(first) = self.declare(name).declared_by_var.replace(name.span) {
            let error = Problem::error(
                format!("`{}` is declared twice in this block", name.text),
                name.span,
            );
            self.errors.push(error.related(first, "first declared here"));
        }
    }

    fn statement(&mut self, statement: &Stmt) {
        match &statement.kind {
            StmtKind::Var(bindings) => {
                for (name, value) in bindings {
                    value.iter().for_each(|value| self.expression(value));
                    self.declare_once(name);
                }
            }
            StmtKind::Const(name, value) => {
                self.expression(value);
                self.declare_once(name);
                let id = self.innermost(name);
                if self.resolution.variables[id].assignments > 1 && self.errors.is_empty() {
                    let message =
                        format!("`{}` is a constant, but earlier code gives it a value", name.text);
                    self.errors.push(Problem::error(message, name.span));
                }
                self.resolution.variables[id].constant = Some(name.span);
            }
            StmtKind::Def(name, function) => {
                let id = self.innermost(name);
                self.refuse_if_constant(id, name);
                self.resolution.variables[id].arity = Some(function.parameters.len());
                self.function(function, name.text.clone(), statement.span);
            }
            StmtKind::Block(statements) => self.block(statements),
            StmtKind::Expr(expr) => self.expression(expr),
            StmtKind::Choice { subject, arms, otherwise, .. } => {
                subject.iter().for_each(|subject| self.expression(subject));
                for (test, body) in arms {
                    self.expression(test);
                    self.statement(body);
                }
                otherwise.iter().for_each(|body| self.statement(body));
            }
            StmtKind::Loop(repetition) => {
                self.scoped(repetition.start.iter().flat_map(declared_by), |it| {
                    repetition.start.iter().for_each(|start| it.statement(start));
                    repetition
                        .test
                        .iter()
                        .chain(&repetition.step)
                        .for_each(|expr| it.expression(expr));
                    let was_in_loop = std::mem::replace(&mut it.in_loop, true);
                    it.statement(&repetition.body);
                    it.in_loop = was_in_loop;
                });
            }
            StmtKind::Break if self.in_loop => {}
            StmtKind::Break => {
                self.errors.push(Problem::error("`break` is outside a loop", statement.span));
            }
            StmtKind::Return(_) if self.function_depth == 0 => {
                self.errors.push(Problem::error("`return` is outside a function", statement.span));
            }
            StmtKind::Return(value) => value.iter().for_each(|value| self.expression(value)),
            StmtKind::Try(parts) => parts.iter().for_each(|part| self.statement(part)),
        }
    }

    fn function(&mut self, function: &Function, name: Atom, span: Span) {
        self.resolution.functions.push((span, name));
        let was_in_loop = std::mem::take(&mut self.in_loop);
        self.function_depth += 1;
        // Of two parameters with one name, the second hides the first.
        for parameter in &function.parameters {
            self.add(parameter);
            self.declare(parameter);
        }
        self.statement(&function.body);
        for parameter in &function.parameters {
            self.visible.get_mut(&parameter.text).and_then(Vec::pop);
        }
        self.function_depth -= 1;
        self.in_loop = was_in_loop;
    }

    fn expression(&mut self, expr: &Expr) {
        expr.operands().for_each(|operand| self.expression(operand));
        match &expr.kind {
            ExprKind::Lambda(function) => self.function(function, "a lambda".into(), expr.span),
            ExprKind::Variable(name) | ExprKind::Call(name, _) | ExprKind::Index(name, _) => {
                self.look_up(name, false);
            }
            ExprKind::Assign(name, _) => self.look_up(name, true),
            _ => {}
        }
    }

    fn look_up(&mut self, name: &Name, assigns: bool) {
        let mut meaning = Meaning::default();
        for &id in self.visible.get(&name.text).into_iter().flatten().rev() {
            let variable = &mut self.resolution.variables[id];
            if variable.is_declared {
                meaning.certain = Some(id);
                break;
            } else if variable.function_depth < self.function_depth {
                variable.is_tested = true;
                meaning.possible.push(id);
            }
        }
        for &id in meaning.possible.iter().chain(&meaning.certain).filter(|_| assigns) {
            self.resolution.variables[id].assignments += 1;
            self.refuse_if_constant(id, name);
        }
        let builtin = Builtin::named(&name.text).filter(|_| meaning.certain.is_none());
        self.resolution.reads_input |= builtin == Some(Builtin::Input);
        match (meaning.certain, &*meaning.possible, builtin) {
            (None, [], None) => self.warn_undefined(name),
            (None, [], Some(_)) if assigns => {
                self.errors.push(Problem::error(
                    format!("the built-in `{}` cannot be assigned", name.text),
                    name.span,
                ));
            }
            _ => {}
        }
        self.resolution.meanings.insert(name.span.start, meaning);
    }

    fn refuse_if_constant(&mut self, id: VariableId, name: &Name) {
        if let Some(declared) = self.resolution.variables[id].constant {
            let error = Problem::error(
                format!("`{}` is a constant, and cannot be given another value", name.text),
                name.span,
            );
            self.errors.push(error.related(declared, "declared here"));
        }
    }

    fn warn_undefined(&mut self, name: &Name) {
        let warning = Problem::warning(format!("`{}` is not defined", name.text), name.span)
            .label("reaching this raises UndefinedVariable");
        let visible =
            self.visible.iter().filter(|(_, it)| !it.is_empty()).map(|(name, _)| name.as_str());
        let known = BUILTINS.into_iter().map(|(name, _)| -> &str { name }).chain(visible);
        self.resolution.warnings.push(warning.suggest(
            &name.text,
            known,
            self.resolution.warnings.len(),
        ));
    }
}
