//! As much of a file as other files need to know, when each is compiled by itself.

use serde::Serialize;

use crate::egg::language::Egg;
use crate::egg::syntax::modules::EXTENSION;
use crate::egg::syntax::{Application, Node, Shape, imported_names, offered_names};
use crate::source::has_extension;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Outline {
    names: Vec<String>,
    pub imports: Vec<EggImport>,
    imports_javascript: bool,
    /// Whether it may do what only a program that imports JavaScript can.
    calls_methods: bool,
}

#[derive(Serialize)]
pub struct EggImport {
    pub specifier: String,
    /// The path of the imported file, which is left for whoever knows the disk to fill in.
    pub path: String,
    names: Vec<String>,
}

impl Egg {
    pub fn outline(&self) -> Outline {
        let names = offered_names(self.root()).keys().map(ToString::to_string).collect();
        let import = |step: &Application| match step.shape() {
            Shape::Import { specifier, names, .. } if has_extension(specifier, EXTENSION) => {
                let names = imported_names(names).map(|[(name, _), _]| name.to_string()).collect();
                Some(EggImport { specifier: specifier.to_string(), path: String::new(), names })
            }
            _ => None,
        };
        let is_method = |it: &Application| {
            it.form.is_none()
                && (it.operator.as_path().is_some()
                    || it.operator.as_word().is_some_and(|it| it == "new"))
        };
        Outline {
            names,
            imports: self
                .root()
                .steps()
                .iter()
                .filter_map(Node::as_application)
                .filter_map(import)
                .collect(),
            imports_javascript: self.modules.imports_javascript(),
            calls_methods: self
                .root()
                .descendants()
                .filter_map(Node::as_application)
                .any(is_method),
        }
    }
}
