//! `eggc play`: the playground's server.

mod assets;
mod http;

use std::io;
use std::net::{Ipv4Addr, TcpListener};
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use clap::Args;
use serde_json::json;

use super::input::{Origin, Reading};
use super::paths::path_parser;
use super::report::{self, Status};
use crate::diagnostic::Error;
use crate::driver::language::Language;
use crate::driver::run::RunOptions;
use crate::engine::Conditions;
use crate::engine::worker::{self, Job};
use crate::host::{Ending, Host, Input, Report};
use crate::service::playground::{self, Query};
use http::{Request, Response};

/// Each question starts processes, so only this many are answered at once.
const MAX_QUESTIONS: usize = 8;

/// Open a playground in the browser, to watch the compiler work
#[derive(Args)]
#[command(after_help = "\
Examples:
  eggc play
  eggc play queens.egg --port 0 --no-open")]
pub struct Play {
    /// The program to start with
    #[arg(value_parser = path_parser())]
    file: Option<PathBuf>,

    /// The port on 127.0.0.1; 0 picks a free one [default: 7346, or a free one]
    #[arg(long, value_name = "N")]
    port: Option<u16>,

    /// Only print the address
    #[arg(long)]
    no_open: bool,

    #[command(flatten)]
    reading: Reading,
}

impl Play {
    pub fn execute(&self) -> Result<Status, Error> {
        let start = self.start()?;
        let listen = |port| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
        let listener = match self.port {
            Some(port) => listen(port)
                .map_err(|it| Error::io(format_args!("cannot listen on port {port}"), &it))?,
            // The browser keeps the text for each port, so the same one is worth trying first.
            None => listen(7346).or_else(|_| listen(0))?,
        };
        let port = listener.local_addr()?.port();
        let url = format!("http://127.0.0.1:{port}/");
        report::print(&format!("{url}\n"))?;
        if !self.no_open && open::that_detached(&url).is_err() {
            report::say("no browser could be opened; visit the address above");
        }

        let server =
            Server { port, start, book: self.reading.book, questions: AtomicUsize::new(0) };
        http::serve(&listener, &Arc::new(move |request| server.respond(&request)));
        Ok(Status::Success)
    }

    /// What the page starts with, as JSON.
    fn start(&self) -> Result<String, Error> {
        let file = self
            .file
            .as_ref()
            .map(|path| self.reading.files(None).read(&Origin::at(path)))
            .transpose()?;
        let program = |name: &str, text: &str, language: Option<Language>| {
            let language = language.or(Language::from_file_name(name)).unwrap_or_default();
            json!({ "name": name.rsplit(['/', '\\']).next(), "language": language, "source": text })
        };
        let samples: Vec<_> =
            assets::SAMPLES.iter().map(|(name, text)| program(name, text, None)).collect();
        let file = file.map(|file| program(file.name(), file.text(), self.reading.lang));
        Ok(json!({ "samples": samples, "file": file }).to_string())
    }
}

struct Server {
    port: u16,
    start: String,
    book: bool,
    /// How many are being answered.
    questions: AtomicUsize,
}

impl Server {
    fn respond(&self, request: &Request) -> Response {
        // Any web page can send requests here, or point a host name of its own at 127.0.0.1.
        let is_own_origin =
            |origin: &str| origin.strip_prefix("http://").is_some_and(|it| self.is_own_host(it));
        if !request.host.as_deref().is_some_and(|host| self.is_own_host(host))
            || !request.origin.as_deref().is_none_or(is_own_origin)
        {
            return Response::refusal(403, "only the playground's own page may ask");
        }
        match (request.method.as_str(), request.path.as_str()) {
            ("GET", "/start.json") => Response::json(self.start.clone()),
            ("POST", "/ask") => self.ask(&request.body),
            ("GET", path) if let Some((media_type, text)) = assets::find(path) => {
                Response { status: 200, media_type, body: text.into() }
            }
            _ => Response::refusal(404, "there is nothing here"),
        }
    }

    fn is_own_host(&self, host: &str) -> bool {
        let (name, port) = host.rsplit_once(':').unwrap_or((host, "80"));
        matches!(name, "127.0.0.1" | "localhost") && port == self.port.to_string()
    }

    fn ask(&self, body: &[u8]) -> Response {
        let mut question: Query = match serde_json::from_slice(body) {
            Ok(question) => question,
            Err(error) => return Response::refusal(400, &error.to_string()),
        };
        question.book = self.book;
        let is_busy = self.questions.fetch_add(1, Ordering::Relaxed) >= MAX_QUESTIONS;
        let response = if is_busy {
            Response::refusal(503, "the server is busy; try again")
        } else {
            answer(question)
        };
        self.questions.fetch_sub(1, Ordering::Relaxed);
        response
    }
}

impl Job for Query {
    const ARGUMENT: &str = "--internal-playground";

    fn run(self, host: &Rc<Host<'static>>) -> Report {
        host.timed(|| Ending::Value(playground::answer(self).to_string()))
    }
}

/// Answers in a child process, where no program can hold up or bring down the server.
fn answer(question: Query) -> Response {
    let conditions = Conditions {
        input: Input::none(),
        allow_read: false,
        timeout: Some(4 * playground::TIMEOUT),
        max_memory: Some(4 * playground::MAX_MEMORY),
        cancel: None,
    };
    let eggc = RunOptions::in_this_executable().eggc_path;
    let trouble = match worker::run(question, &eggc, conditions, &mut io::sink()) {
        Ok(Report::Ended { ending: Ending::Value(answer), .. }) => return Response::json(answer),
        Ok(Report::Ended { ending, .. }) => format!("{ending:?}"),
        Ok(Report::Stopped(limit)) => format!("the compiler {limit}"),
        Err(error) => error.to_string(),
    };
    Response::json(json!({ "trouble": trouble }).to_string())
}
