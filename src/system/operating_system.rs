//! The operating system's side.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::time::{Duration, Instant};

use super::{Metadata, Stream};

pub use std::fs::{
    canonicalize as real_path, create_dir_all as create_folders, read_link as link_target,
    remove_file as remove, rename,
};
pub use std::path::absolute;
pub use std::thread::sleep;

/// A path as the command line gives it.
pub fn path_argument(path: PathBuf) -> PathBuf {
    path
}

pub fn metadata(path: &Path) -> io::Result<Metadata> {
    let found = fs::metadata(path)?;
    let version = format!("{:?}", (found.len(), found.modified().ok(), identity(&found)));
    Ok(Metadata { is_file: found.is_file(), is_folder: found.is_dir(), version })
}

/// Tells apart files that were copied with their times, as `cp -p` and archives do.
#[cfg(unix)]
fn identity(metadata: &fs::Metadata) -> impl std::fmt::Debug {
    use std::os::unix::fs::MetadataExt;
    (metadata.ino(), metadata.ctime(), metadata.ctime_nsec())
}

#[cfg(not(unix))]
fn identity(metadata: &fs::Metadata) -> impl std::fmt::Debug {
    metadata.created().ok()
}

/// The names in a folder, each with whether it is a folder and not a link to one.
pub fn entries(folder: &Path) -> io::Result<Vec<(OsString, bool)>> {
    let describe = |entry: fs::DirEntry| Ok((entry.file_name(), entry.file_type()?.is_dir()));
    fs::read_dir(folder)?.map(|entry| describe(entry?)).collect()
}

/// At most `limit` bytes of a file.
pub fn read(path: &Path, limit: usize) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(limit as u64).read_to_end(&mut bytes).map(|_| bytes)
}

/// Makes an empty file, unless there is one, with the permissions of `like` if that exists.
pub fn create(path: &Path, like: &Path) -> io::Result<Box<dyn Write>> {
    let file = File::create_new(path)?;
    fs::metadata(like).map_or(Ok(()), |it| file.set_permissions(it.permissions()))?;
    Ok(Box::new(file))
}

pub fn append(path: &Path, bytes: &[u8]) -> io::Result<()> {
    File::options().append(true).open(path)?.write_all(bytes)
}

pub fn read_input(buffer: &mut [u8]) -> io::Result<usize> {
    io::stdin().read(buffer)
}

pub fn write_output(bytes: &[u8]) -> io::Result<usize> {
    io::stdout().write(bytes)
}

pub fn flush_output() -> io::Result<()> {
    io::stdout().flush()
}

pub fn write_error(bytes: &[u8]) -> io::Result<usize> {
    io::stderr().write(bytes)
}

pub fn is_terminal(stream: Stream) -> bool {
    match stream {
        Stream::Input => io::stdin().is_terminal(),
        Stream::Output => io::stdout().is_terminal(),
        Stream::Error => io::stderr().is_terminal(),
    }
}

pub fn variable(name: &str) -> Option<String> {
    std::env::var_os(name).map(|value| value.to_string_lossy().into_owned())
}

/// The time since some fixed moment.
pub fn now() -> Duration {
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    START.elapsed()
}
