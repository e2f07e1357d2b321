//! How Node is started for a job. The other half is `runtime/runners/node-child.js`.

use std::path::PathBuf;
use std::process::Command;

use crate::js::runners::node_child;

/// Some version managers for Windows offer only a `node.cmd`. A batch file cannot pass on a script as an
/// argument, but it can say where the real Node is.
pub fn find() -> Option<PathBuf> {
    let names: &[_] = if cfg!(windows) { &["node.exe", "node.cmd", "node.bat"] } else { &["node"] };
    let folders = std::env::var_os("PATH").unwrap_or_else(|| "/usr/bin:/bin".into());
    let first = std::env::split_paths(&folders)
        .flat_map(|folder| names.iter().map(move |name| folder.join(name)))
        .find(|it| can_run(it))?;
    if first.extension().is_none_or(|it| it == "exe") {
        return Some(first);
    }
    let answer = Command::new(first).args(["-p", "process.execPath"]).output().ok()?;
    Some(String::from_utf8_lossy(&answer.stdout).trim().into())
}

#[cfg(unix)]
fn can_run(path: &std::path::Path) -> bool {
    use std::os::unix::fs::PermissionsExt;
    path.metadata().is_ok_and(|it| it.is_file() && it.permissions().mode() & 0o111 != 0)
}

#[cfg(not(unix))]
fn can_run(path: &std::path::Path) -> bool {
    path.is_absolute() && path.is_file()
}

/// The descriptors for its order and its report are still to be added.
pub fn command(heap_mib: Option<u64>) -> Option<Command> {
    const SHELL: &str = "/bin/sh";
    let node = find()?;
    let mut command = Command::new(&node);
    if cfg!(unix) && can_run(SHELL.as_ref()) {
        command = Command::new(SHELL);
        command.args(["-c", include_str!("../../../runtime/runners/deep-stack.sh")]).arg(node);
        command.arg(heap_mib.map(|it| it.to_string()).unwrap_or_default());
    }
    command.args(["--experimental-import-meta-resolve", "--eval", &node_child()]);
    Some(command)
}
