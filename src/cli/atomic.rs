//! Writing files so that each is either whole and new, or as it was.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::paths::{descriptor, identity};
use crate::diagnostic::Error;
use crate::system::SYSTEM;

/// Replaces nothing until every file has been written in full beside its place.
pub fn write_all(files: &[(&Path, impl AsRef<[u8]>)], create_folders: bool) -> Result<(), Error> {
    let explain = |path: &Path, error| {
        Error::io(format_args!("cannot write {}", SYSTEM.written(path)), &error)
    };
    let mut drafts = Vec::new();
    for (path, bytes) in files {
        let draft =
            stage(path, bytes.as_ref(), create_folders).map_err(|error| explain(path, error))?;
        drafts.extend(draft.map(|draft| (path, draft)));
    }
    for (path, draft) in drafts {
        draft.publish().map_err(|error| explain(path, error))?;
    }
    Ok(())
}

fn stage(path: &Path, bytes: &[u8], create_folders: bool) -> io::Result<Option<Draft>> {
    let is_special = match SYSTEM.metadata(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => false,
        found => !found?.is_file,
    };
    // A device, a pipe or a stream that the shell has opened must not be renamed over.
    if is_special || descriptor(path).is_some() {
        return SYSTEM.append(path, bytes).map(|()| None);
    }
    // Through a symbolic link, the file that it points to is replaced.
    let target = identity(path);
    if let Some(folder) = target.parent().filter(|_| create_folders) {
        SYSTEM.create_folders(folder)?;
    }
    Draft::write(target, bytes).map(Some)
}

/// A file beside its target, which is removed unless it is published.
struct Draft {
    path: Option<PathBuf>,
    target: PathBuf,
}

impl Draft {
    fn write(target: PathBuf, bytes: &[u8]) -> io::Result<Self> {
        let mut number = 0;
        loop {
            let path = target.with_file_name(format!(".eggc-{number}"));
            match SYSTEM.create(&path, &target) {
                Err(error) if error.kind() == ErrorKind::AlreadyExists => number += 1,
                created => {
                    let (mut file, draft) = (created?, Self { path: Some(path), target });
                    return file.write_all(bytes).map(|()| draft);
                }
            }
        }
    }

    fn publish(mut self) -> io::Result<()> {
        self.path.iter().try_for_each(|path| SYSTEM.rename(path, &self.target))?;
        self.path = None;
        Ok(())
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        let _ = self.path.take().map(|path| SYSTEM.remove(&path));
    }
}
