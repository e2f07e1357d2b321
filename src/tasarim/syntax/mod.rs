//! Tasarım's syntax tree.

mod expressions;
mod lexer;
mod parser;
mod tree;

pub use parser::parse;

use std::rc::Rc;

use num_bigint::BigInt;
use swc_atoms::Atom;

use super::text::Text;
use crate::source::Span;

#[derive(Debug, Clone)]
pub struct Name {
    pub text: Atom,
    pub span: Span,
}

#[derive(Debug)]
pub struct Stmt {
    pub kind: StmtKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum StmtKind {
    /// A missing value is `null`.
    Var(Vec<(Name, Option<Expr>)>),
    Const(Name, Expr),
    Def(Name, Rc<Function>),
    /// A block. A lone `;` is an empty one.
    Block(Vec<Stmt>),
    Expr(Expr),
    /// `if`, `switch` and `match`. With a subject, an arm is taken when its test equals it.
    Choice {
        subject: Option<Expr>,
        arms: Vec<(Expr, Stmt)>,
        otherwise: Option<Box<Stmt>>,
        /// Whether the arms are written as `if ... else if ...`.
        is_if: bool,
    },
    Loop(Box<Loop>),
    Break,
    Return(Option<Expr>),
    Try(Box<[Stmt; 2]>),
}

/// Every kind of loop.
#[derive(Debug)]
pub struct Loop {
    /// The first part of a `for`, in a scope around the loop.
    pub start: Option<Stmt>,
    pub test: Option<Expr>,
    /// The value of `test` that keeps it going: `false` for `until`.
    pub goes_on_if: bool,
    pub tests_first: bool,
    pub body: Stmt,
    pub step: Option<Expr>,
}

#[derive(Debug)]
pub struct Function {
    pub parameters: Vec<Name>,
    /// A block, or for a lambda a `return`.
    pub body: Stmt,
}

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum ExprKind {
    Literal(Literal),
    List(Vec<Expr>),
    Variable(Name),
    Assign(Name, Box<Expr>),
    Call(Name, Vec<Expr>),
    Index(Name, Box<Expr>),
    Lambda(Rc<Function>),
    Negate(Box<Expr>),
    Not(Box<Expr>),
    /// The span is the operator's, where an error is reported.
    Binary(Operator, Span, Box<[Expr; 2]>),
    /// A whole chain: each test with its value, and the value if none holds.
    Ternary(Vec<[Expr; 2]>, Box<Expr>),
}

#[derive(Debug, Clone, PartialEq)]
pub enum Literal {
    Null,
    Boolean(bool),
    Integer(BigInt),
    Double(f64),
    Text(Rc<Text>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Operator {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    ShiftLeft,
    ShiftRight,
    Power,
}

impl Expr {
    /// The direct subexpressions in the order that they run. A lambda has none.
    pub fn operands(&self) -> impl Iterator<Item = &Self> {
        let (first, last): (&[Self], _) = match &self.kind {
            ExprKind::Literal(_) | ExprKind::Variable(_) | ExprKind::Lambda(_) => (&[], None),
            ExprKind::List(items) | ExprKind::Call(_, items) => (items, None),
            ExprKind::Assign(_, it)
            | ExprKind::Index(_, it)
            | ExprKind::Negate(it)
            | ExprKind::Not(it) => (&[], Some(&**it)),
            ExprKind::Binary(_, _, operands) => (&**operands, None),
            ExprKind::Ternary(arms, otherwise) => (arms.as_flattened(), Some(&**otherwise)),
        };
        first.iter().chain(last)
    }
}

impl Operator {
    /// Each with its symbol and how tightly it binds, in the order of the variants.
    pub const TABLE: [(Self, &str, u8); 16] = [
        (Self::Or, "||", 1),
        (Self::And, "&&", 2),
        (Self::Equal, "==", 3),
        (Self::NotEqual, "!=", 3),
        (Self::Less, "<", 4),
        (Self::AtMost, "<=", 4),
        (Self::Greater, ">", 4),
        (Self::AtLeast, ">=", 4),
        (Self::Add, "+", 5),
        (Self::Subtract, "-", 5),
        (Self::Multiply, "*", 6),
        (Self::Divide, "/", 6),
        (Self::Modulo, "%", 6),
        (Self::ShiftLeft, "<<", Self::TIGHTEST),
        (Self::ShiftRight, ">>", Self::TIGHTEST),
        (Self::Power, "**", Self::TIGHTEST),
    ];

    /// The one level that groups to the right.
    const TIGHTEST: u8 = 7;

    pub fn is_comparison(self) -> bool {
        matches!(
            self,
            Self::Equal
                | Self::NotEqual
                | Self::Less
                | Self::AtMost
                | Self::Greater
                | Self::AtLeast
        )
    }

    pub fn symbol(self) -> &'static str {
        Self::TABLE[self as usize].1
    }
}
