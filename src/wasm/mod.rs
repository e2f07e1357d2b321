//! The entry point of the npm package's WebAssembly. `npm/src/instance.js` calls it.

mod allocator;
mod api;
mod modules;

use std::ffi::OsString;
use std::path::PathBuf;

use serde::Deserialize;
use serde_json::{Value, json};

use crate::cli;
use crate::cli::play::{assets, embedder_server, website};
use crate::diagnostic::{Diagnostic, Error};
use crate::driver::compile::{Format, shared_runtime};
use crate::driver::job::{Job, Runner, Share};
use crate::driver::runners::callers_thread::CallersThread;
use crate::service::playground::{self, Query};
use crate::system::bridge::{ask, exchange};
use crate::world::Input;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", rename_all_fields = "camelCase")]
enum Task {
    /// The command line's arguments.
    Command(Vec<String>),
    /// Formats a program. This task and the next five come with the source's bytes.
    Format(api::Options),
    Compile(api::Options),
    Check(api::Options),
    Run(api::Options),
    Verify(api::Options),
    Imports(()),
    Outline(PathBuf),
    Module(modules::Wanted),
    /// The text of the module that compiled modules import their helpers from.
    Runtime(()),
    /// A job for an interpreter, on the worker that is to run it, with its input.
    Interpret(Job, Option<String>),
    Playground(Query),
    Listening(Result<u16, String>),
    Http(website::HttpRequest),
    /// The files of the playground as a static site.
    Website(()),
}

/// Asks JavaScript for a task, and gives it the answer.
#[expect(unsafe_code, reason = "an export must keep its name")]
#[unsafe(no_mangle)]
extern "C" fn serve() {
    std::panic::set_hook(Box::new(|panic| drop(ask::<()>("panicked", [panic.to_string()]))));
    let task = exchange("task", [(); 0], &[]).map_err(|error| {
        let message = error.to_string();
        Error::Usage(message.split(" at line ").next().unwrap_or_default().to_owned())
    });
    let answer = match task.and_then(|(task, bytes)| answer(task, &bytes)) {
        Ok(value) => json!({ "value": value }),
        Err(error) => {
            let diagnostics =
                if let Error::Rejected(all) = &error { Some(diagnostics(all)) } else { None };
            json!({ "message": error.to_string(), "diagnostics": diagnostics })
        }
    };
    let _ = ask::<()>("answer", [answer]);
}

fn answer(task: Task, source: &[u8]) -> Result<Value, Error> {
    Ok(match task {
        Task::Command(args) => json!(cli::execute(args.into_iter().map(OsString::from)).code()),
        Task::Compile(options) => api::compile(source, &options)?,
        Task::Format(options) => api::format(source, &options)?,
        Task::Check(options) => api::check(source, &options)?,
        Task::Run(options) => api::run(source, &options)?,
        Task::Verify(options) => api::verify(source, &options)?,
        Task::Imports(()) => modules::imports(source),
        Task::Outline(path) => modules::outline(&path),
        Task::Module(wanted) => modules::compile(wanted),
        Task::Runtime(()) => json!(shared_runtime(Format::Esm, false)),
        Task::Interpret(job, input) => {
            let input = input.map_or(Input::Stdin, |text| Input::Bytes(text.into_bytes().into()));
            let job = Job { input, share: Share::All, ..job };
            json!(CallersThread.run(job, &mut std::io::sink())?)
        }
        Task::Playground(query) => playground::answer(query),
        Task::Listening(port) => json!(embedder_server::listening(port).code()),
        Task::Http(request) => {
            json!({ "response": embedder_server::respond(&request), "headers": website::headers(&request.path) })
        }
        Task::Website(()) => {
            let start = website::start(None, None, false);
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
