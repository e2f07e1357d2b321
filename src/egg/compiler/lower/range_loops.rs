//! `forEach`, `map`, `filter` and `reduce` over a `range`, as a `for` that makes no array of it.
//!
//! ```text
//! define(squares, map(range(0, 9), fun(i, *(i, i))))
//!
//! const squares = [];
//! for (let i = 0; i < 9; i++) {
//!   squares.push(i * i);
//! }
//! ```

mod bounds;

use super::array_methods::{fit_callback, spell};
use super::functions::Enclosing;
use super::primitives::any_writes;
use super::{Destination, Lowering};
use crate::egg::builtins::Builtin::{self, Filter, ForEach, Map, Range, Reduce};
use crate::egg::compiler::ir::{Expr, ExprKind, Function, FunctionId, Types, VariableId};
use crate::js::block::{Emit, Operands};
use crate::js::{self, Atom, BinaryOp, InlinedCalls, Site, expr, stmt};
use crate::source::Span;

/// What is known of a loop while it is lowered.
struct Loop {
    builtin: Builtin,
    site: Site,
    /// The names that the callback declares, if its body becomes the loop's.
    locals: Vec<Atom>,
    /// The names from outside that the loop uses, which nothing in it may hide.
    taken: Vec<Atom>,
}

/// What runs for each number.
enum Callback {
    /// A `fun` that is written in place.
    Body(Function),
    /// A built-in that has a plain spelling for these arguments.
    SpeltOut(Builtin),
    Call {
        callee: js::Expr,
        gives_boolean: bool,
    },
}

impl Lowering {
    pub(super) fn is_range_loop(&self, builtin: Builtin, args: &[Expr]) -> bool {
        self.is_idiomatic
            && matches!(builtin, ForEach | Map | Filter | Reduce)
            && builtin.row().arity.contains(&args.len())
            && matches!(&args[0].kind, ExprKind::Primitive(Range, bounds) if bounds.len() == 2)
    }

    /// Gives the built-in's value. That is collected in `holder`, which is then declared, if it can be.
    pub(super) fn range_loop(
        &mut self,
        builtin: Builtin,
        mut args: Vec<Expr>,
        call: Span,
        holder: Option<VariableId>,
    ) -> js::Expr {
        let site = Site::from(call);
        let fits = fit_callback(builtin, &mut args).is_some();
        let numbers = args.remove(0);
        let written = in_place(builtin, &args[0]);
        let locals = written.map_or(Vec::new(), |it| self.declarations.locals_of(it.id).collect());
        let taken = written.map_or(Vec::new(), |it| self.declarations.visible_in(it.id).collect());
        let mut this = Loop { builtin, site, locals, taken };

        // The head of a loop runs after what is declared before it, but Egg evaluates the range first.
        let is_quiet =
            |it: &Expr| it.cannot_fail() && (self.is_fixed(it) || !any_writes(numbers.children()));
        let is_builtin = matches!(args[0].kind, ExprKind::Builtin(_));
        let may_wait = (fits || is_builtin) && args.iter().all(is_quiet);
        let counting = self.count(numbers, may_wait, written.map(|it| &it.body), &mut this);

        let (callback, result) = self.callback_and_result(args, fits, holder, &mut this);
        let item = callback.parameters().last().copied();
        let counter = item.filter(|&it| counting.is_whole && self.usage[it].is_assigned_once());

        // The callback's variables are now those of a block, which is as new on each pass as a call is.
        let id = if let Callback::Body(it) = &callback { it.id } else { FunctionId::MAIN };
        let inner = Enclosing::of_block(id, this.taken.drain(..), self.layout.minify);
        let outer = std::mem::replace(&mut self.enclosing, inner);
        let name = counter.map(|it| self.declarations.names[it].clone());
        let name = name.unwrap_or_else(|| self.new_name("i"));
        let head = self.head(counting, &expr::ident(name), site);
        let body = self.statements(|it| {
            let mut number = head.item.clone();
            if let (Some(item), None) = (item, counter) {
                it.declare(item, number.clone(), site);
                if it.usage[item].is_assigned_once() {
                    number = expr::ident(it.declarations.names[item].clone());
                }
            }
            it.pass(callback, number, &result, call, builtin);
        });
        self.enclosing = outer;
        self.block.push(head.around(body, site));
        result
    }

    /// A name that neither the code around the loop nor its body has.
    fn name_for(&mut self, this: &mut Loop, wish: &str) -> Atom {
        let name =
            std::iter::repeat_with(|| self.new_name(wish)).find(|it| !this.locals.contains(it));
        this.taken.extend(name.clone());
        name.expect("there is no end of names")
    }

    fn save_for(&mut self, this: &mut Loop, wish: &str, value: js::Expr) -> js::Expr {
        let name = expr::ident(self.name_for(this, wish));
        self.block.push(stmt::constant(name.clone(), value, Site::NONE));
        name
    }

