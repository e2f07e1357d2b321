//! Building a block of statements while lowering expressions, for any front end.

use super::{Expr, Site, Stmt, expr, names, stmt};

/// The statements so far of the block that is being built.
#[derive(Default)]
pub struct Block {
    statements: Vec<Stmt>,
    /// How many temporaries the enclosing function has.
    temporaries: usize,
    /// How many `else if`s may be around the current statement.
    else_depth: usize,
}

impl Block {
    pub fn push(&mut self, statement: Stmt) {
        // What follows a `throw` never runs. Its variables are still declared, as other code names them.
        let is_after_throw = matches!(self.statements.last(), Some(Stmt::Throw(_)));
        if !is_after_throw {
            self.statements.push(statement);
        } else if let Some(declaration) = stmt::without_values(&statement) {
            self.statements.insert(self.statements.len() - 1, declaration);
        }
    }

    pub fn extend(&mut self, statements: Vec<Stmt>) {
        statements.into_iter().for_each(|statement| self.push(statement));
    }

    /// Hands over the statements so far.
    pub fn take(&mut self) -> Vec<Stmt> {
        std::mem::take(&mut self.statements)
    }

    /// A new name, not yet declared.
    pub fn temporary(&mut self) -> super::Atom {
        self.temporaries += 1;
        names::temporary(self.temporaries)
    }

    /// Evaluates `value` now, and returns a name for the result.
    pub fn save(&mut self, value: Expr) -> Expr {
        let name = expr::ident(self.temporary());
        self.push(stmt::constant(name.clone(), value, Site::NONE));
        name
    }

    /// An expression for `value` that may be written twice in a row.
    pub fn share(&mut self, value: Expr) -> Expr {
        if expr::is_atomic(&value) { value } else { self.save(value) }
    }

    /// The value of one of two arms, each of which may need statements first.
    pub fn choose(&mut self, test: Expr, then: Arm, otherwise: Arm, site: Site) -> Expr {
        match (then, otherwise) {
            ((first, then), (second, otherwise)) if first.is_empty() && second.is_empty() => {
                expr::conditional(test, then, otherwise, site)
            }
            ((exit, _), other) if stmt::always_exits(&exit) => self.unless(test, exit, other, site),
            (other, (exit, _)) if stmt::always_exits(&exit) => {
                self.unless(expr::not(test), exit, other, site)
            }
            (then, otherwise) => {
                let result = expr::ident(self.temporary());
                self.push(stmt::variables([(result.clone(), None)], site));
                let [then, otherwise] = [then, otherwise].map(|(mut statements, value)| {
                    statements.push(stmt::assign(result.clone(), value, site));
                    statements
                });
                self.push(stmt::if_else(test, then, otherwise, site));
                result
            }
        }
    }

    fn unless(
        &mut self,
        test: Expr,
        exit: Vec<Stmt>,
        (statements, value): Arm,
        site: Site,
    ) -> Expr {
        self.push(stmt::if_else(test, exit, Vec::new(), site));
        self.extend(statements);
        value
    }

    /// Alternatives as one `if` after another, each of which leaves a block around them all.
    pub fn flat_chain<T>(&mut self, alternatives: Vec<Alternative<T>>, otherwise: Vec<Stmt>) {
        let (mut chain, mut label) = (Vec::new(), None);
        for Alternative { test: (before, test), branch: (mut branch, _), site } in alternatives {
            // The first test always runs, so later code may name what it declares.
            if chain.is_empty() {
                self.extend(before);
            } else {
                chain.extend(before);
            }
            if !stmt::always_exits(&branch) {
                branch.push(stmt::break_to(label.get_or_insert_with(|| self.temporary()).clone()));
            }
            chain.push(stmt::if_else(test, branch, Vec::new(), site));
        }
        chain.extend(otherwise);
        self.push(match label {
            Some(label) => stmt::labelled(label, chain),
            None => stmt::block(chain),
        });
    }

