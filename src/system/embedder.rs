//! The side of the JavaScript that hosts eggc's WebAssembly. `npm/src/node/system.js` answers.

#[path = "bridge.rs"]
pub mod bridge;

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::{Metadata, Stream};
use bridge::{ask, exchange};

/// In here a path has `/` between its parts, whatever the system.
pub fn path_argument(path: PathBuf) -> PathBuf {
    ask("portablePath", [&path]).unwrap_or(path)
}

pub fn absolute(path: &Path) -> io::Result<PathBuf> {
    Ok(ask::<PathBuf>("currentFolder", [(); 0])?.join(path).components().collect())
}

pub fn real_path(path: impl AsRef<Path>) -> io::Result<PathBuf> {
    ask("realPath", [path.as_ref()])
}

pub fn link_target(path: impl AsRef<Path>) -> io::Result<PathBuf> {
    ask("linkTarget", [path.as_ref()])
}

pub fn metadata(path: &Path) -> io::Result<Metadata> {
    ask("metadata", [path])
}

pub fn entries(folder: &Path) -> io::Result<Vec<(OsString, bool)>> {
    let entries: Vec<(String, bool)> = ask("entries", [folder])?;
    Ok(entries.into_iter().map(|(name, is_folder)| (name.into(), is_folder)).collect())
}

pub fn read(path: &Path, limit: usize) -> io::Result<Vec<u8>> {
    exchange("read", (path, limit), &[]).map(|((), bytes)| bytes)
}

pub fn create(path: &Path, like: &Path) -> io::Result<Box<dyn Write>> {
    Ok(Box::new(OpenFile(ask("create", [path, like])?)))
}

struct OpenFile(u32);

impl Write for OpenFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        write(self.0, bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Drop for OpenFile {
    fn drop(&mut self) {
        let _ = ask::<()>("close", [self.0]);
    }
}

pub fn create_folders(path: impl AsRef<Path>) -> io::Result<()> {
    ask("createFolders", [path.as_ref()])
}

pub fn append(path: &Path, bytes: &[u8]) -> io::Result<()> {
    exchange("append", [path], bytes).map(|((), _)| ())
}

pub fn rename(from: impl AsRef<Path>, to: impl AsRef<Path>) -> io::Result<()> {
    ask("rename", [from.as_ref(), to.as_ref()])
}

pub fn remove(path: impl AsRef<Path>) -> io::Result<()> {
    ask("remove", [path.as_ref()])
}

pub fn read_input(buffer: &mut [u8]) -> io::Result<usize> {
    let ((), bytes) = exchange("readInput", [buffer.len()], &[])?;
    io::Read::read(&mut &*bytes, buffer)
}

pub fn write_output(bytes: &[u8]) -> io::Result<usize> {
    write(1, bytes)
}

#[expect(clippy::unnecessary_wraps, reason = "the native one can fail")]
pub fn flush_output() -> io::Result<()> {
    Ok(())
}

pub fn write_error(bytes: &[u8]) -> io::Result<usize> {
    write(2, bytes)
}

fn write(descriptor: u32, bytes: &[u8]) -> io::Result<usize> {
    exchange("write", [descriptor], bytes).map(|(count, _)| count)
}

pub fn is_terminal(stream: Stream) -> bool {
    ask("isTerminal", [stream as u8]).unwrap_or(false)
}

pub fn variable(name: &str) -> Option<String> {
    ask("variable", [name]).ok().flatten()
}

pub fn now() -> Duration {
    Duration::from_secs_f64(ask("now", [(); 0]).unwrap_or(0.0) / 1e3)
}

pub fn sleep(time: Duration) {
    let _ = ask::<()>("sleep", [time.as_secs_f64() * 1e3]);
}
