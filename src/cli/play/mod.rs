//! `eggc play`: the playground's server.

pub mod assets;
#[cfg(not(feature = "cli"))]
pub mod embedder_server;
#[cfg(feature = "cli")]
mod http;
mod manual;
#[cfg(feature = "cli")]
mod server;
pub mod website;

use std::io;
use std::path::PathBuf;

use clap::Args;

use super::input::{Origin, Reading};
use super::paths::path_parser;
use super::report::{self, Status};
use crate::diagnostic::Error;
use crate::system::SYSTEM;
#[cfg(not(feature = "cli"))]
use embedder_server::serve;
#[cfg(feature = "cli")]
use server::serve;
use website::Website;

/// Open a playground in the browser, to watch the compiler work
#[derive(Args, Clone)]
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
        let (play, first) = (self.clone(), self.start()?);
        // Standard input and a pipe can be read only once.
        let is_on_disk = self.file.as_deref().is_some_and(|path| SYSTEM.is_file(path));
        let start =
            move || is_on_disk.then(|| play.start().ok()).flatten().unwrap_or(first.clone());
        serve(self, Website { port: 0, start: Box::new(start) })?;
        Ok(Status::Success)
    }

    fn start(&self) -> Result<String, Error> {
        let file = self.file.as_ref().map(|path| self.reading.files(None).read(&Origin::at(path)));
        Ok(website::start(file.transpose()?.as_ref(), self.reading.lang, self.reading.book))
    }

    /// The port to listen on, and one to fall back on.
    fn ports(&self) -> (u16, Option<u16>) {
        // The browser keeps programs for each port, so the same one is worth trying first.
        self.port.map_or((7346, Some(0)), |port| (port, None))
    }

    fn cannot_listen(&self, error: &io::Error) -> Error {
        Error::io(format_args!("cannot listen on port {}", self.ports().0), error)
    }

    fn announce(
        &self,
        website: &Website,
        open: impl FnOnce(&str) -> io::Result<()>,
    ) -> io::Result<()> {
        report::print(&format!("{}\n", website.url()))?;
        if !self.no_open && open(&website.url()).is_err() {
            report::say("no browser could be opened; visit the address above");
        }
        Ok(())
    }
}