    /// The value of a [`Self::flat_chain`].
    pub fn flat_choice(
        &mut self,
        mut alternatives: Vec<Alternative<Expr>>,
        mut otherwise: Arm,
        site: Site,
    ) -> Expr {
        let result = expr::ident(self.temporary());
        self.push(stmt::variables([(result.clone(), None)], site));
        for (statements, value) in
            alternatives.iter_mut().map(|it| &mut it.branch).chain([&mut otherwise])
        {
            statements.push(stmt::assign(result.clone(), std::mem::take(value), site));
        }
        self.flat_chain(alternatives, otherwise.0);
        result
    }

    /// A loop whose test may need statements first.
    pub fn repeat(&mut self, (mut statements, test): Arm, body: Vec<Stmt>, site: Site) {
        if statements.is_empty() {
            return self.push(stmt::while_loop(test, body, site));
        }
        statements.push(stmt::break_unless(test, site));
        statements.extend(body);
        self.push(stmt::forever(statements, site));
    }
}

/// A value, after the statements that must run first.
pub type Arm = (Vec<Stmt>, Expr);

/// One link of a chain of `if`s.
pub struct Alternative<T> {
    pub test: Arm,
    pub branch: (Vec<Stmt>, T),
    pub site: Site,
}

/// The operands of one operation that have been lowered so far.
#[derive(Default)]
pub struct Operands {
    values: Vec<Expr>,
    /// The indexes of those that a later statement could affect.
    exposed: Vec<usize>,
}

impl From<Operands> for Vec<Expr> {
    fn from(operands: Operands) -> Self {
        operands.values
    }
}

/// A lowering pass, which has a current block.
pub trait Emit: Sized {
    fn block(&mut self) -> &mut Block;

    /// Evaluates an operand now, because statements are about to come between it and its use.
    fn save_operand(&mut self, value: Expr) -> Expr {
        self.block().save(value)
    }

    /// Collects the statements that `build` adds, instead of adding them to the current block.
    fn nested<T>(&mut self, build: impl FnOnce(&mut Self) -> T) -> (Vec<Stmt>, T) {
        let outer = std::mem::take(&mut self.block().statements);
        let result = build(self);
        (std::mem::replace(&mut self.block().statements, outer), result)
    }

    fn statements(&mut self, build: impl FnOnce(&mut Self)) -> Vec<Stmt> {
        self.nested(build).0
    }

    /// Like [`Self::statements`], with temporaries numbered from one again.
    fn function_body(&mut self, build: impl FnOnce(&mut Self)) -> Vec<Stmt> {
        let inner = Block { else_depth: self.block().else_depth, ..Block::default() };
        let outer = std::mem::replace(self.block(), inner);
        build(self);
        std::mem::replace(self.block(), outer).statements
    }

    /// Tells `build` whether a chain with this many tests may be written with `else if` or `?:`.
    /// Engines parse those by recursion, so a long one must be a [`Block::flat_chain`].
    fn within_chain<T>(&mut self, tests: usize, build: impl FnOnce(&mut Self, bool) -> T) -> T {
        const MAX_ELSE_DEPTH: usize = 64;
        let outer = self.block().else_depth;
        let inner = outer + tests.saturating_sub(1);
        let may_nest = inner <= MAX_ELSE_DEPTH;
        self.block().else_depth = if may_nest { inner } else { outer };
        let built = build(self, may_nest);
        self.block().else_depth = outer;
        built
    }

    /// Lowers the next operand. If that takes statements, the earlier operands are evaluated first.
    /// `is_fixed` says that this one has the same value however late it is evaluated.
    fn operand(
        &mut self,
        operands: &mut Operands,
        is_fixed: bool,
        lower: impl FnOnce(&mut Self) -> Expr,
    ) {
        let (statements, value) = self.nested(lower);
        if !statements.is_empty() {
            for index in operands.exposed.drain(..) {
                let earlier = std::mem::take(&mut operands.values[index]);
                operands.values[index] = self.save_operand(earlier);
            }
            self.block().extend(statements);
        }
        let is_temporary = value.as_ident().is_some_and(|name| names::is_temporary(&name.sym));
        if !is_fixed && !is_temporary && !value.is_lit() {
            operands.exposed.push(operands.values.len());
        }
        operands.values.push(value);
    }
}
