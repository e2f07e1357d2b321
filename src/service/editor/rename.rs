//! Renaming a binding.
//!
//! It has no rules about clashes. It makes the edit on a copy, resolves that, and refuses unless
//! every word still means what it meant.

use rustc_hash::FxHashMap;

use super::references::{importers, references};
use super::{Found, Place, Project, index};
use crate::egg::is_name;
use crate::egg::tools::editing::{Description, Index, Kind, Mention};
use crate::source::{Source, Span};

/// The word at the cursor, or why it cannot be renamed.
pub fn renamable(index: &Index, cursor: u32) -> Result<Span, String> {
    let mention = index.mention_at(cursor).ok_or("there is no name here")?;
    let name = index.text(mention.span);
    let is_fixed = |origin: &Mention| origin.may_be_foreign && index.text(origin.span) == name;
    match mention.variables.first() {
        None => Err(format!("`{name}` is not a name that this program defines")),
        Some(&variable) if is_fixed(index.origin(variable)) => {
            Err(format!("`{name}` is imported, and its definition cannot be changed from here"))
        }
        Some(_) => Ok(mention.span),
    }
}

/// The places that get the new name.
pub fn rename(
    project: &dyn Project,
    here: &Index,
    cursor: u32,
    name: &str,
) -> Result<Vec<Place>, String> {
    let old_name = here.text(renamable(here, cursor)?);
    if !is_name(name) {
        return Err(format!("`{name}` is not a name"));
    }
    if Description::of_fixed(name, true).is_some_and(|it| it.kind == Kind::Form) {
        return Err(format!("`{name}` is a form"));
    }
    let others = importers(project, here);
    let found = references(project, here, &others, cursor);
    let places: Vec<_> = found.into_iter().map(|it| it.place).collect();
    let is_changed = |file: &str| places.iter().any(|it| it.file.name() == file);
    for Found { source, .. } in others.iter().filter(|it| !it.is_exact) {
        if is_changed(source.name()) || !old_name.is_ascii() {
            return Err(format!(
                "{} may use `{old_name}`, and is not UTF-8; convert it, or give the server `--encoding`",
                source.name()
            ));
        }
    }
    let files = || places.chunk_by(|a, b| a.file.name() == b.file.name());
    if let Some(file) = files().map(|it| &it[0].file).find(|it| project.is_installed(it.name())) {
        return Err(format!(
            "`{old_name}` is also in {}, which is an installed package's",
            file.name()
        ));
    }
    let edited: FxHashMap<_, _> =
        files().map(|places| (places[0].file.name(), edit(places, name))).collect();
    let mut loader = |importer: &str, specifier: &str| {
        project
            .load(importer, specifier)
            .map(|source| edited.get(source.name()).cloned().unwrap_or(source))
    };
    for file in files().map(|places| &places[0].file) {
        let before = index(project, file.source.clone(), None);
        let after = Index::new(edited[file.name()].clone(), here.book_only, None, &mut loader);
        if let Some(changed) = first_changed(&before, &after) {
            let (word, file) = (before.text(changed), before.sources.file_at(changed.start));
            let (line, file) =
                (file.position(changed.start).line + 1, file.name().rsplit(['/', '\\']).next());
            return Err(format!(
                "renaming `{old_name}` to `{name}` would change what `{word}` means on line {line} of {}",
                file.unwrap_or_default()
            ));
        }
    }
    Ok(places)
}

/// `places` are in one file, in order.
fn edit(places: &[Place], name: &str) -> Source {
    let (file, mut text, mut copied) = (&places[0].file, String::new(), 0);
    for Place { file, span } in places {
        text.extend([&file.text()[copied..file.local(span.start)], name]);
        copied = file.local(span.end);
    }
    Source::new(file.name(), text + &file.text()[copied..])
}

fn first_changed(before: &Index, after: &Index) -> Option<Span> {
    let is_same = |old: &Mention, new: &Mention| {
        let [old_name, new_name] = [before.text(old.span), after.text(new.span)];
        let is_fixed = |name| Description::of_fixed(name, before.book_only).is_some();
        // A word that may find no variable fails alike under any name, unless that is predefined.
        let needs_its_name = old.role.declares() || is_fixed(old_name) || is_fixed(new_name);
        (&old.variables, old.may_be_foreign) == (&new.variables, new.may_be_foreign)
            && (old_name == new_name || !old.may_be_foreign || !needs_its_name)
    };
    // A word such as `or` or `-1` is a mention only while the file binds it, so counts may differ.
    let mut pairs = before.mentions.iter().zip(&after.mentions);
    let changed = pairs.position(|(old, new)| !is_same(old, new));
    let shorter = before.mentions.len().min(after.mentions.len());
    let changed = changed.or((before.mentions.len() != after.mentions.len()).then_some(shorter))?;
    before.mentions.get(changed).or(before.mentions.last()).map(|mention| mention.span)
}
