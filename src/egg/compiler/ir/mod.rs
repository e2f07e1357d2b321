//! The resolved tree: Egg with every name turned into a variable, and every lookup spelt out.
//!
//! Every [`ExprKind::Read`] is of a variable that has been defined by then. Where that is not certain,
//! the resolver has put the read behind an [`ExprKind::IsDefined`].

mod facts;
mod walk;

pub use crate::egg::builtins::{Effects, Types};
pub use crate::front_end::table::{PerVariable, VariableId};
pub use facts::{may_throw, own_effects};

use rustc_hash::FxHashSet;
use swc_atoms::Atom;

use crate::egg::builtins::Builtin;
use crate::js::{GLOBALS, InlinedCalls, expr};
use crate::source::{Sources, Span, is_space};
use crate::values::CONVERSION_KEYS;

#[derive(Clone)]
#[expect(clippy::struct_excessive_bools, reason = "they are independent facts")]
pub struct Program {
    /// All files, each where it is first imported.
    pub body: Expr,
    pub variables: PerVariable<Variable>,
    /// How many [`FunctionId`]s are in use.
    pub function_count: usize,
    pub value_is_used: bool,
    /// Top-level variables that are declared, and have values, outside the program.
    pub given: Vec<VariableId>,
    pub exports: Vec<(Atom, VariableId)>,
    /// What another file could import, if the entry file looks like a library but is not built as a module.
    pub offered: Vec<VariableId>,
    pub imports: Vec<JavaScriptImport>,
    /// Whether JavaScript code can see or supply values.
    pub is_open: bool,
    /// Whether keys reach the members of every value, and not only those of objects.
    pub imports_javascript: bool,
    /// Whether there is a `try`, which lets the program read the message of an error.
    pub catches: bool,
    /// The first `await` outside every function.
    pub top_level_wait: Option<Span>,
    pub anything_waits: bool,
    /// Whether each file is compiled by itself, so that any other may have a `try`.
    pub is_one_of_several: bool,
    /// Whether `print` may be given a function where it is used as a value.
    pub may_print_function_indirectly: bool,
    /// The built-ins that the source names. The list saves searching a large program for any other.
    pub named_builtins: Vec<Builtin>,
    pub inlined: InlinedCalls,
    /// The variables whose definitions have comments, and so must stay for people to read.
    pub described: FxHashSet<VariableId>,
}

impl Program {
    pub fn keep_definitions_at(&mut self, offsets: &FxHashSet<u32>) {
        if offsets.is_empty() {
            return;
        }
        self.body.walk(&mut |expr| match expr.kind {
            ExprKind::Assign(variable, _) if offsets.contains(&expr.span.start) => {
                self.described.insert(variable);
            }
            _ => {}
        });
    }

    /// Whether some handler may get what was thrown, and not only a message.
    pub fn takes_failures(&self) -> bool {
        self.catches
            && self.body.any(&mut |it| {
                matches!(it.kind, ExprKind::Thrown | ExprKind::Call(Check::Handler, _))
            })
    }

    /// Whether it imports a module that may import it in turn, and so use its exports before it has ended.
    pub fn may_be_in_cycle(&self) -> bool {
        !self.imports.iter().all(JavaScriptImport::is_of_host)
    }

    /// Only for built-ins that no pass adds.
    pub fn uses(&self, builtin: Builtin) -> bool {
        self.named_builtins.contains(&builtin)
            && self.body.any(&mut |it| it.builtin() == Some(builtin))
    }
}

#[derive(Clone)]
pub struct JavaScriptImport {
    pub specifier: Atom,
    pub names: Vec<Atom>,
    pub span: Span,
}

impl JavaScriptImport {
    /// Any other module may have been built from Egg.
    pub fn is_of_host(&self) -> bool {
        self.specifier == GLOBALS || self.specifier.starts_with("node:")
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct FunctionId(pub usize);

impl FunctionId {
    /// The top level of the program.
    pub const MAIN: Self = Self(0);
}

#[derive(Debug, Clone)]
pub struct Variable {
    pub name: Atom,
    pub owner: FunctionId,
    /// The first place that names it, unless the compiler has made it up.
    pub declared: Option<Span>,
}

#[derive(Debug, Clone)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
    /// What the value can be. The flow analysis narrows it.
    pub types: Types,
    /// What else the flow analysis has found of it, as an argument of a built-in.
    pub proof: Option<Proof>,
}

/// A reason why a built-in needs no helper for one of its arguments.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Proof {
    /// This function is only called here, and needs no check. For `filter`, it also gives a boolean.
    CallbackFits,
    /// This built-in, as a callback, only gets arguments that it accepts.
    CallbackAccepts,
    /// This class comes from the host, so `new` is JavaScript's own.
    ClassOfHost,
    /// The object has this key, so reading it cannot find an inherited `toString` or the like.
    KeyIsPresent,
    /// The object is never turned into text, so JavaScript cannot call a `toString` that is stored in it.
    NeverMadeText,
    /// This object has no prototype, so that any key can be used on it directly.
    Dictionary,
    /// This key needs no check: if it is none, the value of its `put` fails first.
    KeyIsChecked,
    /// This bound of a `range` is a whole number, and too small for its limit.
    SmallAndWhole,
    /// Neither this nor what it is compared with is `NaN`, so the comparison has an opposite.
    Ordered,
}

