//! What a build for a debugger adds: a stop on each line, and Egg's names for functions and variables.

use std::iter::successors;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Lowering;
use crate::egg::compiler::ir::{
    Expr, ExprKind, FunctionId, PerVariable, Program, Variable, VariableId,
};
use crate::js::{self, Atom, InlinedCalls, Site, expr, stops};
use crate::source::{Sources, Span};

pub(super) struct Debugging {
    sources: Sources,
    variables: PerVariable<Variable>,
    /// The stops that are still to be added, each with the start of its line.
    stops: FxHashMap<Moment, u32>,
    /// All lines that have a stop.
    lines: FxHashSet<u32>,
    function_names: FxHashMap<usize, Atom>,
    /// The names that the top levels of several files define.
    ambiguous: FxHashSet<Atom>,
    pub sites: InlinedCalls,
}

impl Debugging {
    pub fn new(program: &Program, sources: &Sources) -> Self {
        let mut lines = Lines { sources, best: FxHashMap::default() };
        lines.visit(&program.body, 0, false);

        let (mut function_names, mut first, mut ambiguous) =
            (FxHashMap::default(), FxHashMap::default(), FxHashSet::default());
        program.body.walk(&mut |expr| {
            let ExprKind::Assign(id, value) = &expr.kind else { return };
            let Variable { name, owner, declared: Some(_) } = &program.variables[*id] else {
                return;
            };
            if let ExprKind::Function(function) = &value.kind {
                function_names.insert(function.id.0, name.clone());
            }
            if *owner == FunctionId::MAIN && *first.entry(name).or_insert(id) != id {
                ambiguous.insert(name.clone());
            }
        });
        Self {
            sources: sources.clone(),
            variables: program.variables.clone(),
            stops: lines.best.iter().map(|(&line, it)| (it.1, line)).collect(),
            lines: lines.best.into_keys().collect(),
            function_names,
            ambiguous,
            sites: InlinedCalls::default(),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Moment {
    Before(Span),
    /// The moment after this test, where both of its branches start one line.
    AfterTest(Span),
}

/// Finds the one moment that a breakpoint on each line stands for.
///
/// It is before the first of the expressions that are under the fewest conditions. One that does nothing comes
/// last, so that `define(twice, fun(n, *(2, n)))` stops when it is called, and a loop at each test.
struct Lines<'a> {
    sources: &'a Sources,
    best: FxHashMap<u32, ((bool, usize), Moment)>,
}

impl Lines<'_> {
    /// A test or a function's body `matters` whatever it is.
    fn visit(&mut self, expr: &Expr, conditions: usize, matters: bool) {
        use ExprKind as K;
        let is_idle = match &expr.kind {
            K::Literal(_)
            | K::Builtin(_)
            | K::Read(_)
            | K::Function(_)
            | K::Sequence(_)
            | K::While(_) => true,
            K::Assign(_, value) => matches!(value.kind, K::Function(_)),
            _ => false,
        };
        let sources = self.sources;
        let line = |it: &Expr| sources.line_start(it.span.start);
        self.offer(line(expr), (is_idle && !matters, conditions), Moment::Before(expr.span));
        for (index, child) in expr.children().iter().enumerate() {
            let (more, matters) = match expr.kind {
                K::If(_) => (index.div_ceil(2), !expr.is_tail(index)),
                K::While(_) | K::Or(..) | K::Try(_) => (index, index == 0),
                K::Function(_) => (1, true),
                _ => (0, false),
            };
            self.visit(child, conditions + more, matters);
            if let (K::If(_), true, [then, next, ..]) =
                (&expr.kind, matters, &expr.children()[index + 1..])
                && line(child) < line(then)
                && line(then) == line(next)
            {
                self.offer(line(then), (false, conditions + more), Moment::AfterTest(child.span));
            }
        }
    }

    fn offer(&mut self, line: u32, rank: (bool, usize), moment: Moment) {
        let best = self.best.entry(line).or_insert((rank, moment));
        if rank < best.0 {
            *best = (rank, moment);
        }
    }
}

impl Lowering {
    /// Adds a stop if the expression at `span` stands for its line, and says whether it does.
    pub(super) fn stop_at(&mut self, span: Span) -> bool {
        let Some(Debugging { sources, stops, lines, .. }) = &mut self.debugging else {
            return false;
        };
        let Some(line) = stops.remove(&Moment::Before(span)) else { return false };
        // The resolver leaves nothing of an `if(` in a chain, so on a line of its own it stops with the next.
        let file = sources.file_at(span.start);
        let opener_before = |&line: &u32| {
            let end = file.text()[..file.local(line)].ends_with("(\n").then(|| line - 1)?;
            Some(sources.line_start(end)).filter(|start| !lines.contains(start))
        };
        let starts: Vec<_> = successors(Some(line), opener_before).collect();
        self.block.extend(starts.into_iter().rev().map(stops::stop).collect());
        true
    }

    /// The test of an `if`, and any stop that comes after it.
    pub(super) fn test_of_if(&mut self, test: Expr) -> js::Expr {
        let moment = Moment::AfterTest(test.span);
        let line = self.debugging.as_mut().and_then(|it| it.stops.remove(&moment));
        let value = self.condition(test);
        let Some(line) = line else { return value };
        let value = self.block.share(value);
        self.block.push(stops::stop(line));
        value
    }

    /// V8 drops the branch that a literal rules out, and would move its breakpoints to other lines.
    pub(super) fn tested(&mut self, test: Expr) -> js::Expr {
        let value = self.value(test);
        if self.debugging.is_some() && value.is_lit() { self.block.save(value) } else { value }
    }

    pub(super) fn finished_statements(&mut self) -> Vec<js::Stmt> {
        let mut statements = self.block.take();
        self.debugging.iter().for_each(|it| stops::merge(&mut statements, &it.sources));
        statements
    }

    /// A site that gives the source map the variable's name, at `site` or else at its declaration.
    fn naming_site(&mut self, variable: VariableId, site: Site) -> Option<Site> {
        let Debugging { sources, variables, ambiguous, sites, .. } = self.debugging.as_mut()?;
        let Variable { name, declared, .. } = &variables[variable];
        let (site, file) = (site.or((*declared)?.into()), sources.file_at((*declared)?.start));
        // The top levels of all files are one scope in JavaScript.
        if self.enclosing.id == FunctionId::MAIN && file.number > 0 && ambiguous.contains(name) {
            let file = file.name().rsplit(['/', '\\']).next().unwrap_or_default();
            return Some(sites.named(site, format!("{name} ({file})").into()));
        }
        Some(sites.named(site, name.clone()))
    }

    /// Like [`Self::target`], but a debugger learns the variable's name from it.
    pub(super) fn mention(&mut self, variable: VariableId, site: Site) -> js::Expr {
        match self.naming_site(variable, site) {
            Some(site) => expr::variable(self.declarations.names[variable].clone(), site),
            None => self.target(variable),
        }
    }

    /// Gives a function and its parameters their names. A stack shows the property `name`.
    pub(super) fn with_names(
        &mut self,
        mut function: js::Expr,
        id: FunctionId,
        parameters: &[VariableId],
        site: Site,
    ) -> js::Expr {
        let Some(debugging) = &self.debugging else { return function };
        let name = expr::string(debugging.function_names.get(&id.0).map_or("fun", Atom::as_str));
        for &parameter in parameters {
            expr::replace_parameter(&mut function, self.mention(parameter, site));
        }
        let arguments = [function, expr::string("name"), expr::object([("value", name)])];
        expr::method(expr::ident("Object"), "defineProperty", arguments, site)
    }
}
