//! Appending to a string, which Boa does by copying all of it.
//!
//! So a loop of `set(s, +(s, piece))` takes time in proportion to the square of its length. After this
//! pass `s` holds only the end of its string, and now and again that end is set aside in an array.
//! Any other read of `s` first joins the pieces, so the program cannot tell.

mod aside;

use rustc_hash::FxHashMap;

use super::builder::{Budget, Builder};
use crate::egg::builtins::Builtin::{Add, Equal, Length, NotEqual};
use crate::egg::compiler::analysis::usage::Usage;
use crate::egg::compiler::ir::{
    Effects, Expr, ExprKind, FunctionId, PerVariable, Program, Types, VariableId,
};
use aside::Aside;

const PER_FUNCTION: usize = 16;

/// A variable that is mentioned more often is left alone, since each read grows by some twenty nodes.
const MAX_MENTIONS: u32 = 32;

/// Needs the flow analysis's types. Returns whether it changed anything.
pub fn buffer(program: &mut Program, usage: &PerVariable<Usage>) -> bool {
    let mut finder = Finder { usage, found: Vec::new() };
    finder.visit(&program.body, program.value_is_used, false);
    let (mut asides, mut owned) = (FxHashMap::default(), FxHashMap::<_, Vec<_>>::default());
    let mut budget = Budget::new(PER_FUNCTION, program.function_count);
    for variable in finder.found {
        let owner = program.variables[variable].owner;
        if !asides.contains_key(&variable) && budget.spend(owner) {
            let mut code =
                Builder { variables: &mut program.variables, owner, span: program.body.span };
            let aside = Aside::new(variable, &mut code);
            asides.insert(variable, aside);
            owned.entry(owner).or_default().push(aside.forget(&code));
        }
    }
    if asides.is_empty() {
        return false;
    }
    let (mut body, is_used) = (program.body.take(), program.value_is_used);
    let mut rewriter = Rewriter { program, usage, asides, owned, function: FunctionId::MAIN };
    rewriter.visit(&mut body, is_used);
    rewriter.prepare(&mut body);
    program.body = body;
    true
}

/// Finds the `s` in `+(+(s, a), b)`, if the sum is a string and the pieces `a` and `b` do not mention `s`.
pub(super) fn start_of_append(value: &Expr, variable: VariableId) -> Option<&Expr> {
    let mut sum = Some(value).filter(|it| it.types == Types::STRING)?;
    while let ExprKind::Primitive(Add, args) = &sum.kind
        && let [left, piece] = &**args
        && !piece.any(&mut |it| it.variable() == Some(variable))
    {
        if matches!(left.kind, ExprKind::Read(read) if read == variable) {
            return Some(left);
        }
        sum = left;
    }
    None
}

struct Finder<'a> {
    usage: &'a PerVariable<Usage>,
    found: Vec<VariableId>,
}

impl Finder<'_> {
    /// Finds the appends that may run many times: in a loop, or in an inner function that a loop may call.
    fn visit(&mut self, expr: &Expr, is_used: bool, in_loop: bool) {
        if let ExprKind::Assign(variable, value) = &expr.kind
            && !is_used
            && (in_loop || self.usage[*variable].is_captured)
            && self.usage[*variable].reads + self.usage[*variable].assignments <= MAX_MENTIONS
            && start_of_append(value, *variable).is_some()
        {
            self.found.push(*variable);
        }
        let in_loop = match expr.kind {
            ExprKind::Function(_) => false,
            _ => in_loop || matches!(expr.kind, ExprKind::While(_)),
        };
        for (index, child) in expr.children().iter().enumerate() {
            self.visit(child, expr.uses_child(index, is_used), in_loop);
        }
    }
}

struct Rewriter<'a> {
    program: &'a mut Program,
    usage: &'a PerVariable<Usage>,
    asides: FxHashMap<VariableId, Aside>,
    /// For each function, the steps that make the asides of its variables.
    owned: FxHashMap<FunctionId, Vec<Expr>>,
    function: FunctionId,
}

impl Rewriter<'_> {
    fn visit(&mut self, expr: &mut Expr, is_used: bool) {
        if let Some(measure) = self.measure(expr) {
            *expr = measure;
            return;
        }
        let aside = self.aside_of(expr);
        if let (Some(aside), ExprKind::Assign(text, value)) = (aside, &mut expr.kind)
            && !is_used
            && start_of_append(value, *text).is_some()
        {
            let may_be_touched = self.usage[*text].is_captured && value.effects() >= Effects::Calls;
            self.visit_pieces(value);
            *expr = aside.append(expr.take(), may_be_touched, &mut self.builder(expr));
            return;
        }

        if let ExprKind::Function(function) = &mut expr.kind {
            let outer = std::mem::replace(&mut self.function, function.id);
            self.visit(&mut function.body, function.result_is_used);
            self.prepare(&mut function.body);
            self.function = outer;
            return;
        }
        for index in 0..expr.children().len() {
            let is_used = expr.uses_child(index, is_used);
            self.visit(&mut expr.children_mut()[index], is_used);
        }
        let (Some(aside), code) = (aside, self.builder(expr)) else { return };
        *expr = match expr.kind {
            ExprKind::Read(_) if !is_used => return,
            ExprKind::Read(_) => code.all([aside.gather(&code), expr.take()]),
            ExprKind::Assign(text, _) => {
                code.all([expr.take(), aside.forget(&code), code.read(text)])
            }
            _ => return,
        };
    }

    /// `length(s)` and `==(s, "")` need no joining.
    fn measure(&mut self, expr: &Expr) -> Option<Expr> {
        let ExprKind::Primitive(builtin, args) = &expr.kind else { return None };
        let is_string =
            |it: &&Expr| matches!(it.kind, ExprKind::Read(_)) && it.types == Types::STRING;
        let aside = self.aside_of(args.first().filter(is_string)?)?;
        let code = self.builder(expr);
        match (builtin, &args[1..]) {
            (Length, []) => Some(aside.whole_length(&code)),
            (Equal | NotEqual, [other]) if other.as_text().is_some_and(|it| it.is_empty()) => {
                Some(code.apply(*builtin, [aside.whole_length(&code), code.number(0.0)]))
            }
            _ => None,
        }
    }

    /// Visits `a` and `b` in `+(+(s, a), b)`. This read of `s` wants only the end, so it must not join.
    fn visit_pieces(&mut self, mut sum: &mut Expr) {
        while let [left, piece] = sum.children_mut() {
            self.visit(piece, true);
            sum = left;
        }
    }

    fn prepare(&mut self, body: &mut Expr) {
        if let Some(mut steps) = self.owned.remove(&self.function) {
            steps.push(body.take());
            *body = Expr::sequence(steps, body.span);
        }
    }

    fn aside_of(&self, expr: &Expr) -> Option<Aside> {
        self.asides.get(&expr.variable()?).copied()
    }

    fn builder(&mut self, at: &Expr) -> Builder<'_> {
        Builder { variables: &mut self.program.variables, owner: self.function, span: at.span }
    }
}
