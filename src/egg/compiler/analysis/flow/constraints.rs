//! How values move through each kind of expression.

use smallvec::SmallVec;

use super::accessors::Accessors;
use super::library::apply_as_written;
use super::narrowing::Narrowing;
use super::solver::{CallId, Cell, Origin, Rule, Solver};
use crate::egg::builtins::Builtin;
use crate::egg::compiler::analysis::host_functions::Gives;
use crate::egg::compiler::analysis::host_values::HostValues;
use crate::egg::compiler::analysis::usage::Usage;
use crate::egg::compiler::ir::{
    Check, Expr, ExprKind, Function, Lack, Literal, PerVariable, Program, Types, VariableId,
};

/// What the solver knows an expression by.
#[derive(Clone, Copy)]
pub struct Node {
    pub cell: Cell,
    /// The call that the expression is, or that it makes of a callback.
    pub call: Option<CallId>,
    /// The holder of a method, or the first argument of a built-in. For the key of a `put`, what it has
    /// been found to be by the time that the value is there.
    pub subject: Cell,
    /// The index of the first node after this one and all that are inside it.
    pub end: u32,
}

/// What other code gets of the program's values.
#[derive(Clone, Copy, PartialEq)]
pub enum Outside {
    /// Other code may do anything with what the program hands over.
    AsBuilt,
    /// As `AsBuilt`, but only up to the end of the program. Nobody has its exports before then.
    WhileLoading,
    /// Other code also gets what the entry file offers to any that imports it.
    Importers,
    /// Other code keeps to the values' types, and gets them by [`Solver::hand_out`].
    Typed,
}

impl Outside {
    /// Whether the answers are for the compiler. A report speaks of the source as it is written.
    fn is_for_compiler(self) -> bool {
        matches!(self, Self::AsBuilt | Self::WhileLoading)
    }

    fn give(self, solver: &mut Solver, cell: Cell, to: Origin) {
        if self == Self::Typed { solver.hand_out(cell) } else { solver.escape(cell, to) }
    }
}

pub struct Gathered {
    pub solver: Solver,
    /// A node for each expression, parents before their children.
    pub nodes: Vec<Node>,
    pub of_variables: PerVariable<Cell>,
    pub host: HostValues,
    /// The index of the node that made each cell, if one did. It is kept only to trace values.
    pub makers: Vec<Option<u32>>,
}

/// With `traces`, no two expressions share a cell, so that a value's way can be followed back.
pub fn gather(
    program: &Program,
    usage: &PerVariable<Usage>,
    outside: Outside,
    traces: bool,
) -> Gathered {
    // A table that outgrows its room is copied to fresh memory, which a large program feels. The uses
    // of variables tell about how much is needed, and room that is left over costs nothing.
    let uses = |variable| (usage[variable].reads + usage[variable].assignments) as usize;
    let uses: usize = program.variables.ids().map(uses).sum();
    let offered = if outside.is_for_compiler() { &[] } else { &*program.offered };
    let is_library = !offered.is_empty() || outside == Outside::Typed && program.is_open;
    let mut solver = Solver::new(program, is_library);
    solver.starts = traces.then(Vec::new);
    solver.reserve(2 * uses);
    let of_variables = program.variables.table(|| solver.cell());
    let mut cells = Cells {
        program,
        outside,
        solver,
        nodes: Vec::with_capacity(3 * uses),
        of_variables,
        usage,
        narrowing: Narrowing::new(usage),
        accessors: Accessors::new(program),
        is_in_accessor: false,
        host: HostValues::of(program, usage),
        tracing: traces.then(Tracing::default),
    };
    let value = cells.visit(&program.body, &[]);
    let Cells { mut solver, nodes, of_variables, host, tracing, .. } = cells;
    for &variable in &program.given {
        solver.flow(Cell::UNKNOWN, of_variables[variable]);
    }
    solver.sightings.shown.extend(program.value_is_used.then_some(value));
    let exports = program.exports.iter().map(|(_, variable)| variable).chain(offered);
    let value = if outside == Outside::Typed { program.value_is_used } else { program.is_open }
        .then_some(value);
    let given = value.into_iter().chain(exports.map(|&it| of_variables[it]));
    for cell in given.filter(|_| outside != Outside::WhileLoading || program.may_be_in_cycle()) {
        outside.give(&mut solver, cell, Origin::Anyone);
    }
    Gathered { solver, nodes, of_variables, host, makers: tracing.unwrap_or_default().makers }
}

