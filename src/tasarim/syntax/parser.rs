//! Declarations and statements.

use std::rc::Rc;

use super::lexer::{Token, tokens};
use super::{Expr, Function, Loop, Name, Stmt, StmtKind};
use crate::diagnostic::Problem;
use crate::source::limits::MAX_NESTING;
use crate::source::{SourceFile, Span};

pub(super) type Parsed<T> = Result<T, Problem>;

pub fn parse(file: &SourceFile) -> Parsed<Vec<Stmt>> {
    let mut parser = Parser { file, tokens: tokens(file)?, at: 0, depth: 0, deepest: 0 };
    let mut statements = Vec::new();
    while *parser.peek() != Token::End {
        statements.push(parser.declaration()?);
    }
    Ok(statements)
}

pub(super) struct Parser<'a> {
    file: &'a SourceFile,
    tokens: Vec<(Token, Span)>,
    pub at: usize,
    pub depth: usize,
    /// The greatest depth that the expression being read reaches.
    pub deepest: usize,
}

impl Parser<'_> {
    fn declaration(&mut self) -> Parsed<Stmt> {
        let start = self.span();
        let kind = if self.eat("var") {
            let bindings = self.bindings()?;
            self.expect(";")?;
            bindings
        } else if self.eat("const") {
            let name = self.name()?;
            self.expect("=")?;
            let value = self.expression()?;
            self.expect(";")?;
            StmtKind::Const(name, value)
        } else if self.eat("def") {
            let (name, parameters) = (self.name()?, self.parameters()?);
            if !self.is_next("{") {
                return Err(self
                    .expected("a parameter or `{`")
                    .help("write `def add a b { return a + b; }`"));
            }
            StmtKind::Def(name, Rc::new(Function { parameters, body: self.statement()? }))
        } else {
            return self.statement();
        };
        Ok(Stmt { kind, span: self.since(start) })
    }

    fn bindings(&mut self) -> Parsed<StmtKind> {
        let mut bindings = Vec::new();
        while bindings.is_empty() || self.eat(",") {
            bindings.push((self.name()?, self.eat("=").then(|| self.expression()).transpose()?));
        }
        Ok(StmtKind::Var(bindings))
    }

    fn statement(&mut self) -> Parsed<Stmt> {
        let start = self.span();
        Ok(Stmt { kind: self.deeper(Self::statement_kind)?, span: self.since(start) })
    }

    fn statement_kind(&mut self) -> Parsed<StmtKind> {
        let (start, first) = (self.span(), self.peek().clone());
        self.at += 1;
        Ok(match first {
            Token::Fixed(";") => StmtKind::Block(Vec::new()),
            Token::Fixed("{") => {
                let mut statements = Vec::new();
                while !self.is_next("}") && *self.peek() != Token::End {
                    statements.push(self.declaration()?);
                }
                self.close("}", start)?;
                StmtKind::Block(statements)
            }
            Token::Fixed("if") => self.ifs()?,
            Token::Fixed("switch") => self.arms(None)?,
            Token::Fixed("match") => {
                self.expression().and_then(|subject| self.arms(Some(subject)))?
            }
            Token::Fixed(keyword @ ("for" | "while" | "until" | "do" | "loop")) => {
                StmtKind::Loop(Box::new(self.repetition(keyword)?))
            }
            Token::Fixed("break") => self.expect(";").map(|()| StmtKind::Break)?,
            Token::Fixed("return") => StmtKind::Return(self.expression_before(";")?),
            Token::Fixed("try") => {
                let body = self.statement()?;
                self.expect("except")?;
                StmtKind::Try(Box::new([body, self.statement()?]))
            }
            _ => {
                self.at -= 1;
                let expression = self.expression()?;
                self.expect(";")?;
                StmtKind::Expr(expression)
            }
        })
    }

    fn ifs(&mut self) -> Parsed<StmtKind> {
        let mut arms = Vec::new();
        let otherwise = loop {
            arms.push((self.expression()?, self.statement()?));
            if !self.eat("else") {
                break None;
            } else if !self.eat("if") {
                break Some(Box::new(self.statement()?));
            }
        };
        Ok(StmtKind::Choice { subject: None, arms, otherwise, is_if: true })
    }

    fn arms(&mut self, subject: Option<Expr>) -> Parsed<StmtKind> {
        let (mut arms, mut otherwise) = (Vec::new(), None);
        self.expect("|")?;
        loop {
            match (self.expression_before(":")?, self.statement()?) {
                // The arms after the empty one can never be taken.
                _ if otherwise.is_some() => {}
                (Some(test), body) => arms.push((test, body)),
                (None, body) => otherwise = Some(Box::new(body)),
            }
            if !self.eat("|") {
                return Ok(StmtKind::Choice { subject, arms, otherwise, is_if: false });
            }
        }
    }

    fn repetition(&mut self, keyword: &str) -> Parsed<Loop> {
        let (mut start, mut test, mut step) = (None, None, None);
        if keyword == "for" {
            let first = self.span();
            let kind = match self.eat("var") {
                true => Some(self.bindings()?),
                false if self.is_next(":") => None,
                false => Some(StmtKind::Expr(self.expression()?)),
            };
            start = kind.map(|kind| Stmt { kind, span: self.since(first) });
            self.expect(":")?;
            (test, step) = (self.expression_before(":")?, self.expression_before("do")?);
        } else if matches!(keyword, "while" | "until") {
            test = Some(self.expression()?);
        }
        let (body, mut goes_on_if) = (self.statement()?, keyword != "until");
        if keyword == "do" {
            goes_on_if = self.eat("while");
            if !goes_on_if && !self.eat("until") {
                return Err(self.expected("`while` or `until`"));
            }
            test = Some(self.expression()?);
        }
        Ok(Loop { start, test, goes_on_if, tests_first: keyword != "do", body, step })
    }

    /// An expression that may be left out, and the token that ends it.
    fn expression_before(&mut self, end: &'static str) -> Parsed<Option<Expr>> {
        let expression = (!self.is_next(end)).then(|| self.expression()).transpose()?;
        self.expect(end).map(|()| expression)
    }

    pub fn parameters(&mut self) -> Parsed<Vec<Name>> {
        std::iter::from_fn(|| (*self.peek() == Token::Name).then(|| self.name())).collect()
    }

    pub fn name(&mut self) -> Parsed<Name> {
        if *self.peek() != Token::Name {
            return Err(self.expected("a name"));
        }
        let span = self.span();
        self.at += 1;
        Ok(Name { text: self.file.slice(span).into(), span })
    }

    pub fn deeper<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.depth += 1;
        self.reach(self.depth)?;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    pub fn reach(&mut self, depth: usize) -> Parsed<()> {
        self.deepest = self.deepest.max(depth);
        if depth > MAX_NESTING { Err(Problem::too_deep(self.span())) } else { Ok(()) }
    }

    pub fn peek(&self) -> &Token {
        &self.tokens[self.at].0
    }

    pub fn span(&self) -> Span {
        self.tokens[self.at].1
    }

    /// From `start` to the end of the last token that was read.
    pub fn since(&self, start: Span) -> Span {
        start.to(self.tokens[self.at - 1].1)
    }

    pub fn is_next(&self, text: &'static str) -> bool {
        *self.peek() == Token::Fixed(text)
    }

    pub fn eat(&mut self, text: &'static str) -> bool {
        let is_next = self.is_next(text);
        self.at += usize::from(is_next);
        is_next
    }

    pub fn expect(&mut self, text: &'static str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    pub fn close(&mut self, bracket: &'static str, opened: Span) -> Parsed<()> {
        self.expect(bracket).map_err(|problem| problem.related(opened, "this is never closed"))
    }

    pub fn expected(&self, wanted: &str) -> Problem {
        let found = match self.peek() {
            Token::End => "the end of the file".to_owned(),
            _ => format!("`{}`", self.file.slice(self.span())),
        };
        Problem::error(format!("expected {wanted}, found {found}"), self.span())
    }
}
