//! `forEach` over a `range`, as a `for` that makes no array.

use super::functions::Enclosing;
use super::{Destination, Lowering};
use crate::egg::builtins::Builtin;
use crate::egg::compiler::ir::{
    Effects, Expr, ExprKind, Function, Literal, Proof, Types, own_effects,
};
use crate::js::block::{Emit, Operands};
use crate::js::{BinaryOp, InlinedCalls, Site, expr, stmt};
use crate::source::Span;

impl Lowering {
    pub(super) fn is_range_loop(&self, builtin: Builtin, args: &[Expr]) -> bool {
        let (Builtin::ForEach, [numbers, Expr { kind: ExprKind::Function(function), .. }]) =
            (builtin, args)
        else {
            return false;
        };
        let (ExprKind::Primitive(Builtin::Range, _), [from, _], [counter]) =
            (&numbers.kind, numbers.children(), &*function.parameters)
        else {
            return false;
        };
        // In the head of the loop, the counter would hide an outer variable of its name.
        let names = &self.declarations.names;
        let is_hidden =
            &mut |it: &Expr| it.variable().is_some_and(|it| names[it] == names[*counter]);
        let has_in = &mut |it: &Expr| it.builtin() == Some(Builtin::Has);
        self.is_idiomatic
            && from.has(Proof::SmallAndWhole)
            && function.is_plain()
            && !function.loops
            && function.own_name.is_none()
            && self.usage[*counter].is_assigned_once()
            && !numbers.any(is_hidden)
            && !numbers.any(has_in)
    }

    pub(super) fn range_loop(&mut self, mut args: Vec<Expr>, call: Span) {
        let (site, range) = (Site::from(call), Site::from(args[0].span));
        let ExprKind::Function(function) = args[1].take().kind else { return };
        let Function { id, parameters, mut body, .. } = *function;
        let bounds: Vec<_> = args[0].children_mut().iter_mut().map(Expr::take).collect();
        let (is_small, is_number) =
            (bounds[1].has(Proof::SmallAndWhole), bounds[1].types.is(Types::NUMBER));
        let starts_at_zero = matches!(bounds[0].kind, ExprKind::Literal(Literal::Number(0.0)));
        let is_steady = is_small && self.is_steady(&bounds[1], &body);

        let (counter, mut in_head) = (self.target(parameters[0]), Vec::new());
        for bound in &bounds {
            bound.walk(&mut |it| {
                in_head.extend(it.variable().map(|it| self.declarations.names[it].clone()));
            });
        }
        let mut bounds = self.operands(Operands::default(), bounds);
        let (mut end, from) = (bounds.remove(1), bounds.remove(0));
        if !is_number {
            end = expr::invoke(
                "$expect",
                [expr::string("range"), expr::string("number"), end],
                range,
            );
        }
        if !is_small {
            let start = if from.is_lit() { from.clone() } else { counter.clone() };
            end = expr::invoke("$rangeLength", [start.clone(), end], range);
            if !starts_at_zero {
                end = expr::binary(start, BinaryOp::Add, end, range);
            }
        }

        // The callback's variables are now those of a block, which is as new on each pass as a call is.
        let inner = Enclosing::of_block(
            id,
            self.declarations.visible_in(id).chain(in_head),
            self.layout.minify,
        );
        let outer = std::mem::replace(&mut self.enclosing, inner);
        let mut first = vec![(counter.clone(), Some(from))];
        if !is_steady {
            let name = expr::ident(self.new_name("end"));
            first.push((name.clone(), Some(std::mem::replace(&mut end, name))));
        }
        note_call(&mut body, call, &mut self.inlined);
        let body = self.statements(|it| {
            it.declare_hoisted(site);
            it.lower(body, Destination::Discard);
        });
        self.enclosing = outer;

        let test = expr::binary(counter.clone(), BinaryOp::Lt, end, site);
        let step = stmt::evaluate(expr::step(counter, true, site));
        self.block.push(stmt::for_loop(
            Some(stmt::variables(first, site)),
            Some(test),
            Some(step),
            body,
            site,
        ));
    }

    /// Whether the end of a loop may be computed again for each pass.
    fn is_steady(&self, end: &Expr, body: &Expr) -> bool {
        let may_resize = &mut |it: &Expr| match &it.kind {
            ExprKind::Primitive(Builtin::Print, args) => {
                own_effects(Builtin::Print, args) == Effects::Calls
            }
            ExprKind::Primitive(Builtin::Put, args)
                if args
                    .first()
                    .is_some_and(|it| it.types.is(Types::OWN_OBJECT | Types::UNDEFINED)) =>
            {
                false
            }
            ExprKind::Primitive(builtin, args) => own_effects(*builtin, args) >= Effects::Writes,
            kind => matches!(kind, ExprKind::Call(..) | ExprKind::Caught | ExprKind::Thrown),
        };
        match (&end.kind, end.children()) {
            (ExprKind::Primitive(Builtin::Length | Builtin::Get, _), [whole, ..]) => {
                self.is_steady(whole, body)
                    && whole.children().is_empty()
                    && (whole.types.is(Types::STRING) || !body.any(may_resize))
            }
            (ExprKind::Primitive(builtin, _), parts) if builtin.is_arithmetic() => {
                parts.iter().all(|it| self.is_steady(it, body))
            }
            _ => end.children().is_empty() && self.is_fixed(end),
        }
    }
}

/// So that an error in the body still shows the `forEach` in its call stack.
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