struct Cells<'a> {
    program: &'a Program,
    outside: Outside,
    solver: Solver,
    nodes: Vec<Node>,
    of_variables: PerVariable<Cell>,
    usage: &'a PerVariable<Usage>,
    narrowing: Narrowing<'a>,
    accessors: Accessors<'a>,
    is_in_accessor: bool,
    host: HostValues,
    tracing: Option<Tracing>,
}

#[derive(Default)]
struct Tracing {
    makers: Vec<Option<u32>>,
    /// The node that is being visited.
    current: Option<u32>,
}

impl Tracing {
    /// Credits the cells so far to the current node, and gives that.
    fn turn_to(&mut self, node: Option<u32>, solver: &Solver) -> Option<u32> {
        self.makers.resize(solver.cell_count(), self.current);
        std::mem::replace(&mut self.current, node)
    }
}

impl<'a> Cells<'a> {
    /// `parameters` are those of the enclosing function.
    fn visit(&mut self, expr: &'a Expr, parameters: &[VariableId]) -> Cell {
        self.node(expr, parameters).cell
    }

    fn node(&mut self, expr: &'a Expr, parameters: &[VariableId]) -> Node {
        let index = self.nodes.len();
        self.nodes.push(Node { cell: Cell::UNKNOWN, call: None, subject: Cell::UNKNOWN, end: 0 });
        let parent = self.tracing.as_mut().map(|it| it.turn_to(Some(index as u32), &self.solver));
        let mut node = self.constrain(expr, parameters);
        if let (Some(tracing), Some(parent)) = (&mut self.tracing, parent) {
            node.cell = self.solver.union(&[node.cell]);
            tracing.turn_to(parent, &self.solver);
        }
        self.nodes[index] = node;
        node
    }

    fn constrain(&mut self, expr: &'a Expr, parameters: &[VariableId]) -> Node {
        let cell = match &expr.kind {
            ExprKind::Literal(Literal::Global(_)) => Cell::HOST,
            ExprKind::Literal(_)
            | ExprKind::IsDefined(_)
            | ExprKind::Fail(_)
            | ExprKind::Caught => Cell::of(expr.types),
            ExprKind::Thrown => self.solver.thrown(),
            ExprKind::Builtin(builtin) => self.solver.builtin(*builtin),
            ExprKind::Imported(import, _)
                if self.program.imports[*import as usize].is_of_host() =>
            {
                Cell::HOST
            }
            ExprKind::Imported(..) => Cell::UNKNOWN,
            ExprKind::Read(variable) => match self.narrowing.types(*variable) {
                Some(types) => self.solver.only(types, self.of_variables[*variable]),
                None => self.of_variables[*variable],
            },
            ExprKind::Assign(variable, value) => {
                if let ExprKind::Function(function) = &value.kind
                    && self.outside.is_for_compiler()
                    && self.usage[*variable].is_assigned_once()
                {
                    self.is_in_accessor = self.accessors.define(*variable, function);
                }
                let cell = self.visit(value, parameters);
                self.is_in_accessor = false;
                self.solver.flow(cell, self.of_variables[*variable]);
                self.narrowing.assign(*variable, Some(value));
                cell
            }
            ExprKind::Try(parts) => {
                let start = self.narrowing.mark();
                let values = parts.each_ref().map(|part| {
                    let value = self.visit(part, parameters);
                    self.narrowing.go_back(start);
                    value
                });
                self.solver.union(&values)
            }
            ExprKind::If(parts) => self.choice(parts, parameters),
            ExprKind::Or(lack, parts) => {
                let start = self.narrowing.mark();
                let first = self.visit(&parts[0], parameters);
                let first = self.solver.only(Types::ANY.without(lack.types()), first);
                if *lack == Lack::False {
                    self.narrowing.assume(&parts[0], false, start);
                }
                let second = self.visit(&parts[1], parameters);
                self.narrowing.go_back(start);
                self.solver.union(&[first, second])
            }
            ExprKind::While(parts) => {
                let start = self.narrowing.enter(true);
                self.visit(&parts[0], parameters);
                self.narrowing.assume(&parts[0], true, start);
                self.visit(&parts[1], parameters);
                self.narrowing.go_back(start);
                Cell::of(Types::FALSE)
            }
            ExprKind::Sequence(steps) => {
                steps.iter().fold(Cell::of(Types::NONE), |_, step| self.visit(step, parameters))
            }
            ExprKind::Await(promise) => {
                let promise = self.visit(promise, parameters);
                self.narrowing.wait();
                self.through_promise(promise)
            }
            ExprKind::Function(function) => self.function(function),
            ExprKind::Call(check, _) | ExprKind::Become(check, _) => {
                return self.call(expr, *check, parameters);
            }
            ExprKind::Primitive(builtin, _) => return self.primitive(expr, *builtin, parameters),
            ExprKind::TailCall(_) => {
                for (arg, &parameter) in
                    self.visit_children(expr, parameters).iter().zip(parameters)
                {
                    self.solver.flow(*arg, self.of_variables[parameter]);
                }
                Cell::of(Types::NONE)
            }
        };
        Node { cell, call: None, subject: Cell::UNKNOWN, end: self.nodes.len() as u32 }
    }

