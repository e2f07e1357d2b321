//! Replaces calls of known functions with their bodies.
//!
//! Two budgets keep it from making anything worse: one for the size of the program, and one for the
//! variables that each function gains. Those are for Boa. Code that people read keeps nearly every call.

mod arguments;
mod boxed;
pub mod copy;

use std::rc::Rc;

use super::size;
use crate::egg::compiler::analysis::usage::Usage;
use crate::egg::compiler::ir::{
    Check, Expr, ExprKind, Function, FunctionId, Lack, PerVariable, Program, Types, VariableId,
};
use crate::source::Span;
use arguments::Passing;

#[derive(Clone, Copy)]
pub struct Policy {
    /// The largest body that is copied, as [`size`] counts.
    pub max_size: usize,
    /// The largest body of a function with one call, whose original is then dead code.
    pub max_size_if_only_call: usize,
    /// The start of the budget for size, which gains one for each node of the program.
    pub free_units: usize,
    /// How many variables a function may gain, and how many if it may be recursive.
    pub new_variables: usize,
    pub new_variables_if_recursive: usize,
    /// Whether to make the exceptions of [`READABLE`].
    pub has_exceptions: bool,
}

/// For files. A call says what its author meant, and V8 inlines small functions by itself. So there are
/// only two exceptions: a function that keeps a variable [`boxed`], and the handler of a `try`.
pub const READABLE: Policy = Policy {
    max_size: 0,
    max_size_if_only_call: 0,
    free_units: 2000,
    new_variables: 0,
    new_variables_if_recursive: 0,
    has_exceptions: true,
};

/// A handler is moved and not copied, so it may be large.
const MAX_HANDLER_SIZE: usize = 400;

/// What a copied node takes from that budget. So a large program grows by half at most.
const UNITS_PER_COPIED_NODE: usize = 2;

/// Deeper calls stay, so that copies cannot nest the output past what engines load.
const MAX_DEPTH: usize = 30;

/// Returns whether it changed anything. A function that `runs_once` keeps the calls outside its loops.
pub fn inline(
    program: &mut Program,
    usage: &mut PerVariable<Usage>,
    policy: Policy,
    runs_once: &[bool],
) -> bool {
    let is_worth_freeing = policy.has_exceptions.then(|| boxed::worth_freeing(program, usage));
    if !program.catches && is_worth_freeing.as_ref().is_some_and(|all| !all.any(|&it| it)) {
        return false;
    }
    let mut body = program.body.take();
    let mut inliner = Inliner {
        is_worth_freeing: is_worth_freeing.unwrap_or_else(|| program.variables.table(|| false)),
        callees: program.variables.table(|| Callee::Unseen),
        missed_a_call: false,
        has_inlined: false,
        spare_size: policy.free_units,
        spare_variables: vec![policy.new_variables; program.function_count],
        policy,
        runs_once,
        program,
        usage,
    };
    inliner.visit(&mut body, Surroundings::TOP_LEVEL);
    if inliner.missed_a_call {
        inliner.visit(&mut body, Surroundings::TOP_LEVEL);
    }
    inliner.program.body = body;
    inliner.has_inlined
}

#[derive(Clone)]
enum Callee {
    Unseen,
    /// A call came before the definition in the text.
    CalledEarly,
    Helper(Rc<Helper>),
}

struct Helper {
    function: Function,
    size: usize,
    /// The variables and temporaries that its body needs, apart from its parameters.
    variables: usize,
    makes_closures: bool,
    /// Whether it may become statements, and bring variables, whatever the policy.
    is_exception: bool,
}

#[derive(Clone, Copy)]
struct Surroundings {
    owner: FunctionId,
    depth: usize,
    in_loop: bool,
}

impl Surroundings {
    const TOP_LEVEL: Self = Self { owner: FunctionId::MAIN, depth: 0, in_loop: false };
}

struct Inliner<'a> {
    /// The program without its body, which is being visited.
    program: &'a mut Program,
    usage: &'a mut PerVariable<Usage>,
    policy: Policy,
    runs_once: &'a [bool],
    callees: PerVariable<Callee>,
    is_worth_freeing: PerVariable<bool>,
    missed_a_call: bool,
    has_inlined: bool,
    spare_size: usize,
    /// How many more variables each function may gain.
    spare_variables: Vec<usize>,
}

