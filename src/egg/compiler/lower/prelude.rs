//! The files of helpers that emitted Egg draws on. Some come in two versions.

use crate::js;

/// What decides between the versions.
#[derive(Clone, Copy)]
pub struct Needs {
    pub for_boa: bool,
    /// Whether it may meet an object that Egg made.
    pub has_objects: bool,
    pub imports_javascript: bool,
}

macro_rules! runtime {
    ($name:literal) => {
        include_str!(concat!("../../../../runtime/egg/", $name, ".js"))
    };
}

pub fn files(Needs { for_boa, has_objects, imports_javascript }: Needs) -> Vec<&'static str> {
    vec![
        js::prelude::IO,
        js::prelude::IMPORTS,
        runtime!("core"),
        if has_objects { runtime!("printing-objects") } else { runtime!("printing") },
        if for_boa { runtime!("operators-boa") } else { runtime!("operators") },
        runtime!("library"),
        runtime!("callbacks"),
        if imports_javascript { runtime!("reach-javascript") } else { runtime!("reach") },
        runtime!("objects"),
    ]
}

/// The preludes that a module can have.
pub fn of_modules() -> js::shared_runtime::Versions {
    let version = |(has_objects, imports_javascript)| {
        files(Needs { for_boa: false, has_objects, imports_javascript })
    };
    [(true, false), (true, true), (false, true)].map(version).into()
}

/// Between them they have every file.
#[cfg(test)]
pub fn all_preludes() -> impl Iterator<Item = Vec<&'static str>> {
    [false, true]
        .into_iter()
        .map(|on| files(Needs { for_boa: on, has_objects: on, imports_javascript: on }))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::egg::builtins::{Row, TABLE};

    #[test]
    fn every_helper_is_in_the_prelude() {
        let preludes = all_preludes().map(|it| it.concat()).collect::<Vec<_>>();
        for (Row { helper, .. }, prelude) in
            TABLE.iter().flat_map(|row| preludes.iter().map(move |it| (row, it)))
        {
            assert!(
                prelude.contains(&format!("const {helper} "))
                    || prelude.contains(&format!("function {helper}(")),
                "{helper}"
            );
        }
    }
}
