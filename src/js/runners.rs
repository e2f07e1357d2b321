//! The scripts of `runtime/runners/` and `runtime/conform/`, for where there are no files to load them from.

macro_rules! runner {
    ($name:literal) => {
        (concat!("./", $name), include_str!(concat!("../../runtime/runners/", $name)))
    };
}

#[cfg(feature = "commands")]
macro_rules! conform {
    ($name:literal) => {
        (concat!("./", $name), include_str!(concat!("../../runtime/conform/", $name)))
    };
}

/// For `node --eval`. The global `require` is hidden from the program, so it is kept in a parameter.
#[cfg(feature = "engines")]
pub fn node_child() -> String {
    let modules = [
        runner!("node-child.js"),
        runner!("node-program.js"),
        runner!("node-streams.js"),
        runner!("report.js"),
    ];
    format!("((require) => {})(require).serve();", link(&modules))
}

/// An expression for the exports of `runtime/conform/node.js`, which loads someone else's Egg.
#[cfg(feature = "commands")]
pub fn conform_harness() -> String {
    let streams = ("../runners/node-streams.js", runner!("node-streams.js").1);
    format!(
        "((require) => {})(require)",
        link(&[&[conform!("node.js"), streams][..], HARNESS].concat())
    )
}

/// The same for a browser's worker.
#[cfg(feature = "commands")]
pub fn conform_worker() -> String {
    let worker = link(&[&[conform!("worker.js")], HARNESS].concat());
    // In a function, so that an Egg's own names meet none of these.
    format!("(() => {{ {}\n{worker}; }})();", super::page::INSPECT)
}

#[cfg(feature = "commands")]
const HARNESS: &[(&str, &str)] =
    &[conform!("harness.js"), conform!("arrange.js"), conform!("ways.js")];

/// For the playground's Web Worker.
#[cfg(feature = "commands")]
pub fn browser_worker() -> String {
    let module = link(&[runner!("browser-worker.js"), runner!("report.js")]);
    format!("{}\n{module}.awaitJob();", super::page::INSPECT)
}

/// An expression for the first module's exports. Each later one is written in where it is required.
fn link(modules: &[(&str, &str)]) -> String {
    let required = |name| format!("require({name:?})");
    modules.iter().fold(required(modules[0].0), |linked, (name, text)| {
        let exports = format!("((module) => {{ {text}; return module.exports; }})({{}})");
        linked.replace(&required(name), &exports)
    })
}
