//! The files of helpers that emitted Egg draws on. Some come in several versions.

use crate::js;

/// What decides between the versions.
#[derive(Clone, Copy)]
pub struct Needs {
    /// Whether it may meet an object that Egg made.
    pub has_objects: bool,
    /// Whether it may meet a value that JavaScript made.
    pub is_open: bool,
    pub imports_javascript: bool,
}

macro_rules! runtime {
    ($name:literal) => {
        include_str!(concat!("../../../../runtime/egg/", $name, ".js"))
    };
}

pub const FOR_RUNNER: &str = runtime!("for-runner");

pub fn files(Needs { has_objects, is_open, imports_javascript }: Needs) -> Vec<&'static str> {
    let printing = match (is_open, has_objects) {
        (true, _) => runtime!("printing-javascript"),
        (false, true) => runtime!("printing-objects"),
        (false, false) => runtime!("printing"),
    };
    let mut files = vec![
        js::prelude::IO,
        js::prelude::IMPORTS,
        runtime!("core"),
        printing,
        runtime!("operators"),
        runtime!("library"),
        runtime!("callbacks"),
        runtime!("sorting"),
        if imports_javascript { runtime!("reach-javascript") } else { runtime!("reach") },
        runtime!("objects"),
        runtime!("failures"),
        runtime!("become"),
    ];
    files.extend((!is_open).then_some(runtime!("failures-of-egg")));
    files
}

/// The preludes that a module can have.
pub fn of_modules() -> js::shared_runtime::Versions {
    let version =
        |imports_javascript| files(Needs { has_objects: true, is_open: true, imports_javascript });
    [false, true].map(version).into()
}
