//! All that a program can reach outside itself, on Boa and in the interpreters.

pub mod limits;
mod report;
pub mod streams;

pub use report::{Ending, Remarks, Report, Thrown};
pub use streams::Input;

use std::cell::{Cell, RefCell};
use std::io::{BufRead, Write};
use std::path::Path;

use limits::MAX_CALL_DEPTH;

use crate::system;

pub struct World<'a> {
    input: RefCell<Box<dyn BufRead>>,
    output: RefCell<Box<dyn Write + 'a>>,
    allow_read: bool,
    /// The program's command-line arguments.
    pub args: RefCell<Vec<String>>,
    /// Set when the result depends on something that the language does not fix.
    pub met_unspecified: Cell<bool>,
    /// Set when the program made so few nested calls that every engine has room for them.
    pub stayed_shallow: Cell<bool>,
    /// Set when `pow` gave a result whose last digit depends on the engine.
    pub rounded_power: Cell<bool>,
}

impl<'a> World<'a> {
    pub fn new(input: Box<dyn BufRead>, output: Box<dyn Write + 'a>, allow_read: bool) -> Self {
        let (input, output) = (RefCell::new(input), RefCell::new(output));
        Self {
            input,
            output,
            allow_read,
            args: RefCell::default(),
            met_unspecified: Cell::new(false),
            stayed_shallow: Cell::new(false),
            rounded_power: Cell::new(false),
        }
    }

    /// Runs a program that uses this world, and reports on it.
    pub fn timed(&self, run: impl FnOnce() -> Ending) -> Report {
        let started = system::now();
        let ending = run();
        let remarks = Remarks {
            met_unspecified: self.met_unspecified.get(),
            stayed_shallow: self.stayed_shallow.get(),
            rounded_power: self.rounded_power.get(),
        };
        Report::Ended { ending, elapsed: system::since(started), remarks }
    }

    /// Writes at once, so that nothing is lost if the process is killed.
    pub fn write(&self, text: &str) -> Result<(), Thrown> {
        let mut output = self.output.borrow_mut();
        let written = output.write_all(text.as_bytes()).and_then(|()| output.flush());
        written.map_err(|error| Thrown::cannot_write(&error))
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
        let bytes = system::read(Path::new(path), usize::MAX)
            .map_err(|_| Thrown::new("Error", format!("cannot read {path}")))?;
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    }
}

/// Counts an interpreter's calls, so that runaway recursion is an error and not a crash.
#[derive(Default)]
pub struct CallDepth {
    now: usize,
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

    /// For any other recursion whose depth a program decides.
    pub fn check_stack() -> Result<(), Thrown> {
        /// Enough for the deepest expression in one function, and for turning a list into text.
        const RESERVE_BYTES: usize = 32 << 20;
        let is_cramped = stacker::remaining_stack().is_some_and(|left| left < RESERVE_BYTES);
        if is_cramped { Err(Thrown::stack_overflow()) } else { Ok(()) }
    }

    pub fn leave(&mut self) {
        self.now -= 1;
    }
}
