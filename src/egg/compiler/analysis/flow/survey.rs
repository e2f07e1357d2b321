//! What reaches each expression of a program that no pass has changed. It changes nothing itself.

use std::cell::OnceCell;

use super::constraints::{Gathered, Node, Outside, gather};
use super::solver::{Cell, Changes, Values};
use crate::egg::compiler::analysis::usage::Usage;
use crate::egg::compiler::ir::{
    Expr, ExprKind, Function, FunctionId, PerVariable, Program, Types, VariableId,
};
use crate::js::types::Type;

pub struct Survey<'a> {
    pub program: &'a Program,
    pub usage: &'a PerVariable<Usage>,
    pub(super) outside: Outside,
    pub(super) gathered: Gathered,
    changes: OnceCell<Changes>,
    landmarks: OnceCell<Landmarks<'a>>,
}

/// The ways to find an expression other than from its parent. Most programs need none of them.
struct Landmarks<'a> {
    /// Each expression by its index, with the function that it is in.
    all: Vec<(&'a Expr, FunctionId)>,
    functions: Vec<usize>,
    definitions: PerVariable<Option<usize>>,
}

/// An expression, with what the survey knows of it.
#[derive(Clone, Copy)]
pub struct Spot<'a> {
    pub survey: &'a Survey<'a>,
    pub expr: &'a Expr,
    /// The expression's place among all of them, where parents come before their children.
    pub index: usize,
}

impl<'a> Survey<'a> {
    pub fn new(program: &'a Program, usage: &'a PerVariable<Usage>) -> Self {
        let mut survey = Self::unsolved(program, usage, Outside::Importers);
        survey.gathered.solver.solve();
        survey
    }

    /// For a pass that asks what can happen before the top level has ended.
    pub fn while_loading(program: &'a Program, usage: &'a PerVariable<Usage>) -> Self {
        let mut survey = Self::unsolved(program, usage, Outside::WhileLoading);
        survey.gathered.solver.solve();
        survey
    }

    /// For other code that keeps to the types which it is told, and to these of some parameters.
    pub fn with_types(
        program: &'a Program,
        usage: &'a PerVariable<Usage>,
        declared: impl Iterator<Item = (VariableId, Type)>,
    ) -> Self {
        let mut survey = Self::unsolved(program, usage, Outside::Typed);
        let Gathered { solver, nodes, of_variables, .. } = &mut survey.gathered;
        declared.for_each(|(parameter, it)| solver.declare(of_variables[parameter], it));
        let captured = program.variables.ids().filter(|&it| usage[it].is_captured);
        let kept = captured.chain(program.exports.iter().map(|it| it.1)).map(|it| of_variables[it]);
        solver.solve_with_others(&kept.chain([nodes[0].cell]).collect::<Vec<_>>());
        survey
    }

    fn unsolved(program: &'a Program, usage: &'a PerVariable<Usage>, outside: Outside) -> Self {
        let gathered = gather(program, usage, outside, false);
        let (changes, landmarks) = Default::default();
        Self { program, usage, outside, gathered, changes, landmarks }
    }

    pub fn root(&'a self) -> Spot<'a> {
        Spot { survey: self, expr: &self.program.body, index: 0 }
    }

    pub fn spots(&'a self) -> impl Iterator<Item = Spot<'a>> {
        (0..self.len()).map(|index| self.spot(index))
    }

    /// How many expressions there are.
    pub fn len(&self) -> usize {
        self.gathered.nodes.len()
    }

    /// Whether strings, arrays and numbers may have JavaScript's methods.
    pub fn reaches_javascript(&self) -> bool {
        self.gathered.solver.imports_javascript
    }

    /// All that a variable ever holds.
    pub fn variable(&self, variable: VariableId) -> Values<'_> {
        self.values(self.gathered.of_variables[variable])
    }

    pub fn function(&'a self, id: FunctionId) -> (Spot<'a>, &'a Function) {
        let spot = self.spot(self.landmarks().functions[id.0]);
        (spot, spot.as_function().expect("only a `fun` has an id"))
    }

    pub fn spot(&'a self, index: usize) -> Spot<'a> {
        Spot { survey: self, expr: self.landmarks().all[index].0, index }
    }

    pub(super) fn values(&self, cell: Cell) -> Values<'_> {
        self.gathered.solver.values(cell, &self.changes)
    }

    fn landmarks(&self) -> &Landmarks<'a> {
        self.landmarks.get_or_init(|| {
            let mut landmarks = Landmarks {
                all: Vec::with_capacity(self.len()),
                functions: vec![0; self.program.function_count],
                definitions: self.program.variables.table(|| None),
            };
            landmarks.add(&self.program.body, FunctionId::MAIN);
            landmarks
        })
    }
}

