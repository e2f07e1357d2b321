//! Writing files so that each is either whole and new, or as it was.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::paths::identity;
use crate::diagnostic::Error;
use crate::system::SYSTEM;
use crate::system::interrupts::uninterrupted;

/// A file beside its target, which is removed unless it is published. So that Ctrl-C leaves none
/// behind, it should last only within [`uninterrupted`].
pub struct Draft {
    path: PathBuf,
    target: PathBuf,
    is_wanted: bool,
}

impl Draft {
    /// Writes a draft beside `target`, which must be a real path, or a symbolic link would itself be replaced.
    pub fn write(target: PathBuf, bytes: &[u8]) -> io::Result<Self> {
        let name = |number| target.with_file_name(format!(".eggc-{number}"));
        Ok(Self { path: write_new(name, Some(&target), bytes)?, target, is_wanted: false })
    }

    pub fn publish(mut self) -> io::Result<()> {
        SYSTEM.rename(&self.path, &self.target)?;
        self.is_wanted = true;
        Ok(())
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        if !self.is_wanted {
            let _ = SYSTEM.remove(&self.path);
        }
    }
}

/// Changes a person's own file from `old` to `new`, as an editor would. It keeps its owner and its hard
/// links, and is left alone if it is read-only or no longer holds `old`.
pub fn revise(path: &Path, old: &[u8], new: &[u8]) -> io::Result<()> {
    uninterrupted(|| {
        // Renaming asks only the folder's permission, and root needs none.
        if SYSTEM.metadata(path)?.is_read_only {
            return Err(io::Error::new(ErrorKind::PermissionDenied, "it is read-only"));
        }
        SYSTEM.append(path, &[])?;
        let mut draft = Draft::write(identity(path), new)?;
        let (file, owner) = (SYSTEM.metadata(path)?, SYSTEM.metadata(&draft.path)?.owner);
        if SYSTEM.read(path, old.len() + 1)? != old || SYSTEM.metadata(path)? != file {
            return Err(io::Error::other("it was changed meanwhile, and is left as it is now"));
        }
        if file.names == 1 && file.owner == owner {
            return draft.publish();
        }
        // Only writing in place keeps those. Should that fail half way, the draft has the whole text.
        SYSTEM.overwrite(path, new).map_err(|error| {
            if SYSTEM.overwrite(path, old).is_ok() {
                return error;
            }
            draft.is_wanted = true;
            let copy = SYSTEM.written(&draft.path);
            io::Error::other(format!("{error}; its text is in {copy}"))
        })
    })
}

/// Writes a file with the owner and the permissions of `like`, under the first of the names from 1 up that is free.
pub fn write_new(
    name: impl Fn(u64) -> PathBuf,
    like: Option<&Path>,
    bytes: &[u8],
) -> io::Result<PathBuf> {
    let mut number = 1;
    loop {
        let path = name(number);
        match SYSTEM.create(&path, like.unwrap_or(&path)) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => number += 1,
            created => {
                let written = created?.write_all(bytes);
                return written.inspect_err(|_| drop(SYSTEM.remove(&path))).map(|()| path);
            }
        }
    }
}

pub fn cannot_write(path: &Path) -> impl Fn(io::Error) -> Error {
    move |error| Error::io(format_args!("cannot write {}", SYSTEM.written(path)), &error)
}

#[cfg(test)]
mod tests {
    use std::fs;

    #[test]
    fn an_edit_that_was_saved_meanwhile_stays() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.egg");
        for saved in ["f( 2 )", "f( 1 )(2)"] {
            fs::write(&path, saved).unwrap();
            let error = super::revise(&path, b"f( 1 )", b"f(1)").unwrap_err();
            assert!(error.to_string().contains("changed meanwhile"), "{error}");
            assert_eq!(fs::read_to_string(&path).unwrap(), saved);
            assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
        }
    }
}
