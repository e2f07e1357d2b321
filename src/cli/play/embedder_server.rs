//! The npm package's server. JavaScript listens, and calls back when it does and for each request.

use std::cell::RefCell;
use std::io;

use super::Play;
use super::website::{HttpRequest, HttpResponse, Website};
use crate::cli::report::{self, Status};
use crate::diagnostic::Error;
use crate::system::bridge::ask;

thread_local! {
    static PLAYING: RefCell<Option<(Play, Website)>> = const { RefCell::new(None) };
}

pub(super) fn serve(play: &Play, website: Website) -> Result<(), Error> {
    PLAYING.set(Some((play.clone(), website)));
    Ok(ask("listen", play.ports())?)
}

/// `port` is the one that it listens on, or why there is none.
pub fn listening(port: Result<u16, String>) -> Status {
    PLAYING.with_borrow_mut(|playing| {
        let Some((play, website)) = playing else { return Status::Trouble };
        let port = port.map_err(|reason| play.cannot_listen(&io::Error::other(reason)));
        report::settle(port.and_then(|port| {
            website.port = port;
            play.announce(website, |url| ask("openBrowser", [url]))?;
            Ok(Status::Success)
        }))
    })
}

pub fn respond(request: &HttpRequest) -> Option<HttpResponse> {
    PLAYING.with_borrow(|playing| {
        playing.as_ref().map(|(_, website)| website.respond(request, || None))
    })
}
