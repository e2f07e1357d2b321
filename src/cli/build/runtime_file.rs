//! The module that `--runtime shared` writes beside the outputs.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use super::mark::{Syntax, marked};
use super::plan::Task;
use crate::cli::input::Origin;
use crate::cli::parallel::lock;
use crate::cli::paths::identity;
use crate::diagnostic::Error;
use crate::driver::compile::{CompileOptions, Format, shared_runtime};

pub struct RuntimeFile {
    /// The file's name. It has a hash of the text, so a later eggc writes another file and breaks no
    /// earlier output.
    name: String,
    text: String,
    saved: Mutex<HashSet<PathBuf>>,
}

impl RuntimeFile {
    pub fn new(&CompileOptions { format, minify, .. }: &CompileOptions) -> Self {
        let text = shared_runtime(format, minify);
        // FNV-1a, which unlike Rust's hashers gives the same on every machine.
        let hash = text
            .bytes()
            .fold(0x811c_9dc5_u32, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193));
        let extension = if format == Format::Esm { "mjs" } else { "cjs" };
        Self { name: format!("eggc-runtime-{hash:08x}.{extension}"), text, saved: Mutex::default() }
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

    /// Calls `save` with its text, unless this build has already saved it there.
    pub fn save_once(
        &self,
        path: &Path,
        save: impl FnOnce(String) -> Result<Vec<String>, Error>,
    ) -> Result<Vec<String>, Error> {
        let mut saved = lock(&self.saved);
        if saved.contains(path) {
            return Ok(Vec::new());
        }
        let text = marked(self.text.clone(), Syntax::JavaScript, "its own helpers");
        save(text).inspect(|_| _ = saved.insert(path.to_owned()))
    }
}
