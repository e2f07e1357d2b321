//! From Tasarım's tree to JavaScript's. `runtime/tasarim/values.js` describes the values.

mod doubles;
mod expressions;
mod operators;

use rustc_hash::FxHashMap;

use super::infer::{Kinds, Slot};
use super::kinds::Kind;
use super::resolve::{Resolution, declared_by};
use super::syntax::{Expr, Function, Literal, Loop, Name, Stmt, StmtKind};
use crate::diagnostic::Problem;
use crate::front_end::table::{PerVariable, VariableId};
use crate::front_end::{Lowered, Purpose, Target};
use crate::js::block::{Alternative, Block, Emit};
use crate::js::names::Namer;
use crate::js::types::Type;
use crate::js::{self, Atom, Site, expr, stmt};

pub const PRELUDE: &[&str] = &[
    js::prelude::IO,
    include_str!("../../runtime/tasarim/values.js"),
    include_str!("../../runtime/tasarim/operators.js"),
    include_str!("../../runtime/tasarim/builtins.js"),
];

pub fn lower(program: &[Stmt], resolution: &Resolution, target: Target) -> Lowered {
    // Variables share a name unless one is inside the scope of the other.
    let (mut namer, mut chosen) = (Namer::new([], target.layout.minify), FxHashMap::default());
    let names = resolution.variables.map(|variable| {
        let name = &variable.name.text;
        chosen.entry((name, variable.shadow_depth)).or_insert_with(|| namer.fresh(name)).clone()
    });
    let mut lowering = Lowering {
        resolution,
        names,
        is_declared: resolution.variables.table(|| false),
        constants: FxHashMap::default(),
        kinds: if target.optimize {
            Kinds::infer(program, resolution, target.purpose == Purpose::Module)
        } else {
            Kinds::unknown(resolution)
        },
        result: Kind::Any,
        spare_temporaries: spare_temporaries(target),
        temporaries: Vec::new(),
        makes_owners: false,
        is_in_function: false,
        target,
        block: Block::default(),
    };
    lowering.sequence(program);
    let mut body = js::Body::new(target.layout);
    body.extend(Vec::from_iter(lowering.declare_temporaries()));
    body.extend(lowering.block.take());
    let mut unit = js::Unit { guards_output: target.stands_alone, ..js::Unit::new(body, PRELUDE) };
    unit.may_leave_heavy_garbage = lowering.makes_owners;
    #[cfg(feature = "engines")]
    if target.layout.for_boa {
        let exists_for = |helper: &str| super::shortcut(helper).is_some();
        unit.shortcuts = Some(js::Shortcuts { language: "tasarim", exists_for });
    }
    let mut warnings = resolution.warnings.clone();
    if target.purpose == Purpose::Module {
        unit.value = Some(expr::null());
        unit.exports = lowering.exports(program, &mut warnings);
    }
    Lowered { unit, warnings }
}

/// For each function. Only Boa needs operators written out, and it is slow with very many variables.
fn spare_temporaries(target: Target) -> usize {
    if target.optimize && target.layout.for_boa { 100 } else { 0 }
}

struct Lowering<'a> {
    resolution: &'a Resolution,
    names: PerVariable<Atom>,
    is_declared: PerVariable<bool>,
    /// The values of the `const`s that are known.
    constants: FxHashMap<VariableId, Literal>,
    kinds: Kinds<'a>,
    /// The kind of the current function's result.
    result: Kind,
    spare_temporaries: usize,
    temporaries: Vec<js::Expr>,
    /// Whether there is a list or a closure, which could keep a large value from being freed at once.
    makes_owners: bool,
    is_in_function: bool,
    target: Target,
    block: Block,
}

impl Emit for Lowering<'_> {
    fn block(&mut self) -> &mut Block {
        &mut self.block
    }
}

