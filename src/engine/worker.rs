//! `eggc` as its own child process, for a run on Boa or an interpreter that has limits.

use std::io::{self, Read, Write};
use std::process::Command;
use std::sync::mpsc::RecvTimeoutError;
use std::time::Duration;

use super::child::{LENGTH_DIGITS, Launch, Request};
use super::start_thread;
use crate::driver::run::RunOptions;
use crate::host::Input;

/// The first argument that makes `eggc` a worker.
pub const ARGUMENT: &str = "--internal-worker";

pub(super) fn launch(options: &RunOptions) -> Launch {
    let mut command = Command::new(&options.eggc_path);
    command.arg(ARGUMENT);
    Launch {
        command,
        overhead_mib: 16,
        if_missing: "limits need the `eggc` executable, which was not found",
    }
}

pub fn serve() -> io::Result<()> {
    let mut digits = [0; LENGTH_DIGITS];
    io::stdin().read_exact(&mut digits)?;
    let length = String::from_utf8_lossy(&digits).parse().map_err(io::Error::other)?;
    let request: Request = serde_json::from_reader(io::stdin().lock().take(length))?;

    let report =
        start_thread(request.job, Input::Stdin, Box::new(io::stdout()), request.allow_read)?;
    loop {
        match report.recv_timeout(Duration::from_millis(50)) {
            Ok(report) => {
                let line = format!("{}{}\n", request.token, serde_json::to_string(&report)?);
                return io::stderr().write_all(line.as_bytes());
            }
            Err(RecvTimeoutError::Timeout) if is_child_of(request.parent) => {}
            Err(error) => return Err(io::Error::other(error)),
        }
    }
}

#[cfg(unix)]
fn is_child_of(parent: u32) -> bool {
    std::os::unix::process::parent_id() == parent
}

#[cfg(not(unix))]
fn is_child_of(parent: u32) -> bool {
    let only_parent = sysinfo::ProcessesToUpdate::Some(&[sysinfo::Pid::from_u32(parent)]);
    sysinfo::System::new()
        .map_or(true, |mut system| system.refresh_processes(only_parent, true) > 0)
}
