//! Expressions. Each becomes one JavaScript expression.

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::Lowering;
use crate::js::block::Emit;
use crate::js::{self, BinaryOp, Site, expr, stmt};
use crate::tasarim::builtins::Builtin;
use crate::tasarim::kinds::Kind;
use crate::tasarim::syntax::{Expr, ExprKind, Literal, Name, Operator};

impl Lowering<'_> {
    pub(super) fn value(&mut self, value: &Expr) -> js::Expr {
        match self.kinds.of(value) {
            Kind::Double => boxed(self.bare(value)),
            kind => self.as_held(value, kind),
        }
    }

    /// Lowers `value` to the form in which a variable of its `kind` would hold it.
    pub(super) fn as_held(&mut self, value: &Expr, kind: Kind) -> js::Expr {
        let site = Site::from(value.span);
        if let Some(known) = self.constant(value) {
            return literal(&known, site);
        }
        match &value.kind {
            ExprKind::Literal(value) => literal(value, site),
            ExprKind::List(items) => {
                self.makes_owners = true;
                expr::array(self.values(items), site)
            }
            ExprKind::Variable(name) => self.read(name),
            ExprKind::Assign(name, value) => self.assign(name, value),
            ExprKind::Call(name, args) => self.call(name, args, site),
            ExprKind::Index(name, index) => self.index(name, index, site),
            ExprKind::Lambda(function) => {
                self.makes_owners = true;
                self.function(function, Kind::Any, site)
            }
            ExprKind::Negate(operand) if kind.is_integer() => {
                expr::unary(js::UnaryOp::Minus, self.value(operand))
            }
            ExprKind::Negate(operand) => expr::invoke("$negate", [self.value(operand)], site),
            ExprKind::Not(operand) => expr::not(self.condition(operand)),
            ExprKind::Binary(operator, at, operands) => {
                self.binary(*operator, operands, Site::from(*at))
            }
            ExprKind::Ternary(arms, otherwise) => self.ternary(arms, otherwise, kind, site),
        }
    }

    fn call(&mut self, name: &Name, args: &[Expr], site: Site) -> js::Expr {
        if let Some(parameters) = self.kinds.parameters(name).map(<[_]>::to_vec) {
            let values =
                parameters.into_iter().zip(args).map(|(to, arg)| self.value_for(to, arg)).collect();
            return expr::call(self.read(name), values, site);
        }
        // These skip the general checks of a built-in's arguments when those are right.
        let shortcut = match (self.resolution.builtin(name).filter(|_| self.target.optimize), args)
        {
            (Some(Builtin::Length), [list]) if self.kinds.of(list) == Kind::List => {
                return expr::property(self.value(list), "length", site);
            }
            (Some(Builtin::Cons), [head, tail])
                if self.kinds.of(tail) == Kind::List && !self.target.layout.for_boa =>
            {
                let first = expr::array(vec![self.value(head)], site);
                return expr::method(first, "concat", [self.value(tail)], site);
            }
            (Some(Builtin::Length), [_]) => expr::ident("$lengthOf"),
            (Some(Builtin::Cons), [_, _]) => expr::ident("$prepend"),
            (Some(Builtin::Uncons), [_]) => expr::ident("$headAndTail"),
            _ => self.callee(name, args.len()),
        };
        expr::call(shortcut, self.values(args), site)
    }

    fn index(&mut self, name: &Name, index: &Expr, site: Site) -> js::Expr {
        let whole = as_variable(name);
        let (is_list, values) =
            (self.kinds.of(&whole) == Kind::List, [self.value(&whole), self.value(index)]);
        if !self.kinds.of(index).is_integer() {
            return expr::invoke("$index", values, site);
        }
        self.with_atoms(values, "$index", site, |atoms @ [whole, index]| {
            let item = expr::subscript(whole.clone(), index.clone(), site);
            let checked = || expr::invoke("$index", atoms.clone(), site);
            let or_checked =
                |item| expr::binary(item, BinaryOp::NullishCoalescing, checked(), site);
            if is_list {
                return or_checked(item);
            }
            expr::conditional(
                expr::has_type(whole.clone(), "object"),
                or_checked(expr::optional(item)),
                checked(),
                site,
            )
        })
    }

    fn ternary(
        &mut self,
        arms: &[[Expr; 2]],
        otherwise: &Expr,
        kind: Kind,
        site: Site,
    ) -> js::Expr {
        self.within_chain(arms.len(), |it, may_nest| {
            let arms: Vec<_> = arms
                .iter()
                .map(|[test, value]| (it.condition(test), it.value_as(kind, value)))
                .collect();
            let last = it.value_as(kind, otherwise);
            if may_nest {
                let link = |rest, (test, value)| expr::conditional(test, value, rest, site);
                return arms.into_iter().rev().fold(last, link);
            }
            // Statements are needed, in the middle of an expression.
            let exit = |(test, value)| {
                stmt::if_else(test, vec![stmt::return_value(value, site)], Vec::new(), site)
            };
            let body = arms.into_iter().map(exit).chain([stmt::return_value(last, site)]).collect();
            expr::call(expr::arrow(Vec::new(), body, site), Vec::new(), Site::GENERATED)
        })
    }

    pub(super) fn condition(&mut self, test: &Expr) -> js::Expr {
        let value = self.value(test);
        if is_boolean(test) || self.kinds.of(test) == Kind::Boolean {
            value
        } else {
            expr::invoke("$test", [value], test.span.into())
        }
    }

    /// The value of a small constant expression: propagation, for the optimiser.
    pub(super) fn constant(&self, value: &Expr) -> Option<Literal> {
        const DEPTH: usize = 8;
        self.target.optimize.then(|| self.constant_within(value, DEPTH))?
    }

    fn constant_within(&self, value: &Expr, depth: usize) -> Option<Literal> {
        let integer = |operand| match self.constant_within(operand, depth.checked_sub(1)?)? {
            Literal::Integer(integer) => integer.to_i64(),
            _ => None,
        };
        let result = match &value.kind {
            // Anything else would make the output longer at each use, or be built there again.
            ExprKind::Literal(literal @ (Literal::Null | Literal::Boolean(_))) => {
                return Some(literal.clone());
            }
            ExprKind::Literal(Literal::Integer(integer)) => integer.to_i64(),
            ExprKind::Variable(name) => {
                return self.constants.get(&self.resolution.only_meaning(name)?).cloned();
            }
            ExprKind::Negate(operand) => integer(operand)?.checked_neg(),
            ExprKind::Binary(Operator::Add, _, it) => {
                integer(&it[0])?.checked_add(integer(&it[1])?)
            }
            ExprKind::Binary(Operator::Subtract, _, it) => {
                integer(&it[0])?.checked_sub(integer(&it[1])?)
            }
            ExprKind::Binary(Operator::Multiply, _, it) => {
                integer(&it[0])?.checked_mul(integer(&it[1])?)
            }
            _ => None,
        };
        result.map(|integer| Literal::Integer(integer.into()))
    }

    fn values(&mut self, values: &[Expr]) -> Vec<js::Expr> {
        values.iter().map(|value| self.value(value)).collect()
    }

    /// The function that a call runs. A `def` that is never reassigned and gets all its arguments is
    /// called directly.
    fn callee(&mut self, name: &Name, count: usize) -> js::Expr {
        let meaning = &self.resolution.meanings[&name.span.start];
        let is_direct = match meaning.certain.map(|id| &self.resolution.variables[id]) {
            Some(variable) => variable.assignments == 1 && variable.arity == Some(count),
            None => true,
        };
        if is_direct && meaning.possible.is_empty() {
            return self.read(name);
        }
        let (site, values) =
            (name.span.into(), [self.value(&as_variable(name)), expr::number(count as f64)]);
        self.with_atoms(values, "$callee", site, |atoms @ [callee, count]| {
            let length = expr::property(callee.clone(), "length", site);
            let fits = expr::binary(length, BinaryOp::EqEqEq, count.clone(), site);
            let is_function = expr::has_type(callee.clone(), "function");
            let test = expr::binary(is_function, BinaryOp::LogicalAnd, fits, site);
            expr::conditional(
                test,
                callee.clone(),
                expr::invoke("$callee", atoms.clone(), site),
                site,
            )
        })
    }

    fn read(&self, name: &Name) -> js::Expr {
        let builtin =
            Builtin::named(&name.text).map(|builtin| expr::ident(format!("${}", builtin.name())));
        self.first_declared(name, builtin, |variable| variable)
    }

    fn assign(&mut self, name: &Name, value: &Expr) -> js::Expr {
        let site = Site::from(name.span);
        if let Some(id) = self.resolution.only_meaning(name) {
            return expr::assign(self.variable(id, name), self.value_for(id, value), site);
        }
        let value = self.value(value);
        let saved = expr::ident(self.block.temporary());
        self.block.push(stmt::variables([(saved.clone(), None)], Site::NONE));
        let store =
            self.first_declared(name, None, |variable| expr::assign(variable, saved.clone(), site));
        expr::after(expr::assign(saved, value, site), store)
    }

    /// Applies `access` to the variable that `name` means at run time.
    fn first_declared(
        &self,
        name: &Name,
        builtin: Option<js::Expr>,
        access: impl Fn(js::Expr) -> js::Expr,
    ) -> js::Expr {
        let (meaning, site) = (&self.resolution.meanings[&name.span.start], Site::from(name.span));
        let last_resort = meaning.certain.map(|id| access(self.variable(id, name))).or(builtin);
        let last_resort = last_resort
            .unwrap_or_else(|| expr::invoke("$undefined", [expr::string(&name.text)], site));
        meaning.possible.iter().rev().fold(last_resort, |otherwise, &id| {
            let is_declared =
                expr::binary(self.variable(id, name), BinaryOp::NotEqEq, expr::undefined(), site);
            expr::conditional(is_declared, access(self.variable(id, name)), otherwise, site)
        })
    }
}