#[derive(Debug, Clone)]
pub enum ExprKind {
    Literal(Literal),
    /// `fold(+, ...)`: a built-in used as a value.
    Builtin(Builtin),
    /// `import("node:path", basename)`: the import's index, and the name's index in it.
    Imported(u32, u32),
    Read(VariableId),
    /// `do(if(c, define(x, 1), 0), x)`: whether this call has defined the variable yet.
    IsDefined(VariableId),
    /// Both `define` and `set`.
    Assign(VariableId, Box<Expr>),
    /// A whole chain of alternatives: each test followed by its branch, and last the `else`.
    If(Box<[Expr]>),
    /// `or` and `??`.
    Or(Lack, Box<[Expr; 2]>),
    While(Box<[Expr; 2]>),
    /// The body, and what runs if that fails. Neither is in tail position.
    Try(Box<[Expr; 2]>),
    /// The message of the failure. It comes first in the second part of a `Try`.
    Caught,
    /// What was thrown, as the argument of the call that ends that part.
    Thrown,
    Await(Box<Expr>),
    /// Never empty.
    Sequence(Box<[Expr]>),
    Function(Box<Function>),
    /// The callee, then the arguments.
    Call(Check, Box<[Expr]>),
    /// A call in tail position that takes the place of the current one.
    Become(Check, Box<[Expr]>),
    /// `+(a, b)`: a call of a built-in that is known at compile time.
    Primitive(Builtin, Box<[Expr]>),
    /// Starts the enclosing function again with these arguments.
    TailCall(Box<[Expr]>),
    /// `if(1)`: an error that is certain once it is reached.
    Fail(Box<Failure>),
}

/// The value of its first part that makes an [`ExprKind::Or`] go on to its second.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Lack {
    False,
    /// Or `null`.
    Undefined,
}

impl Lack {
    pub fn types(self) -> Types {
        if self == Self::False { Types::FALSE } else { Types::UNDEFINED }
    }
}

#[derive(Debug, Clone, PartialEq)]
pub enum Literal {
    Undefined,
    Boolean(bool),
    Number(f64),
    Text(Atom),
    /// The text after a path's dot. Unlike `put`, `set(p.x, 1)` may be JavaScript's own assignment.
    Key(Atom),
    /// `Math`, `fetch` or `null`: a name that means the same on every host.
    Global(Atom),
}

#[derive(Debug, Clone)]
#[expect(clippy::struct_excessive_bools, reason = "they are independent facts")]
pub struct Function {
    pub id: FunctionId,
    pub parameters: Vec<VariableId>,
    /// A variable of its own that holds the function itself.
    pub own_name: Option<VariableId>,
    pub body: Expr,
    /// Whether a [`Check::Arity`] may meet it, so that it must carry its arity at run time.
    pub needs_arity: bool,
    /// Whether the body has an [`ExprKind::TailCall`].
    pub loops: bool,
    /// Whether it was written with an `await`, and so gives a promise.
    pub waits: bool,
    pub result_is_used: bool,
    /// Whether several calls of it may be in progress at once.
    pub may_recurse: bool,
}

impl Function {
    /// Whether a call gives just what its body gives. Only then can the body stand for the call, or its
    /// value be dropped or changed.
    pub fn is_plain(&self) -> bool {
        !self.waits && !self.body.becomes()
    }

    /// The variables that have their values before the body starts.
    pub fn given(&self) -> impl Iterator<Item = VariableId> {
        self.parameters.iter().copied().chain(self.own_name)
    }
}

/// What a call must find out about its callee at run time.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Check {
    /// The callee is a function that takes these arguments.
    None,
    /// The callee is such a function, or `undefined`.
    Defined,
    /// If the callee is a function at all, it takes these arguments.
    Function,
    /// Nothing is known.
    Arity,
    /// Nothing is known of a `try`'s handler. If it has two parameters, it also gets what was thrown.
    Handler,
    /// Nothing is known, and the callee is a member such as `p.move`. JavaScript needs `p` as `this`.
    Method,
    /// The callee is a member that the host made, such as `Math.floor`, which checks the call itself.
    HostMethod,
}

impl Check {
    pub fn is_of_method(self) -> bool {
        matches!(self, Self::Method | Self::HostMethod)
    }
}

#[derive(Debug, Clone)]
pub struct Failure {
    pub class: &'static str,
    pub message: String,
    /// The facts of a wrong call: how many arguments the function takes, how many it gets, and its offset.
    pub miscount: Option<[u32; 3]>,
}

