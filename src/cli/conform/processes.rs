//! Runs commands on all cores: by threads, or by the embedder.

use std::io;

use crate::diagnostic::Error;
use crate::driver::job::Job;
use crate::driver::runners::command::{Captured, CommandLine};

type Results = Result<Vec<io::Result<Captured>>, Error>;

#[cfg(feature = "cli")]
pub fn capture_all(jobs: &[Job<CommandLine>]) -> Results {
    use crate::cli::parallel;
    use crate::driver::runners::command::capture;

    let mut results = Vec::new();
    parallel::in_order(jobs.iter().collect(), parallel::cores, capture, |result| {
        results.push(result);
        Ok(())
    })?;
    Ok(results)
}

#[cfg(not(feature = "cli"))]
pub fn capture_all(jobs: &[Job<CommandLine>]) -> Results {
    use crate::system::bridge::ask;

    ask::<()>("startCommands", [jobs])?;
    Ok(jobs.iter().map(|_| ask("nextCommand", [(); 0])).collect())
}
