//! Reading a block as statements, where every `run` in it takes a known number of arguments.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use swc_atoms::Atom;

use super::builtins::{BUILTINS, Builtin, FORMS, builtin, is_builtin};
use super::word_id::{WordId, WordRange};
use super::words::{STAND_ALONE, Words};
use crate::diagnostic::Problem;
use crate::source::limits::MAX_NESTING;

pub struct Node {
    pub words: WordRange,
    pub kind: NodeKind,
}

pub enum NodeKind {
    Number(f64),
    /// A block, as a value.
    Text,
    Variable,
    Let(Box<Node>),
    Var,
    Builtin(&'static Builtin, Vec<Node>),
    /// The test, then each branch: a [`NodeKind::Inline`] or a [`NodeKind::Call`].
    If(Box<[Node; 3]>),
    Loop(Vec<Node>),
    /// A block that runs where it stands.
    Inline(Vec<Node>),
    /// A call of a block. `target` is a `{` or a routine's name.
    Call {
        target: WordId,
        args: Vec<Node>,
    },
}

impl Node {
    /// The variable of a `let`, a `var` or a `loop`.
    pub fn name(&self) -> WordId {
        self.words.start.next()
    }

    pub fn children(&self) -> &[Self] {
        match &self.kind {
            NodeKind::Let(value) => std::slice::from_ref(value),
            NodeKind::If(parts) => &**parts,
            NodeKind::Builtin(_, it)
            | NodeKind::Loop(it)
            | NodeKind::Inline(it)
            | NodeKind::Call { args: it, .. } => it,
            NodeKind::Number(_) | NodeKind::Text | NodeKind::Variable | NodeKind::Var => &[],
        }
    }

    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        self.children().iter().for_each(|child| child.walk(visit));
    }

    /// Whether it is sure to produce a value, as its last act.
    pub fn produces(&self) -> bool {
        matches!(
            self.kind,
            NodeKind::Let(_)
                | NodeKind::Var
                | NodeKind::Builtin(Builtin { result: Some(_), .. }, _)
        )
    }
}

/// Why a block is left to the evaluator.
pub enum Obstacle {
    /// Only running the block can tell how it reads.
    Dynamic,
    /// The block has a mistake, and fails if it gets that far.
    Mistake(Problem),
}

type Parsed<T> = Result<T, Obstacle>;

/// The blocks that a call may run: one that is written in the call, or all that a variable is given.
#[derive(Clone)]
pub struct Routine(Rc<[WordId]>);

impl Routine {
    pub fn blocks(&self) -> &[WordId] {
        &self.0
    }

    /// The routine's first block. No block is in two routines, so this tells them apart.
    pub fn first_block(&self) -> WordId {
        self.0[0]
    }
}

pub struct Parser<'a> {
    pub words: &'a Words,
    /// The variables that the text only ever gives blocks of one arity, with those blocks.
    routines: FxHashMap<&'a Atom, Routine>,
}

impl<'a> Parser<'a> {
    /// Looks at every `let` and `get`, even in a block that may be only text.
    pub fn new(words: &'a Words) -> Self {
        let mut routines = FxHashMap::<_, Vec<WordId>>::default();
        let (mut others, mut mentioned, mut block_end) =
            (FxHashSet::default(), FxHashSet::default(), WordId::FIRST);
        for at in words.all().skip(1) {
            let (before, name) = (words.key(at.previous()), words.key(at));
            let is_first_mention = words.program().contains(at) && mentioned.insert(name);
            if before == "let" && words.is_open(at.next()) {
                let blocks = routines.entry(name).or_default();
                // A Mezzanine routine that is replaced before anything names it never runs.
                if is_first_mention && at > block_end {
                    blocks.clear();
                }
                blocks.push(at.next());
            } else if before == "let" || before == "get" {
                others.insert(name);
            }
            if words.is_open(at) {
                block_end = block_end.max(words.closer(at));
            }
        }
        routines.retain(|name, blocks| {
            !others.contains(name)
                && blocks.iter().all(|&open| words.arity(open) == words.arity(blocks[0]))
        });
        let routines = routines.into_iter().map(|(name, blocks)| (name, Routine(blocks.into())));
        Self { words, routines: routines.collect() }
    }

    /// What a call of the word at `target` runs.
    pub fn routine(&self, target: WordId) -> Option<Routine> {
        if self.words.is_open(target) {
            return Some(Routine(Rc::new([target])));
        }
        self.routines.get(self.words.key(target)).cloned()
    }

    pub fn program(&self) -> Parsed<Vec<Node>> {
        self.statements(self.words.program(), 0)
    }

