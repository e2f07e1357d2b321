//! Telling what a path means, and when two mean one file.

use std::io::ErrorKind;
use std::path::{Component, Path, PathBuf};

use clap::builder::{PathBufValueParser, TypedValueParser};

use crate::system::SYSTEM;
use crate::system::interrupts::uninterrupted;

pub fn path_parser() -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().map(|path| SYSTEM.path(&path))
}

/// Removes `.` and `folder/..` without looking at the disk.
pub fn tidy(path: &Path) -> PathBuf {
    let mut tidied = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if tidied.file_name().is_some() => drop(tidied.pop()),
            other => tidied.push(other),
        }
    }
    tidied
}

/// Where an import leads from `folder`.
pub fn joined(folder: &Path, specifier: &str) -> PathBuf {
    let path = folder.join(SYSTEM.path(specifier.as_ref()));
    let tidied = tidy(&path);
    // Through a symbolic link, `..` does not undo the step before it.
    if SYSTEM.real_path(&path).ok() == SYSTEM.real_path(&tidied).ok() { tidied } else { path }
}

/// One spelling for a path, whether or not the file exists. A dangling link means its target.
pub fn identity(path: &Path) -> PathBuf {
    SYSTEM.real_path(path).unwrap_or_else(|_| {
        let is_missing = SYSTEM.metadata(path).is_err_and(|it| it.kind() == ErrorKind::NotFound);
        // Anything else may be a circle of links, which has no end to find.
        in_real_folder(&links_from(path).last().filter(|_| is_missing).unwrap_or(path.to_owned()))
    })
}

/// Like [`identity`], but the last name is kept even if it is a link.
pub fn in_real_folder(path: &Path) -> PathBuf {
    let path = SYSTEM.absolute(path).unwrap_or_else(|_| path.to_owned());
    match (path.parent(), path.file_name()) {
        (Some(folder), Some(name)) => identity(folder).join(name),
        _ => SYSTEM.real_path(&path).unwrap_or_else(|_| tidy(&path)),
    }
}

/// The open stream that a path such as `/dev/stdout` or `/dev/fd/3` stands for.
pub fn descriptor(path: &Path) -> Option<u32> {
    let descriptors = SYSTEM.real_path("/dev/fd".as_ref()).ok()?;
    links_from(path).find_map(|step| {
        in_real_folder(&step).strip_prefix(&descriptors).ok()?.to_str()?.parse().ok()
    })
}

/// Whether it is a device, a pipe or a stream that the shell has opened, or anything else that must
/// not be renamed over.
pub fn is_stream(path: &Path) -> bool {
    let is_special = match SYSTEM.metadata(path) {
        Ok(found) => !found.is_file,
        Err(error) => error.kind() != ErrorKind::NotFound,
    };
    // Every stream's name is a link or a number, and to look for one takes a dozen calls to the system.
    let is_number = path.file_name().is_some_and(|it| it.to_string_lossy().parse::<u32>().is_ok());
    is_special || (is_number || SYSTEM.link_target(path).is_ok()) && descriptor(path).is_some()
}

/// The way from a folder to a file, both absolute. There is none to another drive or share.
pub fn way_between(folder: &Path, file: &Path) -> Option<PathBuf> {
    let is_on_same_volume = folder.components().take(2).eq(file.components().take(2));
    pathdiff::diff_paths(file, folder).filter(|_| is_on_same_volume || !SYSTEM.is_windows())
}

/// Whether `Hen.js` and `hen.js` are one file where `path` is, or is going to be.
pub fn ignores_case(path: &Path) -> bool {
    let existing = path.ancestors().find(|it| SYSTEM.is_folder(it)).unwrap_or(path);
    let [lower, upper] = [".eggc-case", ".EGGC-CASE"].map(|name| existing.join(name));
    uninterrupted(|| {
        let was_made = SYSTEM.create(&lower, &lower).is_ok();
        let is_one_file = SYSTEM.exists(&upper);
        if was_made {
            let _ = SYSTEM.remove(&lower);
        }
        is_one_file
    })
}

/// Whether `path` is a folder, or is written as one with a final slash.
pub fn names_folder(path: &Path) -> bool {
    path.to_string_lossy().ends_with(std::path::is_separator) || SYSTEM.is_folder(path)
}

/// `path`, and then where each symbolic link leads.
fn links_from(path: &Path) -> impl Iterator<Item = PathBuf> {
    const MAX_LINKS: usize = 64;
    let follow = |link: &PathBuf| Some(link.parent()?.join(SYSTEM.link_target(link).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MAX_LINKS)
}
