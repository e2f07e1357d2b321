//! From the planned blocks to JavaScript, and the call that hands the rest to the evaluator.

mod facts;
mod statements;

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::parse::{Node, NodeKind, Routine};
use super::plan::CompilationPlan;
use super::word_id::WordId;
use super::words::Words;
use crate::js::block::{Block, Emit};
use crate::js::names::Namer;
use crate::js::{self, Atom, Layout, Site, expr, stmt};
use facts::{Facts, Recording};

pub const PRELUDE: &[&str] = &[
    js::prelude::IO,
    include_str!("../../../runtime/webtongue/builtins.js"),
    include_str!("../../../runtime/webtongue/code.js"),
    include_str!("../../../runtime/webtongue/evaluator.js"),
];

const NOWHERE: Site = Site::GENERATED;

/// A script that defines the thesis's `evalWebtongue(source)`.
#[cfg_attr(not(feature = "commands"), expect(dead_code))]
pub fn evaluator_script() -> String {
    let words = Words::mezzanine_only();
    let function =
        expr::invoke("$embed", [expr::string(&words.joined(words.mezzanine()))], NOWHERE);
    let global = expr::property(expr::ident("globalThis"), "evalWebtongue", NOWHERE);
    let mut body = js::Body::new(Layout::SCRIPT);
    body.extend(vec![stmt::assign(global, function, NOWHERE)]);
    js::emit(js::Unit::new(body, PRELUDE)).0
}

pub fn lower(words: &Words, plan: &CompilationPlan, layout: Layout) -> js::Unit {
    let mut namer = Namer::new([], layout.minify);
    let function_names = plan.functions.keys().map(|&at| {
        let name =
            words.assigned_to(at).filter(|_| words.is_open(at)).map_or("block", Atom::as_str);
        (at, namer.fresh(&format!("run_{name}").into()))
    });
    let mut lowering = Lowering {
        words,
        plan,
        facts: Facts::gather(words, plan),
        function_names: function_names.collect(),
        namer,
        variables: BTreeMap::new(),
        tables: BTreeMap::new(),
        defined: FxHashSet::default(),
        outer_defined: Vec::new(),
        block: Block::default(),
    };

    let mut statements: Vec<_> = plan.functions.keys().map(|&at| lowering.function(at)).collect();
    let main = lowering.main();
    statements.extend(lowering.table_declarations().chain(main));
    let mut body = js::Body::new(layout);
    body.extend(lowering.declarations());
    body.extend(statements);
    js::Unit::new(body, PRELUDE)
}

struct Lowering<'a> {
    words: &'a Words,
    plan: &'a CompilationPlan,
    facts: Facts<'a>,
    function_names: FxHashMap<WordId, Atom>,
    namer: Namer,
    /// The JavaScript name of each variable that the compiled code mentions.
    variables: BTreeMap<&'a Atom, Atom>,
    /// For a variable that is given several blocks, the name of a map from their texts to their functions.
    tables: BTreeMap<&'a Atom, (Atom, &'a Routine)>,
    /// The variables that the code so far, in this function, is sure to have defined.
    defined: FxHashSet<&'a Atom>,
    /// The variables that the code around each open branch or loop is sure to have defined.
    outer_defined: Vec<FxHashSet<&'a Atom>>,
    block: Block,
}

impl Emit for Lowering<'_> {
    fn block(&mut self) -> &mut Block {
        &mut self.block
    }
}

