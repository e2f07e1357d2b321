//! Writing files so that each is either whole and new, or as it was.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use tempfile::NamedTempFile;

use crate::cli::paths::{descriptor, identity};
use crate::diagnostic::Error;

/// Replaces nothing until every file has been written in full beside its place.
pub fn write_all(files: &[(&Path, String)], create_folders: bool) -> Result<(), Error> {
    let explain =
        |path: &Path, error| Error::io(format_args!("cannot write {}", path.display()), &error);
    let mut staged = Vec::new();
    for (path, text) in files {
        let file = stage(path, text, create_folders).map_err(|error| explain(path, error))?;
        staged.extend(file.map(|file| (path, file)));
    }
    for (path, file) in staged {
        file.persist(identity(path)).map_err(|failure| explain(path, failure.error))?;
    }
    Ok(())
}

fn stage(path: &Path, text: &str, create_folders: bool) -> io::Result<Option<NamedTempFile>> {
    let existing = match fs::metadata(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        found => Some(found?),
    };
    // A device, a pipe or a stream that the shell has opened must not be renamed over.
    if descriptor(path).is_some() || existing.as_ref().is_some_and(|it| !it.is_file()) {
        return fs::File::options()
            .append(true)
            .open(path)?
            .write_all(text.as_bytes())
            .map(|()| None);
    }
    // Through a symbolic link, the file that it points to is replaced.
    let target = identity(path);
    let folder = target.parent().unwrap_or(Path::new("."));
    if create_folders {
        fs::create_dir_all(folder)?;
    }
    // Unlike tempfile's own private mode, this gives the permissions that any new file would get.
    let mut file =
        tempfile::Builder::new().prefix(".eggc-").make_in(folder, |it| fs::File::create_new(it))?;
    file.as_file_mut().write_all(text.as_bytes())?;
    if let Some(metadata) = existing {
        file.as_file().set_permissions(metadata.permissions())?;
    }
    Ok(Some(file))
}