impl<'a> Landmarks<'a> {
    fn add(&mut self, expr: &'a Expr, mut owner: FunctionId) {
        let index = self.all.len();
        self.all.push((expr, owner));
        match &expr.kind {
            ExprKind::Assign(variable, _) => self.definitions[*variable] = Some(index + 1),
            ExprKind::Function(function) => {
                (self.functions[function.id.0], owner) = (index, function.id);
            }
            _ => {}
        }
        expr.children().iter().for_each(|child| self.add(child, owner));
    }
}

impl<'a> Spot<'a> {
    pub fn values(self) -> Values<'a> {
        self.survey.values(self.node().cell)
    }

    pub fn kinds(self) -> Types {
        self.values().kinds()
    }

    pub fn children(self) -> impl Iterator<Item = Self> {
        let mut next = self.index + 1;
        self.expr.children().iter().map(move |expr| {
            let child = Self { expr, index: next, ..self };
            next = child.node().end as usize;
            child
        })
    }

    /// The first children, if there are that many.
    pub fn first<const N: usize>(self) -> Option<[Self; N]> {
        let mut children = self.children();
        let has_them = self.expr.children().len() >= N;
        has_them.then(|| std::array::from_fn(|_| children.next().unwrap_or(self)))
    }

    /// Visits this one and all that are inside it.
    pub fn walk(self, visit: &mut impl FnMut(Self)) {
        visit(self);
        self.children().for_each(|child| child.walk(visit));
    }

    /// The callee and the arguments of the call that it is, or that it makes of a callback.
    pub fn call(self) -> Option<(Values<'a>, impl ExactSizeIterator<Item = Values<'a>> + Clone)> {
        let (callee, args) = self.survey.gathered.solver.parts_of(self.node().call?);
        Some((self.survey.values(callee), args.iter().map(move |&arg| self.survey.values(arg))))
    }

    /// Whether it is a call such as `setTimeout(f, 0)`, which runs none of the program's code at once.
    pub fn only_schedules(self) -> bool {
        self.call().is_some_and(|(callee, _)| callee.is_of_host())
            && self.survey.gathered.host.calls_later(self.expr)
    }

    /// The holder and the key of `p.x` or `get(p, "x")`, unless that is an index.
    pub fn as_member(self) -> Option<(Self, &'a swc_atoms::Atom)> {
        let key = Some(&self.expr.as_member()?[1]).filter(|key| key.as_index().is_none())?;
        Some((self.children().next()?, key.as_text()?))
    }

    pub fn as_function(self) -> Option<&'a Function> {
        if let ExprKind::Function(function) = &self.expr.kind { Some(function) } else { None }
    }

    /// For a read of a variable that only one place assigns: the value there.
    pub fn definition(self) -> Option<Self> {
        let ExprKind::Read(variable) = self.expr.kind else { return None };
        let index = self.survey.landmarks().definitions[variable];
        Some(self.survey.spot(index.filter(|_| self.survey.usage[variable].is_assigned_once())?))
    }

    /// The expression itself, or the one that it is only another name for.
    pub fn original(self) -> Self {
        const MAX_NAMES: usize = 16;
        std::iter::successors(Some(self), |it| it.definition())
            .take(MAX_NAMES)
            .last()
            .unwrap_or(self)
    }

    /// What gives a `do` its value, or else the expression itself.
    pub fn last_step(self) -> Self {
        let is_sequence = matches!(self.expr.kind, ExprKind::Sequence(_));
        self.children().filter(|_| is_sequence).last().map_or(self, Self::last_step)
    }

    /// How many expressions it is made of.
    pub fn size(self) -> usize {
        self.node().end as usize - self.index
    }

    /// The specifier and the name, if it stands for something that is imported from JavaScript.
    pub fn as_import(self) -> Option<(&'a str, &'a str)> {
        let ExprKind::Imported(import, name) = self.original().expr.kind else { return None };
        let import = &self.survey.program.imports[import as usize];
        Some((&import.specifier, &import.names[name as usize]))
    }

    /// For a read of `variable`: whether the analysis has understood some test of it.
    pub fn is_narrowed(self, variable: VariableId) -> bool {
        self.node().cell != self.survey.gathered.of_variables[variable]
    }

    pub fn owner(self) -> FunctionId {
        self.survey.landmarks().all[self.index].1
    }

    fn node(self) -> &'a Node {
        &self.survey.gathered.nodes[self.index]
    }
}
