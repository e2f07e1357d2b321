//! This process's standard streams. Another program may have made them non-blocking, so these wait.

use std::io::{self, BufRead, BufReader, Cursor, ErrorKind, Read, Write};
use std::sync::Arc;
use std::time::Duration;

use crate::system::SYSTEM;

/// What a program reads.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum Input {
    /// These bytes.
    Bytes(Arc<[u8]>),
    /// This process's standard input.
    Stdin,
}

impl Input {
    pub(crate) fn none() -> Self {
        Self::Bytes(Arc::default())
    }

    pub(crate) fn stdin() -> Self {
        Self::Stdin
    }

    pub(crate) fn open(self) -> Box<dyn BufRead> {
        match self {
            Self::Bytes(bytes) => Box::new(Cursor::new(bytes)),
            Self::Stdin => Box::new(BufReader::new(Stdin)),
        }
    }
}

pub struct Stdin;

impl Read for Stdin {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        when_ready(|| SYSTEM.read_input(buffer))
    }
}

/// Its errors say what was being written.
pub struct Stdout;

impl Write for Stdout {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        when_ready(|| SYSTEM.write_output(bytes)).map_err(name_stdout)
    }

    fn flush(&mut self) -> io::Result<()> {
        when_ready(|| SYSTEM.flush_output()).map_err(name_stdout)
    }
}

#[expect(clippy::needless_pass_by_value, reason = "for `map_err`")]
pub fn name_stdout(error: io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("cannot write to standard output: {error}"))
}

#[cfg(any(feature = "engines", feature = "commands"))]
pub struct Stderr;

#[cfg(any(feature = "engines", feature = "commands"))]
impl Write for Stderr {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        when_ready(|| SYSTEM.write_error(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Like `io::copy`, but each piece is passed on as soon as it comes.
#[cfg(feature = "engines")]
pub fn forward(from: &mut dyn Read, to: &mut dyn Write) -> io::Result<()> {
    let mut buffer = vec![0; 1 << 16];
    while let count @ 1.. = when_ready(|| from.read(&mut buffer))? {
        to.write_all(&buffer[..count]).and_then(|()| to.flush())?;
    }
    Ok(())
}

fn when_ready<T>(mut attempt: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    const LONGEST_PAUSE: Duration = Duration::from_millis(20);
    let mut pause = Duration::from_micros(100);
    loop {
        match attempt() {
            Err(error)
                if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) =>
            {
                SYSTEM.sleep(pause);
            }
            result => return result,
        }
        pause = LONGEST_PAUSE.min(2 * pause);
    }
}
