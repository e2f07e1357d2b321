//! Definite assignment: which variables a name can mean at a point in the program.

use rustc_hash::{FxHashMap, FxHashSet};
use swc_atoms::Atom;

use super::activation::{Activations, Capture, Start};
use crate::egg::compiler::ir::{FunctionId, PerVariable, Variable, VariableId};
use crate::source::Span;

/// The variables that a name may mean, innermost first.
#[derive(Default)]
pub struct Candidates {
    /// The variables that the name means if they have been defined by then.
    pub possible: Vec<VariableId>,
    /// The variable that the name means otherwise. Without one, the name is predefined or unbound.
    pub certain: Option<VariableId>,
}

#[derive(Default)]
pub struct Scopes {
    pub variables: PerVariable<Variable>,
    pub bindings: PerVariable<Binding>,
    file: FileScopes,
    /// The variables that have become definite, oldest first, so that a branch can undo its own.
    trail: Vec<VariableId>,
    activations: Activations,
    captures: Vec<(VariableId, Closure)>,
}

/// The scopes of one file. An import sets them aside while it reads another.
#[derive(Default)]
pub struct FileScopes {
    innermost: FxHashMap<Atom, VariableId>,
    stack: Vec<Scope>,
}

struct Scope {
    function: FunctionId,
    locals: Vec<VariableId>,
    trail_start: usize,
    /// Where the innermost open branch or loop body starts.
    branch_start: u32,
    /// How many bodies of `try` are open.
    tries: usize,
    /// The function inside this scope that is being read.
    child: Closure,
}

#[derive(Clone, Copy)]
pub struct Closure {
    pub created: u32,
    pub start: Start,
}

pub struct Binding {
    /// The first place that names the variable.
    pub declared: Span,
    /// The variable of the same name in an enclosing scope.
    pub shadows: Option<VariableId>,
    pub is_definite: bool,
    pub is_read: bool,
    depth: usize,
    /// The offset before which its own scope has certainly not defined it.
    possible_from: u32,
    /// The code from the start of the branch where it last became definite, to where it did. Code that
    /// gets here is sure to go on and define it, as in JavaScript's temporal dead zone.
    dead_zone: Span,
}

impl Scopes {
    pub fn swap_file(&mut self, file: FileScopes) -> FileScopes {
        std::mem::replace(&mut self.file, file)
    }

    pub fn enter(&mut self, function: FunctionId, closure: Closure) {
        if let Some(parent) = self.file.stack.last_mut() {
            parent.child = closure;
        }
        self.file.stack.push(Scope {
            function,
            locals: Vec::new(),
            trail_start: self.trail.len(),
            branch_start: closure.created,
            tries: 0,
            child: closure,
        });
    }

    /// Closes the innermost scope and returns its variables.
    pub fn leave(&mut self) -> Vec<VariableId> {
        let scope = self.file.stack.pop().expect("every scope that is left was entered");
        self.trail.truncate(scope.trail_start);
        for &local in scope.locals.iter().rev() {
            let name = &self.variables[local].name;
            match self.bindings[local].shadows {
                Some(outer) => self.file.innermost.insert(name.clone(), outer),
                None => self.file.innermost.remove(name),
            };
        }
        scope.locals
    }

    /// Adds a variable to the innermost scope. It hides any earlier one of its name.
    pub fn declare(&mut self, name: &Atom, at: Span, possible_from: u32) -> VariableId {
        let variable = self.hidden(name.clone(), at);
        self.variables[variable].declared = Some(at);
        self.bindings[variable].possible_from = possible_from;
        self.bindings[variable].shadows = self.file.innermost.insert(name.clone(), variable);
        self.scope().locals.push(variable);
        variable
    }

    /// A variable that no name refers to.
    pub fn hidden(&mut self, name: Atom, declared: Span) -> VariableId {
        let owner = self.scope().function;
        self.activations.add_variable();
        self.bindings.push(Binding {
            declared,
            shadows: None,
            is_definite: false,
            is_read: false,
            depth: self.file.stack.len() - 1,
            possible_from: 0,
            dead_zone: Span::at(0),
        });
        self.variables.push(Variable { name, owner, declared: None })
    }

    /// The innermost variable of this name, whether or not it is defined yet.
    pub fn named(&self, name: &Atom) -> Option<VariableId> {
        self.file.innermost.get(name).copied()
    }

    /// The innermost scope's own variable of this name.
    pub fn local(&self, name: &Atom) -> Option<VariableId> {
        self.named(name).filter(|&it| self.bindings[it].depth + 1 == self.file.stack.len())
    }

    pub fn visible(&self) -> impl Iterator<Item = VariableId> {
        self.file.innermost.values().copied()
    }

