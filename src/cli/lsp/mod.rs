//! `eggc lsp`: the Language Server Protocol, one message at a time.

mod client;
mod diagnostics;
mod lifecycle;
mod places;
mod requests;
mod transport;
mod view;
mod workspace;

use std::io::{self, BufReader};
use std::panic::{AssertUnwindSafe, catch_unwind};

use clap::Args;
use lsp_types::ErrorCodes;
use serde_json::Value;

use super::report::Status;
use crate::diagnostic::Error;
use crate::world::streams::Stdin;
use lifecycle::{Phase, Server};
use transport::{Failure, Message};

/// Serve an editor over the Language Server Protocol, on standard input and output
#[derive(Args)]
#[command(
    after_help = "An editor starts this. Its command is `eggc lsp`, for files that end in .egg, .wt or .tas."
)]
pub struct Lsp {
    /// Accept only the book's Egg, with none of the additions
    #[arg(long)]
    book: bool,

    /// The encoding of files on the disk that are not UTF-8 or UTF-16
    #[arg(long, value_name = "LABEL")]
    encoding: Option<String>,

    /// Many clients add these two.
    #[arg(long, hide = true)]
    stdio: bool,
    #[arg(long = "clientProcessId", hide = true)]
    client_process_id: Option<String>,
}

impl Lsp {
    pub fn execute(self) -> Result<Status, Error> {
        let mut server = Server::new(self.book, self.encoding);
        let mut input = BufReader::with_capacity(1 << 16, Stdin);
        while let Some(message) = transport::receive(&mut input)? {
            match message {
                Ok(Message { method, .. }) if method.as_deref() == Some("exit") => break,
                Ok(message) => handle(&mut server, message)?,
                Err((id, failure)) => transport::reply(&id, Err(failure))?,
            }
        }
        // The protocol wants to know whether the client asked for a shutdown first.
        Ok(if server.phase == Phase::ShutDown { Status::Success } else { Status::ProgramFault })
    }
}

fn handle(server: &mut Server, Message { id, method, params }: Message) -> io::Result<()> {
    // Without a method it is a reply, and the server has no use for one.
    let Some(method) = method else { return Ok(()) };
    match id {
        Some(id) => transport::reply(&id, surviving(|| server.answer(&method, &params))),
        None => match surviving(|| server.note(&method, &params)) {
            Ok(stale) => stale.into_iter().try_for_each(|params| {
                transport::notify("textDocument/publishDiagnostics", &params)
            }),
            Err(failure) => transport::notify("window/logMessage", &failure.as_log(&method)),
        },
    }
}

/// A fault in one answer should not cost the editor its server.
fn surviving<T>(work: impl FnOnce() -> Result<T, Failure>) -> Result<T, Failure> {
    catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err(Failure::new(ErrorCodes::InternalError, "this is a fault in eggc")))
}

fn parameters<T: serde::de::DeserializeOwned>(params: &Value) -> Result<T, Failure> {
    T::deserialize(params).map_err(|error| Failure::new(ErrorCodes::InvalidParams, error))
}

fn to_json(value: impl serde::Serialize) -> Value {
    serde_json::to_value(value).unwrap_or_default()
}