    /// Evaluates the arguments after the range, and declares what collects the result.
    fn callback_and_result(
        &mut self,
        mut args: Vec<Expr>,
        fits: bool,
        holder: Option<VariableId>,
        this: &mut Loop,
    ) -> (Callback, js::Expr) {
        let (builtin, site, given) = (this.builtin, this.site, args.remove(0));
        let passed = args.len() + 1;
        let needs_check = !fits && !matches!(given.kind, ExprKind::Builtin(_));
        let is_in_place = in_place(builtin, &given).is_some();
        let mut callback = match given.kind {
            ExprKind::Builtin(it) if self.can_spell(builtin, &given, passed) => {
                Callback::SpeltOut(it)
            }
            ExprKind::Function(function) if is_in_place => Callback::Body(*function),
            _ => {
                let (is_fixed, mut callee) = (self.is_fixed(&given), self.value(given));
                if !(is_fixed && callee.is_ident()) && (!needs_check || builtin == Reduce) {
                    callee = self.save_for(this, "callback", callee);
                }
                this.taken.extend(callee.as_ident().map(|it| it.sym.clone()));
                Callback::Call { callee, gives_boolean: fits }
            }
        };

        let start = self.operands(Operands::default(), args).pop();
        let result = match builtin {
            ForEach => expr::boolean(false),
            _ => self.declare_result(start, callback.parameters(), holder, this),
        };
        if let (Callback::Call { callee, .. }, true) = (&mut callback, needs_check) {
            let (name, wanted) = (expr::string(builtin.row().name), expr::string("function"));
            let function = expr::invoke("$expect", [name, wanted, std::mem::take(callee)], site);
            let checked = expr::invoke("$callee", [function, expr::number(passed as f64)], site);
            *callee = self.save_for(this, "callback", checked);
        }
        (callback, result)
    }

    /// `let total = start` for `reduce`, and otherwise `const results = []`.
    fn declare_result(
        &mut self,
        start: Option<js::Expr>,
        parameters: &[VariableId],
        holder: Option<VariableId>,
        this: &mut Loop,
    ) -> js::Expr {
        // The total stands for the first parameter, unless a closure keeps that one's value of each pass.
        let total =
            parameters.first().filter(|&&it| start.is_some() && !self.usage[it].is_captured);
        let own_name = total.map(|&it| self.declarations.names[it].clone());
        this.locals.retain(|it| Some(it) != own_name.as_ref());
        let holder = holder.filter(|&it| !this.locals.contains(&self.declarations.names[it]));
        let name = match holder {
            Some(holder) => self.declarations.names[holder].clone(),
            None if start.is_none() => self.name_for(this, "results"),
            None => self.name_for(this, own_name.as_deref().unwrap_or("total")),
        };
        this.taken.push(name.clone());
        if let Some(&total) = total {
            self.declarations.names[total] = name.clone();
        }
        self.enclosing.results.extend(holder.is_none().then(|| name.clone()));
        let name = expr::ident(name);
        self.block.push(match start {
            None if holder.is_none_or(|it| self.usage[it].is_assigned_once()) => {
                stmt::constant(name.clone(), expr::array(Vec::new(), this.site), this.site)
            }
            _ => {
                let start = start.unwrap_or_else(|| expr::array(Vec::new(), this.site));
                stmt::variables([(name.clone(), Some(start))], this.site)
            }
        });
        name
    }

    /// The body of the loop.
    fn pass(
        &mut self,
        callback: Callback,
        item: js::Expr,
        result: &js::Expr,
        call: Span,
        builtin: Builtin,
    ) {
        let site = Site::from(call);
        let args =
            (builtin == Reduce).then(|| result.clone()).into_iter().chain([item.clone()]).collect();
        let (value, is_boolean) = match callback {
            Callback::Body(Function { parameters, mut body, .. }) => {
                note_call(&mut body, call, &mut self.inlined);
                let is_total = builtin == Reduce && !self.usage[parameters[0]].is_captured;
                if builtin == Reduce && !is_total {
                    self.declare(parameters[0], result.clone(), site);
                }
                self.declare_hoisted(site);
                match builtin {
                    ForEach => return self.lower(body, Destination::Discard),
                    Reduce if is_total => {
                        return self.lower(body, Destination::Assign(parameters[0]));
                    }
                    Filter => (self.condition(body), true),
                    _ => (self.result(body), false),
                }
            }
            Callback::SpeltOut(inner) => {
                (spell(inner, args, site), inner.row().result.is(Types::BOOLEAN))
            }
            Callback::Call { callee, gives_boolean } => {
                (expr::call(callee, args, site), gives_boolean)
            }
        };
        let push = |value| stmt::evaluate(expr::method(result.clone(), "push", [value], site));
        self.block.push(match builtin {
            Map => push(value),
            Filter if is_boolean => stmt::if_else(value, vec![push(item)], Vec::new(), site),
            Filter => {
                let test = expr::binary(value, BinaryOp::NotEqEq, expr::boolean(false), site);
                stmt::if_else(test, vec![push(item)], Vec::new(), site)
            }
            Reduce => stmt::assign(result.clone(), value, site),
            _ => stmt::evaluate(value),
        });
    }
}

impl Callback {
    fn parameters(&self) -> &[VariableId] {
        if let Self::Body(function) = self { &function.parameters } else { &[] }
    }
}

/// The callback, if its body can be that of the loop.
fn in_place(builtin: Builtin, callback: &Expr) -> Option<&Function> {
    let ExprKind::Function(it) = &callback.kind else { return None };
    let fits = builtin.callback_arity() == Some(it.parameters.len());
    (fits && it.is_plain() && !it.loops && it.own_name.is_none()).then_some(it)
}

/// So that an error in the body still shows the built-in in its call stack.
fn note_call(expr: &mut Expr, call: Span, inlined: &mut InlinedCalls) {
    match expr.kind {
        ExprKind::Function(_) => return,
        ExprKind::Primitive(..) | ExprKind::Fail(_) | ExprKind::Call(..) => {
            expr.span = inlined.record(expr.span, call);
        }
        _ => {}
    }
    expr.children_mut().iter_mut().for_each(|child| note_call(child, call, inlined));
}
