//! `if`, `or`, `??`, `while` and `try`.

use super::tail_loops::restarts;
use super::{Destination, Lowering};
use crate::egg::builtins::Builtin;
use crate::egg::compiler::ir::{Expr, ExprKind, Lack, Types};
use crate::js::block::{Alternative, Arm, Emit};
use crate::js::{self, BinaryOp, Site, Stmt, expr, stmt};

struct Chain<T> {
    alternatives: Vec<Alternative<T>>,
    otherwise: (Vec<Stmt>, T),
    may_nest: bool,
}

impl Lowering {
    /// A JavaScript boolean that says whether `expr` is true in Egg, where only `false` is not.
    pub(super) fn condition(&mut self, mut expr: Expr) -> js::Expr {
        self.stop_at(expr.span);
        // `a !== false && b !== false` is plainer than `(a !== false && b) !== false`.
        if matches!(expr.kind, ExprKind::If(_) | ExprKind::Or(Lack::False, _)) {
            make_boolean(&mut expr);
        }
        let (types, site) = (expr.types, Site::from(expr.span));
        let value = self.tested(expr);
        truth(value, types, site)
    }

    pub(super) fn branch_value(
        &mut self,
        parts: Vec<Expr>,
        lower: fn(&mut Self, Expr) -> js::Expr,
        site: Site,
    ) -> js::Expr {
        let Chain { alternatives, otherwise, may_nest } = self.chain(parts, site, lower);
        if !may_nest {
            return self.block.flat_choice(alternatives, otherwise, site);
        }
        let (statements, value) =
            alternatives.into_iter().rev().fold(otherwise, |rest, alternative| {
                let Alternative { test: (before, test), branch, site } = alternative;
                self.nested(|it| {
                    it.block.extend(before);
                    it.choose(test, branch, rest, site)
                })
            });
        self.block.extend(statements);
        value
    }

    pub(super) fn or_value(
        &mut self,
        lack: Lack,
        [first, second]: [Expr; 2],
        site: Site,
    ) -> js::Expr {
        let (types, first) = (first.types, self.first_of_or(lack, first));
        let second = self.nested(|it| it.value(second));
        self.either(lack, types, first, second, site)
    }

    /// For a [`Self::result`]: `let x = first; if (x === false) { x = second; }` needs no other variable.
    pub(super) fn or_result(
        &mut self,
        lack: Lack,
        [first, second]: [Expr; 2],
        site: Site,
    ) -> js::Expr {
        let (types, first) = (first.types, self.first_of_or(lack, first));
        let (mut statements, second) = self.nested(|it| it.result(second));
        if own_operator(lack, types).is_some() && statements.is_empty()
            || expr::is_atomic(&first)
            || lack == Lack::False && types.is(Types::BOOLEAN)
            || stmt::always_exits(&statements)
        {
            return self.either(lack, types, first, (statements, second), site);
        }
        let result = expr::ident(self.block.temporary());
        self.block.push(stmt::variables([(result.clone(), Some(first))], site));
        statements.push(stmt::assign(result.clone(), second, site));
        let is_lacking = expr::not(is_enough(lack, types, result.clone(), site));
        self.block.push(stmt::if_else(is_lacking, statements, Vec::new(), site));
        result
    }

    /// `types` are those of `first`.
    fn either(
        &mut self,
        lack: Lack,
        types: Types,
        first: js::Expr,
        second: Arm,
        site: Site,
    ) -> js::Expr {
        if lack == Lack::False && types.is(Types::BOOLEAN) {
            return self.choose(first, (Vec::new(), expr::boolean(true)), second, site);
        }
        if let Some(operator) = own_operator(lack, types).filter(|_| second.0.is_empty()) {
            return expr::binary(first, operator, second.1, site);
        }
        let first = self.block.share(first);
        self.choose(is_enough(lack, types, first.clone(), site), (Vec::new(), first), second, site)
    }

