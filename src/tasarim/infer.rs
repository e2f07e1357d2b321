//! The [`Kind`] of each variable, and of each function's result.
//!
//! Each is the union of all that is assigned to it anywhere, found by going round until nothing grows.
//! A parameter is followed only if every use of its function is a plain call.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::builtins::Builtin;
use super::kinds::{EXACT, Kind};
use super::resolve::{Resolution, declared_by};
use super::syntax::{Expr, ExprKind, Function, Literal, Name, Operator, Stmt, StmtKind};
use crate::front_end::table::VariableId;

/// `i = i + 1` is taken to stay within this of its other values. Going further, by steps of at most
/// [`MAX_STEP`], would take a week at a step each nanosecond.
const COUNTED: f64 = EXACT / 4.0;
const MAX_STEP: f64 = 4.0;

/// After this many changes a range jumps outwards, so that the search ends.
const PATIENCE: u8 = 2;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Slot {
    Variable(VariableId),
    /// The result of the function in this variable.
    Result(VariableId),
}

#[derive(Clone, Copy, Default)]
struct Entry {
    kind: Kind,
    changes: u8,
    counts_down: bool,
    counts_up: bool,
}

pub struct Kinds<'a> {
    resolution: &'a Resolution,
    /// What is known of each slot, or `None` when nothing is to be inferred.
    entries: Option<FxHashMap<Slot, Entry>>,
    /// The parameters of each function that is only ever called plainly.
    plain_functions: FxHashMap<VariableId, Vec<VariableId>>,
}

impl<'a> Kinds<'a> {
    pub fn unknown(resolution: &'a Resolution) -> Self {
        Self { resolution, entries: None, plain_functions: FxHashMap::default() }
    }

    pub fn infer(program: &[Stmt], resolution: &'a Resolution, is_module: bool) -> Self {
        let mut survey = Survey {
            resolution,
            flows: Vec::new(),
            calls: Vec::new(),
            functions: Vec::new(),
            exposed: FxHashSet::default(),
        };
        program.iter().for_each(|statement| survey.statement(statement, None));
        for name in program.iter().flat_map(declared_by).filter(|_| is_module) {
            survey.expose(name);
        }
        let (plain_functions, flows) = survey.finish();
        let mut kinds = Self { resolution, entries: Some(FxHashMap::default()), plain_functions };
        kinds.solve(&flows);
        kinds
    }

    pub fn of_slot(&self, slot: Slot) -> Kind {
        let Some(entries) = &self.entries else { return Kind::Any };
        let Entry { kind, counts_down, counts_up, .. } =
            entries.get(&slot).copied().unwrap_or_default();
        let Kind::Integer(low, high) = kind else { return kind };
        Kind::spanning([
            low - COUNTED * f64::from(counts_down),
            high + COUNTED * f64::from(counts_up),
        ])
    }

    pub fn of(&self, expr: &Expr) -> Kind {
        if self.entries.is_some() { self.evaluate(expr, &mut |_| {}) } else { Kind::Any }
    }

    /// The parameters of the function that `name` calls, if they are followed.
    pub fn parameters(&self, name: &Name) -> Option<&[VariableId]> {
        self.plain_functions.get(&self.resolution.only_meaning(name)?).map(Vec::as_slice)
    }

    fn solve(&mut self, flows: &[Flow]) {
        const FEW_READS: usize = 16;
        let (mut readers, mut pending) = (FxHashMap::<Slot, Vec<_>>::default(), BTreeSet::new());
        for (index, &(slot, value)) in flows.iter().enumerate() {
            match value.and_then(|it| self.step(slot, it)) {
                Some(step) if step < 0.0 => self.entry(slot).counts_down = true,
                Some(_) => self.entry(slot).counts_up = true,
                None => {
                    let mut reads = Vec::new();
                    value.map(|value| self.evaluate(value, &mut |read| reads.push(read)));
                    // A large value waits for the smaller ones. Otherwise it would be read again
                    // for each of its variables that changes.
                    let turn = (reads.len() / FEW_READS, index);
                    reads.into_iter().for_each(|read| readers.entry(read).or_default().push(turn));
                    pending.insert(turn);
                }
            }
        }
        while let Some((slot, value)) = pending.pop_first().map(|(_, index)| flows[index]) {
            let kind = value.map_or(Kind::Any, |value| self.of(value));
            if self.entry(slot).grow(kind) {
                pending.extend(readers.get(&slot).into_iter().flatten());
            }
        }
    }