    fn primitive(&mut self, expr: &'a Expr, builtin: Builtin, parameters: &[VariableId]) -> Node {
        let (start, first, written) = (self.narrowing.mark(), self.nodes.len(), expr.children());
        let args = self.visit_children(expr, parameters);
        let cell = apply_as_written(&mut self.solver, builtin, written, &args);
        match (builtin, written) {
            (Builtin::Has | Builtin::Get | Builtin::Put, [_, key, ..])
                if key.as_text().is_none() =>
            {
                self.solver.sightings.lookups.push([args[0], args[1]]);
                if let ExprKind::Read(key) = key.kind {
                    // In `put(o, k, has(o, k))`, the `has` has checked the key.
                    if let Some(types) = self.narrowing.types_since(key, start) {
                        let index = self.nodes[first].end as usize;
                        self.nodes[index].subject = self.solver.only(types, args[1]);
                    }
                    // Had it been no key, the program would not have got past this.
                    self.narrowing.learn(key, Types::SUM | Types::EXOTIC, start);
                }
            }
            // The one literal of an accessor makes the objects of all its calls.
            (Builtin::Object, _) if !self.is_in_accessor => {
                let is_written = |pair: &[Expr]| pair.len() == 2 && pair[0].as_text().is_some();
                self.solver
                    .sightings
                    .literals
                    .extend(written.chunks(2).all(is_written).then_some(cell));
            }
            _ => {}
        }
        let call = builtin.callback_arity().and(self.solver.last_call());
        let subject = args.first().copied().unwrap_or(Cell::UNKNOWN);
        Node { cell, call, subject, end: self.nodes.len() as u32 }
    }

