//! The binary's server, which also answers the page's questions.

use std::io;
use std::net::{Ipv4Addr, TcpListener};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use serde_json::json;

use super::website::{HttpRequest, HttpResponse, Website};
use super::{Play, http};
use crate::diagnostic::Error;
use crate::driver::job::Job;
use crate::driver::run::RunOptions;
use crate::driver::runners::child::{ChildProcess, supervise};
use crate::driver::runners::deep_thread::Perform;
use crate::service::playground::{self, Query};
use crate::world::limits::Cancellation;
use crate::world::{Ending, Report, World};

/// Each question starts processes, so only this many are answered at once.
const MAX_QUESTIONS: usize = 8;

pub(super) fn serve(play: &Play, mut website: Website) -> Result<(), Error> {
    let listen = |port| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
    let (first, second) = play.ports();
    let listener = listen(first).or_else(|error| second.map_or(Err(error), listen));
    let listener = listener.map_err(|error| play.cannot_listen(&error))?;
    website.port = listener.local_addr()?.port();
    play.announce(&website, |url| open::that_detached(url))?;

    let server = Server { website, book: play.reading.book, questions: AtomicUsize::new(0) };
    http::serve(&listener, &Arc::new(move |request| server.respond(&request)));
    Ok(())
}

struct Server {
    website: Website,
    book: bool,
    /// The number of the page's questions that are being answered.
    questions: AtomicUsize,
}

impl Server {
    fn respond(&self, request: &HttpRequest) -> HttpResponse {
        let is_question = request.method == "POST" && matches!(&*request.path, "/ask" | "/conform");
        self.website.respond(request, || is_question.then(|| self.ask(request)))
    }

    fn ask(&self, request: &HttpRequest) -> HttpResponse {
        let mut question: Query = match serde_json::from_slice(&request.body) {
            Ok(question) => question,
            Err(error) => return HttpResponse::refusal(400, &error.to_string()),
        };
        question.book = self.book;
        let is_busy = self.questions.fetch_add(1, Ordering::Relaxed) >= MAX_QUESTIONS;
        let response = if is_busy {
            HttpResponse::refusal(503, "the server is busy; try again")
        } else {
            answer(question, request.cancel.clone())
        };
        self.questions.fetch_sub(1, Ordering::Relaxed);
        response
    }
}

impl Perform for Query {
    const ARGUMENT: &str = "--internal-playground";

    fn perform(self, _: &Rc<World<'static>>) -> Ending {
        Ending::Value(playground::answer(self).to_string())
    }
}

/// Answers in a child process, where no program can hold up or bring down the server.
fn answer(question: Query, cancel: Option<Arc<dyn Cancellation>>) -> HttpResponse {
    let job = Job::limited(question, 4 * playground::TIMEOUT, 4 * playground::MAX_MEMORY);
    let job = Job { cancel, ..job };
    let eggc = ChildProcess::Eggc(RunOptions::in_this_executable().eggc_path);
    let trouble = match supervise(&eggc, &job, &mut io::sink()) {
        Ok(Report::Ended { ending: Ending::Value(answer), .. }) => {
            return HttpResponse::json(answer);
        }
        Ok(Report::Ended { ending, .. }) => format!("{ending:?}"),
        Ok(Report::Stopped(limit)) => format!("the compiler {limit}"),
        Err(error) => error.to_string(),
    };
    HttpResponse::json(json!({ "trouble": trouble }).to_string())
}
