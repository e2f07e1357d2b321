//! Expressions, by precedence climbing.

use std::rc::Rc;

use super::lexer::Token;
use super::parser::{Parsed, Parser};
use super::{Expr, ExprKind, Function, Operator, Stmt, StmtKind};
use crate::source::Span;

impl Parser<'_> {
    pub fn expression(&mut self) -> Parsed<Expr> {
        self.operations(0)
    }

    /// An expression whose operators bind at least this tightly.
    fn operations(&mut self, loosest: u8) -> Parsed<Expr> {
        let outer_deepest = std::mem::replace(&mut self.deepest, self.depth);
        let mut left = self.term()?;
        while let Some((operator, _, level)) = Operator::TABLE
            .into_iter()
            .find(|&(_, symbol, level)| level >= loosest && self.is_next(symbol))
        {
            // In `a + b + c`, each operator pushes all that came before it one level down.
            self.reach(self.deepest + 1)?;
            let at = self.span();
            self.at += 1;
            let right =
                self.deeper(|it| it.operations(level + u8::from(level != Operator::TIGHTEST)))?;
            left = Expr {
                span: left.span.to(right.span),
                kind: ExprKind::Binary(operator, at, Box::new([left, right])),
            };
        }
        self.deepest = self.deepest.max(outer_deepest);
        Ok(left)
    }

    fn inner(&mut self) -> Parsed<Expr> {
        self.deeper(Self::expression)
    }

    fn term(&mut self) -> Parsed<Expr> {
        let start = self.span();
        let kind = match self.peek().clone() {
            Token::Name => self.named_term()?,
            Token::Literal(literal) => {
                self.at += 1;
                ExprKind::Literal(literal)
            }
            _ if self.eat("-") => ExprKind::Negate(Box::new(self.deeper(Self::term)?)),
            _ if self.eat("!") => ExprKind::Not(Box::new(self.deeper(Self::term)?)),
            _ if self.eat("[") => ExprKind::List(self.list("]", start)?),
            _ if self.eat("(") => {
                let inner = self.inner()?;
                return self.close(")", start).map(|()| inner);
            }
            _ if self.is_next("?") => {
                let mut arms = Vec::new();
                while self.eat("?") {
                    let mut part = || self.inner().and_then(|it| self.expect(":").map(|()| it));
                    arms.push([part()?, part()?]);
                }
                ExprKind::Ternary(arms, Box::new(self.inner()?))
            }
            _ if self.eat("\\") => {
                let parameters = self.parameters()?;
                self.expect("->")?;
                let result = self.inner()?;
                let body = Stmt { span: result.span, kind: StmtKind::Return(Some(result)) };
                ExprKind::Lambda(Rc::new(Function { parameters, body }))
            }
            _ => return Err(self.expected("an expression")),
        };
        Ok(Expr { kind, span: self.since(start) })
    }

    fn named_term(&mut self) -> Parsed<ExprKind> {
        let (name, next) = (self.name()?, self.span());
        Ok(if self.eat("(") {
            ExprKind::Call(name, self.list(")", next)?)
        } else if self.eat("=") {
            ExprKind::Assign(name, Box::new(self.inner()?))
        } else if self.eat("[") {
            let index = self.inner()?;
            self.close("]", next)?;
            ExprKind::Index(name, Box::new(index))
        } else {
            ExprKind::Variable(name)
        })
    }

    fn list(&mut self, end: &'static str, opened: Span) -> Parsed<Vec<Expr>> {
        let mut items = Vec::new();
        while if items.is_empty() { !self.is_next(end) } else { self.eat(",") } {
            items.push(self.inner()?);
        }
        self.close(end, opened).map(|()| items)
    }
}