    fn entry(&mut self, slot: Slot) -> &mut Entry {
        self.entries.get_or_insert_default().entry(slot).or_default()
    }

    /// How much `value` adds to the variable that it is assigned to, if it only counts.
    fn step(&self, slot: Slot, value: &Expr) -> Option<f64> {
        let ExprKind::Binary(operator @ (Operator::Add | Operator::Subtract), _, operands) =
            &value.kind
        else {
            return None;
        };
        let (ExprKind::Variable(name), ExprKind::Literal(step @ Literal::Integer(_))) =
            (&operands[0].kind, &operands[1].kind)
        else {
            return None;
        };
        let is_own = self.resolution.only_meaning(name).map(Slot::Variable) == Some(slot);
        let Kind::Integer(_, step @ 0.0..=MAX_STEP) = Kind::of(step) else { return None };
        is_own.then_some(if *operator == Operator::Add { step } else { -step })
    }

    fn evaluate(&self, expr: &Expr, note: &mut impl FnMut(Slot)) -> Kind {
        let mut read = |slot: Option<Slot>| {
            slot.inspect(|&it| note(it)).map_or(Kind::Any, |it| self.of_slot(it))
        };
        match &expr.kind {
            ExprKind::Literal(literal) => Kind::of(literal),
            ExprKind::List(_) => Kind::List,
            ExprKind::Variable(name) | ExprKind::Assign(name, _) => {
                read(self.resolution.only_meaning(name).map(Slot::Variable))
            }
            ExprKind::Call(name, _) => match self.resolution.builtin(name) {
                Some(Builtin::Length) => Kind::spanning([0.0, f64::from(u32::MAX)]),
                Some(Builtin::Cons) => Kind::List,
                _ => read(
                    self.parameters(name).and(self.resolution.only_meaning(name)).map(Slot::Result),
                ),
            },
            ExprKind::Index(..) | ExprKind::Lambda(_) => Kind::Any,
            ExprKind::Negate(operand) => self.evaluate(operand, note).negated(),
            ExprKind::Not(_) => Kind::Boolean,
            ExprKind::Binary(Operator::And | Operator::Or, _, operands) => {
                self.evaluate(&operands[1], note).or(Kind::Boolean)
            }
            ExprKind::Binary(operator, _, operands) => Kind::combined(
                *operator,
                self.evaluate(&operands[0], note),
                self.evaluate(&operands[1], note),
            ),
            ExprKind::Ternary(arms, otherwise) => {
                let values = arms.iter().map(|[_, value]| value).chain([&**otherwise]);
                values.fold(Kind::Never, |kind, value| kind.or(self.evaluate(value, note)))
            }
        }
    }
}

impl Entry {
    /// Widens the entry's kind to include `more`, and returns whether it changed.
    fn grow(&mut self, more: Kind) -> bool {
        let old = self.kind;
        self.kind = match (old, old.or(more)) {
            (Kind::Integer(low, high), Kind::Integer(lower, higher))
                if self.changes >= PATIENCE =>
            {
                let outwards = |bound: f64| {
                    [-1.0, 0.0, EXACT / 2.0]
                        .into_iter()
                        .find(|&it| bound <= it)
                        .unwrap_or(f64::INFINITY)
                };
                Kind::Integer(
                    if lower < low { -outwards(-lower) } else { low },
                    if higher > high { outwards(higher) } else { high },
                )
            }
            (_, kind) => kind,
        };
        self.changes = self.changes.saturating_add(u8::from(self.kind != old));
        self.kind != old
    }
}

/// A value that is put in a slot. `None` stands for any.
type Flow<'a> = (Slot, Option<&'a Expr>);