    pub fn visible_names(&self) -> impl Iterator<Item = &str> {
        self.file.innermost.keys().map(Atom::as_str)
    }

    pub fn mark_defined(&mut self, variable: VariableId, time: u32) {
        if !self.bindings[variable].is_definite {
            self.bindings[variable].is_definite = true;
            let start = if self.scope().tries == 0 { self.scope().branch_start } else { time };
            self.bindings[variable].dead_zone = Span::new(start, time);
            self.trail.push(variable);
        }
    }

    /// Starts code that may not run. Hand the result to [`Self::leave_branch`].
    pub fn enter_branch(&mut self, start: u32) -> (usize, u32) {
        (self.trail.len(), std::mem::replace(&mut self.scope().branch_start, start))
    }

    /// Forgets what the branch defined, and returns it.
    pub fn leave_branch(&mut self, (trail_start, outer_start): (usize, u32)) -> Vec<VariableId> {
        self.scope().branch_start = outer_start;
        let defined = self.trail.split_off(trail_start);
        defined.iter().for_each(|&variable| self.bindings[variable].is_definite = false);
        defined
    }

    /// Starts the body of a `try`. No code there is sure to go on to a `define`, so there are no dead zones.
    ///
    /// ```text
    /// do(try(do(define(f, fun(x)), error("stop"), define(x, 1)), print), f())
    /// ```
    pub fn enter_try(&mut self) {
        self.scope().tries += 1;
    }

    pub fn leave_try(&mut self) {
        self.scope().tries -= 1;
    }

    /// What both branches of an `if` define is defined after it.
    pub fn join_branches(&mut self, first: Vec<VariableId>, second: &[VariableId], time: u32) {
        let second: FxHashSet<_> = second.iter().collect();
        for variable in first.into_iter().filter(|variable| second.contains(variable)) {
            self.mark_defined(variable, time);
        }
    }

    pub fn candidates(&mut self, name: &Atom, time: u32, known: &FxHashSet<Capture>) -> Candidates {
        let mut candidates = Candidates::default();
        let mut next = self.named(name);
        while let Some(variable) = next {
            let binding = &self.bindings[variable];
            let closure = self.closure_below(variable);
            let is_in_time = |closure| known.contains(&self.capture(variable, closure));
            if binding.is_definite || closure.is_some_and(is_in_time) {
                candidates.certain = Some(variable);
                break;
            }
            if closure.is_some() || time >= binding.possible_from {
                candidates.possible.push(variable);
            }
            self.captures.extend(closure.map(|closure| (variable, closure)));
            next = binding.shadows;
        }
        candidates
    }

    pub fn note_read(&mut self, variable: VariableId, time: u32) {
        let reader = self.closure_below(variable).map_or(Start::At(time), |closure| closure.start);
        self.activations.note_read(variable, reader);
        self.bindings[variable].is_read = true;
    }

    /// The captures whose variable is defined whenever their function runs, now that every read has
    /// been seen. Those need no test at run time.
    ///
    /// ```text
    /// do(define(x, 1), fun(do(define(f, fun(x)), print(f()), define(x, 2), print(f())))())
    /// ```
    ///
    /// This prints 1 and then 2, so `f` must test the inner `x`. Without the first `print` it need
    /// not, for two reasons. `f` is made in the dead zone of `x`, so no branch can skip that `define`
    /// once `f` exists. And `f` is stored only in its variable, whose first read comes after it.
    pub fn defined_in_time(&mut self) -> FxHashSet<Capture> {
        if self.captures.is_empty() {
            return FxHashSet::default();
        }
        let first_reads = std::mem::take(&mut self.activations).first_reads();
        let is_in_time = |&&(variable, closure): &&(VariableId, Closure)| {
            let Start::WhenRead(holder) = closure.start else { return false };
            let dead_zone = self.bindings[variable].dead_zone;
            (dead_zone.start..dead_zone.end).contains(&closure.created)
                && dead_zone.end <= first_reads[holder]
        };
        let answered = self.captures.iter().filter(is_in_time);
        answered.map(|&(variable, closure)| self.capture(variable, closure)).collect()
    }

    fn capture(&self, variable: VariableId, closure: Closure) -> Capture {
        Capture { variable: self.bindings[variable].declared.start, function: closure.created }
    }

    /// The outermost function between the variable's scope and the current point, if any.
    fn closure_below(&self, variable: VariableId) -> Option<Closure> {
        let depth = self.bindings[variable].depth;
        (depth + 1 < self.file.stack.len()).then(|| self.file.stack[depth].child)
    }

    fn scope(&mut self) -> &mut Scope {
        self.file.stack.last_mut().expect("all code is inside a file's scope")
    }
}
