//! Where each variable is declared, and what it is called.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::counting_loops::counter_of;
use crate::egg::compiler::analysis::usage::Usage;
use crate::egg::compiler::ir::{
    Expr, ExprKind, FunctionId, Literal, PerVariable, Program, VariableId,
};
use crate::js::names::{Namer, is_standard};
use crate::js::{Atom, Layout};

pub struct Declarations {
    pub names: PerVariable<Atom>,
    /// The function whose first assignment to it can be its declaration, as in `const x = 1`.
    pub declared_in_place: PerVariable<Option<FunctionId>>,
    /// For each function, the variables that it must declare at its top instead.
    pub hoisted: Vec<Vec<VariableId>>,
    /// The name under which a function has its `arity`, where [that is another](super::arities).
    pub second_names: FxHashMap<VariableId, Atom>,
    /// The counters that only their loops mention, so that each loop can declare its own.
    pub own_counters: FxHashSet<VariableId>,
    /// The variables that hold the global of their own name, and so need no declaration.
    pub globals: FxHashSet<VariableId>,
    /// The copies for export that are their originals too, since those can start as `undefined`.
    pub mere_copies: FxHashSet<VariableId>,
    /// The hoisted variables that start as `$unset`.
    pub tested: FxHashSet<VariableId>,
    functions: Vec<Frame>,
}

impl Declarations {
    /// The names that a function declares, or needs from outside.
    pub fn visible_in(&self, function: FunctionId) -> impl Iterator<Item = Atom> {
        let Frame { locals, captured, .. } = &self.functions[function.0];
        locals.iter().chain(captured).flat_map(|&it| self.names_of(it))
    }

    /// The names that a function declares.
    pub fn locals_of(&self, function: FunctionId) -> impl Iterator<Item = Atom> {
        self.functions[function.0].locals.iter().flat_map(|&it| self.names_of(it))
    }

    /// The name to use where a variable's value is handed on, and not just called.
    pub fn value_name(&self, variable: VariableId) -> Atom {
        self.second_names.get(&variable).unwrap_or(&self.names[variable]).clone()
    }

    pub fn names_of(&self, variable: VariableId) -> impl Iterator<Item = Atom> {
        [&self.names[variable]].into_iter().chain(self.second_names.get(&variable)).cloned()
    }
}

pub fn declarations(
    program: &Program,
    usage: &PerVariable<Usage>,
    need_second_name: &FxHashSet<VariableId>,
    layout: Layout,
    for_debugger: bool,
) -> Declarations {
    let mut survey = Survey {
        program,
        usage,
        variables: program.variables.table(Mentions::default),
        functions: std::iter::repeat_with(Frame::default).take(program.function_count).collect(),
        open_functions: vec![FunctionId::MAIN],
        function_order: vec![FunctionId::MAIN],
        blocks: vec![Block { is_open: true, in_loop: false }],
        block: 0,
        tested: FxHashSet::default(),
        copies_for_export: Vec::new(),
        has_counting_loops: !layout.for_boa && !for_debugger,
    };
    program.given.iter().for_each(|&variable| survey.variables[variable].home = Home::Parameter);
    survey.visit(&program.body);
    program.exports.iter().for_each(|&(_, variable)| survey.mention(variable, false));

    let mut declarations = Declarations {
        names: program.variables.table(Atom::default),
        declared_in_place: program.variables.table(|| None),
        hoisted: vec![Vec::new(); program.function_count],
        second_names: FxHashMap::default(),
        own_counters: FxHashSet::default(),
        globals: FxHashSet::default(),
        mere_copies: FxHashSet::default(),
        tested: std::mem::take(&mut survey.tested),
        functions: Vec::new(),
    };
    for function in &survey.function_order {
        let Frame { locals, captured, .. } = &mut survey.functions[function.0];
        if for_debugger {
            // What is typed into a debugger should mean the main file's variable.
            locals
                .sort_by_key(|&it| program.variables[it].declared.map_or(u32::MAX, |at| at.start));
        }
        let mut namer =
            Namer::new(captured.iter().flat_map(|&it| declarations.names_of(it)), layout.minify);
        // Names that need no change choose first, so that `aB` is not lost to `a-b`.
        let name = |variable| &program.variables[variable].name;
        let exact: Vec<_> = locals.iter().map(|&local| namer.exact(name(local))).collect();
        for (&local, exact) in locals.iter().zip(exact) {
            if survey.variables[local].holds_its_global
                && (exact.is_some() || is_standard(name(local)))
            {
                declarations.names[local] = name(local).clone();
                declarations.globals.insert(local);
                continue;
            }
            declarations.names[local] = exact.unwrap_or_else(|| {
                if !for_debugger {
                    return namer.fresh(name(local));
                }
                // VS Code finds the source's name only for a variable that is named in ASCII.
                namer.fresh(&name(local).replace(|it: char| !it.is_ascii(), "-").into())
            });
            match survey.variables[local].home {
                Home::Parameter => {}
                _ if !survey.variables[local].outlives_loops && !usage[local].is_captured => {
                    declarations.own_counters.insert(local);
                }
                Home::Block(_) => declarations.declared_in_place[local] = Some(*function),
                Home::Undecided | Home::Top => declarations.hoisted[function.0].push(local),
            }
        }
        for &local in locals.iter().filter(|it| need_second_name.contains(it)) {
            let wish = format!("{}-with-arity", declarations.names[local].trim_end_matches('_'));
            declarations.second_names.insert(local, namer.fresh(&wish.into()));
        }
    }
    for [copy, original] in survey.copies_for_export {
        if !declarations.tested.contains(&original) {
            declarations.names[copy] = declarations.names[original].clone();
            declarations.mere_copies.insert(copy);
        }
    }
    Declarations { functions: survey.functions, ..declarations }
}

