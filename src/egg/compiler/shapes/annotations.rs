//! The types that a comment gives the function which is defined below it.

use super::Signatures;
use crate::diagnostic::Problem;
use crate::egg::compiler::ir::{ExprKind, Program};
use crate::egg::syntax::comments;
use crate::js::jsdoc::{self, Tag};
use crate::source::Sources;

/// Returns a warning for each that must be left out.
pub fn read(program: &Program, sources: &Sources, signatures: &mut Signatures) -> Vec<Problem> {
    let mut warnings = Vec::new();
    if !sources.files().iter().any(|file| file.text().contains('@')) {
        return warnings;
    }
    program.body.walk(&mut |expr| {
        let ExprKind::Assign(_, value) = &expr.kind else { return };
        let ExprKind::Function(function) = &value.kind else { return };
        let (file, start) = (sources.file_at(expr.span.start), expr.span.start);
        let mut warn = |message: String, line: &str| {
            let found = file.text()[..file.local(start)].rfind(line);
            let at = found.map_or(expr.span, |at| file.span_of(at..at + line.len()));
            warnings.push(Problem::warning(message, at).label("the declarations leave it out"));
        };
        for line in comments::above(file, start).lines() {
            match jsdoc::tag(line) {
                Some(Ok(Tag::Result(result))) => _ = signatures.results.insert(function.id, result),
                // `@param {number} options.width` is about a member.
                Some(Ok(Tag::Parameter(slot))) if slot.name.contains('.') => {}
                Some(Ok(Tag::Parameter(slot))) => {
                    match function
                        .parameters
                        .iter()
                        .find(|&&it| program.variables[it].name == slot.name)
                    {
                        Some(&parameter) => _ = signatures.parameters.insert(parameter, slot),
                        None => {
                            warn(format!("this function has no parameter `{}`", slot.name), line);
                        }
                    }
                }
                Some(Err(written)) => warn(format!("`{written}` is no type that eggc knows"), line),
                None => {}
            }
        }
    });
    warnings
}