impl Lowering<'_> {
    fn function(&mut self, at: WordId) -> js::Stmt {
        let (statements, site) = (&self.plan.functions[&at], self.words.site(at));
        let names: Vec<_> =
            if self.words.is_open(at) { self.words.parameters(at).collect() } else { Vec::new() };
        let yields = self.facts.recording != Recording::Nothing;
        let yields_argument = yields && !statements.iter().any(Node::produces);
        let mut parameters = Vec::new();
        self.defined.clear();
        let body = self.function_body(|it| {
            for name in names {
                parameters.push(it.block.temporary());
                let argument = expr::ident(parameters[parameters.len() - 1].clone());
                it.assign(name, argument, yields_argument);
            }
            it.sequence(statements, yields);
            if yields {
                it.block.push(stmt::return_value(expr::ident("$last"), Site::NONE));
            }
        });
        stmt::constant(self.function_name(at), expr::arrow(parameters, body, site), site)
    }

    fn main(&mut self) -> Vec<js::Stmt> {
        let Some(main) = &self.plan.main else { return vec![self.evaluation()] };
        self.defined.clear();
        self.facts.defined_before_calls.clear();
        let statements = self.statements(|it| it.sequence(main, false));
        if !self.facts.exits {
            return statements;
        }
        let error = self.block.temporary();
        let handler =
            stmt::evaluate(expr::invoke("$endOrRethrow", [expr::ident(error.clone())], NOWHERE));
        vec![stmt::try_catch(statements, error, vec![handler], NOWHERE)]
    }

    /// Runs the program on the evaluator, and tells it what has been compiled.
    fn evaluation(&mut self) -> js::Stmt {
        let words = self.words;
        let number = |at: WordId| expr::number(at.0 as f64);
        let list = |items: Vec<js::Expr>| expr::array(items, NOWHERE);
        let places = words.program().map(|at| expr::number(words.span(at).start.into())).collect();

        let mut routines = BTreeMap::new();
        for statement in self.plan.functions.values().flatten() {
            statement.walk(&mut |node| match node.kind {
                NodeKind::Call { target, .. } if !words.is_open(target) => {
                    routines.insert(words.key(target), self.plan.callees[&target].blocks());
                }
                _ => {}
            });
        }
        let routines = routines.into_iter().map(|(name, blocks)| {
            list(vec![expr::string(name), list(blocks.iter().copied().map(number).collect())])
        });
        let parameter = self.block.temporary();
        let variables = self.variables.iter().map(|(key, name)| {
            let name = || expr::ident(name.clone());
            let get = expr::arrow(Vec::new(), vec![stmt::return_value(name(), NOWHERE)], NOWHERE);
            let store = stmt::return_value(
                expr::assign(name(), expr::ident(parameter.clone()), NOWHERE),
                NOWHERE,
            );
            list(vec![
                expr::string(key),
                get,
                expr::arrow(vec![parameter.clone()], vec![store], NOWHERE),
            ])
        });
        let functions =
            self.plan.functions.keys().map(|&at| list(vec![number(at), self.function_name(at)]));

        let compiled = expr::object([
            ("places", list(places)),
            ("variables", list(variables.collect())),
            ("routines", list(routines.collect())),
            ("functions", list(functions.collect())),
        ]);
        let [mezzanine, source] =
            [words.mezzanine(), words.program()].map(|it| expr::string(&words.joined(it)));
        stmt::evaluate(expr::invoke("$evaluate", [mezzanine, source, compiled], NOWHERE))
    }

    fn declarations(&self) -> Vec<js::Stmt> {
        let bindings = self.variables.iter().map(|(key, name)| {
            let routine = self.facts.mezzanine.get(key).map(|&open| self.text(open));
            (expr::ident(name.clone()), routine)
        });
        Vec::from_iter((!self.variables.is_empty()).then(|| stmt::variables(bindings, NOWHERE)))
    }

    fn table_declarations(&self) -> impl Iterator<Item = js::Stmt> {
        self.tables.values().map(|(name, routine)| {
            let entry =
                |&open| expr::array(vec![self.text(open), self.function_name(open)], NOWHERE);
            let entries = expr::array(routine.blocks().iter().map(entry).collect(), NOWHERE);
            stmt::constant(
                expr::ident(name.clone()),
                expr::construct(expr::ident("Map"), vec![entries], NOWHERE),
                NOWHERE,
            )
        })
    }

    fn function_name(&self, at: WordId) -> js::Expr {
        expr::ident(self.function_names[&at].clone())
    }

    fn text(&self, open: WordId) -> js::Expr {
        expr::placed(
            expr::string(&self.words.joined(self.words.inside(open))),
            self.words.site(open),
        )
    }

    /// The variable that a word names.
    fn variable(&mut self, at: WordId) -> js::Expr {
        let key = self.words.key(at);
        let name = self.variables.entry(key).or_insert_with(|| self.namer.fresh(key));
        expr::variable(name.clone(), self.words.site(at))
    }
}