struct Survey<'a> {
    program: &'a Program,
    usage: &'a PerVariable<Usage>,
    variables: PerVariable<Mentions>,
    functions: Vec<Frame>,
    open_functions: Vec<FunctionId>,
    /// All functions, with the outer ones before the inner ones.
    function_order: Vec<FunctionId>,
    /// Every piece of code that becomes a JavaScript block, in the order they start.
    blocks: Vec<Block>,
    block: usize,
    has_counting_loops: bool,
    tested: FxHashSet<VariableId>,
    /// Each copy with its original.
    copies_for_export: Vec<[VariableId; 2]>,
}

#[derive(Default)]
struct Frame {
    /// The function's index in `function_order`.
    order: usize,
    locals: SmallVec<[VariableId; 4]>,
    /// The outer variables that it, or a function inside it, mentions.
    captured: SmallVec<[VariableId; 4]>,
}

struct Block {
    is_open: bool,
    in_loop: bool,
}

#[derive(Default)]
struct Mentions {
    /// The block of the first mention.
    first: Option<usize>,
    /// How many functions had been opened by the time of the last mention.
    functions_before_last: usize,
    home: Home,
    /// Whether the survey is now in a loop that it is the counter of.
    is_counting: bool,
    /// Whether anything but such a loop mentions it.
    outlives_loops: bool,
    holds_its_global: bool,
}

#[derive(Default, Clone, Copy)]
enum Home {
    /// Only inner functions have mentioned the variable so far.
    #[default]
    Undecided,
    Parameter,
    Block(usize),
    Top,
}

