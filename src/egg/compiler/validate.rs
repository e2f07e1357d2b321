//! What must be true of the resolved tree after every pass. A debug build checks it each time, so
//! the tests and the random programs do.

use rustc_hash::FxHashSet;

use super::analysis::usage::{self, Usage};
use super::ir::{Check, Expr, ExprKind, Function, FunctionId, PerVariable, Program, VariableId};

/// A description of the first fault, if there is one. `usage` is what the passes rely on.
pub fn validate(program: &Program, usage: &PerVariable<Usage>) -> Result<(), String> {
    let mut validator = Validator {
        program,
        is_defined: program.variables.table(|| false),
        trail: Vec::new(),
        is_reachable: true,
        open_functions: vec![FunctionId::MAIN],
        seen_functions: FxHashSet::default(),
    };
    program.given.iter().for_each(|&variable| validator.define(variable));
    validator.visit(&program.body, None)?;
    program.exports.iter().try_for_each(|&(_, variable)| validator.read(variable))?;

    let actual = usage::count(program);
    let mut ids = program.variables.ids();
    match ids.find(|&it| !usage[it].covers(actual[it])) {
        Some(variable) => validator.fault(variable, "has a use that was not counted"),
        None => Ok(()),
    }
}

type Checked<T = ()> = Result<T, String>;

struct Validator<'a> {
    program: &'a Program,
    is_defined: PerVariable<bool>,
    /// The variables that have become defined, oldest first.
    trail: Vec<VariableId>,
    is_reachable: bool,
    open_functions: Vec<FunctionId>,
    seen_functions: FxHashSet<FunctionId>,
}

/// The state on entering code that may not run.
struct Mark {
    trail_length: usize,
    is_reachable: bool,
}

impl Validator<'_> {
    /// `ending` is the function whose result this is, if it is one.
    fn visit(&mut self, expr: &Expr, ending: Option<&Function>) -> Checked {
        if let Some(variable) = expr.variable()
            && !self.open_functions.contains(&self.program.variables[variable].owner)
        {
            return self.fault(variable, "is used outside its function");
        }
        match &expr.kind {
            ExprKind::Function(function) => return self.function(function),
            ExprKind::If(parts) => return self.alternatives(parts, ending),
            ExprKind::Try(parts) => {
                let mark = self.mark();
                self.visit(&parts[0], None)?;
                let by_body = self.undo(&mark);
                self.visit(&parts[1], None)?;
                self.join(by_body, &mark);
                return Ok(());
            }
            ExprKind::Or(_, parts) | ExprKind::While(parts) => {
                self.visit(&parts[0], None)?;
                let mark = self.mark();
                self.visit(&parts[1], ending.filter(|_| expr.is_tail(1)))?;
                self.undo(&mark);
                return Ok(());
            }
            _ => {}
        }
        for (index, child) in expr.children().iter().enumerate() {
            self.visit(child, ending.filter(|_| expr.is_tail(index)))?;
        }
        match &expr.kind {
            ExprKind::Read(variable) => self.read(*variable)?,
            ExprKind::Assign(variable, _) => self.define(*variable),
            ExprKind::Sequence(steps) => ensure(!steps.is_empty(), "a sequence is empty")?,
            ExprKind::Call(Check::None, parts)
                if let ExprKind::Function(callee) = &parts[0].kind =>
            {
                ensure(callee.parameters.len() + 1 == parts.len(), "a wrong call has no check")?;
            }
            ExprKind::Call(check, parts) | ExprKind::Become(check, parts)
                if check.is_of_method() && parts[0].as_member().is_none() =>
            {
                return Err("a method is no member".into());
            }
            ExprKind::TailCall(args) => {
                let fits = ending.is_some_and(|it| it.loops && it.parameters.len() == args.len());
                ensure(fits, "a tail call does not end a looping function of its arity")?;
                self.is_reachable = false;
            }
            ExprKind::Become(..) => {
                ensure(
                    ending.is_some_and(|it| it.result_is_used),
                    "a `become` is no function's result",
                )?;
            }
            ExprKind::Fail(_) => self.is_reachable = false,
            _ => {}
        }
        Ok(())
    }

    fn function(&mut self, function: &Function) -> Checked {
        ensure(self.seen_functions.insert(function.id), "two functions have one id")?;
        let mark = self.mark();
        self.open_functions.push(function.id);
        for variable in function.given() {
            if self.program.variables[variable].owner != function.id {
                return self.fault(variable, "is a parameter of a function that does not own it");
            }
            self.define(variable);
        }
        self.visit(&function.body, Some(function))?;
        self.open_functions.pop();
        self.undo(&mark);
        Ok(())
    }

    fn alternatives(&mut self, parts: &[Expr], ending: Option<&Function>) -> Checked {
        let (arms @ [_, ..], [otherwise]) = parts.as_chunks() else {
            return Err("an `if` lacks a test, a branch or its `else`".into());
        };
        let mut open = Vec::new();
        for [test, branch] in arms {
            self.visit(test, None)?;
            let mark = self.mark();
            if let ExprKind::IsDefined(tested) = test.kind {
                self.define(tested);
                // An alias may have been bypassed here. What it was a copy of is defined if it is.
                if let ExprKind::Read(original) = branch.kind {
                    self.define(original);
                }
            }
            self.visit(branch, ending)?;
            open.push((self.undo(&mark), mark));
        }
        self.visit(otherwise, ending)?;

        open.into_iter().rev().for_each(|(by_branch, mark)| self.join(by_branch, &mark));
        Ok(())
    }

    /// What both of two ways define, as far as they end, is defined afterwards.
    fn join(&mut self, by_first: Option<FxHashSet<VariableId>>, second: &Mark) {
        let by_both = match (by_first, self.undo(second)) {
            (Some(first), Some(second)) => Some(&first & &second),
            (first, second) => first.or(second),
        };
        self.is_reachable = by_both.is_some();
        by_both.into_iter().flatten().for_each(|variable| self.define(variable));
    }

    /// When a captured variable is defined is for `resolve::activation` to judge, and is not checked.
    fn read(&self, variable: VariableId) -> Checked {
        let is_local = self.open_functions.last() == Some(&self.program.variables[variable].owner);
        if is_local && self.is_reachable && !self.is_defined[variable] {
            return self.fault(variable, "may be read before it is defined");
        }
        Ok(())
    }

    fn define(&mut self, variable: VariableId) {
        if !std::mem::replace(&mut self.is_defined[variable], true) {
            self.trail.push(variable);
        }
    }

    fn mark(&self) -> Mark {
        Mark { trail_length: self.trail.len(), is_reachable: self.is_reachable }
    }

    /// Goes back to `mark`. Returns what has been defined since, unless that code never ends.
    fn undo(&mut self, mark: &Mark) -> Option<FxHashSet<VariableId>> {
        let defined: FxHashSet<_> = self.trail.drain(mark.trail_length..).collect();
        defined.iter().for_each(|&variable| self.is_defined[variable] = false);
        std::mem::replace(&mut self.is_reachable, mark.is_reachable).then_some(defined)
    }

    fn fault(&self, variable: VariableId, fault: &str) -> Checked {
        Err(format!("`{}` {fault}", self.program.variables[variable].name))
    }
}