    pub(super) fn branch_statement(
        &mut self,
        parts: Vec<Expr>,
        destination: Destination,
        site: Site,
    ) {
        let Chain { alternatives, otherwise, may_nest } = self.chain(parts, site, |it, branch| {
            let goes_round =
                matches!(destination, Destination::Return | Destination::Exit) && restarts(&branch);
            it.lower(branch, destination);
            goes_round
        });
        if !may_nest {
            return self.block.flat_chain(alternatives, otherwise.0);
        }
        let (mut rest, mut rest_goes_round) = otherwise;
        for Alternative { test: (before, test), branch: (then, goes_round), site } in
            alternatives.into_iter().rev()
        {
            rest = self.statements(|it| {
                it.block.extend(before);
                // With the way out first, the rest of a loop's body needs no `else`.
                let is_shorter = !it.is_idiomatic || rest.len() <= then.len();
                if goes_round && !rest_goes_round && is_shorter {
                    it.join(expr::not(test), rest, then, site);
                } else {
                    it.join(test, then, rest, site);
                }
            });
            rest_goes_round |= goes_round;
        }
        self.block.extend(rest);
    }

    /// Lowers each part of an `if` by itself, in order.
    fn chain<T>(
        &mut self,
        parts: Vec<Expr>,
        site: Site,
        lower: impl Fn(&mut Self, Expr) -> T,
    ) -> Chain<T> {
        self.within_chain(parts.len() / 2, |it, may_nest| {
            let (mut parts, mut alternatives) = (parts.into_iter(), Vec::new());
            loop {
                let first = parts.next().expect("an `if` ends with its `else`");
                let Some(branch) = parts.next() else {
                    return Chain {
                        alternatives,
                        otherwise: it.nested(|it| lower(it, first)),
                        may_nest,
                    };
                };
                let site = if alternatives.is_empty() { site } else { first.span.into() };
                let test = it.nested(|it| it.test_of_if(first));
                alternatives.push(Alternative {
                    test,
                    branch: it.nested(|it| lower(it, branch)),
                    site,
                });
            }
        })
    }

    pub(super) fn or_statement(
        &mut self,
        lack: Lack,
        [first, second]: [Expr; 2],
        destination: Destination,
        site: Site,
    ) {
        let is_wanted = matches!(destination, Destination::Return | Destination::Assign(_));
        let has_operator =
            own_operator(lack, first.types).is_some() && !first.types.is(Types::BOOLEAN);
        if has_operator && is_wanted && !restarts(&second) && !may_throw_at_end(&second) {
            let value = self.or_value(lack, [first, second], site);
            return self.deliver(value, destination, site);
        }
        let (test, then) = if destination == Destination::Discard && lack == Lack::False {
            (self.condition(first), Vec::new())
        } else if destination == Destination::Discard {
            (is_enough(lack, first.types, self.value(first), site), Vec::new())
        } else {
            let (types, mut value) = (first.types, self.first_of_or(lack, first));
            let test = if lack == Lack::False && types.is(Types::BOOLEAN) {
                std::mem::replace(&mut value, expr::boolean(true))
            } else {
                let is_named = self.is_idiomatic && !expr::is_atomic(&value);
                value =
                    if is_named { self.save_as("found", value) } else { self.block.share(value) };
                is_enough(lack, types, value.clone(), site)
            };
            (test, self.statements(|it| it.deliver(value, destination, site)))
        };
        let otherwise = self.statements(|it| it.lower(second, destination));
        self.join(test, then, otherwise, site);
    }

    pub(super) fn repeat(&mut self, [test, body]: [Expr; 2], site: Site) {
        let test = self.nested(|it| it.condition(test));
        let body = self.statements(|it| it.lower(body, Destination::Discard));
        self.block.repeat(test, body, site);
    }

    pub(super) fn attempt(
        &mut self,
        parts: [Expr; 2],
        site: Site,
        lower: impl Fn(&mut Self, Expr),
    ) {
        let [body, recovery] = parts.map(|part| self.statements(|it| lower(it, part)));
        let error = self.caught();
        self.block.push(stmt::try_catch(body, error, recovery, site));
    }

    /// What each `catch` of the current function calls its error.
    pub(super) fn caught(&mut self) -> js::Atom {
        let name = self.enclosing.caught.take().unwrap_or_else(|| self.new_name("error"));
        self.enclosing.caught.insert(name).clone()
    }

    pub(super) fn attempt_value(&mut self, parts: [Expr; 2], site: Site) -> js::Expr {
        let result = expr::ident(self.block.temporary());
        self.block.push(stmt::variables([(result.clone(), None)], site));
        self.attempt(parts, site, |it, part| {
            let value = it.result(part);
            it.block.push(stmt::assign(result.clone(), value, site));
        });
        result
    }

