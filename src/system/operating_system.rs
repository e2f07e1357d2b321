//! The operating system's side.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::time::{Duration, Instant};
#[cfg(feature = "commands")]
use std::{ffi::OsString, io::IsTerminal};

use super::{Metadata, System};

pub struct OperatingSystem;

impl System for OperatingSystem {
    fn is_windows(&self) -> bool {
        cfg!(windows)
    }

    fn path(&self, written: &Path) -> PathBuf {
        written.into()
    }

    fn written(&self, path: &Path) -> String {
        path.display().to_string()
    }

    fn metadata(&self, path: &Path) -> io::Result<Metadata> {
        let found = fs::metadata(path)?;
        let version = format!("{:?}", (found.len(), found.modified().ok(), identity(&found)));
        let (is_file, is_folder, (owner, names)) =
            (found.is_file(), found.is_dir(), owner_and_names(&found));
        let is_read_only = found.permissions().readonly();
        Ok(Metadata { is_file, is_folder, is_read_only, owner, names, version })
    }

    fn read(&self, path: &Path, limit: usize) -> io::Result<Vec<u8>> {
        // With no room, it would start by reading 32 bytes at a time.
        let mut bytes = Vec::with_capacity(limit.min(8 << 10));
        File::open(path)?.take(limit as u64).read_to_end(&mut bytes).map(|_| bytes)
    }

    fn read_input(&self, buffer: &mut [u8]) -> io::Result<usize> {
        io::stdin().read(buffer)
    }

    fn write_output(&self, bytes: &[u8]) -> io::Result<usize> {
        io::stdout().write(bytes)
    }

    fn flush_output(&self) -> io::Result<()> {
        io::stdout().flush()
    }

    #[cfg(any(feature = "engines", feature = "commands"))]
    fn write_error(&self, bytes: &[u8]) -> io::Result<usize> {
        io::stderr().write(bytes)
    }

    fn now(&self) -> Duration {
        static START: LazyLock<Instant> = LazyLock::new(Instant::now);
        START.elapsed()
    }

    fn sleep(&self, time: Duration) {
        std::thread::sleep(time);
    }
}

#[cfg(feature = "commands")]
impl super::Shell for OperatingSystem {
    fn absolute(&self, path: &Path) -> io::Result<PathBuf> {
        std::path::absolute(path)
    }

    fn real_path(&self, path: &Path) -> io::Result<PathBuf> {
        // Windows answers `\\?\C:\a` or `\\?\UNC\server\a`, which few other programs understand.
        let real = fs::canonicalize(path)?;
        let plain = real.to_str().and_then(|it| it.strip_prefix(r"\\?\")).and_then(|rest| {
            let share = rest.strip_prefix(r"UNC\").map(|share| format!(r"\\{share}"));
            share.or((rest.get(1..2) == Some(":")).then(|| rest.to_owned()))
        });
        Ok(plain.map_or(real, PathBuf::from))
    }

    fn link_target(&self, path: &Path) -> io::Result<PathBuf> {
        fs::read_link(path)
    }

    fn entries(&self, folder: &Path) -> io::Result<Vec<(OsString, bool)>> {
        let describe = |entry: fs::DirEntry| Ok((entry.file_name(), entry.file_type()?.is_dir()));
        fs::read_dir(folder)?.map(|entry| describe(entry?)).collect()
    }

    fn create(&self, path: &Path, like: &Path) -> io::Result<Box<dyn Write>> {
        let file = File::create_new(path)?;
        if let Ok(like) = fs::metadata(like) {
            #[cfg(unix)]
            {
                let ([user, group], _) = owner_and_names(&like);
                let _ = std::os::unix::fs::fchown(&file, Some(user), Some(group));
            }
            file.set_permissions(like.permissions())?;
        }
        Ok(Box::new(file))
    }

    fn create_folders(&self, path: &Path) -> io::Result<()> {
        fs::create_dir_all(path)
    }

    fn append(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        File::options().append(true).open(path)?.write_all(bytes)
    }

    fn overwrite(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        let mut file = File::options().write(true).open(path)?;
        file.write_all(bytes).and_then(|()| file.set_len(bytes.len() as u64))
    }

    fn rename(&self, from: &Path, to: &Path) -> io::Result<()> {
        fs::rename(from, to)
    }

    fn remove(&self, path: &Path) -> io::Result<()> {
        fs::remove_file(path)
    }

    fn temporary_folder(&self) -> PathBuf {
        std::env::temp_dir()
    }

    fn is_terminal(&self, stream: super::Stream) -> bool {
        match stream {
            super::Stream::Input => io::stdin().is_terminal(),
            super::Stream::Output => io::stdout().is_terminal(),
            super::Stream::Error => io::stderr().is_terminal(),
        }
    }

    fn variable(&self, name: &str) -> Option<String> {
        std::env::var_os(name).map(|value| value.to_string_lossy().into_owned())
    }
}

#[cfg(unix)]
fn owner_and_names(metadata: &fs::Metadata) -> ([u32; 2], u64) {
    use std::os::unix::fs::MetadataExt;
    ([metadata.uid(), metadata.gid()], metadata.nlink())
}

/// Rust's library does not tell these here.
#[cfg(not(unix))]
fn owner_and_names(_: &fs::Metadata) -> ([u32; 2], u64) {
    ([0, 0], 1)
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
