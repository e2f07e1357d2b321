//! Appending to a string, which Boa does by copying all of it.
//!
//! A variable that grows by `set(s, +(s, piece))` keeps only the end of its string. Every so often
//! that is set aside in an array, and the next other read of `s` joins the pieces again. So
//! the meaning does not depend on where those reads are.

use rustc_hash::FxHashMap;

use super::{Budget, Builder};
use crate::egg::analysis::usage::Usage;
use crate::egg::builtins::Builtin::{Add, Array, Element, Equal, Greater, Join, Length, Push};
use crate::egg::ir::{
    Effects, Expr, ExprKind, FunctionId, PerVariable, Program, Types, VariableId,
};

/// Counting them is cheaper than asking for the length.
const APPENDS_PER_PIECE: f64 = 128.0;
const PER_FUNCTION: usize = 16;

/// Every read gets some twenty nodes.
const MAX_READS: u32 = 32;

/// What a variable has set aside.
#[derive(Clone, Copy)]
struct Aside {
    /// An array of strings, or `false`.
    pieces: VariableId,
    length: VariableId,
    /// Since the last piece.
    appends: VariableId,
}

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
            let [pieces, length, appends] =
                ["pieces", "aside", "appends"].map(|it| code.variable(it));
            let aside = Aside { pieces, length, appends };
            asides.insert(variable, aside);
            owned.entry(owner).or_default().push(forget(aside, &code));
        }
    }
    if asides.is_empty() {
        return false;
    }
    let (mut body, is_used) = (program.body.take(), program.value_is_used);
    let mut rewriter = Rewriter { program, usage, asides, owned };
    rewriter.visit(&mut body, is_used);
    rewriter.prepare(&mut body, FunctionId::MAIN);
    program.body = body;
    true
}

/// Whether `value` is the string in `variable` plus pieces whose evaluation cannot see or change it.
pub(super) fn is_append(
    mut value: &Expr,
    variable: VariableId,
    usage: &PerVariable<Usage>,
) -> bool {
    let is_apart = |piece: &Expr| {
        !piece.any(&mut |it| it.variable() == Some(variable))
            && (!usage[variable].is_captured || piece.effects() < Effects::Calls)
    };
    while let ExprKind::Primitive(Add, args) = &value.kind
        && let [left, piece] = &**args
        && is_apart(piece)
    {
        if matches!(left.kind, ExprKind::Read(read) if read == variable) {
            return left.types == Types::STRING;
        }
        value = left;
    }
    false
}

struct Finder<'a> {
    usage: &'a PerVariable<Usage>,
    found: Vec<VariableId>,
}

impl Finder<'_> {
    /// An append in another function than the variable's may be repeated by its callers.
    fn visit(&mut self, expr: &Expr, is_used: bool, in_loop: bool) {
        if let ExprKind::Assign(variable, value) = &expr.kind
            && !is_used
            && (in_loop || self.usage[*variable].is_captured)
            && self.usage[*variable].reads + self.usage[*variable].assignments <= MAX_READS
            && is_append(value, *variable, self.usage)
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
}

impl Rewriter<'_> {
    fn visit(&mut self, expr: &mut Expr, is_used: bool) {
        let aside_of =
            |expr: &Expr| expr.variable().and_then(|it| Some((it, *self.asides.get(&it)?)));
        let measured = match &expr.kind {
            ExprKind::Primitive(Length, args)
                if let [text @ Expr { kind: ExprKind::Read(_), types: Types::STRING, .. }] =
                    &**args =>
            {
                aside_of(text)
            }
            _ => None,
        };
        if let Some((_, aside)) = measured {
            let code = self.builder(expr);
            *expr = code.apply(Add, [code.read(aside.length), expr.take()]);
            return;
        }

        let own = aside_of(expr);
        let appends = matches!(&expr.kind, ExprKind::Assign(variable, value) if own.is_some() && !is_used && is_append(value, *variable, self.usage));
        if appends {
            self.visit_pieces(&mut expr.children_mut()[0]);
        } else {
            for index in 0..expr.children().len() {
                let is_used = expr.uses_child(index, is_used);
                self.visit(&mut expr.children_mut()[index], is_used);
            }
        }
        if let ExprKind::Function(function) = &mut expr.kind {
            self.prepare(&mut function.body, function.id);
        }

        let (Some((text, aside)), code) = (own, self.builder(expr)) else { return };
        *expr = match expr.kind {
            ExprKind::Read(_) => code.all([gather(text, aside, &code), expr.take()]),
            ExprKind::Assign(..) if appends => {
                code.all([set_aside(text, aside, &code), expr.take()])
            }
            ExprKind::Assign(..) => code.all([expr.take(), forget(aside, &code), code.read(text)]),
            _ => return,
        };
    }

    /// All of an append but its read of the string.
    fn visit_pieces(&mut self, mut sum: &mut Expr) {
        while let [left, piece] = sum.children_mut() {
            self.visit(piece, true);
            sum = left;
        }
    }

    fn prepare(&mut self, body: &mut Expr, function: FunctionId) {
        if let Some(mut steps) = self.owned.remove(&function) {
            steps.push(body.take());
            *body = Expr::sequence(steps, body.span);
        }
    }

    /// It makes no variables, so their owner does not matter.
    fn builder(&mut self, at: &Expr) -> Builder<'_> {
        Builder { variables: &mut self.program.variables, owner: FunctionId::MAIN, span: at.span }
    }
}

fn set_aside(text: VariableId, Aside { pieces, length, appends }: Aside, code: &Builder) -> Expr {
    let steps = [
        code.choose(code.read(pieces), code.no(), code.set(pieces, code.apply(Array, []))),
        code.apply(Push, [code.read(pieces), code.read(text)]),
        code.set(
            length,
            code.apply(Add, [code.read(length), code.apply(Length, [code.read(text)])]),
        ),
        code.set(text, code.text("")),
        code.set(appends, code.number(0.0)),
    ];
    let count = code.set(appends, code.apply(Add, [code.read(appends), code.number(1.0)]));
    code.choose(
        code.apply(Greater, [code.read(appends), code.number(APPENDS_PER_PIECE)]),
        code.all(steps),
        count,
    )
}

/// With one piece this copies no more than the append would have, so reading after each is no slower.
fn gather(text: VariableId, aside: Aside, code: &Builder) -> Expr {
    let pieces = || code.read(aside.pieces);
    let is_single = code.apply(Equal, [code.apply(Length, [pieces()]), code.number(1.0)]);
    let start = code.choose(
        is_single,
        code.apply(Element, [pieces(), code.number(0.0)]),
        code.apply(Join, [pieces(), code.text("")]),
    );
    code.when(
        pieces(),
        code.all([code.set(text, code.apply(Add, [start, code.read(text)])), forget(aside, code)]),
    )
}

fn forget(aside: Aside, code: &Builder) -> Expr {
    let [length, appends] = [aside.length, aside.appends].map(|it| code.set(it, code.number(0.0)));
    code.all([code.set(aside.pieces, code.no()), length, appends])
}
