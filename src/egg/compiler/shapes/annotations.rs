//! The types that a comment gives the function below it, as far as the code bears them out.

use super::{Shapes, Signatures};
use crate::diagnostic::Problem;
use crate::egg::builtins::Builtin;
use crate::egg::compiler::analysis::flow::{Spot, kinds_of};
use crate::egg::compiler::ir::{Expr, ExprKind, Function, Literal, Program};
use crate::egg::syntax::comments;
use crate::js::jsdoc::{self, Tag};
use crate::js::types::{Slot, Type};
use crate::source::{Sources, Span};

/// `signatures` has what the parameters must be. Returns a warning for each type that is left out.
pub fn read(program: &Program, sources: &Sources, signatures: &mut Signatures) -> Vec<Problem> {
    let mut warnings = Vec::new();
    if !sources.files().iter().any(|file| file.text().contains('@')) {
        return warnings;
    }
    let mut read_above = |subject: Span, value: &Expr| {
        let ExprKind::Function(function) = &value.kind else { return };
        let file = sources.file_at(subject.start);
        for line in comments::above(file, subject.start).lines() {
            if let Err(message) = honour(line, function, program, signatures) {
                let found = file.text()[..file.local(subject.start)].rfind(line);
                let at = found.map_or(subject, |at| file.span_of(at..at + line.len()));
                warnings.push(Problem::warning(message, at).label("the declarations leave it out"));
            }
        }
    };
    program.body.walk(&mut |expr| match (&expr.kind, expr.children()) {
        (ExprKind::Assign(..) | ExprKind::Primitive(Builtin::Put, _), [.., value]) => {
            read_above(expr.span, value);
        }
        (ExprKind::Primitive(Builtin::Object, _), members) => {
            members.as_chunks().0.iter().for_each(|[key, value]| read_above(key.span, value));
        }
        _ => {}
    });
    warnings
}

fn honour(
    line: &str,
    function: &Function,
    program: &Program,
    signatures: &mut Signatures,
) -> Result<(), String> {
    let tag = jsdoc::tag(line).transpose();
    match tag.map_err(|written| format!("`{written}` is no type that eggc knows"))? {
        Some(Tag::Result(Type::Named(name, mut values))) if function.waits && name == "Promise" => {
            signatures.results.insert(function.id, values.remove(0));
        }
        Some(Tag::Result(result)) => _ = signatures.results.insert(function.id, result),
        // `@param {number} options.width` is about a member.
        Some(Tag::Parameter(slot)) if !slot.name.contains('.') => {
            let Slot { name, holds, .. } = &slot;
            let parameter = *(function.parameters.iter())
                .find(|&&it| program.variables[it].name == *name)
                .ok_or_else(|| format!("this function has no parameter `{name}`"))?;
            match signatures.parameters.get(&parameter) {
                Some(Slot { holds: needed, .. }) if is_never(holds, needed) => {
                    return Err(format!("this function fails unless `{name}` is `{needed}`"));
                }
                _ => signatures.parameters.insert(parameter, slot),
            };
            signatures.commented.insert(parameter);
        }
        _ => {}
    }
    Ok(())
}

/// Adds to each `@returns` whatever a branch gives instead, or a wrong comment would make a
/// declaration false.
pub fn correct_results(shapes: &mut Shapes, warnings: &mut Vec<Problem>) {
    for (spot, id) in shapes.survey.spots().filter_map(|it| Some((it, it.as_function()?.id))) {
        let Some(declared) = shapes.signatures.results.get(&id).cloned() else { continue };
        let of_one = |ending| {
            let found = shapes.type_of(&[Spot::values(ending)]);
            let exact = literal_type(ending.expr).unwrap_or_else(|| found.clone());
            if !is_never(&exact, &declared) {
                return declared.clone();
            }
            let message = format!("this gives `{exact}`, but `@returns` says `{declared}`");
            let label = "the declarations say so too";
            warnings.push(Problem::warning(message, ending.expr.span).label(label));
            if exact.is("false") { exact } else { found }
        };
        let result = Type::union(spot.children().flat_map(endings).map(of_one));
        shapes.signatures.results.insert(id, result);
    }
}

/// The expressions whose value may be that of `spot`.
fn endings(spot: Spot) -> Vec<Spot> {
    if !matches!(spot.expr.kind, ExprKind::If(_) | ExprKind::Sequence(_)) {
        return vec![spot];
    }
    let tails = spot.children().enumerate().filter(|it| spot.expr.is_tail(it.0));
    tails.flat_map(|(_, tail)| endings(tail)).collect()
}

fn literal_type(expr: &Expr) -> Option<Type> {
    match &expr.kind {
        ExprKind::Literal(Literal::Boolean(value)) => Some(Type::named(&value.to_string())),
        ExprKind::Literal(Literal::Text(text)) => Some(Type::of_text(text)),
        _ => None,
    }
}

/// Whether no value of the first type has the second. An empty array is not counted.
fn is_never(first: &Type, second: &Type) -> bool {
    match (first, second) {
        (Type::Union(all), _) => all.iter().all(|it| is_never(it, second)),
        (_, Type::Union(all)) => all.iter().all(|it| is_never(first, it)),
        (Type::Array(a), Type::Array(b))
        | (Type::Function { result: a, .. }, Type::Function { result: b, .. }) => is_never(a, b),
        (Type::Tuple(items), Type::Array(b)) => items.iter().any(|a| is_never(a, b)),
        (Type::Array(a), Type::Tuple(items)) => items.iter().any(|b| is_never(a, b)),
        (Type::Tuple(a), Type::Tuple(b)) => {
            a.len() != b.len() || a.iter().zip(b).any(|(a, b)| is_never(a, b))
        }
        (Type::Record { members, others }, Type::Record { members: wanted, .. }) => {
            wanted.iter().filter(|it| !it.is_optional).any(|wanted| {
                let member = members.iter().find(|it| it.name == wanted.name);
                let holds = member.map(|it| &it.holds).or(others.as_deref());
                holds.is_none_or(|it| is_never(it, &wanted.holds))
            })
        }
        (Type::Named(a, _), Type::Named(b, _)) if a.starts_with('"') && b.starts_with('"') => {
            a != b
        }
        _ => kinds_of(first).is_never(kinds_of(second)),
    }
}
