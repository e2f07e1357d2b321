//! The TypeScript declarations of a module.

use std::fmt::{self, Write};

use super::comments::harmless;
use super::names::{Namer, is_identifier};
use super::{Atom, Export};

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Type {
    Any,
    Number,
    String,
    Boolean,
    Array,
    Object,
    Promise,
    Function { parameters: Vec<Atom>, result: Box<Type> },
}

pub fn declarations(exports: &[Export], has_value: bool) -> String {
    let mut namer = Namer::new(exports.iter().map(|export| export.local.clone()), false);
    let mut text = String::new();
    for Export { name, local, declared_type, description, .. } in exports {
        let lines: Vec<_> = description.lines().map(harmless).collect();
        let _ = match &*lines {
            [] => Ok(()),
            [line] => writeln!(text, "/** {line} */"),
            _ => writeln!(text, "/**\n * {}\n */", lines.join("\n * ").replace(" * \n", " *\n")),
        };
        let _ = writeln!(text, "declare const {local}: {declared_type};");
        let _ = if name == local {
            writeln!(text, "export {{ {local} }};")
        } else if is_identifier(name) {
            writeln!(text, "export {{ {local} as {name} }};")
        } else {
            writeln!(text, "export {{ {local} as {} }};", serde_json::json!(name.as_str()))
        };
    }
    if has_value {
        let value = namer.fresh(&"value".into());
        let _ = writeln!(text, "declare const {value}: any;\nexport default {value};");
    } else if exports.is_empty() {
        text.push_str("export {};\n");
    }
    text
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Any => f.write_str("any"),
            Self::Number => f.write_str("number"),
            Self::String => f.write_str("string"),
            Self::Boolean => f.write_str("boolean"),
            Self::Object => f.write_str("{ [key: string]: any }"),
            Self::Promise => f.write_str("Promise<any>"),
            Self::Array => f.write_str("any[]"),
            Self::Function { parameters, result } => {
                let mut namer = Namer::new([], false);
                let parameters: Vec<_> =
                    parameters.iter().map(|name| format!("{}: any", namer.fresh(name))).collect();
                write!(f, "({}) => {result}", parameters.join(", "))
            }
        }
    }
}
