//! The scripts of `runtime/runners/`, for where there are no files to load them from.

macro_rules! runner {
    ($name:literal) => {
        (concat!("./", $name), include_str!(concat!("../../runtime/runners/", $name)))
    };
}

/// For `node --eval`. The program gets a global `require` of its own, so Node's is kept in a parameter.
#[cfg(feature = "engines")]
pub fn node_child() -> String {
    let modules = [
        runner!("node-child.js"),
        runner!("node-thread.js"),
        runner!("node-program.js"),
        runner!("node-streams.js"),
        runner!("report.js"),
    ];
    format!("((require) => {})(require);", link(&modules))
}

/// For `node --eval`, to load someone else's Egg.
#[cfg(feature = "commands")]
pub fn conform_harness() -> String {
    link(&[
        ("./node.js", include_str!("../../runtime/conform/node.js")),
        runner!("node-streams.js"),
    ])
}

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
