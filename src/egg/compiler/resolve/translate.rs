//! One reading of the syntax tree, which builds the resolved tree.

mod attempts;
mod chains;
mod files;
mod names;
mod paths;

use rustc_hash::{FxHashMap, FxHashSet};
use swc_atoms::Atom;

use super::activation::Start;
use super::notes::{Notes, Wanted};
use super::scopes::{Closure, Scopes};
use super::warnings::Warnings;
use super::{Lookahead, Resolved};
use crate::egg::builtins::Builtin;
use crate::egg::compiler::ir::{
    Check, Effects, Expr, ExprKind, Function, FunctionId, JavaScriptImport, Lack, Literal, Program,
    Types, VariableId,
};
use crate::egg::syntax::modules::Modules;
use crate::egg::syntax::{Application, Node, NodeKind, Shape, declared_names, exported_names};
use crate::front_end::Purpose;
use crate::js::InlinedCalls;
use crate::source::Span;

/// Also returns what a later reading should know.
pub(super) fn read(
    modules: &Modules,
    entry: usize,
    purpose: Purpose,
    wanted: Wanted,
    known: &Lookahead,
) -> (Resolved, Lookahead) {
    let mut resolver = Resolver {
        modules,
        known,
        learnt: Lookahead::default(),
        scopes: Scopes::default(),
        warnings: Warnings::default(),
        notes: Notes::new(wanted),
        function_count: 1,
        catches: false,
        wait: None,
        anything_waits: false,
        named_builtins: Vec::new(),
        is_open: purpose == Purpose::Module || !modules.javascript.is_empty(),
        first_effect: None,
        file: entry,
        builtin_variables: FxHashMap::default(),
        finished_files: FxHashMap::default(),
        imports: Vec::new(),
        given: Vec::new(),
        offered: Vec::new(),
        being_defined: Vec::new(),
        stored_functions: FxHashMap::default(),
        suspects: FxHashMap::default(),
        hiding_defines: FxHashMap::default(),
    };
    let value_is_used = match purpose {
        Purpose::Run => false,
        Purpose::Evaluate => true,
        Purpose::Module => exported_names(&modules.roots[entry]).is_none(),
    };
    let (mut body, exports) = resolver.entry_file(purpose, value_is_used);
    if !resolver.is_open {
        body.walk_mut(&mut |expr| expr.types = expr.types.without(Types::FOREIGN));
    }
    resolver.learnt.defined_in_time = resolver.scopes.defined_in_time();
    let program = Program {
        body,
        variables: resolver.scopes.variables,
        function_count: resolver.function_count,
        value_is_used,
        given: resolver.given,
        offered: resolver.offered,
        exports,
        is_open: resolver.is_open,
        imports_javascript: modules.imports_javascript(),
        catches: resolver.catches,
        top_level_wait: resolver.wait,
        anything_waits: resolver.anything_waits,
        is_one_of_several: modules.are_separate,
        may_print_function_indirectly: true,
        named_builtins: resolver.named_builtins,
        imports: resolver.imports,
        inlined: InlinedCalls::default(),
        described: FxHashSet::default(),
    };
    (Resolved { program, warnings: resolver.warnings.list, notes: resolver.notes }, resolver.learnt)
}

struct Resolver<'a> {
    modules: &'a Modules,
    known: &'a Lookahead,
    learnt: Lookahead,
    scopes: Scopes,
    warnings: Warnings,
    notes: Notes,
    function_count: usize,
    catches: bool,
    /// The first `await` of the function that is being read, or of the top level.
    wait: Option<Span>,
    anything_waits: bool,
    named_builtins: Vec<Builtin>,
    is_open: bool,
    /// The first call outside any function that may print, read or change something.
    first_effect: Option<Span>,
    /// The file that is being read.
    file: usize,
    /// The variables that stand for the built-ins that `set` changes, by file and name.
    builtin_variables: FxHashMap<(usize, Atom), VariableId>,
    /// The top-level variables of each imported file.
    finished_files: FxHashMap<usize, FxHashMap<Atom, VariableId>>,
    imports: Vec<JavaScriptImport>,
    given: Vec<VariableId>,
    offered: Vec<VariableId>,
    /// The variables whose `define` is still computing its value, with the place of the name.
    being_defined: Vec<(VariableId, Span)>,
    /// The `fun`s that go straight into such a variable once they are made, by their offsets.
    stored_functions: FxHashMap<u32, VariableId>,
    /// Locals whose new value is computed from the outer variable that they hide.
    suspects: FxHashMap<VariableId, Span>,
    /// The word `define` before each name that hides an outer one, by the name's offset.
    hiding_defines: FxHashMap<u32, Span>,
}

