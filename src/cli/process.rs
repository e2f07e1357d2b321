//! The binary's entry point.

use std::process::ExitCode;

use super::report::Status;
use crate::driver::job::Work;
use crate::driver::runners::child::serve;
use crate::driver::runners::deep_thread::Perform;
use crate::service::playground::Query;

/// Runs the command that the process's arguments name, or a job of the process that started it.
pub fn main() -> ExitCode {
    let served = match std::env::args_os().nth(1).unwrap_or_default().to_str() {
        Some(Work::ARGUMENT) => serve::<Work>(),
        Some(Query::ARGUMENT) => serve::<Query>(),
        _ => return super::execute(std::env::args_os()).into(),
    };
    served.map_or(Status::Trouble, |()| Status::Success).into()
}
