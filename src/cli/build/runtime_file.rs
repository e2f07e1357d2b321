//! The module that `--runtime shared` writes beside the outputs.

use std::path::{Path, PathBuf};

use super::plan::Task;
use crate::cli::input::Origin;
use crate::cli::paths::identity;
use crate::diagnostic::Error;
use crate::driver::compile::{CompileOptions, Format, shared_runtime};
use crate::system::SYSTEM;

pub struct RuntimeFile {
    /// It has a hash of the text, so a later eggc writes another file and breaks no earlier output.
    name: String,
    pub text: String,
}

impl RuntimeFile {
    pub fn new(&CompileOptions { format, minify, .. }: &CompileOptions) -> Self {
        let text = shared_runtime(format, minify);
        // FNV-1a, which unlike Rust's hashers gives the same on every machine.
        let hash = text
            .bytes()
            .fold(0x811c_9dc5_u32, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193));
        let extension = if format == Format::Esm { "mjs" } else { "cjs" };
        Self { name: format!("eggc-runtime-{hash:08x}.{extension}"), text }
    }

    /// Its path, and its specifier in the task's output. A tree of outputs has it once, at the top.
    pub fn place(&self, task: &Task) -> Result<(PathBuf, String), Error> {
        let needs_file =
            "`--runtime shared` writes a file beside the output, so it needs `-o FILE`";
        let output = task.output.as_deref().ok_or_else(|| Error::Usage(needs_file.into()))?;
        let depth = match &task.origin {
            Origin::File { relative, .. }
                if output.with_extension("").ends_with(relative.with_extension("")) =>
            {
                relative.iter().count()
            }
            _ => 1,
        };
        // Node follows a link to a module before it looks for what that imports.
        let real = identity(output);
        let top = output.ancestors().nth(depth).map(|it| identity(&Path::new(".").join(it)));
        let steps = real.ancestors().skip(1).position(|it| Some(it) == top.as_deref()).unwrap_or(0);
        let way = if steps == 0 { "./".into() } else { "../".repeat(steps) };
        let folder = real.ancestors().nth(steps + 1).unwrap_or(&real);
        Ok((folder.join(&self.name), way + &self.name))
    }

    /// Whether it has yet to be written. Any other file of its name is the user's.
    pub fn is_missing(&self, path: &Path) -> Result<bool, Error> {
        if !SYSTEM.exists(path) && SYSTEM.link_target(path).is_err() {
            return Ok(true);
        }
        // Git may have changed the line ends.
        let is_same =
            |bytes: Vec<u8>| bytes.into_iter().filter(|&it| it != b'\r').eq(self.text.bytes());
        if SYSTEM.is_file(path) && SYSTEM.read(path, 2 * self.text.len()).is_ok_and(is_same) {
            return Ok(false);
        }
        Err(Error::Usage(format!(
            "refusing to overwrite {}, which is not the runtime that eggc wrote",
            SYSTEM.written(path)
        )))
    }
}