    fn call(&mut self, expr: &'a Expr, check: Check, parameters: &[VariableId]) -> Node {
        let parts = expr.children();
        let Node { cell: callee, subject: holder, .. } = self.node(&parts[0], parameters);
        let subject = if check.is_of_method() { holder } else { Cell::UNKNOWN };
        if check.is_of_method() {
            self.solver.watch(callee, Rule::This(subject));
        }
        let args: SmallVec<[Cell; 4]> =
            parts[1..].iter().map(|it| self.visit(it, parameters)).collect();
        let (mut cell, call) = (self.solver.call(callee, &args), self.solver.last_call());
        cell = self.accessors.result(expr, &args, &mut self.solver).unwrap_or(cell);
        if expr.becomes() {
            self.solver.mark_last_call_as_become();
        }
        if check == Check::Handler {
            let thrown = self.solver.thrown();
            self.solver.watch(callee, Rule::Handle { message: args[0], thrown, result: cell });
        }
        if self.solver.imports_javascript && hands_back_arguments(&parts[0]) {
            cell = self.solver.union(&[&[cell], &*args].concat());
        }
        let gives = self.outside.is_for_compiler().then(|| self.host.result(&parts[0]));
        cell = gives.flatten().map_or(cell, |gives| self.host_result(gives, holder, cell));
        Node { cell, call, subject, end: self.nodes.len() as u32 }
    }

    /// `unknown` is the result as it would be without that knowledge.
    fn host_result(&mut self, gives: Gives, holder: Cell, unknown: Cell) -> Cell {
        let solver = &mut self.solver;
        match gives {
            Gives::Types(types) if types.is(Types::PRIMITIVE) => Cell::of(types),
            // The program may yet store anything in it.
            Gives::Types(_) => unknown,
            Gives::Array { of_strings: true } => solver.array(&[Cell::of(Types::STRING)]),
            Gives::Array { of_strings: false } => solver.array(&[unknown]),
            Gives::IfHolderIs(kind, types) => {
                let other =
                    solver.when(holder, Types::KINDS.without(kind | Types::UNDEFINED), unknown);
                solver.union(&[Cell::of(types), other])
            }
        }
    }

    fn visit_children(&mut self, expr: &'a Expr, parameters: &[VariableId]) -> SmallVec<[Cell; 4]> {
        expr.children().iter().map(|child| self.visit(child, parameters)).collect()
    }

    fn function(&mut self, function: &'a Function) -> Cell {
        let outer = self.narrowing.enter(false);
        function.given().for_each(|variable| self.narrowing.assign(variable, None));
        let value = self.visit(&function.body, &function.parameters);
        self.narrowing.go_back(outer);
        let value = if function.waits { self.through_promise(value) } else { value };
        let result = if function.result_is_used { value } else { Cell::of(Types::UNDEFINED) };
        let parameters = function.parameters.iter().map(|&it| self.of_variables[it]);
        let cell = self.solver.function(function.id, parameters.collect(), result);
        function.own_name.inspect(|&name| self.solver.flow(cell, self.of_variables[name]));
        cell
    }

    /// A value on its way into a promise or out of one. JavaScript calls its `then`, if it has one.
    fn through_promise(&mut self, value: Cell) -> Cell {
        self.outside.give(&mut self.solver, value, Origin::Host);
        self.solver.union(&[value, Cell::HOST])
    }

    fn choice(&mut self, parts: &'a [Expr], parameters: &[VariableId]) -> Cell {
        let (mut outer, result) = (None, self.solver.cell());
        for alternative in parts.chunks(2) {
            let start = self.narrowing.mark();
            let mut value = self.visit(&alternative[0], parameters);
            if let [test, branch] = alternative {
                let tested = self.narrowing.mark();
                // The first test always runs, so what it has shown by not failing still holds afterwards.
                outer.get_or_insert(tested);
                self.narrowing.assume(test, true, start);
                value = self.visit(branch, parameters);
                self.narrowing.go_back(tested);
                self.narrowing.assume(test, false, start);
            }
            self.solver.flow(value, result);
        }
        outer.inspect(|&outer| self.narrowing.go_back(outer));
        result
    }
}

/// `Object.freeze(p)` is `p`, which may be another module's and so no value of the host's.
fn hands_back_arguments(callee: &Expr) -> bool {
    const METHODS: [&str; 6] =
        ["freeze", "seal", "preventExtensions", "assign", "create", "setPrototypeOf"];
    let key = callee.as_member().and_then(|[_, key]| key.as_text());
    key.is_some_and(|key| METHODS.contains(&key.as_str()))
}
