//! The npm package's server. JavaScript listens, and calls back when it does and for each request.

use std::cell::RefCell;
use std::io;

use super::Play;
use super::site::{Request, Response, Site};
use crate::cli::report::{self, Status};
use crate::diagnostic::Error;
use crate::system::bridge::ask;

thread_local! {
    static PLAYING: RefCell<Option<(Play, Site)>> = const { RefCell::new(None) };
}

pub(super) fn serve(play: &Play, start: String) -> Result<(), Error> {
    PLAYING.set(Some((play.clone(), Site { port: 0, start })));
    Ok(ask("listen", play.ports())?)
}

/// `port` is the one that it listens on, or why there is none.
pub fn listening(port: Result<u16, String>) -> Status {
    PLAYING.with_borrow_mut(|playing| {
        let Some((play, site)) = playing else { return Status::Trouble };
        let port = port.map_err(|reason| play.cannot_listen(&io::Error::other(reason)));
        report::settle(port.and_then(|port| {
            site.port = port;
            play.announce(site, |url| ask("openBrowser", [url]))?;
            Ok(Status::Success)
        }))
    })
}

pub fn respond(request: &Request) -> Option<Response> {
    PLAYING.with_borrow(|playing| playing.as_ref().map(|(_, site)| site.respond(request, || None)))
}
