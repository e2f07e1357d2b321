//! `file:` URLs, less their escapes, which each user of these has its own rules for.

#[cfg(feature = "commands")]
use std::path::Path;

use super::SYSTEM;

/// The path that a URL names, as the system writes it: `file:///C:/a` is `C:/a`.
pub fn path_in(url: &str) -> Option<&str> {
    let rest = url.strip_prefix("file:")?;
    let local = rest.strip_prefix("//").map(|it| it.strip_prefix("localhost").unwrap_or(it));
    let path = local.filter(|it| it.starts_with('/')).unwrap_or(rest);
    let has_drive = SYSTEM.is_windows() && path.get(2..3) == Some(":");
    path.get(usize::from(has_drive)..)
}

/// What follows `file:` for an absolute path: `///C:/a`, or `//server/share/a`.
#[cfg(feature = "commands")]
pub fn after_scheme(path: &Path) -> String {
    let written = SYSTEM.written(path);
    match written.replace('\\', "/") {
        _ if !SYSTEM.is_windows() => format!("//{written}"),
        share if share.starts_with("//") => share,
        local => format!("///{local}"),
    }
}