    /// The statements of the block at `open`, after its `get`s.
    pub fn function(&self, open: WordId) -> Parsed<Vec<Node>> {
        let mut rest = self.words.inside(open);
        for _ in 0..self.words.arity(open) {
            self.next(&mut rest)?;
            self.name(&mut rest)?;
        }
        self.statements(rest, 0)
    }

    pub fn statements(&self, mut rest: WordRange, depth: usize) -> Parsed<Vec<Node>> {
        std::iter::from_fn(|| (!rest.is_empty()).then(|| self.statement(&mut rest, depth)))
            .collect()
    }

    pub fn statement(&self, rest: &mut WordRange, depth: usize) -> Parsed<Node> {
        let key = self.words.key(rest.start);
        if is_builtin(key) {
            return self.argument(rest, depth);
        }
        let warning = self.warning(rest.start, "a statement must start with a built-in");
        Err(Obstacle::Mistake(if self.routines.contains_key(key) {
            warning.help(format!("to run a block, write `run {key}`"))
        } else if key.contains(['{', '}']) || key.contains("**") {
            warning.help(STAND_ALONE)
        } else {
            warning.suggest(key, BUILTINS.iter().map(|it| it.name).chain(FORMS), 0)
        }))
    }

    fn argument(&self, rest: &mut WordRange, depth: usize) -> Parsed<Node> {
        let (start, depth) = (self.next(rest)?, depth + 1);
        let arguments = |rest: &mut _, count| {
            (0..count).map(|_| self.argument(rest, depth)).collect::<Parsed<_>>()
        };
        let kind = match self.words.key(start).as_str() {
            "debug" => return Err(Obstacle::Dynamic),
            _ if depth > MAX_NESTING => return Err(Obstacle::Dynamic),
            "{" => NodeKind::Text,
            "let" => self
                .name(rest)
                .and_then(|()| self.argument(rest, depth))
                .map(|it| NodeKind::Let(Box::new(it)))?,
            "var" => self.name(rest).map(|()| NodeKind::Var).map_err(|_| Obstacle::Dynamic)?,
            "get" => {
                return Err(Obstacle::Mistake(
                    self.warning(start, "`get` belongs at the start of a block"),
                ));
            }
            "if" => NodeKind::If(Box::new([
                self.argument(rest, depth)?,
                self.branch(rest, depth)?,
                self.branch(rest, depth)?,
            ])),
            "loop" => {
                self.name(rest)?;
                let open = Some(self.next(rest)?)
                    .filter(|&at| self.words.is_open(at))
                    .ok_or(Obstacle::Dynamic)?;
                NodeKind::Loop(self.statements(self.words.inside(open), depth)?)
            }
            "run" => {
                let target = self.next(rest)?;
                NodeKind::Call { target, args: arguments(rest, self.arity(target)?)? }
            }
            key => match builtin(key) {
                Some(builtin) => {
                    NodeKind::Builtin(builtin, arguments(rest, builtin.parameters.len())?)
                }
                None => self.words.number(start).map_or(NodeKind::Variable, NodeKind::Number),
            },
        };
        Ok(Node { words: start.until(rest.start), kind })
    }

    fn branch(&self, rest: &mut WordRange, depth: usize) -> Parsed<Node> {
        let target = self.next(rest)?;
        let kind = if self.words.is_open(target) {
            NodeKind::Inline(self.statements(self.words.inside(target), depth)?)
        } else if self.arity(target)? == 0 {
            NodeKind::Call { target, args: Vec::new() }
        } else {
            return Err(Obstacle::Dynamic);
        };
        Ok(Node { words: target.until(rest.start), kind })
    }

    fn arity(&self, target: WordId) -> Parsed<usize> {
        let is_value = is_builtin(self.words.key(target)) || self.words.number(target).is_some();
        let first = self.routine(target).map(|it| it.first_block()).filter(|_| !is_value);
        first.map(|open| self.words.arity(open)).ok_or(Obstacle::Dynamic)
    }

    fn name(&self, rest: &mut WordRange) -> Parsed<()> {
        let at = self.next(rest)?;
        if is_builtin(self.words.key(at)) || self.words.is_open(at) {
            return Err(Obstacle::Mistake(
                self.warning(at, "this cannot be the name of a variable"),
            ));
        }
        Ok(())
    }

    /// Takes a word, or a whole block.
    fn next(&self, rest: &mut WordRange) -> Parsed<WordId> {
        let at = rest.next().ok_or_else(|| {
            Obstacle::Mistake(
                self.warning(rest.end.previous(), "an argument is missing after this"),
            )
        })?;
        rest.start = self.words.after(at);
        Ok(at)
    }

    fn warning(&self, at: WordId, message: &str) -> Problem {
        Problem::warning(message, self.words.span(at)).label("reaching this is an error")
    }
}
