//! Runs any command under a job's limits, and keeps what it prints.

use serde::{Deserialize, Serialize};

use crate::world::limits::Limit;

#[derive(Clone, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct CommandLine {
    /// `None` for Node.
    pub program: Option<String>,
    pub args: Vec<String>,
    pub input: String,
    /// In MiB, for each stream.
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

    use super::child::{POLL_INTERVAL, Watch, node};

    let CommandLine { program, args, input, max_output } = job.work.clone();
    let mut command = Command::new(program.as_ref().map_or_else(node, Into::into));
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

    let (mut watch, mut printed) = (Watch::over(child, 0)?, [Vec::new(), Vec::new()]);
    let stopped = loop {
        match pieces.recv_timeout(POLL_INTERVAL) {
            Ok((stream, bytes)) => printed[stream].extend(bytes),
            // The streams stay open if it has left another process running.
            Err(RecvTimeoutError::Timeout) if watch.child.try_wait()?.is_some() => {
                while let Ok((stream, bytes)) = pieces.recv_timeout(100 * POLL_INTERVAL)
                    && watch.limit(job).is_none()
                {
                    printed[stream].extend(bytes);
                }
                break None;
            }
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) if watch.child.try_wait()?.is_some() => break None,
            Err(RecvTimeoutError::Disconnected) => thread::sleep(POLL_INTERVAL / 16),
        }
        let is_flood = printed.iter().any(|it| it.len() as u64 > max_output << 20);
        if let Some(limit) = watch.limit(job).or(is_flood.then_some(Limit::Output(max_output))) {
            watch.kill()?;
            break Some(limit);
        }
    };
    let [stdout, stderr] = printed.map(|it| String::from_utf8_lossy(&it).into_owned());
    Ok(Captured { stdout, stderr, stopped })
}
