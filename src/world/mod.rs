//! All that a program can reach outside itself, on Boa and in the interpreters.

pub mod built_stack;
pub mod limits;
mod report;
pub mod streams;

pub use report::{Ending, Miscount, Remarks, Report, Thrown};
pub use streams::Input;

use std::cell::{Cell, RefCell};
use std::io::{self, BufRead, Write};
use std::path::Path;

use limits::MAX_CALL_DEPTH;

use crate::system::SYSTEM;

pub struct World<'a> {
    input: RefCell<Box<dyn BufRead>>,
    output: RefCell<Box<dyn Write + 'a>>,
    /// Why the output could not be written. That is no fault of the program's.
    write_error: Cell<Option<io::Error>>,
    pub allow_read: bool,
    /// The program's command-line arguments.
    pub args: Vec<String>,
    pub remarks: RefCell<Remarks>,
}

impl<'a> World<'a> {
    pub fn new(input: impl BufRead + 'static, output: impl Write + 'a) -> Self {
        Self {
            input: RefCell::new(Box::new(input)),
            output: RefCell::new(Box::new(output)),
            write_error: Cell::default(),
            allow_read: false,
            args: Vec::new(),
            remarks: RefCell::default(),
        }
    }

    /// Runs a program that uses this world, and reports on it.
    pub fn timed(&self, run: impl FnOnce() -> Ending) -> io::Result<Report> {
        let (started, ending) = (SYSTEM.now(), run());
        let (elapsed, remarks) = (SYSTEM.since(started), self.remarks.take());
        self.write_error.take().map_or(Ok(Report::Ended { ending, elapsed, remarks }), Err)
    }

    /// Writes at once, so that nothing is lost if the process is killed.
    pub fn write(&self, text: &str) -> Result<(), Thrown> {
        let mut output = self.output.borrow_mut();
        output.write_all(text.as_bytes()).and_then(|()| output.flush()).map_err(|error| {
            let thrown = Thrown::cannot_write(&error);
            self.write_error.set(Some(error));
            thrown
        })
    }

    /// The next line without its line end, or `None` at the end of the input.
    pub fn read_line(&self) -> Result<Option<String>, Thrown> {
        let mut line = Vec::new();
        let read = self.input.borrow_mut().read_until(b'\n', &mut line);
        if read.map_err(|error| Thrown::new("Error", format!("cannot read the input: {error}")))?
            == 0
        {
            return Ok(None);
        }
        let text = line.strip_suffix(b"\r\n").or(line.strip_suffix(b"\n")).unwrap_or(&line);
        Ok(Some(String::from_utf8_lossy(text).into_owned()))
    }

    pub fn read_file(&self, path: &str) -> Result<String, Thrown> {
        if !self.allow_read {
            return Err(Thrown::new("Error", "reading a file needs --allow-read"));
        }
        let bytes = SYSTEM
            .read(Path::new(path), usize::MAX)
            .map_err(|_| Thrown::new("Error", format!("cannot read {path}")))?;
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    }
}

#[cfg(any(feature = "engines", all(feature = "commands", target_family = "wasm")))]
pub fn engine_died(how: impl std::fmt::Display) -> io::Error {
    io::Error::other(format!("the engine stopped before the program ended: {how}"))
}

/// Counts an interpreter's calls, so that runaway recursion is an error and not a crash.
#[derive(Default)]
pub struct CallDepth {
    pub now: usize,
    pub deepest: usize,
}

impl CallDepth {
    pub fn enter(&mut self) -> Result<(), Thrown> {
        if self.now == MAX_CALL_DEPTH {
            return Err(Thrown::stack_overflow());
        }
        Self::check_stack()?;
        self.now += 1;
        self.deepest = self.deepest.max(self.now);
        Ok(())
    }

    /// Fails if the stack is nearly full. Any other recursion whose depth a program decides calls this too.
    pub fn check_stack() -> Result<(), Thrown> {
        /// The stack to keep free: enough for the deepest expression in one function, and for turning a
        /// list into text.
        const RESERVE_BYTES: usize = 32 << 20;
        let is_cramped = stacker::remaining_stack().is_some_and(|left| left < RESERVE_BYTES);
        if is_cramped { Err(Thrown::stack_overflow()) } else { Ok(()) }
    }

    pub fn leave(&mut self) {
        self.now -= 1;
    }
}