fn ensure(holds: bool, fault: &str) -> Checked {
    if holds { Ok(()) } else { Err(fault.into()) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostic::Error;
    use crate::egg::compiler::resolve::notes::Wanted;
    use crate::egg::compiler::resolve::resolve;
    use crate::egg::syntax::Vocabulary;
    use crate::egg::syntax::modules::Modules;
    use crate::front_end::Purpose;
    use crate::source::{Source, Sources};

    /// The fault that is found once `spoil` has changed the steps of the program's `do`.
    fn fault(source: &str, spoil: fn(&mut Vec<Expr>)) -> String {
        let mut sources = Sources::default();
        let file = sources.add(Source::new("a.egg", source));
        let mut no_files = |_: &str, _: &str| Err(Error::Usage(String::new()));
        let mut modules = Modules::new(false);
        let entry = modules.load(&file, &mut Vocabulary::new(false), &mut sources, &mut no_files);
        let mut program = resolve(&modules, entry.unwrap(), Purpose::Run, Wanted::Nothing).program;
        let usage = usage::count(&program);
        assert_eq!(validate(&program, &usage), Ok(()));
        let mut steps = program.body.children().to_vec();
        spoil(&mut steps);
        program.body.kind = ExprKind::Sequence(steps.into());
        validate(&program, &usage).unwrap_err()
    }

    #[test]
    fn each_broken_invariant_is_found() {
        let faults = [
            (fault("do(define(y, 1), y)", |steps| steps.reverse()), "read before"),
            (
                fault("do(if(0, define(y, 1), define(y, 2)), y)", |steps| {
                    drop(steps[0].children_mut()[2].take());
                }),
                "read before",
            ),
            (fault("do(define(y, 1), y)", |steps| steps.push(steps[0].clone())), "not counted"),
            (fault("do(define(y, 1), y)", |steps| steps.push(steps[1].clone())), "not counted"),
            (
                fault("do(define(y, 1), fun(2), y)", |steps| {
                    steps[1].children_mut()[0] = steps[2].take();
                }),
                "not counted",
            ),
            (fault("do(fun(1), 2)", |steps| steps.push(steps[0].clone())), "one id"),
            (
                fault("do(fun(a, a), 2)", |steps| steps[1] = steps[0].children()[0].clone()),
                "outside its function",
            ),
            (
                fault("do(1, 2)", |steps| steps[1].kind = ExprKind::TailCall(Box::default())),
                "tail call",
            ),
            (fault("do(1, 2)", |steps| steps[1].kind = ExprKind::If(Box::default())), "lacks"),
            (
                fault("do(1, fun(2)())", |steps| {
                    let parts = steps[1].children().into();
                    steps[1].kind = ExprKind::Call(Check::Method, parts);
                }),
                "no member",
            ),
            (fault("do(1, 2)", Vec::clear), "empty"),
        ];
        for (found, expected) in faults {
            assert!(found.contains(expected), "{found}");
        }
    }
}