fn boxed(double: js::Expr) -> js::Expr {
    expr::object([("value", double)])
}

fn as_variable(name: &Name) -> Expr {
    Expr { kind: ExprKind::Variable(name.clone()), span: name.span }
}

fn is_boolean(value: &Expr) -> bool {
    match &value.kind {
        ExprKind::Literal(Literal::Boolean(_)) | ExprKind::Not(_) => true,
        ExprKind::Binary(Operator::And | Operator::Or, _, operands) => is_boolean(&operands[1]),
        ExprKind::Binary(operator, ..) => operator.is_comparison(),
        _ => false,
    }
}

fn literal(literal: &Literal, site: Site) -> js::Expr {
    let value = match literal {
        Literal::Null => expr::null(),
        Literal::Boolean(boolean) => expr::boolean(*boolean),
        Literal::Integer(integer) => self::integer(integer),
        Literal::Double(double) => boxed(expr::number(*double)),
        Literal::Text(text) => expr::string(text),
    };
    if value.is_lit() { expr::placed(value, site) } else { value }
}

fn integer(integer: &BigInt) -> js::Expr {
    const SAFE_BITS: u64 = 53;
    match integer.to_f64().filter(|_| integer.bits() <= SAFE_BITS) {
        Some(small) => expr::number(small),
        None => expr::big_integer(&integer.to_signed_bytes_le()),
    }
}
