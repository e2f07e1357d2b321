//! Files, standard streams and the clock. They come from the operating system or, in WebAssembly,
//! from the JavaScript that embeds it. All other code asks [`SYSTEM`], so it runs on both.

#[cfg(all(feature = "commands", target_family = "wasm"))]
pub mod bridge;
#[cfg(all(feature = "commands", target_family = "wasm"))]
mod embedder;
#[cfg(all(feature = "cli", unix))]
pub mod foreground;
#[cfg(feature = "commands")]
pub mod interrupts;
#[cfg(not(all(feature = "commands", target_family = "wasm")))]
mod operating_system;
pub mod urls;
#[cfg(any(test, all(feature = "commands", target_family = "wasm")))]
mod windows_paths;

use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

#[cfg(not(feature = "commands"))]
pub static SYSTEM: &dyn System = &operating_system::OperatingSystem;
#[cfg(all(feature = "commands", not(target_family = "wasm")))]
pub static SYSTEM: &dyn Shell = &operating_system::OperatingSystem;
#[cfg(all(feature = "commands", target_family = "wasm"))]
pub static SYSTEM: &dyn Shell = &embedder::Embedder;

/// What it takes to run a program.
pub trait System: Sync {
    fn is_windows(&self) -> bool;
    /// What a path means, as a user or a message writes it.
    fn path(&self, written: &Path) -> PathBuf;
    /// A path as a user or a message writes it: the reverse of [`Self::path`].
    fn written(&self, path: &Path) -> String;
    fn metadata(&self, path: &Path) -> io::Result<Metadata>;
    /// At most `limit` bytes of a file.
    fn read(&self, path: &Path, limit: usize) -> io::Result<Vec<u8>>;
    fn read_input(&self, buffer: &mut [u8]) -> io::Result<usize>;
    fn write_output(&self, bytes: &[u8]) -> io::Result<usize>;
    #[cfg(any(feature = "engines", feature = "commands"))]
    fn write_error(&self, bytes: &[u8]) -> io::Result<usize>;
    /// The time since some fixed moment.
    fn now(&self) -> Duration;
    fn sleep(&self, time: Duration);

    fn flush_output(&self) -> io::Result<()> {
        Ok(())
    }

    fn since(&self, start: Duration) -> Duration {
        self.now().saturating_sub(start)
    }

    fn is_file(&self, path: &Path) -> bool {
        self.metadata(path).is_ok_and(|it| it.is_file)
    }

    fn exists(&self, path: &Path) -> bool {
        self.metadata(path).is_ok()
    }
}

/// What the commands need besides.
#[cfg(feature = "commands")]
pub trait Shell: System {
    fn absolute(&self, path: &Path) -> io::Result<PathBuf>;
    fn real_path(&self, path: &Path) -> io::Result<PathBuf>;
    fn link_target(&self, path: &Path) -> io::Result<PathBuf>;
    /// The names in a folder, each with whether it is a folder and not a link to one.
    fn entries(&self, folder: &Path) -> io::Result<Vec<(std::ffi::OsString, bool)>>;
    /// Makes an empty file, unless there is one, with the permissions of `like` if that exists, and
    /// its owner if that is allowed.
    fn create(&self, path: &Path, like: &Path) -> io::Result<Box<dyn io::Write>>;
    fn create_folders(&self, path: &Path) -> io::Result<()>;
    fn append(&self, path: &Path, bytes: &[u8]) -> io::Result<()>;
    /// Changes the file itself, so that it keeps its owner and its hard links.
    fn overwrite(&self, path: &Path, bytes: &[u8]) -> io::Result<()>;
    fn rename(&self, from: &Path, to: &Path) -> io::Result<()>;
    fn remove(&self, path: &Path) -> io::Result<()>;
    fn temporary_folder(&self) -> PathBuf;
    fn is_terminal(&self, stream: Stream) -> bool;
    fn variable(&self, name: &str) -> Option<String>;

    fn is_folder(&self, path: &Path) -> bool {
        self.metadata(path).is_ok_and(|it| it.is_folder)
    }
}

/// What a path leads to, after any symbolic links.
#[derive(Debug, Clone, PartialEq, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Metadata {
    pub is_file: bool,
    pub is_folder: bool,
    /// Whether its permissions let nobody write to it.
    pub is_read_only: bool,
    /// The numbers of its user and its group.
    pub owner: [u32; 2],
    /// The number of names that the file has: more than one if it has hard links.
    pub names: u64,
    /// A stamp that differs once the file has been written to or replaced.
    pub version: String,
}

/// In the order of their descriptors.
#[cfg(feature = "commands")]
#[derive(Clone, Copy)]
pub enum Stream {
    Input,
    Output,
    Error,
}
