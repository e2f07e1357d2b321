//! The entry point of the npm package's WebAssembly. `npm/src/instance.js` calls it.

mod allocator;
mod api;
mod modules;

use std::ffi::OsString;
use std::path::PathBuf;

use serde::Deserialize;
use serde_json::{Value, json};

use crate::cli;
use crate::cli::play::{assets, server, site};
use crate::diagnostic::{Diagnostic, Error};
use crate::driver::compile::{Format, shared_runtime};
use crate::driver::engines::interpret;
use crate::driver::program::Snapshot;
use crate::service::playground::{self, Query};
use crate::system::bridge::{ask, exchange};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", rename_all_fields = "camelCase")]
enum Request {
    /// The command line's arguments.
    Command(Vec<String>),
    /// These six come with the source's bytes.
    Format(api::Options),
    Compile(api::Options),
    Check(api::Options),
    Run(api::Options),
    Verify(api::Options),
    Imports(()),
    Outline(PathBuf),
    Module(modules::Wanted),
    /// The text of the module that those import their helpers from.
    Runtime(()),
    Interpret {
        interpretation: Snapshot,
        lines: Option<Vec<String>>,
        allow_read: bool,
    },
    Playground(Query),
    Listening(Result<u16, String>),
    Http(site::Request),
    /// The files of the playground as a static site.
    Site(()),
}

/// Asks JavaScript for a request, and gives it the answer.
#[expect(unsafe_code, reason = "an export must keep its name")]
#[unsafe(no_mangle)]
extern "C" fn serve() {
    std::panic::set_hook(Box::new(|panic| drop(ask::<()>("panicked", [panic.to_string()]))));
    let request = exchange("request", [(); 0], &[]).map_err(|error| {
        let message = error.to_string();
        Error::Usage(message.split(" at line ").next().unwrap_or_default().to_owned())
    });
    let answer = match request.and_then(|(request, bytes)| answer(request, &bytes)) {
        Ok(value) => json!({ "value": value }),
        Err(error) => {
            let diagnostics =
                if let Error::Rejected(all) = &error { Some(diagnostics(all)) } else { None };
            json!({ "message": error.to_string(), "diagnostics": diagnostics })
        }
    };
    let _ = ask::<()>("answer", [answer]);
}

fn answer(request: Request, source: &[u8]) -> Result<Value, Error> {
    Ok(match request {
        Request::Command(args) => json!(cli::execute(args.into_iter().map(OsString::from)).code()),
        Request::Compile(options) => api::compile(source, &options)?,
        Request::Format(options) => api::format(source, &options)?,
        Request::Check(options) => api::check(source, &options)?,
        Request::Run(options) => api::run(source, &options)?,
        Request::Verify(options) => api::verify(source, &options)?,
        Request::Imports(()) => modules::imports(source),
        Request::Outline(path) => modules::outline(path),
        Request::Module(wanted) => modules::compile(wanted),
        Request::Runtime(()) => json!(shared_runtime(Format::Esm, false)),
        Request::Interpret { interpretation, lines, allow_read } => {
            json!(interpret(&interpretation, lines, allow_read)?)
        }
        Request::Playground(query) => playground::answer(query),
        Request::Listening(port) => json!(server::listening(port).code()),
        Request::Http(request) => {
            json!({ "response": server::respond(&request), "headers": site::HEADERS })
        }
        Request::Site(()) => {
            let start = site::start(None, None, false);
            assets::all()
                .map(|(name, text)| (name, json!(text)))
                .chain([("start.json", json!(start))])
                .collect()
        }
    })
}

fn diagnostics(diagnostics: &[Diagnostic]) -> Value {
    diagnostics.iter().map(Diagnostic::to_json).collect()
}
