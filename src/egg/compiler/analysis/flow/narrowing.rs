//! What a test tells about a variable, for as long as nothing assigns it.
//!
//! In `while(line, do(print(length(line)), set(line, readLine())))`, `length` never gets `false`.
//! The code is visited in the order that it runs, and a clock tells which came first.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::egg::builtins::Builtin;
use crate::egg::compiler::analysis::usage::Usage;
use crate::egg::compiler::ir::{
    Check, Expr, ExprKind, Function, Lack, Literal, PerVariable, Types, VariableId,
};

pub struct Narrowing<'a> {
    usage: &'a PerVariable<Usage>,
    variables: PerVariable<Known>,
    /// The facts that newer ones have replaced, oldest first.
    replaced: Vec<(VariableId, Option<Fact>)>,
    /// What a function such as `fun(x, ==(typeOf(x), "array"))` proves: under its variable and its outcome
    /// stand the positions of its arguments, with the types that they then have.
    predicates: FxHashMap<(VariableId, bool), Vec<(usize, Types)>>,
    clock: u32,
    /// The clock when the innermost loop or function was entered. Its code may run again, or later.
    entered: u32,
    in_loop: bool,
    /// The clock at the last `await`.
    waited: u32,
}

#[derive(Clone, Copy, Default)]
struct Known {
    fact: Option<Fact>,
    assigned: u32,
    /// Whether it gets a value only once in a call of its function.
    is_constant: bool,
    /// The variable whose type this one names. After `define(type, typeOf(value))`, a test of `type` is one of `value`.
    type_of: Option<VariableId>,
}

#[derive(Clone, Copy)]
struct Fact {
    types: Types,
    since: u32,
}

/// What to go back to after a branch, a loop or a function.
#[derive(Clone, Copy)]
pub struct Mark {
    replaced: usize,
    clock: u32,
    entered: u32,
    in_loop: bool,
}

impl<'a> Narrowing<'a> {
    pub fn new(usage: &'a PerVariable<Usage>) -> Self {
        let variables = usage.table(Known::default);
        Self {
            usage,
            variables,
            replaced: Vec::new(),
            predicates: FxHashMap::default(),
            clock: 0,
            entered: 0,
            in_loop: false,
            waited: 0,
        }
    }

    pub fn mark(&mut self) -> Mark {
        self.clock += 1;
        let Self { clock, entered, in_loop, .. } = *self;
        Mark { replaced: self.replaced.len(), clock, entered, in_loop }
    }

    pub fn enter(&mut self, is_loop: bool) -> Mark {
        let outer = self.mark();
        (self.entered, self.in_loop) = (self.clock, is_loop);
        outer
    }

    pub fn go_back(&mut self, to: Mark) {
        for (variable, fact) in self.replaced.drain(to.replaced..).rev() {
            self.variables[variable].fact = fact;
        }
        (self.entered, self.in_loop) = (to.entered, to.in_loop);
    }

    /// Meanwhile an outer function may go on, and assign its variables.
    pub fn wait(&mut self) {
        self.waited = self.clock;
    }

    /// `value` is `None` for a parameter.
    pub fn assign(&mut self, variable: VariableId, value: Option<&Expr>) {
        let is_constant = self.usage[variable].is_assigned_once() && !self.in_loop;
        let type_of = value.and_then(|it| self.subject_of_type(it));
        let type_of = type_of.filter(|&it| is_constant && self.variables[it].is_constant);
        let known = &mut self.variables[variable];
        (known.assigned, known.is_constant, known.type_of) = (self.clock, is_constant, type_of);
        if let Some(Expr { kind: ExprKind::Function(function), .. }) = value
            && self.usage[variable].is_assigned_once()
            && function.is_plain()
        {
            [false, true].into_iter().for_each(|it| self.note_predicate(variable, function, it));
        }
    }

    fn note_predicate(&mut self, holder: VariableId, function: &Function, outcome: bool) {
        let of_argument = |(variable, types)| {
            let position = function.parameters.iter().position(|&it| it == variable)?;
            self.usage[variable].is_assigned_once().then_some((position, types))
        };
        let told = self.told_by(&function.body, outcome);
        let told: Vec<_> = told.into_iter().filter_map(of_argument).collect();
        if !told.is_empty() {
            self.predicates.insert((holder, outcome), told);
        }
    }

    /// What the variable can be here, if a test has told.
    pub fn types(&self, variable: VariableId) -> Option<Types> {
        let Known { fact, assigned, is_constant, .. } = self.variables[variable];
        let waited = if self.usage[variable].is_captured { self.waited } else { 0 };
        let holds = |it: &Fact| {
            assigned < it.since && (is_constant || self.entered <= it.since && waited < it.since)
        };
        fact.filter(holds).map(|it| it.types)
    }

