//! Runs any command under a job's limits, and keeps what it prints.

use serde::{Deserialize, Serialize};

use crate::world::limits::Limit;

#[derive(Clone, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct CommandLine {
    /// The program to start, or `None` for Node.
    pub program: Option<String>,
    pub args: Vec<String>,
    pub input: String,
    /// The most that the command may write to each stream, in MiB.
    pub max_output: u64,
}

#[derive(Serialize, Deserialize)]
pub struct Captured {
    pub stdout: String,
    pub stderr: String,
    pub stopped: Option<Limit>,
}

/// The package's is `npm/src/node/run-commands.js`.
#[cfg(feature = "cli")]
pub fn capture(job: &crate::driver::job::Job<CommandLine>) -> std::io::Result<Captured> {
    use std::io::{Read, Write};
    use std::process::{Command, Stdio};
    use std::sync::mpsc::{RecvTimeoutError, sync_channel};
    use std::thread;
    use std::time::Instant;

    use super::node;
    use super::watch::{POLL_INTERVAL, Watched};

    let CommandLine { program, args, input, max_output } = job.work.clone();
    let path = program.as_ref().map_or_else(node::find, |it| Some(it.into()));
    let mut command = Command::new(path.ok_or(std::io::ErrorKind::NotFound)?);
    if program.is_none() {
        // Node takes longer to read these than to run a case.
        command.env_remove("NODE_EXTRA_CA_CERTS");
    }
    command.args(args).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn()?;
    let (sender, pieces) = sync_channel(16);
    let read = |stream: usize, mut pipe: Box<dyn Read + Send>| {
        let (sender, mut buffer) = (sender.clone(), [0; 1 << 13]);
        thread::spawn(move || {
            while let Ok(count @ 1..) = pipe.read(&mut buffer)
                && sender.send((stream, buffer[..count].to_vec())).is_ok()
            {}
        })
    };
    child.stdin.take().map(|mut stdin| thread::spawn(move || stdin.write_all(input.as_bytes())));
    child.stdout.take().map(|pipe| read(0, Box::new(pipe)));
    child.stderr.take().map(|pipe| read(1, Box::new(pipe)));
    drop(sender);

    let (mut printed, mut exited) = ([Vec::new(), Vec::new()], None);
    let ended = Watched::new(child)?.until(job, 0, |child| {
        let piece = pieces.recv_timeout(POLL_INTERVAL);
        if exited.is_none() && child.try_wait()?.is_some() {
            exited = Some(Instant::now());
        }
        match piece {
            Ok((stream, bytes)) => printed[stream].extend(bytes),
            Err(RecvTimeoutError::Disconnected) if exited.is_some() => return Ok(Some(Ok(()))),
            Err(RecvTimeoutError::Disconnected) => thread::sleep(POLL_INTERVAL / 16),
            Err(RecvTimeoutError::Timeout) => {}
        }
        if printed.iter().any(|it| it.len() as u64 > max_output << 20) {
            return Ok(Some(Err(Limit::Output(max_output))));
        }
        // The streams stay open if it has left another process running.
        Ok(exited.filter(|it| it.elapsed() > 100 * POLL_INTERVAL).map(|_| Ok(())))
    });
    let stopped = ended?.err();
    let [stdout, stderr] = printed.map(|it| String::from_utf8_lossy(&it).into_owned());
    Ok(Captured { stdout, stderr, stopped })
}
