//! What a module takes from JavaScript, and gives to it.

use super::variables::Declarations;
use crate::egg::compiler::analysis::usage::Usage;
use crate::egg::compiler::ir::{ExprKind, JavaScriptImport, PerVariable, Program, Types};
use crate::egg::syntax::comments;
use crate::egg::syntax::modules::EXTENSION;
use crate::js::types::{Slot, Type};
use crate::js::{self, Atom};
use crate::source::{Sources, has_extension};

pub fn imports(program: &Program) -> Vec<js::Import> {
    let import = |(index, import): (usize, &JavaScriptImport)| {
        let JavaScriptImport { specifier, names, span } = import;
        let js = |specifier: &Atom| js::Import::new(index, specifier, names.clone(), span.start);
        if !has_extension(specifier, EXTENSION) {
            return js(specifier);
        }
        // To JavaScript, `lib.egg` would be a package.
        let is_path = specifier.starts_with("./")
            || specifier.starts_with("../")
            || specifier.starts_with('/');
        js(&if is_path { specifier.clone() } else { format!("./{specifier}").into() })
            .of_es_module()
    };
    program.imports.iter().enumerate().map(import).collect()
}

pub fn exports(
    program: &Program,
    declarations: &Declarations,
    usage: &PerVariable<Usage>,
    types: Option<&PerVariable<Types>>,
    sources: &Sources,
) -> Vec<js::Export> {
    if program.exports.is_empty() {
        return Vec::new();
    }
    let mut signatures = program.variables.table(|| None);
    let mut defined_at = program.variables.table(|| u32::MAX);
    program.body.walk(&mut |expr| {
        let ExprKind::Assign(variable, value) = &expr.kind else { return };
        defined_at[*variable] = expr.span.start.min(defined_at[*variable]);
        if usage[*variable].is_assigned_once() {
            signatures[*variable] = match &value.kind {
                ExprKind::Function(function) => Some(Type::Function {
                    parameters: Some(
                        (function.parameters.iter())
                            .map(|&it| Slot::new(&program.variables[it].name, Type::any()))
                            .collect(),
                    ),
                    result: Box::new(if function.waits {
                        Type::promise(Type::any())
                    } else {
                        declared_type(function.body.types)
                    }),
                }),
                ExprKind::Read(original) => signatures[*original].clone(),
                _ => Some(declared_type(value.types)),
            };
        }
    });
    let export = |(name, variable): &(Atom, _)| js::Export {
        name: name.clone(),
        local: declarations.names[*variable].clone(),
        holder: match declarations.second_names.get(variable) {
            Some(name) => js::Holder::SecondName(name.clone()),
            None if declarations.globals.contains(variable) => js::Holder::Global,
            None => js::Holder::Local,
        },
        is_live: !usage[*variable].is_assigned_once(),
        description: (Some(defined_at[*variable]).filter(|&at| at < sources.next_offset()))
            .map(|at| comments::above(sources.file_at(at), at))
            .unwrap_or_default(),
        declared_type: (signatures[*variable].take())
            .unwrap_or_else(|| declared_type(types.map_or(Types::ANY, |types| types[*variable]))),
    };
    program.exports.iter().map(export).collect()
}

fn declared_type(types: Types) -> Type {
    match types {
        Types::NUMBER => Type::named("number"),
        Types::STRING => Type::named("string"),
        Types::BOOLEAN | Types::TRUE | Types::FALSE => Type::named("boolean"),
        _ if types != Types::NONE && types.is(Types::ANY_LIST) => Type::array(Type::any()),
        _ if types != Types::NONE && types.is(Types::ANY_OBJECT) => Type::dictionary(Type::any()),
        _ => Type::any(),
    }
}