impl Expr {
    pub fn new(kind: ExprKind, span: Span) -> Self {
        Self { types: Types::evident(&kind), kind, span, proof: None }
    }

    pub fn literal(literal: Literal, span: Span) -> Self {
        Self::new(ExprKind::Literal(literal), span)
    }

    pub fn boolean(value: bool, span: Span) -> Self {
        Self::literal(Literal::Boolean(value), span)
    }

    pub fn read(variable: VariableId, span: Span) -> Self {
        Self::new(ExprKind::Read(variable), span)
    }

    pub fn assign(variable: VariableId, value: Self, span: Span) -> Self {
        Self::new(ExprKind::Assign(variable, Box::new(value)), span)
    }

    pub fn branch(test: Self, then: Self, otherwise: Self, span: Span) -> Self {
        Self::new(ExprKind::If(Box::new([test, then, otherwise])), span)
    }

    pub fn primitive(builtin: Builtin, args: impl Into<Box<[Self]>>, span: Span) -> Self {
        Self::new(ExprKind::Primitive(builtin, args.into()), span)
    }

    /// Egg's `do`: the value of the last step, or `false`.
    pub fn sequence(mut steps: Vec<Self>, span: Span) -> Self {
        match steps.len() {
            0 => Self::boolean(false, span),
            1 => steps.remove(0),
            _ => Self::new(ExprKind::Sequence(steps.into()), span),
        }
    }

    pub fn fail(class: &'static str, message: impl Into<String>, span: Span) -> Self {
        Self::new(
            ExprKind::Fail(Box::new(Failure { class, message: message.into(), miscount: None })),
            span,
        )
    }

    pub fn miscount(takes: usize, given: usize, function: Span, span: Span) -> Self {
        let (message, miscount) = (
            "Wrong number of arguments".into(),
            Some([takes as u32, given as u32, function.start]),
        );
        Self::new(ExprKind::Fail(Box::new(Failure { class: "TypeError", message, miscount })), span)
    }

    pub fn not_a_function(span: Span) -> Self {
        Self::fail("TypeError", "Applying a non-function.", span)
    }

    pub fn has(&self, proof: Proof) -> bool {
        self.proof == Some(proof)
    }

    pub fn as_text(&self) -> Option<&Atom> {
        match &self.kind {
            ExprKind::Literal(Literal::Text(text) | Literal::Key(text)) => Some(text),
            _ => None,
        }
    }

    /// The holder and the key of `p.x` or `get(p, "x")`.
    pub fn as_member(&self) -> Option<&[Self; 2]> {
        let ExprKind::Primitive(Builtin::Get, args) = &self.kind else { return None };
        args.as_array()
    }

    /// For `a.b.c`, the place of `c`. For `get(p, "x")`, that of the `x`.
    pub fn key_span(&self, sources: &Sources) -> Option<Span> {
        let ExprKind::Primitive(Builtin::Get | Builtin::Put, args) = &self.kind else {
            return None;
        };
        let (key, written) = (args.get(1)?, args.get(1)?.as_text()?);
        let text = sources.file_at(key.span.start).slice(key.span);
        if !matches!(key.kind, ExprKind::Literal(Literal::Key(_))) {
            return text.starts_with('"').then(|| Span::new(key.span.start + 1, key.span.end - 1));
        }
        // All parts of a path have the span of the whole. Its keys come after what it starts with.
        let holders = std::iter::successors(args.first(), |it| {
            it.as_member().filter(|_| it.span == key.span).map(|[holder, _]| holder)
        });
        let (earlier_keys, start) = holders.enumerate().last()?;
        let after_start = text.get((start.span.end - key.span.start) as usize..)?;
        let keys = after_start.rsplit(is_space).next()?;
        let dot = keys.match_indices('.').nth(earlier_keys)?.0;
        let at = key.span.end - (keys.len() - dot - 1) as u32;
        Some(Span::new(at, at + written.len() as u32))
    }

    /// Whether it is a key that JavaScript would call to make text of an object.
    pub fn names_conversion(&self) -> bool {
        self.as_text().is_some_and(|key| CONVERSION_KEYS.contains(&key.as_str()))
    }

    /// The index of an array that a key such as `"0"` stands for.
    pub fn as_index(&self) -> Option<u32> {
        expr::as_index(self.as_text()?)
    }

    /// The built-in that this calls, or hands out to be called.
    pub fn builtin(&self) -> Option<Builtin> {
        match self.kind {
            ExprKind::Primitive(builtin, _) | ExprKind::Builtin(builtin) => Some(builtin),
            _ => None,
        }
    }

    /// For a program that has nothing to do with JavaScript.
    pub fn of_egg_alone(self) -> Self {
        Self { types: self.types.without(Types::FOREIGN), ..self }
    }

    /// Moves the expression out, leaving `false` behind.
    pub fn take(&mut self) -> Self {
        std::mem::replace(self, Self::boolean(false, self.span))
    }
}
