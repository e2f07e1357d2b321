//! The files of helpers that emitted Egg draws on. Some come in two versions.

use crate::js::{self, Layout};

macro_rules! runtime {
    ($name:literal) => {
        include_str!(concat!("../../../runtime/egg/", $name, ".js"))
    };
}

pub fn files(layout: Layout) -> Vec<&'static str> {
    vec![
        js::prelude::IO,
        js::prelude::IMPORTS,
        runtime!("core"),
        runtime!("printing"),
        if layout.for_boa { runtime!("operators-boa") } else { runtime!("operators") },
        runtime!("library"),
        runtime!("callbacks"),
    ]
}

/// Every choice of files.
#[cfg(test)]
pub fn all_preludes() -> impl Iterator<Item = Vec<&'static str>> {
    [false, true].into_iter().map(|for_boa| files(Layout { for_boa, ..Layout::SCRIPT }))
}
