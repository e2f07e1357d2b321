//! The TypeScript declarations of a module.

use std::fmt::Write;

use super::comments::harmless;
use super::names::{Namer, is_identifier};
use super::types::Type;
use super::{Export, Holder};

/// `value` is the type of the default export, if there is one.
pub fn declarations(exports: &[Export], value: Option<&Type>) -> String {
    let declared = exports.iter().filter(|it| it.holder != Holder::Global);
    let mut namer = Namer::new(declared.map(|it| it.local.clone()), false);
    let mut text = String::new();
    for Export { name, local, holder, declared_type, description, .. } in exports {
        // TypeScript does not let a file declare every global's name.
        let local = &if *holder == Holder::Global { namer.fresh(local) } else { local.clone() };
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
    if let Some(declared_type) = value {
        let value = namer.fresh(&"value".into());
        let _ = writeln!(text, "declare const {value}: {declared_type};\nexport default {value};");
    } else if exports.is_empty() {
        text.push_str("export {};\n");
    }
    text
}
