//! The Node on PATH, as a child process. The other half is `runtime/hosts/node.js`.

use std::process::Command;

use super::child::Launch;

const HOST: &str = include_str!("../../runtime/hosts/node.js");

pub(super) fn launch() -> Launch {
    let mut command = Command::new("node");
    command.args(["--no-warnings", "--input-type=commonjs", "--eval", HOST]);
    let if_missing = "Node was not found on PATH; install it, or use the embedded `--engine boa`";
    Launch { command, overhead_mib: 72, if_missing }
}
