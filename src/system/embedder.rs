//! The side of the JavaScript that embeds eggc's WebAssembly. `npm/src/node/system.js` answers.

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::time::Duration;

use super::bridge::{ask, exchange};
use super::{Metadata, Shell, Stream, System, windows_paths};

pub struct Embedder;

impl Embedder {
    fn ask_path(&self, function: &str, path: &Path) -> io::Result<PathBuf> {
        Ok(self.path(&ask::<PathBuf>(function, [self.written(path)])?))
    }
}

impl System for Embedder {
    fn is_windows(&self) -> bool {
        static IS_WINDOWS: LazyLock<bool> =
            LazyLock::new(|| ask("isWindows", [(); 0]).unwrap_or(false));
        *IS_WINDOWS
    }

    fn path(&self, written: &Path) -> PathBuf {
        let text = written.to_str().filter(|_| self.is_windows());
        text.map_or(written.into(), |it| windows_paths::inward(it).into())
    }

    fn written(&self, path: &Path) -> String {
        let text = path.to_string_lossy();
        if self.is_windows() { windows_paths::outward(&text) } else { text.into() }
    }

    fn metadata(&self, path: &Path) -> io::Result<Metadata> {
        ask("metadata", [self.written(path)])
    }

    fn read(&self, path: &Path, limit: usize) -> io::Result<Vec<u8>> {
        exchange("read", (self.written(path), limit), &[]).map(|((), bytes)| bytes)
    }

    fn read_input(&self, buffer: &mut [u8]) -> io::Result<usize> {
        let ((), bytes) = exchange("readInput", [buffer.len()], &[])?;
        io::Read::read(&mut &*bytes, buffer)
    }

    fn write_output(&self, bytes: &[u8]) -> io::Result<usize> {
        write(1, bytes)
    }

    fn write_error(&self, bytes: &[u8]) -> io::Result<usize> {
        write(2, bytes)
    }

    fn now(&self) -> Duration {
        Duration::from_secs_f64(ask("now", [(); 0]).unwrap_or(0.0) / 1e3)
    }

    fn sleep(&self, time: Duration) {
        let _ = ask::<()>("sleep", [time.as_secs_f64() * 1e3]);
    }
}

impl Shell for Embedder {
    fn absolute(&self, path: &Path) -> io::Result<PathBuf> {
        Ok(self.ask_path("absolute", path)?.components().collect())
    }

    fn real_path(&self, path: &Path) -> io::Result<PathBuf> {
        self.ask_path("realPath", path)
    }

    fn link_target(&self, path: &Path) -> io::Result<PathBuf> {
        self.ask_path("linkTarget", path)
    }

    fn entries(&self, folder: &Path) -> io::Result<Vec<(OsString, bool)>> {
        let entries: Vec<(String, bool)> = ask("entries", [self.written(folder)])?;
        Ok(entries.into_iter().map(|(name, is_folder)| (name.into(), is_folder)).collect())
    }

    fn create(&self, path: &Path, like: &Path) -> io::Result<Box<dyn Write>> {
        Ok(Box::new(OpenFile(ask("create", [path, like].map(|it| self.written(it)))?)))
    }

    fn create_folders(&self, path: &Path) -> io::Result<()> {
        ask("createFolders", [self.written(path)])
    }

    fn append(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        exchange("append", [self.written(path)], bytes).map(|((), _)| ())
    }

    fn overwrite(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        exchange("overwrite", [self.written(path)], bytes).map(|((), _)| ())
    }

    fn rename(&self, from: &Path, to: &Path) -> io::Result<()> {
        ask("rename", [from, to].map(|it| self.written(it)))
    }

    fn remove(&self, path: &Path) -> io::Result<()> {
        ask("remove", [self.written(path)])
    }

    fn temporary_folder(&self) -> PathBuf {
        self.path(&ask::<PathBuf>("temporaryFolder", [(); 0]).unwrap_or_default())
    }

    fn is_terminal(&self, stream: Stream) -> bool {
        ask("isTerminal", [stream as u8]).unwrap_or(false)
    }

    fn variable(&self, name: &str) -> Option<String> {
        ask("variable", [name]).ok().flatten()
    }
}

fn write(descriptor: u32, bytes: &[u8]) -> io::Result<usize> {
    exchange("write", [descriptor], bytes).map(|(count, _)| count)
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
