//! From the resolved tree to JavaScript's.
//!
//! Everything in Egg is an expression; in JavaScript, loops and declarations are not. So lowering
//! an expression may first add statements to the current block. When it does, the operands that
//! came before it are saved in temporaries, which keeps the order of evaluation.

mod arities;
mod array_methods;
mod calls;
mod comparisons;
mod control;
mod counting_loops;
mod debugging;
mod definitions;
mod dialect;
mod errors;
mod exports;
mod functions;
mod headings;
mod objects;
pub mod prelude;
mod primitives;
mod range_loops;
mod tail_loops;
mod templates;
mod variables;

pub use array_methods::fit_callback;
pub use dialect::{Attempt, Dialect, Plain};
pub use objects::access;
pub use primitives::any_writes;

use super::analysis::usage::{self, Usage};
use super::ir::{
    Expr, ExprKind, FunctionId, Literal, PerVariable, Program, Proof, Types, VariableId,
};
use crate::egg::builtins::Builtin;
use crate::js::block::{Block, Emit, Operands};
use crate::js::names::is_standard;
use crate::js::{self, BinaryOp, Site, expr, stmt};
use crate::source::{Sources, Span};
use errors::Raising;

/// So many top-level variables make a layout [crowded](js::Layout::is_crowded).
const CROWD: usize = 4000;

/// `types` is what each variable can hold, if the flow analysis has run.
pub fn lower(
    mut program: Program,
    types: Option<&PerVariable<Types>>,
    layout: js::Layout,
    for_debugger: bool,
    dialect: &'static dyn Dialect,
    sources: &Sources,
) -> js::Unit {
    let is_idiomatic = !layout.for_boa && !for_debugger;
    program.body.walk_mut(&mut |expr| match &mut expr.kind {
        ExprKind::Sequence(steps) if is_idiomatic => counting_loops::pair_up(steps),
        ExprKind::Function(function) if function.loops => {
            tail_loops::copy_kept_parameters(function, &mut program.variables, for_debugger);
        }
        _ => {}
    });
    let usage = usage::count(&program);
    let arities = is_idiomatic.then(|| arities::Arities::plan(&program, &usage, layout.wrapper));
    let arities = arities.unwrap_or_default();
    let second_names = &arities.need_second_name;
    let declarations =
        variables::declarations(&program, &usage, second_names, layout, for_debugger);
    let exports = exports::exports(&program, &declarations, &usage, types, sources);
    // A module that imports no JavaScript is probably used by other Egg, which may pass objects.
    let takes_failures = program.takes_failures();
    let has_objects = takes_failures
        || if program.is_open {
            !program.imports_javascript || program.named_builtins.contains(&Builtin::Object)
        } else {
            program.uses(Builtin::Object)
        };
    let mut lowering = Lowering {
        has_objects,
        raising: Raising::of(&program, takes_failures, layout),
        arrays_may_shrink: program.uses(Builtin::Pop),
        imports_javascript: program.imports_javascript,
        may_print_function_indirectly: program.may_print_function_indirectly,
        layout,
        is_idiomatic,
        dialect,
        arities,
        catches: program.catches,
        inlined: std::mem::take(&mut program.inlined),
        imports: exports::imports(&program),
        debugging: for_debugger.then(|| debugging::Debugging::new(&program, sources)),
        declarations,
        usage,
        block: Block::default(),
        enclosing: functions::Enclosing::new(FunctionId::MAIN),
    };

    lowering.declare_hoisted(Site::NONE);
    let is_crowded =
        layout.for_boa && lowering.declarations.locals_of(FunctionId::MAIN).nth(CROWD).is_some();
    let mut printer = js::Printer::new(js::Layout { is_crowded, ..layout });
    let mut headings = headings::Headings::new(sources).filter(|_| is_idiomatic);
    let mut print = |step, statements: Vec<_>| {
        let heading =
            headings.as_mut().filter(|_| !statements.is_empty()).and_then(|it| it.before(step));
        heading.into_iter().for_each(|it| printer.extend(vec![it]));
        printer.extend(statements);
    };
    let value = lowering.top_level(program.body, program.value_is_used, &mut print);
    printer.extend(lowering.last_arities());
    let (imports, mut prelude) = (
        lowering.imports,
        prelude::files(prelude::Needs {
            has_objects,
            is_open: program.is_open,
            imports_javascript: program.imports_javascript,
        }),
    );
    prelude.extend(layout.for_runner.then_some(prelude::FOR_RUNNER));
    let inlined = lowering.debugging.map_or(lowering.inlined, |it| it.sites);
    let plain = js::Unit::new(printer.finish(), &prelude);
    let waits_at = program.top_level_wait.map(|it| it.start);
    js::Unit { value, waits_at, imports, exports, inlined, ..plain }
}

