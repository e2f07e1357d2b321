//! The Node on PATH, as a child process. The other half is `runtime/hosts/node.js`.

use std::io::Write;
use std::path::Path;
use std::process::Command;

use serde::Serialize;
use serde_json::json;

use super::Conditions;
use super::child::{self, Launch};
use super::module_file::ModuleFile;
use crate::diagnostic::Error;
use crate::host::Report;

const HOST: &str = include_str!("../../runtime/hosts/node.js");

/// A JavaScript module that the code asks for as `require("0")`, `require("1")` and so on.
#[derive(Serialize)]
pub struct ForeignModule {
    specifier: String,
    importer: String,
    /// The path and the suffix of a [`ModuleFile`]. Without them, Node looks for a package.
    file: Option<(String, String)>,
}

impl ForeignModule {
    pub fn new(importer: &str, specifier: String) -> Self {
        let file = ModuleFile::locate(Path::new(importer), &specifier);
        let file = file.map(|it| (it.path.to_string_lossy().into_owned(), it.suffix));
        Self { specifier, importer: importer.to_owned(), file }
    }
}

/// Runs a script, and passes its output on as it appears.
pub fn run(
    code: &str,
    imports: &[ForeignModule],
    conditions: &Conditions,
    output: &mut dyn Write,
) -> Result<Report, Error> {
    child::supervise(launch(), json!({ "code": code, "imports": imports }), conditions, output)
}

fn launch() -> Launch {
    let mut command = Command::new("node");
    command.args(["--no-warnings", "--experimental-import-meta-resolve"]);
    command.args(["--input-type=commonjs", "--eval", HOST]);
    let if_missing = "Node was not found on PATH; install it, or use the embedded `--engine boa`";
    Launch { command, overhead_mib: 72, if_missing }
}