impl Survey<'_> {
    fn visit(&mut self, expr: &Expr) {
        let in_loop = self.blocks[self.block].in_loop;
        match &expr.kind {
            ExprKind::Function(function) => {
                self.open_functions.push(function.id);
                self.functions[function.id.0].order = self.function_order.len();
                self.function_order.push(function.id);
                for parameter in function.given() {
                    self.variables[parameter].home = Home::Parameter;
                    self.mention(parameter, false);
                }
                self.visit_block(&function.body, false);
                self.open_functions.pop();
            }
            // A test that declares something takes statements, and those go inside the loop.
            ExprKind::While(parts) => {
                let outer = self.open_block(true);
                parts.iter().for_each(|part| self.visit(part));
                self.close_block(outer);
            }
            ExprKind::Sequence(steps)
                if self.has_counting_loops
                    && let Some(counter) = counter_of(steps) =>
            {
                self.visit(&steps[0].children()[0]);
                let mentions = &mut self.variables[counter];
                mentions.outlives_loops |= std::mem::replace(&mut mentions.is_counting, true);
                self.mention(counter, true);
                self.visit(&steps[1]);
                self.variables[counter].is_counting = false;
            }
            ExprKind::Assign(variable, value)
                if let ExprKind::Literal(Literal::Global(name)) = &value.kind =>
            {
                let usage = self.usage[*variable];
                // A module could not export those two without a variable.
                self.variables[*variable].holds_its_global = usage.is_assigned_once()
                    && !usage.is_tested
                    && self.program.variables[*variable].name == *name
                    && !matches!(name.as_str(), "null" | "globalThis");
            }
            ExprKind::Assign(copy, value)
                if let Some(original) = self.copied_for_export(*copy, value) =>
            {
                self.copies_for_export.push([*copy, original]);
                self.mention(original, false);
            }
            ExprKind::IsDefined(variable) => _ = self.tested.insert(*variable),
            ExprKind::Try(parts) => parts.iter().for_each(|part| self.visit_block(part, in_loop)),
            ExprKind::If(_) | ExprKind::Or(..) => {
                // Each alternative is in the `else` block of the one before.
                let mut around = Vec::new();
                for alternative in expr.children().chunks(2) {
                    self.visit(&alternative[0]);
                    if let Some(branch) = alternative.get(1) {
                        self.visit_block(branch, in_loop);
                        around.push(self.open_block(in_loop));
                    }
                }
                around.into_iter().rev().for_each(|outer| self.close_block(outer));
            }
            _ => expr.children().iter().for_each(|child| self.visit(child)),
        }
        if let Some(variable) = expr.variable() {
            self.mention(variable, matches!(expr.kind, ExprKind::Assign(..)));
        }
    }

    /// A name that is defined only on some paths is exported as a copy of its last value, or `undefined`.
    fn copied_for_export(&self, copy: VariableId, value: &Expr) -> Option<VariableId> {
        let [test, then, otherwise] = value.children() else { return None };
        let ExprKind::IsDefined(original) = test.kind else { return None };
        let is_copy = self.program.variables[copy].declared.is_none()
            && self.program.variables[copy].owner == FunctionId::MAIN
            && self.program.variables[copy].name == self.program.variables[original].name
            && then.reads(original)
            && matches!(otherwise.kind, ExprKind::Literal(Literal::Undefined));
        (is_copy && !self.usage[original].is_set_from_inside).then_some(original)
    }

    fn visit_block(&mut self, expr: &Expr, in_loop: bool) {
        let outer = self.open_block(in_loop);
        self.visit(expr);
        self.close_block(outer);
    }

    /// Returns the block around the new one.
    fn open_block(&mut self, in_loop: bool) -> usize {
        self.blocks.push(Block { is_open: true, in_loop });
        std::mem::replace(&mut self.block, self.blocks.len() - 1)
    }

    fn close_block(&mut self, outer: usize) {
        self.blocks[self.block].is_open = false;
        self.block = outer;
    }

    /// Notes a use of a variable, and narrows down where it can be declared.
    ///
    /// Egg's variables belong to a whole call, and JavaScript's `let` to a block. The two agree when
    /// the first assignment is in a block that holds every other use, and nothing can tell that each
    /// pass of a loop has a variable of its own. Otherwise it goes to the top of its function:
    ///
    /// - `do(if(c, define(x, 1), define(x, 2)), x)` uses `x` after the block has closed.
    /// - `while(c, do(define(x, next()), push(all, fun(x))))` makes closures that all see the last `x`.
    /// - `while(c, do(print(x), define(x, 1)))` tests `x`, so it must exist before its `define`.
    fn mention(&mut self, variable: VariableId, is_assignment: bool) {
        let (owner, usage) = (self.program.variables[variable].owner, self.usage[variable]);
        for &function in self.open_functions.iter().rev().take_while(|&&it| it != owner) {
            let frame = &mut self.functions[function.0];
            // If the variable was mentioned before inside this function, then this function and those
            // around it have it on their lists already.
            if self.variables[variable].functions_before_last > frame.order {
                break;
            }
            frame.captured.push(variable);
        }
        self.variables[variable].functions_before_last = self.function_order.len();

        let mentions = &mut self.variables[variable];
        mentions.outlives_loops |= !mentions.is_counting;
        if mentions.first.is_none() {
            self.functions[owner.0].locals.push(variable);
        }
        // A block with a higher number than the open one is inside it.
        let all_inside = *mentions.first.get_or_insert(self.block) >= self.block;
        // Closures made in different passes of a loop share one variable.
        let is_shared = usage.is_captured && self.blocks[self.block].in_loop;
        mentions.home = match mentions.home {
            Home::Undecided if self.open_functions.last() != Some(&owner) => Home::Undecided,
            Home::Undecided if is_assignment && all_inside && !is_shared && !usage.is_tested => {
                Home::Block(self.block)
            }
            Home::Undecided => Home::Top,
            Home::Block(block) if !self.blocks[block].is_open => Home::Top,
            settled => settled,
        };
    }
}
