//! The syntax tree as `eggc ast` shows it.

use super::{Expr, ExprKind, Function, Literal, Name, Stmt, StmtKind};
use crate::front_end::tree::Tree;
use crate::source::Span;

impl Stmt {
    pub fn tree(&self) -> Tree {
        let node = |kind| Tree::new(kind, self.span);
        match &self.kind {
            StmtKind::Var(bindings) => node("var").with(bindings.iter().map(|(name, value)| {
                let span = value.as_ref().map_or(name.span, |value| name.span.to(value.span));
                Tree::new("binding", span).with([name.tree()]).with(value.as_ref().map(Expr::tree))
            })),
            StmtKind::Const(name, value) => node("const").with([name.tree(), value.tree()]),
            StmtKind::Def(name, function) => node("def").with([name.tree()]).with(function.parts()),
            StmtKind::Block(statements) => node("block").with(statements.iter().map(Self::tree)),
            StmtKind::Expr(expr) => expr.tree(),
            StmtKind::Choice { subject, arms, otherwise, is_if } => {
                let arm = |(test, body): &(Expr, Stmt)| {
                    Tree::new("arm", test.span.to(body.span)).with([test.tree(), body.tree()])
                };
                let (own, inner) = arms.split_at(if *is_if { 1 } else { arms.len() });
                let last = otherwise.as_ref().map(|body| labelled("else", body.tree()));
                let rest = inner.iter().rev().fold(last, |rest, it| {
                    Some(labelled(
                        "else",
                        Tree::new("if", it.0.span.to(self.span)).with([arm(it)]).with(rest),
                    ))
                });
                node(if subject.is_some() { "match" } else { "if" })
                    .with(subject.as_ref().map(Expr::tree))
                    .with(own.iter().map(arm))
                    .with(rest)
            }
            StmtKind::Loop(it) => {
                let keyword = if it.goes_on_if { "while" } else { "until" };
                let mut parts =
                    Vec::from_iter(it.start.as_ref().map(|start| labelled("start", start.tree())));
                parts.extend(it.test.as_ref().map(|test| labelled(keyword, test.tree())));
                parts.extend(it.step.as_ref().map(|step| labelled("step", step.tree())));
                parts.insert(if it.tests_first { parts.len() } else { 0 }, it.body.tree());
                node("loop").with(parts)
            }
            StmtKind::Break => node("break"),
            StmtKind::Return(value) => node("return").with(value.as_ref().map(Expr::tree)),
            StmtKind::Try(parts) => {
                node("try").with([parts[0].tree(), labelled("except", parts[1].tree())])
            }
        }
    }
}

impl Expr {
    fn tree(&self) -> Tree {
        let node = |kind| Tree::new(kind, self.span);
        match &self.kind {
            ExprKind::Literal(literal) => literal.tree(self.span),
            ExprKind::List(items) => node("list").with(items.iter().map(Self::tree)),
            ExprKind::Variable(name) => name.tree(),
            ExprKind::Assign(name, value) => node("assign").with([name.tree(), value.tree()]),
            ExprKind::Call(name, args) => {
                node("apply").with([name.tree()]).with(args.iter().map(Self::tree))
            }
            ExprKind::Index(name, index) => node("index").with([name.tree(), index.tree()]),
            ExprKind::Lambda(function) => node("lambda").with(function.parts()),
            ExprKind::Negate(operand) => node("operator").text("-").with([operand.tree()]),
            ExprKind::Not(operand) => node("operator").text("!").with([operand.tree()]),
            ExprKind::Binary(operator, _, operands) => {
                node("operator").text(operator.symbol()).with(operands.iter().map(Self::tree))
            }
            ExprKind::Ternary(arms, otherwise) => {
                let mut tree = arms.iter().rev().fold(otherwise.tree(), |rest, [test, value]| {
                    Tree::new("ternary", test.span.to(self.span)).with([
                        test.tree(),
                        value.tree(),
                        rest,
                    ])
                });
                tree.span = self.span;
                tree
            }
        }
    }
}

impl Function {
    fn parts(&self) -> impl Iterator<Item = Tree> {
        self.parameters.iter().map(Name::tree).chain([self.body.tree()])
    }
}

impl Name {
    fn tree(&self) -> Tree {
        Tree::new("word", self.span).text(self.text.as_str())
    }
}

impl Literal {
    fn tree(&self, span: Span) -> Tree {
        Tree::new("value", span).text(match self {
            Self::Null => "null".to_owned(),
            Self::Boolean(boolean) => boolean.to_string(),
            Self::Integer(integer) => integer.to_string(),
            Self::Double(double) => format!("{double:?}"),
            Self::Text(text) => format!("{:?}", &***text),
        })
    }
}

fn labelled(label: &'static str, tree: Tree) -> Tree {
    Tree::new(label, tree.span).with([tree])
}