impl Inliner<'_> {
    fn visit(&mut self, expr: &mut Expr, around: Surroundings) {
        self.spare_size += 1;
        let mut inside = Surroundings { depth: around.depth + 1, ..around };
        match &expr.kind {
            ExprKind::Function(function) => {
                (inside.owner, inside.in_loop) = (function.id, false);
                if function.may_recurse {
                    let spare = &mut self.spare_variables[function.id.0];
                    *spare = self.policy.new_variables_if_recursive.min(*spare);
                }
            }
            ExprKind::While(_) => inside.in_loop = true,
            _ => {}
        }
        expr.children_mut().iter_mut().for_each(|child| self.visit(child, inside));

        match &mut expr.kind {
            ExprKind::Assign(variable, value) if self.usage[*variable].is_assigned_once() => {
                if let ExprKind::Function(function) = &value.kind
                    && let Some(helper) = self.named_helper(*variable, function)
                {
                    // A definition with a comment usually stays. This one must go to unbox a variable.
                    self.program.described.remove(variable);
                    self.missed_a_call |= matches!(self.callees[*variable], Callee::CalledEarly);
                    self.callees[*variable] = Callee::Helper(Rc::new(helper));
                }
            }
            ExprKind::Call(Check::None, parts) if around.depth <= MAX_DEPTH => {
                let ExprKind::Read(callee) = parts[0].kind else { return };
                if !around.in_loop && self.runs_once.get(around.owner.0) == Some(&true) {
                    return;
                }
                let Callee::Helper(helper) = self.callees[callee].clone() else {
                    self.callees[callee] = Callee::CalledEarly;
                    return;
                };
                self.replace_call(expr, &helper, around);
            }
            // `catch (...) { ... }` reads better than a function that is called on the spot.
            ExprKind::Try(parts) if self.policy.has_exceptions && around.depth <= MAX_DEPTH => {
                if let [_, call] = parts[1].children_mut()
                    && let ExprKind::Call(Check::None, parts) = &call.kind
                    && let ExprKind::Function(handler) = &parts[0].kind
                    && let Some(helper) = self.as_helper(None, handler, MAX_HANDLER_SIZE, true)
                {
                    self.replace_call(call, &helper, around);
                }
            }
            _ => {}
        }
    }

    fn replace_call(&mut self, call: &mut Expr, helper: &Helper, around: Surroundings) {
        // The closures of each call have that call's own variables. Inlined in a loop, they would all
        // share one set.
        if helper.makes_closures && around.in_loop {
            return;
        }
        let (span, args) = (call.span, &mut call.children_mut()[1..]);
        let passing = arguments::plan(&helper.function, args, self.usage, self.program);
        if self.afford(helper, &passing, around.owner) {
            let args = args.iter_mut().map(Expr::take).zip(passing);
            *call = self.expand(&helper.function, args, around.owner, span);
        }
    }

    fn named_helper(&self, holder: VariableId, function: &Function) -> Option<Helper> {
        let (owner, mut size) = (self.program.variables[holder].owner, 0);
        let mut is_boxed = |it: &Expr| {
            size += 1;
            let is_outer = |variable| self.program.variables[variable].owner == owner;
            size > boxed::MAX_SIZE
                || it.variable().is_some_and(|it| self.is_worth_freeing[it] && is_outer(it))
        };
        let is_exception = function.body.any(&mut is_boxed) && size <= boxed::MAX_SIZE;
        let max_size = match self.usage[holder].reads {
            0 => return None,
            _ if is_exception => boxed::MAX_SIZE,
            1 => self.policy.max_size_if_only_call,
            _ => self.policy.max_size,
        };
        self.as_helper(Some(holder), function, max_size, is_exception)
    }

    fn as_helper(
        &self,
        holder: Option<VariableId>,
        function: &Function,
        max_size: usize,
        is_exception: bool,
    ) -> Option<Helper> {
        let (mut size, mut variables, mut makes_closures) = (0, 0, false);
        let is_unfit = function.loops
            || !function.is_plain()
            || function.body.any(&mut |expr| {
                size += size::of_node(expr, &self.program.variables);
                match &expr.kind {
                    // A variable that is tested would have to be made undefined again for each call.
                    ExprKind::IsDefined(_) => return true,
                    ExprKind::Read(variable) if Some(*variable) == holder => return true,
                    ExprKind::Function(_) => makes_closures = true,
                    // These become statements, and lowering may need a temporary to keep the order.
                    ExprKind::Assign(..) | ExprKind::Sequence(_) | ExprKind::Fail(_) => {
                        variables += 1;
                    }
                    ExprKind::Or(Lack::False, parts) if !parts[0].types.is(Types::BOOLEAN) => {
                        variables += 1;
                    }
                    _ => {}
                }
                size > max_size
            });
        (!is_unfit).then(|| Helper {
            function: function.clone(),
            size,
            variables,
            makes_closures,
            is_exception,
        })
    }

    /// Takes the cost of one copy from both budgets, if they have that much left.
    fn afford(&mut self, helper: &Helper, passing: &[Passing], owner: FunctionId) -> bool {
        let steps =
            passing.iter().filter(|it| matches!(it, Passing::InVariable | Passing::ForEffects));
        let needed = if helper.is_exception { 0 } else { helper.variables + steps.count() };
        let variables = self.spare_variables[owner.0].checked_sub(needed);
        let left = self.spare_size.checked_sub(UNITS_PER_COPIED_NODE * helper.size).zip(variables);
        left.map(|left| (self.spare_size, self.spare_variables[owner.0]) = left).is_some()
    }

    fn expand(
        &mut self,
        helper: &Function,
        args: impl Iterator<Item = (Expr, Passing)>,
        owner: FunctionId,
        call: Span,
    ) -> Expr {
        self.has_inlined = true;
        let copy::Copy { mut body, variables } =
            copy::of(&helper.body, helper.id, owner, call, self.program);
        let mut in_order: Vec<_> = variables.iter().collect();
        in_order.sort_unstable_by_key(|(_, copy)| **copy);
        for (&original, _) in in_order {
            self.usage.push(self.usage[original]);
            self.callees.push(Callee::Unseen);
            self.is_worth_freeing.push(false);
        }
        self.spare_variables.resize(self.program.function_count, 0);

        let mut steps = Vec::new();
        for (parameter, (arg, passing)) in helper.parameters.iter().zip(args) {
            match passing {
                Passing::InPlace => substitute(&mut body, variables[parameter], arg),
                Passing::InVariable => steps.push(Expr::assign(variables[parameter], arg, call)),
                Passing::ForEffects => steps.push(arg),
                Passing::Dropped => {}
            }
        }
        steps.push(body);
        Expr::sequence(steps, call)
    }
}

/// Writes `arg` where `body` reads `parameter`. Only a name or a literal is ever written twice.
pub fn substitute(body: &mut Expr, parameter: VariableId, mut arg: Expr) {
    body.walk_mut(&mut |expr| {
        if expr.variable() == Some(parameter) {
            *expr = if arg.children().is_empty() { arg.clone() } else { arg.take() };
        }
    });
}