impl Lowering<'_> {
    fn exports(&self, program: &[Stmt], warnings: &mut Vec<Problem>) -> Vec<js::Export> {
        let mut variables: Vec<VariableId> =
            program.iter().flat_map(declared_by).map(|it| self.declared(it)).collect();
        variables.sort_unstable();
        variables.dedup();
        variables.retain(|&id| {
            let name = &self.resolution.variables[id].name;
            js::Export::admits(&name.text, name.span, warnings)
        });
        let exports = variables.into_iter().map(|id| js::Export {
            holder: js::Holder::Local,
            description: String::new(),
            name: self.resolution.variables[id].name.text.clone(),
            local: self.names[id].clone(),
            is_live: self.resolution.variables[id].assignments > 1,
            declared_type: Type::any(),
        });
        exports.collect()
    }

    /// The statements of one scope.
    fn sequence(&mut self, statements: &[Stmt]) {
        // Tasarım has no `undefined`, so that can stand for a declaration that has not run.
        for name in statements.iter().flat_map(declared_by) {
            let id = self.declared(name);
            if self.resolution.variables[id].is_tested
                && !std::mem::replace(&mut self.is_declared[id], true)
            {
                self.block.push(stmt::variables([(self.variable(id, name), None)], Site::NONE));
            }
        }
        statements.iter().for_each(|statement| self.statement(statement));
    }

    /// A statement that gets braces in any case.
    fn body(&mut self, statement: &Stmt) -> Vec<js::Stmt> {
        self.statements(|it| it.unbraced(statement))
    }

    fn unbraced(&mut self, statement: &Stmt) {
        match &statement.kind {
            StmtKind::Block(statements) => self.sequence(statements),
            _ => self.statement(statement),
        }
    }

    fn statement(&mut self, statement: &Stmt) {
        let site = Site::from(statement.span);
        let lowered = match &statement.kind {
            StmtKind::Var(bindings) => {
                for (name, value) in bindings {
                    let value = value.as_ref().map_or_else(expr::null, |value| {
                        self.value_for(self.declared(name), value)
                    });
                    self.declare(name, value, site);
                }
                return;
            }
            StmtKind::Const(name, value) => {
                let known = self.constant(value).map(|literal| (self.declared(name), literal));
                let value = self.value_for(self.declared(name), value);
                self.constants.extend(known);
                return self.declare(name, value, site);
            }
            StmtKind::Def(name, function) => {
                let result = self.kinds.of_slot(Slot::Result(self.declared(name)));
                self.makes_owners |= self.is_in_function || self.kinds.parameters(name).is_none();
                let function = self.function(function, result, site);
                return self.declare(name, function, site);
            }
            StmtKind::Block(statements) if statements.is_empty() => return,
            StmtKind::Block(_) => stmt::block(self.body(statement)),
            StmtKind::Expr(value) => self.effect(value),
            StmtKind::Choice { subject, arms, otherwise, .. } => {
                return self.choice(subject.as_ref(), arms, otherwise.as_deref());
            }
            StmtKind::Loop(repetition) if repetition.start.is_some() => {
                stmt::block(self.statements(|it| it.repeat(repetition, site)))
            }
            StmtKind::Loop(repetition) => return self.repeat(repetition, site),
            StmtKind::Break => stmt::break_loop(),
            StmtKind::Return(value) => stmt::return_value(
                value.as_ref().map_or_else(expr::null, |it| self.value_as(self.result, it)),
                site,
            ),
            StmtKind::Try(parts) => {
                let (body, error) = (self.body(&parts[0]), self.block.temporary());
                let sift =
                    expr::invoke("$catchOrRethrow", [expr::ident(error.clone())], Site::GENERATED);
                let handler = [vec![stmt::evaluate(sift)], self.body(&parts[1])].concat();
                stmt::try_catch(body, error, handler, site)
            }
        };
        self.block.push(lowered);
    }

    fn declare(&mut self, name: &Name, value: js::Expr, site: Site) {
        let id = self.declared(name);
        let target = self.variable(id, name);
        self.block.push(if std::mem::replace(&mut self.is_declared[id], true) {
            stmt::assign(target, value, site)
        } else if self.resolution.variables[id].assignments == 1 {
            stmt::constant(target, value, site)
        } else {
            stmt::variables([(target, Some(value))], site)
        });
    }

    fn choice(&mut self, subject: Option<&Expr>, arms: &[(Expr, Stmt)], otherwise: Option<&Stmt>) {
        let subject = subject.map(|subject| {
            let value = self.value(subject);
            (self.block.save(value), self.kinds.of(subject))
        });
        self.within_chain(arms.len(), |it, may_nest| {
            let alternative = |(test, body): &(Expr, Stmt)| {
                let site = Site::from(test.span);
                let test = match &subject {
                    Some((subject, kind))
                        if kind.is_integer() && it.kinds.of(test).is_integer() =>
                    {
                        expr::binary(subject.clone(), js::BinaryOp::EqEqEq, it.value(test), site)
                    }
                    Some((subject, _)) => {
                        expr::invoke("$equal", [subject.clone(), it.value(test)], site)
                    }
                    None => it.condition(test),
                };
                Alternative { test: (Vec::new(), test), branch: (it.body(body), ()), site }
            };
            let arms: Vec<_> = arms.iter().map(alternative).collect();
            let last = otherwise.map(|body| it.body(body)).unwrap_or_default();
            if !may_nest {
                return it.block.flat_chain(arms, last);
            }
            let chain = if arms.is_empty() { vec![stmt::block(last)] } else { last };
            let link = |rest, arm: Alternative<()>| {
                vec![stmt::if_else(arm.test.1, arm.branch.0, rest, arm.site)]
            };
            it.block.extend(arms.into_iter().rev().fold(chain, link));
        });
    }

    fn repeat(&mut self, repetition: &Loop, site: Site) {
        let Loop { start, test, goes_on_if, tests_first, body, step } = repetition;
        self.sequence(start.as_slice());
        let test = test.as_ref().map(|test| self.condition(test));
        let test = test
            .map_or(expr::boolean(true), |test| if *goes_on_if { test } else { expr::not(test) });
        let step = step.as_ref().map(|step| self.effect(step));
        // The body's own variables have other names than those outside, so they can share its braces.
        let mut body = self.body(body);
        body.extend(step);
        self.block.push(if *tests_first {
            stmt::while_loop(test, body, site)
        } else {
            body.push(stmt::break_unless(test, site));
            stmt::forever(body, site)
        });
    }

    fn function(&mut self, function: &Function, result: Kind, site: Site) -> js::Expr {
        let outer = (self.result, self.spare_temporaries, self.is_in_function);
        (self.result, self.spare_temporaries, self.is_in_function) =
            (result, spare_temporaries(self.target), true);
        let parameters =
            function.parameters.iter().map(|it| self.names[self.declared(it)].clone()).collect();
        let outer_temporaries = std::mem::take(&mut self.temporaries);
        let mut body = self.function_body(|it| it.unbraced(&function.body));
        body.splice(..0, self.declare_temporaries());
        self.temporaries = outer_temporaries;
        (self.result, self.spare_temporaries, self.is_in_function) = outer;
        if !stmt::always_exits(&body) {
            body.push(stmt::return_value(expr::null(), Site::NONE));
        }
        expr::arrow(parameters, body, site)
    }

    fn effect(&mut self, value: &Expr) -> js::Stmt {
        stmt::evaluate(self.value_as(self.kinds.of(value), value))
    }

    /// The variable of a name in a declaration.
    fn declared(&self, name: &Name) -> VariableId {
        self.resolution.meanings[&name.span.start]
            .certain
            .expect("a declaration has its own variable")
    }

    fn variable(&self, id: VariableId, name: &Name) -> js::Expr {
        expr::variable(self.names[id].clone(), name.span.into())
    }
}