    fn first_of_or(&mut self, lack: Lack, first: Expr) -> js::Expr {
        let is_test = lack == Lack::False && first.types.is(Types::BOOLEAN);
        if is_test { self.tested(first) } else { self.value(first) }
    }

    fn choose(&mut self, test: js::Expr, then: Arm, otherwise: Arm, site: Site) -> js::Expr {
        if then.0.is_empty() && otherwise.0.is_empty() {
            return select(test, then.1, otherwise.1, site);
        }
        self.block.choose(test, then, otherwise, site)
    }

    fn join(&mut self, test: js::Expr, mut then: Vec<Stmt>, mut otherwise: Vec<Stmt>, site: Site) {
        if let (Some(first), Some(second)) = (lone_result(&mut then), lone_result(&mut otherwise)) {
            let value = select(test, std::mem::take(first), std::mem::take(second), site);
            self.block.push(stmt::return_value(value, site));
        } else if stmt::always_exits(&then) {
            self.block.push(stmt::if_else(test, then, Vec::new(), site));
            self.block.extend(otherwise);
        } else if !(then.is_empty() && otherwise.is_empty() && expr::is_atomic(&test)) {
            self.block.push(stmt::if_else(test, then, otherwise, site));
        }
    }
}

/// Makes `expr` give whether its value is true, in place of that value.
pub(super) fn make_boolean(expr: &mut Expr) {
    let span = expr.span;
    let not = |test| Expr::primitive(Builtin::Not, [test], span);
    match &mut expr.kind {
        _ if expr.types.is(Types::BOOLEAN) => return,
        ExprKind::Or(Lack::False, parts) => parts.iter_mut().for_each(make_boolean),
        ExprKind::If(_) | ExprKind::Sequence(_) => expr.tails_mut().for_each(make_boolean),
        _ => *expr = not(not(expr.take())),
    }
    expr.types = Types::BOOLEAN;
}

fn truth(value: js::Expr, types: Types, site: Site) -> js::Expr {
    if types.is(Types::BOOLEAN) {
        value
    } else {
        expr::binary(value, BinaryOp::NotEqEq, expr::boolean(false), site)
    }
}

/// Whether an `or` or a `??` stops at `first`.
fn is_enough(lack: Lack, types: Types, first: js::Expr, site: Site) -> js::Expr {
    match lack {
        Lack::False => truth(first, types, site),
        Lack::Undefined => expr::binary(first, BinaryOp::NotEq, expr::null(), site),
    }
}

/// JavaScript's operator, if that means the same for a first operand of these types. `||` would skip a 0.
fn own_operator(lack: Lack, first: Types) -> Option<BinaryOp> {
    let may_seem_false = first.may_be(Types::SUM | Types::UNDEFINED | Types::EXOTIC);
    match lack {
        Lack::False => (!may_seem_false).then_some(BinaryOp::LogicalOr),
        Lack::Undefined => Some(BinaryOp::NullishCoalescing),
    }
}

fn may_throw_at_end(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Primitive(Builtin::Error, _))
        || expr.tails().any(may_throw_at_end)
}

/// `test ? then : otherwise`, with `&&` and `||` where they mean the same.
fn select(test: js::Expr, then: js::Expr, otherwise: js::Expr, site: Site) -> js::Expr {
    match (expr::as_boolean(&then), expr::as_boolean(&otherwise)) {
        (Some(true), Some(false)) => test,
        (Some(false), Some(true)) => expr::not(test),
        (_, Some(false)) => expr::binary(test, BinaryOp::LogicalAnd, then, site),
        (Some(true), _) => expr::binary(test, BinaryOp::LogicalOr, otherwise, site),
        (Some(false), _) => expr::binary(expr::not(test), BinaryOp::LogicalAnd, otherwise, site),
        (_, Some(true)) => expr::binary(expr::not(test), BinaryOp::LogicalOr, then, site),
        _ => expr::conditional(test, then, otherwise, site),
    }
}

/// The value of a block that only returns. A `?:`, or a value of several lines, is left out: as a branch
/// of a `?:` it would read worse than after an `if`.
fn lone_result(block: &mut [Stmt]) -> Option<&mut js::Expr> {
    let is_short = stmt::only_returns(block);
    let [Stmt::Return(exit)] = block else { return None };
    let is_record = |value: &js::Expr| value.as_object().is_some_and(|it| it.props.len() > 2);
    exit.arg.as_deref_mut().filter(|value| is_short && !value.is_cond() && !is_record(value))
}