/// What becomes of an expression's value, when it is not an operand.
#[derive(Clone, Copy, PartialEq)]
enum Destination {
    Discard,
    Return,
    /// The value is discarded, but the function is a loop that must be left.
    Exit,
    Assign(VariableId),
}

#[expect(clippy::struct_excessive_bools, reason = "they are independent facts")]
pub struct Lowering {
    layout: js::Layout,
    /// Whether to choose the statements that a person would. Boa and debuggers get the simplest ones.
    is_idiomatic: bool,
    dialect: &'static dyn Dialect,
    arities: arities::Arities,
    /// Whether the program has a `try`, and so can read the message of an error.
    pub catches: bool,
    pub has_objects: bool,
    raising: Raising,
    arrays_may_shrink: bool,
    imports_javascript: bool,
    may_print_function_indirectly: bool,
    imports: Vec<js::Import>,
    inlined: js::InlinedCalls,
    debugging: Option<debugging::Debugging>,
    declarations: variables::Declarations,
    usage: PerVariable<Usage>,
    block: Block,
    enclosing: functions::Enclosing,
}

impl Emit for Lowering {
    fn block(&mut self) -> &mut Block {
        &mut self.block
    }

    fn save_operand(&mut self, value: js::Expr) -> js::Expr {
        match value.as_ident().filter(|_| self.is_idiomatic).map(|it| it.sym.clone()) {
            Some(name) if self.enclosing.results.contains(&name) => value,
            Some(name) => self.save_as(&format!("old-{name}"), value),
            None => self.block.save(value),
        }
    }
}

impl Lowering {
    /// Passes each step's place and code on to `print` as soon as it is lowered.
    fn top_level(
        &mut self,
        mut expr: Expr,
        is_used: bool,
        print: &mut impl FnMut(Span, Vec<js::Stmt>),
    ) -> Option<js::Expr> {
        let (mut value, span) = (None, expr.span);
        let is_loop = self.counter_of(expr.children()).is_some();
        if let (ExprKind::Sequence(_), false) = (&expr.kind, is_loop) {
            let steps: Vec<_> = expr.children_mut().iter_mut().map(Expr::take).collect();
            self.stop_at(expr.span);
            let last = steps.len() - 1;
            for (index, step) in steps.into_iter().enumerate() {
                value = self.top_level(step, is_used && index == last, print);
            }
        } else if is_used {
            value = Some(self.value(expr));
        } else {
            self.lower(expr, Destination::Discard);
        }
        print(span, self.finished_statements());
        value
    }

