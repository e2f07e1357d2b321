//! The files of helpers that emitted Egg draws on. Some come in two versions.

use crate::js;

/// What decides between the versions.
#[derive(Clone, Copy)]
pub struct Needs {
    /// Whether it may meet an object that Egg made.
    pub has_objects: bool,
    pub imports_javascript: bool,
}

macro_rules! runtime {
    ($name:literal) => {
        include_str!(concat!("../../../../runtime/egg/", $name, ".js"))
    };
}

pub fn files(Needs { has_objects, imports_javascript }: Needs) -> Vec<&'static str> {
    vec![
        js::prelude::IO,
        js::prelude::IMPORTS,
        runtime!("core"),
        if has_objects { runtime!("printing-objects") } else { runtime!("printing") },
        runtime!("operators"),
        runtime!("library"),
        runtime!("callbacks"),
        if imports_javascript { runtime!("reach-javascript") } else { runtime!("reach") },
        runtime!("objects"),
    ]
}

/// The preludes that a module can have.
pub fn of_modules() -> js::shared_runtime::Versions {
    let version =
        |(has_objects, imports_javascript)| files(Needs { has_objects, imports_javascript });
    [(true, false), (true, true), (false, true)].map(version).into()
}