    /// The same, if it has had its value since `start`.
    pub fn types_since(&self, variable: VariableId, start: Mark) -> Option<Types> {
        self.types(variable).filter(|_| self.variables[variable].assigned < start.clock)
    }

    /// From here on, `test` is known to have been true or not. `start` is from before it ran.
    pub fn assume(&mut self, test: &Expr, is_true: bool, start: Mark) {
        for (variable, types) in self.told_by(test, is_true) {
            // A test that ends by assigning the variable tells of the new value.
            let start = if last_assigned(test) == Some(variable) { self.mark() } else { start };
            self.learn(variable, types, start);
        }
    }

    /// What variables hold, if `test` comes out so.
    pub fn told_by(&self, test: &Expr, is_true: bool) -> SmallVec<[(VariableId, Types); 2]> {
        let mut found = SmallVec::new();
        self.facts(test, is_true, &mut found);
        found
    }

    /// Unless the variable has been assigned since `start`, or a call could assign it.
    pub fn learn(&mut self, variable: VariableId, types: Types, start: Mark) {
        if !self.usage[variable].is_set_from_inside
            && self.variables[variable].assigned < start.clock
        {
            let types = types & self.types(variable).unwrap_or(Types::ANY);
            let old = self.variables[variable].fact.replace(Fact { types, since: start.clock });
            self.replaced.push((variable, old));
        }
    }

    fn facts(&self, test: &Expr, is_true: bool, found: &mut SmallVec<[(VariableId, Types); 2]>) {
        let is_false = |it: &Expr| matches!(it.kind, ExprKind::Literal(Literal::Boolean(false)));
        match (&test.kind, test.children()) {
            (ExprKind::Read(variable) | ExprKind::Assign(variable, _), _) => {
                found.push((
                    *variable,
                    if is_true { Types::ANY.without(Types::FALSE) } else { Types::FALSE },
                ));
            }
            (ExprKind::Primitive(Builtin::Not, _), [operand]) => {
                self.facts(operand, !is_true, found);
            }
            (ExprKind::Call(Check::None, _), [_, args @ ..])
                if let Some(told) =
                    test.callee().and_then(|it| self.predicates.get(&(it, is_true))) =>
            {
                for &(position, types) in told {
                    if let Some(ExprKind::Read(variable)) = args.get(position).map(|it| &it.kind) {
                        found.push((*variable, types));
                    }
                }
            }
            (ExprKind::If(_), [first, second, otherwise]) if is_true && is_false(otherwise) => {
                [first, second].into_iter().for_each(|it| self.facts(it, true, found));
            }
            (ExprKind::Or(Lack::False, parts), _) if !is_true => {
                parts.iter().for_each(|it| self.facts(it, false, found));
            }
            (ExprKind::Primitive(operator, _), [left, right])
                if let Some(if_equal) = operator.tests_equality() =>
            {
                let is_equal = is_true == if_equal;
                for (one, other) in [(left, right), (right, left)] {
                    if let (Some(variable), Some(name)) =
                        (self.subject_of_type(one), other.as_text())
                    {
                        found.push((variable, by_type_name(name, is_equal)));
                    } else if is_false(other) && !is_equal && matches!(one.kind, ExprKind::Read(_))
                    {
                        // The other outcome tells nothing, since 0 equals `false` too.
                        self.facts(one, true, found);
                    } else if let (
                        ExprKind::Read(variable),
                        ExprKind::Literal(Literal::Undefined),
                        false,
                    ) = (&one.kind, &other.kind, is_equal)
                    {
                        found.push((*variable, Types::ANY.without(Types::UNDEFINED)));
                    }
                }
            }
            _ => {}
        }
    }

    /// The variable whose `typeOf` this is.
    fn subject_of_type(&self, expr: &Expr) -> Option<VariableId> {
        match (&expr.kind, expr.children()) {
            (ExprKind::Primitive(Builtin::TypeOf, _), [Expr { kind: ExprKind::Read(it), .. }]) => {
                Some(*it)
            }
            (ExprKind::Read(name), _) => self.variables[*name].type_of,
            _ => None,
        }
    }
}

fn by_type_name(name: &str, is_equal: bool) -> Types {
    match Types::named(name) {
        types if !is_equal => Types::ANY.without(types),
        Types::ARRAY => Types::ANY_LIST,
        Types::FUNCTION => Types::ANY_FUNCTION,
        Types::OBJECT => Types::ANY_OBJECT | Types::EXOTIC,
        Types::NONE => Types::EXOTIC,
        primitive => primitive,
    }
}

fn last_assigned(test: &Expr) -> Option<VariableId> {
    match (&test.kind, test.children()) {
        (ExprKind::Assign(variable, _), _) => Some(*variable),
        (ExprKind::Primitive(Builtin::Not, _), [operand]) => last_assigned(operand),
        _ => None,
    }
}