    fn lower(&mut self, expr: Expr, destination: Destination) {
        let site = Site::from(expr.span);
        self.stop_at(expr.span);
        match (expr.kind, destination) {
            (ExprKind::Sequence(steps), _) => {
                let last = self.all_but_last(steps.into());
                self.lower(last, destination);
            }
            (ExprKind::If(parts), _) => self.branch_statement(parts.into(), destination, site),
            (ExprKind::Or(lack, parts), _) => self.or_statement(lack, *parts, destination, site),
            (ExprKind::Try(parts), _) => {
                self.attempt(*parts, site, |it, part| it.lower(part, destination));
            }
            (ExprKind::TailCall(args), _) => self.tail_call(args.into(), site),
            (ExprKind::Primitive(Builtin::Error, args), _) if !self.layout.for_boa => {
                self.throw(args.into(), site);
            }
            (kind, Destination::Exit) => {
                self.lower(Expr { kind, ..expr }, Destination::Discard);
                self.block.push(stmt::exit(site));
            }
            (ExprKind::Primitive(builtin, args), Destination::Discard)
                if self.is_range_loop(builtin, &args) =>
            {
                self.range_loop(builtin, args.into(), expr.span, None);
            }
            (ExprKind::Primitive(builtin, args), Destination::Discard) => {
                self.primitive_statement(builtin, args.into(), site);
            }
            (ExprKind::Function(_), Destination::Discard) => {}
            (kind, Destination::Assign(variable)) if let Some(upwards) = step(&kind, variable) => {
                self.block.push(stmt::evaluate(expr::step(self.target(variable), upwards, site)));
            }
            (kind, _) => {
                let may_call = matches!(
                    kind,
                    ExprKind::Call(..)
                        | ExprKind::Await(_)
                        | ExprKind::Caught
                        | ExprKind::Imported(..)
                );
                let value = self.value(Expr { kind, ..expr });
                if may_call && !expr::is_atomic(&value) || destination != Destination::Discard {
                    self.deliver(value, destination, site);
                }
            }
        }
    }

    fn deliver(&mut self, value: js::Expr, destination: Destination, site: Site) {
        let statement = match destination {
            Destination::Discard => stmt::evaluate(value),
            Destination::Return => stmt::return_value(value, site),
            Destination::Exit => stmt::exit(site),
            Destination::Assign(variable) => {
                stmt::assign(self.mention(variable, site), value, site)
            }
        };
        self.block.push(statement);
    }

    fn value(&mut self, expr: Expr) -> js::Expr {
        if self.stop_at(expr.span) && !self.is_fixed(&expr) {
            // It must run before the next line's stop.
            let value = self.value(expr);
            return self.block.share(value);
        }
        let site = Site::from(expr.span);
        match expr.kind {
            ExprKind::Literal(literal) => expr::placed(literal_value(&literal), site),
            ExprKind::Builtin(Builtin::Print) if !self.may_print_function_indirectly => {
                expr::placed(expr::ident("$log"), site)
            }
            ExprKind::Builtin(builtin) => expr::placed(expr::ident(self.helper(builtin)), site),
            ExprKind::Imported(import, name) => {
                self.imports[import as usize].read(name as usize, self.layout.wrapper)
            }
            ExprKind::Read(variable) if self.debugging.is_some() => self.mention(variable, site),
            ExprKind::Read(variable) if expr.proof == Some(Proof::CallbackFits) => {
                expr::variable(self.declarations.names[variable].clone(), site)
            }
            ExprKind::Read(variable) => {
                expr::variable(self.declarations.value_name(variable), site)
            }
            ExprKind::IsDefined(variable) => {
                expr::binary(self.target(variable), BinaryOp::NotEqEq, expr::ident("$unset"), site)
            }
            ExprKind::Assign(variable, value) => {
                self.assign(variable, *value, site);
                expr::ident(self.declarations.value_name(variable))
            }
            ExprKind::If(parts) => self.branch_value(parts.into(), Self::value, site),
            ExprKind::Or(lack, parts) => self.or_value(lack, *parts, site),
            ExprKind::Try(parts) => self.attempt_value(*parts, site),
            ExprKind::Caught => expr::invoke("$recover", [expr::ident(self.caught())], site),
            ExprKind::Thrown => expr::invoke("$thrown", [expr::ident(self.caught())], site),
            ExprKind::Await(promise) => expr::wait(self.value(*promise), site),
            ExprKind::While(parts) => {
                self.repeat(*parts, site);
                expr::boolean(false)
            }
            ExprKind::Sequence(steps) => {
                let last = self.all_but_last(steps.into());
                self.value(last)
            }
            ExprKind::Function(function) => self.function(*function, site),
            ExprKind::Call(check, parts) => self.call(check, parts.into(), site),
            ExprKind::Become(check, parts) => self.successor(check, parts.into(), site),
            ExprKind::Primitive(Builtin::Object, args) if self.is_dictionary(expr.proof) => {
                self.dictionary(args.into(), site)
            }
            ExprKind::Primitive(builtin, args) if self.is_range_loop(builtin, &args) => {
                self.range_loop(builtin, args.into(), expr.span, None)
            }
            ExprKind::Primitive(builtin, args) => self.primitive(builtin, args.into(), site),
            ExprKind::TailCall(args) => {
                self.tail_call(args.into(), site);
                expr::undefined()
            }
            ExprKind::Fail(failure) => {
                self.fail(&failure, site);
                expr::undefined()
            }
        }
    }

