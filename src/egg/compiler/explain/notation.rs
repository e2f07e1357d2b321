//! The resolved tree written as Egg, with a `$` word for each thing that Egg cannot say.
//! `docs/tour.md` lists them.

use super::labels::Labels;
use crate::diagnostic::printable;
use crate::egg::compiler::ir::{
    Check, Expr, ExprKind, Function, FunctionId, Lack, Literal, PerVariable, Program, VariableId,
};
use crate::egg::syntax::layout::{self, Gap, Page, Style};
use crate::values::number_to_text;

pub fn print(program: &Program, labels: &Labels) -> String {
    let is_introduced = program.variables.table(|| false);
    let mut printer = Printer { program, labels, is_introduced, function: FunctionId::MAIN };
    Page::new("\n").render(Gap::default(), &printer.expression(&program.body), Gap::default())
}

type Document = layout::Document<'static>;

struct Printer<'a> {
    program: &'a Program,
    labels: &'a Labels,
    /// Whether a parameter list or a `define` has shown each variable. Any other assignment is shown as `set`.
    is_introduced: PerVariable<bool>,
    function: FunctionId,
}

impl Printer<'_> {
    fn expression(&mut self, expr: &Expr) -> Document {
        let (operator, style) = match &expr.kind {
            ExprKind::Literal(value) => return literal(value),
            ExprKind::Builtin(builtin) => return Document::word(builtin.row().name),
            ExprKind::Read(variable) => return self.name(*variable),
            ExprKind::IsDefined(variable) => {
                return apply("$defined?", [self.name(*variable)], Style::Call);
            }
            ExprKind::Imported(import, name) => {
                let import = &self.program.imports[*import as usize];
                return apply(
                    "$import",
                    [text(&import.specifier), text(&import.names[*name as usize])],
                    Style::Aligned,
                );
            }
            ExprKind::Fail(failure) => {
                return apply(
                    "$throw",
                    [Document::word(failure.class), text(&failure.message)],
                    Style::Aligned,
                );
            }
            ExprKind::Assign(variable, value) => return self.assignment(*variable, value),
            ExprKind::Function(function) => return self.function(function),
            ExprKind::Call(check, parts) => return self.call(*check, parts),
            ExprKind::Become(check, parts) => {
                return apply("become", [self.call(*check, parts)], Style::Call);
            }
            ExprKind::If(parts) => return chain(self.all(parts)),
            ExprKind::Primitive(builtin, _) => {
                (builtin.row().name, Style::of(None, builtin.row().name))
            }
            ExprKind::Or(Lack::False, _) => ("or", Style::Aligned),
            ExprKind::Or(Lack::Undefined, _) => ("??", Style::Aligned),
            ExprKind::Try(_) => ("$try", Style::Aligned),
            ExprKind::Caught => ("$caught", Style::Call),
            ExprKind::Thrown => ("$thrown", Style::Call),
            ExprKind::Await(_) => ("await", Style::Call),
            ExprKind::While(_) => ("while", Style::Aligned),
            ExprKind::Sequence(_) => ("do", Style::Aligned),
            ExprKind::TailCall(_) => ("$recur", Style::Aligned),
        };
        apply(operator, self.all(expr.children()), style)
    }

    fn all(&mut self, expressions: &[Expr]) -> Vec<Document> {
        expressions.iter().map(|expr| self.expression(expr)).collect()
    }

    fn assignment(&mut self, variable: VariableId, value: &Expr) -> Document {
        let is_own = self.program.variables[variable].owner == self.function;
        let is_first = is_own && !std::mem::replace(&mut self.is_introduced[variable], true);
        apply(
            if is_first { "define" } else { "set" },
            [self.name(variable), self.expression(value)],
            Style::Call,
        )
    }

    fn function(&mut self, function: &Function) -> Document {
        function.given().for_each(|variable| self.is_introduced[variable] = true);
        let mut parts: Vec<_> = function.parameters.iter().map(|&it| self.name(it)).collect();
        let outer = std::mem::replace(&mut self.function, function.id);
        parts.push(self.expression(&function.body));
        self.function = outer;

        let mut document = apply(
            if function.result_is_used { "fun" } else { "$procedure" },
            parts,
            Style::Function,
        );
        if let Some(name) = function.own_name {
            document = apply("$named", [self.name(name), document], Style::Call);
        }
        if function.needs_arity { apply("$withArity", [document], Style::Call) } else { document }
    }

    fn call(&mut self, check: Check, parts: &[Expr]) -> Document {
        let callee = self.expression(&parts[0]);
        let callee = match check {
            Check::None | Check::HostMethod => callee,
            Check::Defined => apply("$checkDefined", [callee], Style::Call),
            Check::Function => apply("$checkFunction", [callee], Style::Call),
            Check::Method => apply("$checkMethod", [callee], Style::Call),
            Check::Handler => apply("$checkHandler", [callee], Style::Call),
            Check::Arity => apply("$check", [callee], Style::Call),
        };
        Document::application(callee, self.all(&parts[1..]), Vec::new(), Style::Call)
    }

    fn name(&self, variable: VariableId) -> Document {
        Document::word(self.labels.of(variable).to_owned())
    }
}

fn apply(operator: &'static str, args: impl Into<Vec<Document>>, style: Style) -> Document {
    Document::application(Document::word(operator), args.into(), Vec::new(), style)
}

/// Tests and branches in turn, as one `if` inside another.
fn chain(mut parts: Vec<Document>) -> Document {
    loop {
        let link = apply("if", parts.split_off(parts.len() - 3), Style::Conditional);
        if parts.is_empty() {
            return link;
        }
        parts.push(link);
    }
}

fn literal(literal: &Literal) -> Document {
    match literal {
        Literal::Undefined => Document::word("undefined"),
        Literal::Global(name) => Document::word(format!("$global.{name}")),
        Literal::Boolean(value) => Document::word(value.to_string()),
        Literal::Number(zero @ 0.0) if zero.is_sign_negative() => Document::word("-0"),
        Literal::Number(value) => Document::word(number_to_text(*value)),
        Literal::Text(value) | Literal::Key(value) => text(value),
    }
}

fn text(text: &str) -> Document {
    Document::word(format!("\"{}\"", printable(text)))
}
