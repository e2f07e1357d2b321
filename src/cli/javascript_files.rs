//! The JavaScript files that a program imports, directly or through each other.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::paths::identity;
use crate::driver::module_file::ModuleFile;
use crate::driver::program::Program;
use crate::source::limits::MAX_SOURCE_BYTES;
use crate::system;

/// Some may be missing. What the files that are `opaque` import in turn is left out.
pub fn imported_by(program: &Program, opaque: impl Fn(&Path) -> bool) -> Vec<PathBuf> {
    let direct = program.front_end.javascript_imports().iter().filter_map(|import| {
        let importer = program.sources.file_at(import.span.start).name();
        ModuleFile::locate(Path::new(importer), &import.specifier)
    });
    let (mut pending, mut seen, mut found) =
        (direct.collect::<Vec<_>>(), BTreeSet::new(), Vec::new());
    while let Some(ModuleFile { path, .. }) = pending.pop() {
        let real = identity(&path);
        if seen.insert(real.clone()) && !opaque(&real) {
            let text = read(&real).unwrap_or_default();
            pending.extend(specifiers(&text).filter_map(|it| ModuleFile::locate(&real, it)));
        }
        found.push(path);
    }
    found
}

fn read(path: &Path) -> Option<String> {
    let bytes = system::is_file(path).then(|| system::read(path, MAX_SOURCE_BYTES))?.ok()?;
    Some(String::from_utf8_lossy(&bytes).into_owned())
}

/// The strings that follow `from`, `import` and `require`. A parser would give up on a half-typed
/// file, and could overflow its stack on a deep one.
fn specifiers(mut text: &str) -> impl Iterator<Item = &str> {
    let is_in_word = |c: char| c.is_alphanumeric() || c == '_' || c == '$';
    let mut follows_keyword = false;
    std::iter::from_fn(move || {
        loop {
            text = text.trim_start_matches(|c: char| c.is_whitespace() || c == '(');
            let first = text.chars().next()?;
            let rest = &text[first.len_utf8()..];
            let length = match first {
                '/' if rest.starts_with('/') => text.find('\n'),
                '/' if rest.starts_with('*') => text.find("*/"),
                '"' | '\'' | '`' => rest.find([first, '\n']).map(|end| end + 2),
                _ if is_in_word(first) => text.find(|c| !is_in_word(c)),
                _ => Some(first.len_utf8()),
            };
            let token;
            (token, text) = text.split_at(length?);
            let is_keyword = matches!(token, "from" | "import" | "require");
            if std::mem::replace(&mut follows_keyword, is_keyword) && "\"'`".contains(first) {
                return Some(&token[1..token.len() - 1]);
            }
        }
    })
}