    pub fn helper(&self, builtin: Builtin) -> &'static str {
        let keeps_value = builtin == Builtin::Error && self.raising != Raising::Message;
        if keeps_value { "$raise" } else { builtin.row().helper }
    }

    fn all_but_last(&mut self, mut steps: Vec<Expr>) -> Expr {
        if let Some(counter) = self.counter_of(&steps) {
            let value = Expr::boolean(false, steps[1].span);
            self.counting_loop(counter, steps);
            return value;
        }
        let last = steps.pop().expect("a sequence is never empty");
        steps.into_iter().for_each(|step| self.lower(step, Destination::Discard));
        last
    }

    fn target(&self, variable: VariableId) -> js::Expr {
        expr::ident(self.declarations.names[variable].clone())
    }

    /// Lowers operands so that they are evaluated from left to right.
    pub fn operands(&mut self, mut earlier: Operands, operands: Vec<Expr>) -> Vec<js::Expr> {
        for operand in operands {
            let is_fixed = self.is_fixed(&operand);
            self.operand(&mut earlier, is_fixed, |it| it.value(operand));
        }
        earlier.into()
    }

    /// Operands that may each be written more than once.
    pub fn shared(&mut self, args: Vec<Expr>) -> Vec<js::Expr> {
        let mut operands = Operands::default();
        for arg in args {
            let is_fixed = self.is_fixed(&arg);
            self.operand(&mut operands, is_fixed, |it| {
                let value = it.value(arg);
                it.block.share(value)
            });
        }
        operands.into()
    }

    /// Takes that many from the function's spare temporaries, if it has them.
    pub fn afford(&mut self, temporaries: usize) -> bool {
        let left = self.enclosing.spare_temporaries.checked_sub(temporaries);
        left.map(|left| self.enclosing.spare_temporaries = left).is_some()
    }

    /// Whether the JavaScript for `expr` gives the same value however late it is evaluated.
    fn is_fixed(&self, expr: &Expr) -> bool {
        match &expr.kind {
            ExprKind::Literal(_) | ExprKind::Builtin(_) | ExprKind::Function(_) => true,
            ExprKind::Read(variable) | ExprKind::Assign(variable, _) => {
                self.usage[*variable].is_assigned_once()
            }
            ExprKind::Sequence(steps) => steps.last().is_some_and(|last| self.is_fixed(last)),
            _ => false,
        }
    }
}

fn literal_value(literal: &Literal) -> js::Expr {
    match literal {
        Literal::Undefined => expr::undefined(),
        Literal::Global(name) if name == "null" => expr::null(),
        Literal::Global(name) if is_standard(name) => expr::ident(name.clone()),
        // A variable may have that name.
        Literal::Global(name) => expr::property(expr::ident("globalThis"), name, Site::NONE),
        Literal::Boolean(value) => expr::boolean(*value),
        Literal::Number(value) => expr::number(*value),
        Literal::Text(value) | Literal::Key(value) => expr::string(value),
    }
}

/// Whether `value` is `variable` plus one, or minus one. `++` is wrong for anything but a number.
fn step(value: &ExprKind, variable: VariableId) -> Option<bool> {
    let ExprKind::Primitive(operator @ (Builtin::Add | Builtin::Subtract), args) = value else {
        return None;
    };
    let [left, right] = &**args else { return None };
    let is_step = left.reads(variable)
        && left.types == Types::NUMBER
        && matches!(right.kind, ExprKind::Literal(Literal::Number(1.0)));
    is_step.then_some(*operator == Builtin::Add)
}
