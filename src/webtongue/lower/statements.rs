//! Statements and arguments.
//!
//! `is_last` says that nothing is sure to produce a value between this code and the end of a block
//! whose result is wanted, so that what this code produces must be recorded.

use super::Lowering;
use super::facts::Recording;
use crate::js::block::{Emit, Operands};
use crate::js::{self, BinaryOp, Site, expr, stmt};
use crate::webtongue::builtins::{Builtin, Spelling, ValueKind};
use crate::webtongue::parse::{Node, NodeKind};
use crate::webtongue::word_id::WordId;

/// An expression, and what kind of value it has.
type Typed = (js::Expr, ValueKind);

impl Lowering<'_> {
    pub(super) fn sequence(&mut self, statements: &[Node], is_last: bool) {
        let last_producer = statements.iter().rposition(Node::produces).unwrap_or(0);
        for (index, statement) in statements.iter().enumerate() {
            self.statement(statement, is_last && index >= last_producer);
        }
    }

    pub(super) fn assign(&mut self, name: WordId, value: js::Expr, is_last: bool) {
        let site = self.words.site(name);
        let assignment = expr::assign(self.variable(name), value, site);
        let statement = if self.records(is_last) {
            expr::assign(expr::ident("$last"), assignment, site)
        } else {
            assignment
        };
        self.block.push(stmt::evaluate(statement));
        self.defined.insert(self.words.key(name));
    }

    fn records(&self, is_last: bool) -> bool {
        is_last || self.facts.recording == Recording::Everything
    }

    fn statement(&mut self, node: &Node, is_last: bool) {
        let (value, _) = self.value(node, is_last);
        if !expr::is_atomic(&value) {
            self.block.push(stmt::evaluate(value));
        }
    }

    fn value(&mut self, node: &Node, is_last: bool) -> Typed {
        let (at, site) = (node.words.start, self.words.site(node.words.start));
        let (value, kind) = match &node.kind {
            NodeKind::Number(number) => return (expr::number(*number), ValueKind::Number),
            NodeKind::Text => return (self.text(at), ValueKind::Value),
            NodeKind::Variable => return self.read(at),
            NodeKind::Let(value) => {
                let value = self.converted(value, ValueKind::Value, false);
                self.assign(node.name(), value, is_last);
                return self.read(node.name());
            }
            NodeKind::Var => {
                let value = self.variable(node.name());
                (
                    expr::binary(value, BinaryOp::NullishCoalescing, expr::ident("$nothing"), site),
                    ValueKind::Value,
                )
            }
            NodeKind::Builtin(builtin, args) => {
                let value = self.builtin(builtin, args, is_last && builtin.result.is_none(), site);
                let Some(kind) = builtin.result else {
                    self.block.push(stmt::evaluate(value));
                    return nothing();
                };
                (value, kind)
            }
            NodeKind::Call { target, args } => {
                return (self.call(*target, args, site), ValueKind::Value);
            }
            NodeKind::If(parts) => {
                let test = self.converted(&parts[0], ValueKind::Truth, is_last);
                let [then, otherwise] = [&parts[1], &parts[2]]
                    .map(|branch| self.maybe(|it| it.statement(branch, is_last)));
                self.block.push(stmt::if_else(test, then, otherwise, site));
                return nothing();
            }
            NodeKind::Loop(body) => {
                self.repeat(node.name(), body, is_last, site);
                return nothing();
            }
            NodeKind::Inline(statements) => {
                self.sequence(statements, is_last);
                return nothing();
            }
        };
        if !self.records(is_last) {
            return (value, kind);
        }
        let (value, kind) = if kind == ValueKind::Truth {
            (as_number(value, site), ValueKind::Number)
        } else {
            (value, kind)
        };
        (expr::assign(expr::ident("$last"), value, site), kind)
    }

    /// Lowers code that may not run.
    fn maybe(&mut self, lower: impl FnOnce(&mut Self)) -> Vec<js::Stmt> {
        let defined = std::mem::take(&mut self.defined);
        self.outer_defined.push(defined);
        let statements = self.statements(lower);
        self.defined = self.outer_defined.pop().unwrap_or_default();
        statements
    }

    fn is_defined(&self, at: WordId) -> bool {
        let key = self.words.key(at);
        self.facts.mezzanine.contains_key(key)
            || [&self.defined, &self.facts.defined_before_calls]
                .into_iter()
                .chain(&self.outer_defined)
                .any(|it| it.contains(key))
    }

    fn read(&mut self, at: WordId) -> Typed {
        let (mut value, site) = (self.variable(at), self.words.site(at));
        if !self.is_defined(at) {
            value = expr::binary(value, BinaryOp::NullishCoalescing, self.undefined(at), site);
        }
        (
            value,
            if self.facts.holds_only_numbers(self.words.key(at)) {
                ValueKind::Number
            } else {
                ValueKind::Value
            },
        )
    }

    fn undefined(&self, at: WordId) -> js::Expr {
        expr::invoke("$undefined", [expr::string(self.words.key(at))], self.words.site(at))
    }

    fn converted(&mut self, node: &Node, wanted: ValueKind, is_last: bool) -> js::Expr {
        let typed = self.value(node, is_last);
        convert(typed, wanted, self.words.site(node.words.start))
    }

    fn builtin(&mut self, builtin: &Builtin, args: &[Node], is_last: bool, site: Site) -> js::Expr {
        let (mut operands, mut all_numbers) = (Operands::default(), true);
        for (arg, &wanted) in args.iter().zip(builtin.parameters) {
            self.operand(&mut operands, false, |it| {
                let typed = it.value(arg, is_last);
                all_numbers &= typed.1 != ValueKind::Value;
                convert(typed, wanted, it.words.site(arg.words.start))
            });
        }
        let mut values: Vec<js::Expr> = operands.into();
        match builtin.spelling {
            Spelling::Operator(op) => expr::binary(values.remove(0), op, values.remove(0), site),
            Spelling::Comparison(op) if all_numbers => {
                expr::binary(values.remove(0), op, values.remove(0), site)
            }
            Spelling::Helper | Spelling::Comparison(_) => {
                expr::invoke(&format!("${}", builtin.name), values, site)
            }
            Spelling::Step(op) => expr::binary(values.remove(0), op, expr::number(1.0), site),
            Spelling::Math(name) => expr::method(expr::ident("Math"), name, values, site),
            Spelling::MathConstant(name) => expr::property(expr::ident("Math"), name, site),
            Spelling::Text(text) => expr::string(text),
            Spelling::Not => expr::not(values.remove(0)),
        }
    }

    fn call(&mut self, target: WordId, args: &[Node], site: Site) -> js::Expr {
        let callee = self.callee(target, site);
        let is_fixed = callee.is_ident();

        let mut operands = Operands::default();
        self.operand(&mut operands, is_fixed, |_| callee);
        for arg in args {
            self.operand(&mut operands, false, |it| it.converted(arg, ValueKind::Value, false));
        }
        let mut values: Vec<js::Expr> = operands.into();
        expr::call(values.remove(0), values, site)
    }

    /// The function that a call runs. A routine's variable holds the text of one of its blocks, or nothing yet.
    fn callee(&mut self, target: WordId, site: Site) -> js::Expr {
        let (routine, key) = (&self.plan.callees[&target], self.words.key(target));
        let is_certain = self.words.is_open(target) || self.is_defined(target);
        if let &[only] = routine.blocks() {
            if is_certain {
                return self.function_name(only);
            }
            let is_defined =
                expr::binary(self.variable(target), BinaryOp::NotEqEq, expr::undefined(), site);
            return expr::conditional(
                is_defined,
                self.function_name(only),
                self.undefined(target),
                site,
            );
        }
        let new_table = || (self.namer.fresh(&format!("blocks_{key}").into()), routine);
        let table = expr::ident(self.tables.entry(key).or_insert_with(new_table).0.clone());
        let text = self.read(target).0;
        expr::method(table, "get", [text], site)
    }

    /// Lowers a `loop`. Its variable is tested before every statement, except after one that cannot change it.
    fn repeat(&mut self, name: WordId, body: &[Node], is_last: bool, site: Site) {
        let (words, name_site) = (self.words, self.words.site(name));
        let test = expr::invoke("$test", [self.read(name).0], name_site);
        self.defined.insert(words.key(name));
        let changes = |node: &Node| match node.kind {
            NodeKind::Let(_) => words.key(node.name()) == words.key(name),
            _ => matches!(node.kind, NodeKind::Call { .. }),
        };
        let body = self.maybe(|it| {
            for (index, statement) in body.iter().enumerate() {
                it.statement(statement, is_last);
                let mut may_change = false;
                statement.walk(&mut |node| may_change |= changes(node));
                if may_change && index + 1 < body.len() {
                    let test = expr::invoke("$test", [it.variable(name)], name_site);
                    it.block.push(stmt::break_unless(test, site));
                }
            }
        });
        self.block.push(stmt::while_loop(test, body, site));
    }
}

fn nothing() -> Typed {
    (expr::ident("$nothing"), ValueKind::Value)
}

fn convert((value, kind): Typed, wanted: ValueKind, site: Site) -> js::Expr {
    match (kind, wanted) {
        (ValueKind::Truth, ValueKind::Truth) => value,
        (ValueKind::Truth, _) => as_number(value, site),
        (_, ValueKind::Truth) => expr::invoke("$test", [value], site),
        (ValueKind::Value, ValueKind::Number) => expr::invoke("$number", [value], site),
        _ => value,
    }
}

fn as_number(truth: js::Expr, site: Site) -> js::Expr {
    expr::conditional(truth, expr::number(1.0), expr::number(0.0), site)
}
