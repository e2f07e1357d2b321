//! Puts the files of one program on the disk, and loses none that a person may have written.

use std::io;
use std::path::{Path, PathBuf};

use super::mark::is_marked;
use crate::cli::atomic::{self, Draft, cannot_write};
use crate::cli::paths::{identity, is_stream};
use crate::diagnostic::Error;
use crate::system::SYSTEM;
use crate::system::interrupts::uninterrupted;

pub struct Output<'a> {
    pub path: &'a Path,
    pub text: String,
    /// Whether `-o` gave this very name. Any other is eggc's choice.
    pub is_named: bool,
}

/// Replaces nothing until every file has been written in full beside its place. Returns a warning
/// for each backup.
pub fn save(outputs: &[Output], create_folders: bool) -> Result<Vec<String>, Error> {
    let (streams, files): (Vec<_>, Vec<_>) = outputs.iter().partition(|it| is_stream(it.path));
    for Output { path, text, .. } in streams {
        SYSTEM.append(path, text.as_bytes()).map_err(cannot_write(path))?;
    }
    let draft = |&&Output { path, ref text, .. }: &&Output| {
        let target = identity(path);
        if let Some(folder) = target.parent().filter(|_| create_folders) {
            SYSTEM.create_folders(folder).map_err(cannot_write(path))?;
        }
        Draft::write(target, text.as_bytes()).map_err(cannot_write(path))
    };
    uninterrupted(|| {
        let drafts = files.iter().map(draft).collect::<Result<Vec<_>, _>>()?;
        let mut warnings = Vec::new();
        for Output { path, .. } in files.iter().filter(|it| !it.is_named) {
            warnings.extend(keep_if_unmarked(path)?);
        }
        for (Output { path, .. }, draft) in files.iter().zip(drafts) {
            draft.publish().map_err(cannot_write(path))?;
        }
        Ok(warnings)
    })
}

/// What the file holds, if there is one and it lacks eggc's mark.
pub fn read_unmarked(path: &Path) -> Result<Option<Vec<u8>>, Error> {
    let bytes = SYSTEM.is_file(path).then(|| SYSTEM.read(path, usize::MAX)).transpose();
    let unreadable = |error| {
        Error::io(format_args!("cannot tell whether eggc built {}", SYSTEM.written(path)), &error)
    };
    Ok(bytes.map_err(unreadable)?.filter(|bytes| !is_marked(bytes)))
}

fn keep_if_unmarked(path: &Path) -> Result<Option<String>, Error> {
    let Some(bytes) = read_unmarked(path)? else { return Ok(None) };
    let shown = SYSTEM.written(path);
    let backup = back_up(path, &bytes)
        .map_err(|error| Error::io(format_args!("cannot keep a copy of {shown}"), &error))?;
    Ok(Some(format!(
        "{shown} did not say that eggc built it, so the old file is kept as {}",
        SYSTEM.written(&backup)
    )))
}

/// As `a.js.bak`, or else `a.js.2.bak` and so on.
fn back_up(path: &Path, bytes: &[u8]) -> io::Result<PathBuf> {
    let name = |number| match number {
        1 => path.with_added_extension("bak"),
        _ => path.with_added_extension(format!("{number}.bak")),
    };
    atomic::write_new(name, Some(path), bytes)
}