impl Resolver<'_> {
    fn value(&mut self, node: &Node) -> Expr {
        self.expression(node, true)
    }

    fn expression(&mut self, node: &Node, is_used: bool) -> Expr {
        match &node.kind {
            NodeKind::Number(number) => Expr::literal(Literal::Number(*number), node.span),
            NodeKind::Text(text) => Expr::literal(Literal::Text(text.clone()), node.span),
            NodeKind::Word(name) => self.look_up(name, node.span),
            NodeKind::Path(_) => self.path(node),
            NodeKind::Apply(application) => self.application(node, application, is_used),
        }
    }

    fn application(&mut self, node: &Node, application: &Application, is_used: bool) -> Expr {
        let span = node.span;
        match application.shape() {
            Shape::Call { operator, args } => self.call(operator, args, span),
            Shape::Do([]) => Expr::boolean(false, span),
            Shape::Do(_) | Shape::If { .. } => self.chain(node, is_used),
            Shape::While { test, body } => {
                let test = self.value(test);
                let (body, _) = self.branch(body.span, |it| it.expression(body, false));
                Expr::new(ExprKind::While(Box::new([test, body])), span)
            }
            Shape::Define { name, at, value } => {
                self.define(name, [application.operator.span, at], value, span, is_used)
            }
            Shape::Set { name, at, value } => self.set(name, at, value, span),
            Shape::SetPath { target, value } => self.set_path(target, value, span),
            Shape::Path => self.path(node),
            Shape::Fun { parameters, body } => {
                let holder = self.stored_functions.remove(&span.start);
                let read = |it: &mut Self| {
                    // It cannot run before the `define` has stored it.
                    holder.inspect(|&holder| it.scopes.mark_defined(holder, span.end));
                    it.function(parameters, body, span, Start::At(span.start))
                };
                self.branch(span, read).0
            }
            Shape::Try { body, handler } => self.attempt(body, handler, span, is_used),
            Shape::Otherwise { value, otherwise } => {
                let value = self.value(value);
                let (otherwise, _) = self.branch(otherwise.span, |it| it.value(otherwise));
                Expr::new(ExprKind::Or(Lack::Undefined, Box::new([value, otherwise])), span)
            }
            Shape::Await(promise) => {
                self.wait.get_or_insert(application.operator.span);
                self.first_effect.get_or_insert(span);
                self.anything_waits = true;
                Expr::new(ExprKind::Await(Box::new(self.value(promise))), span)
            }
            Shape::Become(call) => match self.value(call) {
                Expr { kind: ExprKind::Call(check, parts), span, .. } => {
                    Expr::new(ExprKind::Become(check, parts), span)
                }
                // A built-in comes back before anything else can pile up.
                other => other,
            },
            Shape::Logical(form) => self.logical(form, application, span),
            Shape::Import { specifier, at, names } => self.import(specifier, at, names, span),
            Shape::Export(names) => self.export(names, span),
            Shape::Malformed { form, message } => {
                self.warnings.malformed(form, message, application.operator.span);
                Expr::fail("SyntaxError", message, span)
            }
        }
    }

    /// Reads code that may not run, and also returns what it defines.
    fn branch(
        &mut self,
        at: Span,
        read: impl FnOnce(&mut Self) -> Expr,
    ) -> (Expr, Vec<VariableId>) {
        let outer = self.scopes.enter_branch(at.start);
        (read(self), self.scopes.leave_branch(outer))
    }

    fn call(&mut self, operator: &Node, args: &[Node], span: Span) -> Expr {
        let is_method = self.is_open && operator.as_path().is_some();
        let (callee, check) =
            (self.value(operator), if is_method { Check::Method } else { Check::Arity });
        if !matches!(callee.kind, ExprKind::Builtin(it) if it.row().effects < Effects::Writes) {
            self.first_effect.get_or_insert(span);
        }
        let values = args.iter().map(|arg| self.value(arg));
        if let ExprKind::Builtin(builtin) = callee.kind {
            let call = Expr::primitive(builtin, values.collect::<Box<_>>(), span);
            self.warnings.builtin_arity(builtin, args.len(), span);
            return call;
        }
        Expr::new(ExprKind::Call(check, std::iter::once(callee).chain(values).collect()), span)
    }

    fn function(&mut self, parameters: &[Node], body: &Node, span: Span, start: Start) -> Expr {
        let id = FunctionId(self.function_count);
        self.function_count += 1;
        self.scopes.enter(id, Closure { created: span.start, start });
        let declare = |parameter: &Node| {
            let variable = self.scopes.declare(parameter.as_word()?, parameter.span, 0);
            self.scopes.mark_defined(variable, span.start);
            self.notes.parameter(parameter.span, variable);
            self.notes.look_around(parameter.span, &self.scopes);
            Some(variable)
        };
        let parameters: Vec<_> = parameters.iter().filter_map(declare).collect();
        self.declare_locals(body);

        let outer_definitions = std::mem::take(&mut self.being_defined);
        let (first_effect, outer_wait, body) =
            (self.first_effect, self.wait.take(), self.value(body));
        let waits = std::mem::replace(&mut self.wait, outer_wait).is_some();
        (self.being_defined, self.first_effect) = (outer_definitions, first_effect);
        let locals = self.scopes.leave();
        self.notes.end_of_scope(&locals, &self.scopes);
        for &local in &locals[parameters.len()..] {
            self.warn_if_meant_set(local);
        }
        let function = Function {
            id,
            parameters,
            own_name: None,
            body,
            needs_arity: false,
            loops: false,
            waits,
            result_is_used: true,
            may_recurse: true,
        };
        Expr::new(ExprKind::Function(Box::new(function)), span)
    }

    fn declare_locals(&mut self, body: &Node) {
        declared_names(body, &mut |name, at, possible_from| {
            if self.scopes.local(name).is_none() {
                self.scopes.declare(name, at, possible_from);
            }
        });
    }
}
