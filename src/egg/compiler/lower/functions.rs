//! Functions.

use rustc_hash::FxHashSet;

use super::tail_loops::as_loop;
use super::{Destination, Lowering};
use crate::egg::compiler::ir::{Function, FunctionId, VariableId};
use crate::js::block::Emit;
use crate::js::names::Namer;
use crate::js::{self, Atom, Site, Stmt, expr, stmt};

/// For each function. Every call of it takes room on the stack for them.
const SPARE_TEMPORARIES: usize = 32;

/// The function that is being lowered, or the top level.
pub(super) struct Enclosing {
    pub id: FunctionId,
    pub parameters: Vec<VariableId>,
    pub waits: bool,
    /// How many more temporaries it may spend on speed alone.
    pub spare_temporaries: usize,
    /// The name of the error in its `catch` blocks, once it has one.
    pub caught: Option<Atom>,
    /// The names that hold the values of its finished range loops, and so will not change.
    pub results: FxHashSet<Atom>,
    /// Few functions need a name that no variable of theirs has, so this is made on demand.
    namer: Option<Namer>,
}

impl Enclosing {
    /// For a function whose body becomes a block. No new name in it may be one of `taken`.
    pub fn of_block(id: FunctionId, taken: impl Iterator<Item = Atom>, minify: bool) -> Self {
        Self { namer: Some(Namer::new(taken, minify)), ..Self::new(id) }
    }

    pub fn new(id: FunctionId) -> Self {
        let (parameters, waits, caught, results, namer) = Default::default();
        Self { id, parameters, waits, spare_temporaries: SPARE_TEMPORARIES, caught, results, namer }
    }
}

impl Lowering {
    /// A name that is free in the current function, and that no function inside it may use.
    pub(super) fn new_name(&mut self, wish: &str) -> Atom {
        let (id, minify) = (self.enclosing.id, self.layout.minify);
        let taken = || Namer::new(self.declarations.visible_in(id), minify);
        self.enclosing.namer.get_or_insert_with(taken).fresh(&wish.into())
    }

    /// Evaluates `value` now, into a constant with such a name.
    pub(super) fn save_as(&mut self, wish: &str, value: js::Expr) -> js::Expr {
        let name = expr::ident(self.new_name(wish));
        self.block.push(stmt::constant(name.clone(), value, Site::NONE));
        name
    }

    /// `function f() {}` or a short arrow, for a variable that holds no other value. `sites` are those of
    /// the `define` and of the `fun`.
    pub(super) fn declare_function(
        &mut self,
        holder: VariableId,
        function: Function,
        sites: [Site; 2],
    ) {
        /// About as many nodes as fit on a line.
        const SHORT: usize = 20;
        let (arity, mut size) = (function.needs_arity.then_some(function.parameters.len()), 0);
        let is_long = function.body.any(&mut |_| {
            size += 1;
            size > SHORT
        });
        let may_be_arrow = |body: &[Stmt]| !is_long && stmt::only_returns(body);
        let (name, value) =
            (self.target(holder), self.bare_function(function, may_be_arrow, sites[1]));
        self.block.push(if value.is_arrow() {
            stmt::constant(name, value, sites[0])
        } else {
            stmt::function(name, value)
        });
        arity.into_iter().for_each(|arity| self.record_arity(holder, arity));
    }

    pub(super) fn function(&mut self, function: Function, site: Site) -> js::Expr {
        let arity = function.needs_arity.then_some(function.parameters.len());
        let function = self.bare_function(function, |_| true, site);
        let Some(arity) = arity else { return function };
        let counted = expr::invoke("$fun", [expr::number(arity as f64), function], site);
        let may_be_bundled = self.layout.wrapper == js::Wrapper::EsModule;
        if may_be_bundled && self.enclosing.id == FunctionId::MAIN && self.debugging.is_none() {
            expr::pure(counted)
        } else {
            counted
        }
    }

    /// Without its `arity`.
    fn bare_function(
        &mut self,
        function: Function,
        may_be_arrow: impl FnOnce(&[Stmt]) -> bool,
        site: Site,
    ) -> js::Expr {
        let Function { id, parameters, own_name, body, loops, waits, result_is_used, .. } =
            function;
        let names = parameters.iter().map(|&it| self.declarations.names[it].clone()).collect();
        let needs_this = !waits && body.becomes();
        let inner = Enclosing { parameters, waits, ..Enclosing::new(id) };
        let outer = std::mem::replace(&mut self.enclosing, inner);
        let mut body = self.function_body(|it| {
            it.declare_hoisted(site);
            let unused = if loops { Destination::Exit } else { Destination::Discard };
            it.lower(body, if result_is_used { Destination::Return } else { unused });
        });
        let Enclosing { parameters, .. } = std::mem::replace(&mut self.enclosing, outer);
        if loops {
            body = as_loop(body, site);
        }

        let function = match own_name.map(|it| self.declarations.names[it].clone()) {
            None if !needs_this && may_be_arrow(&body) => expr::arrow(names, body, site),
            name => expr::function(name, names, body, site),
        };
        let function = if waits { expr::asynchronous(function) } else { function };
        self.with_names(function, id, &parameters, site)
    }

    pub(super) fn declare_hoisted(&mut self, site: Site) {
        let hoisted = std::mem::take(&mut self.declarations.hoisted[self.enclosing.id.0]);
        if hoisted.is_empty() {
            return;
        }
        let bindings = hoisted.into_iter().map(|variable| {
            let unset = self.declarations.tested.contains(&variable).then(|| expr::ident("$unset"));
            (self.mention(variable, site), unset)
        });
        let declaration = stmt::variables(bindings, Site::NONE);
        self.block.push(declaration);
    }
}
