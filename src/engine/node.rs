//! The Node on PATH, as a child process. The other half is `runtime/runners/node-child.js`.

use std::io::Write;
use std::process::Command;

use serde::Serialize;

use super::Conditions;
use super::child::{self, Launch};
use crate::diagnostic::Error;
use crate::world::Report;

const HOST: &str = include_str!("../../runtime/runners/node-child.js");

/// What the host requires, each before the ones that it requires itself.
const MODULES: [(&str, &str); 2] = [
    ("./node-program.js", include_str!("../../runtime/runners/node-program.js")),
    ("./report.js", include_str!("../../runtime/runners/report.js")),
];

/// Runs a script with its imports, as the host expects them, and passes its output on as it appears.
pub fn run(
    script: impl Serialize,
    conditions: &Conditions,
    output: &mut dyn Write,
) -> Result<Report, Error> {
    child::supervise(launch(), script, conditions, output)
}

fn launch() -> Launch {
    let mut command = Command::new("node");
    command.args(["--no-warnings", "--experimental-import-meta-resolve"]);
    // There are no files, so each module is written in where it is required.
    let host = MODULES.iter().fold(HOST.to_owned(), |host, (name, text)| {
        let module = format!("((module) => {{ {text}; return module.exports; }})({{}})");
        host.replace(&format!("require({name:?})"), &module)
    });
    command.args(["--input-type=commonjs", "--eval", &host]);
    let if_missing = "Node was not found on PATH; install it, or use the embedded `--engine boa`";
    Launch { command, overhead_mib: 72, if_missing }
}