struct Survey<'a, 'r> {
    resolution: &'r Resolution,
    flows: Vec<Flow<'a>>,
    calls: Vec<(VariableId, &'a [Expr])>,
    /// Every function, with its variable if it is a `def`.
    functions: Vec<(Option<VariableId>, &'a Function)>,
    /// The variables that are read other than to be called with all arguments, or are exported.
    exposed: FxHashSet<VariableId>,
}

impl<'a> Survey<'a, '_> {
    fn finish(mut self) -> (FxHashMap<VariableId, Vec<VariableId>>, Vec<Flow<'a>>) {
        let mut plain = FxHashMap::default();
        for (variable, function) in self.functions {
            let parameters: Vec<_> = function
                .parameters
                .iter()
                .filter_map(|it| self.resolution.only_meaning(it))
                .collect();
            match variable {
                Some(id)
                    if !self.exposed.contains(&id)
                        && self.resolution.variables[id].assignments == 1 =>
                {
                    plain.insert(id, parameters);
                }
                _ => self.flows.extend(
                    parameters
                        .into_iter()
                        .map(Slot::Variable)
                        .chain(variable.map(Slot::Result))
                        .map(|slot| (slot, None)),
                ),
            }
        }
        for (callee, args) in self.calls {
            let passed = plain.get(&callee).into_iter().flatten().zip(args);
            self.flows
                .extend(passed.map(|(&parameter, arg)| (Slot::Variable(parameter), Some(arg))));
        }
        (plain, self.flows)
    }

    /// Notes that other code may see the variable, so it must hold values in their usual form.
    fn expose(&mut self, name: &Name) {
        for id in self.resolution.candidates(name) {
            self.exposed.insert(id);
            self.flows.push((Slot::Variable(id), None));
        }
    }

    fn assign(&mut self, name: &Name, value: Option<&'a Expr>) {
        value.inspect(|value| self.expression(value));
        match self.resolution.only_meaning(name) {
            Some(id) => self.flows.push((Slot::Variable(id), value)),
            None => self.expose(name),
        }
    }

    fn statement(&mut self, statement: &'a Stmt, function: Option<VariableId>) {
        match &statement.kind {
            StmtKind::Var(bindings) => {
                bindings.iter().for_each(|(name, value)| self.assign(name, value.as_ref()));
            }
            StmtKind::Const(name, value) => self.assign(name, Some(value)),
            StmtKind::Def(name, inner) => {
                self.assign(name, None);
                self.function(self.resolution.only_meaning(name), inner);
            }
            StmtKind::Block(statements) => {
                statements.iter().for_each(|it| self.statement(it, function));
            }
            StmtKind::Try(parts) => parts.iter().for_each(|it| self.statement(it, function)),
            StmtKind::Expr(expr) => self.expression(expr),
            StmtKind::Choice { subject, arms, otherwise, .. } => {
                subject
                    .iter()
                    .chain(arms.iter().map(|(test, _)| test))
                    .for_each(|it| self.expression(it));
                arms.iter()
                    .map(|(_, body)| body)
                    .chain(otherwise.as_deref())
                    .for_each(|it| self.statement(it, function));
            }
            StmtKind::Loop(parts) => {
                parts.start.iter().chain([&parts.body]).for_each(|it| self.statement(it, function));
                parts.test.iter().chain(&parts.step).for_each(|it| self.expression(it));
            }
            StmtKind::Break => {}
            StmtKind::Return(value) => {
                value.iter().for_each(|it| self.expression(it));
                self.flows.extend(function.map(|id| (Slot::Result(id), value.as_ref())));
            }
        }
    }

    fn function(&mut self, variable: Option<VariableId>, function: &'a Function) {
        self.functions.push((variable, function));
        self.statement(&function.body, variable);
        self.flows.extend(
            variable.filter(|_| !always_returns(&function.body)).map(|id| (Slot::Result(id), None)),
        );
    }

    fn expression(&mut self, expr: &'a Expr) {
        match &expr.kind {
            ExprKind::Assign(name, value) => return self.assign(name, Some(value)),
            ExprKind::Lambda(function) => return self.function(None, function),
            ExprKind::Call(name, args)
                if let Some(id) = self.resolution.only_meaning(name)
                    && self.resolution.variables[id].arity == Some(args.len()) =>
            {
                self.calls.push((id, args));
            }
            ExprKind::Variable(name) | ExprKind::Call(name, _) | ExprKind::Index(name, _) => {
                match self.resolution.only_meaning(name) {
                    Some(id) => drop(self.exposed.insert(id)),
                    None => self.expose(name),
                }
            }
            _ => {}
        }
        expr.operands().for_each(|operand| self.expression(operand));
    }
}

fn always_returns(statement: &Stmt) -> bool {
    match &statement.kind {
        StmtKind::Return(_) => true,
        StmtKind::Block(statements) => statements.iter().any(always_returns),
        StmtKind::Choice { arms, otherwise: Some(last), .. } => {
            arms.iter().all(|(_, body)| always_returns(body)) && always_returns(last)
        }
        StmtKind::Try(parts) => parts.iter().all(always_returns),
        _ => false,
    }
}
