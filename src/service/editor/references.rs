//! All the words that must keep one spelling.
//!
//! A word that may mean either of two variables ties them together, and so does an import.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Found, Place, Project, index};
use crate::egg::tools::editing::{Index, Mention};

pub struct Reference {
    pub place: Place,
    pub declares: bool,
}

/// The other files that may import from this program.
pub fn importers(project: &dyn Project, here: &Index) -> Vec<Found> {
    let files: Vec<_> = here.sources.files().iter().map(|file| file.name()).collect();
    let mut found = project.search(&files);
    found.retain(|it| it.source.name != here.file().name() && it.source.text.contains("import"));
    found
}

/// In the order of the files' names, and then of their text.
pub fn references(
    project: &dyn Project,
    here: &Index,
    others: &[Found],
    cursor: u32,
) -> Vec<Reference> {
    let Some(mention) = here.mention_at(cursor) else { return Vec::new() };
    let name = here.text(mention.span);
    // Each file that takes part spells the word. A new name from `as` is a word of its own.
    let others = others.iter().map(|it| &it.source).filter(|source| source.text.contains(name));
    let mut words = spelt(here, name);
    others.for_each(|source| words.extend(spelt(&index(project, source.clone(), None), name)));

    let wanted = Place::of(&here.sources, mention.span);
    let tied = tied_to(&wanted, &words);
    let is_wanted = |word: &&Word| match &*word.declarations {
        [] => mention.variables.is_empty() && word.place.file.name() == wanted.file.name(),
        _ => tied.contains(&word.place.key()),
    };
    let mut found: Vec<_> = words.iter().filter(is_wanted).collect();
    found.sort_by_key(|word| word.place.key());
    found.dedup_by_key(|word| word.place.key());
    found
        .into_iter()
        .map(|word| Reference { place: word.place.clone(), declares: word.declares })
        .collect()
}

/// In this file alone.
pub fn occurrences(index: &Index, cursor: u32) -> Vec<Reference> {
    let Some(mention) = index.mention_at(cursor) else { return Vec::new() };
    let (wanted, words) =
        (Place::of(&index.sources, mention.span), spelt(index, index.text(mention.span)));
    let tied = tied_to(&wanted, &words);
    let found =
        words.iter().filter(|word| word.place.file.number == 0 && tied.contains(&word.place.key()));
    found.map(|word| Reference { place: word.place.clone(), declares: word.declares }).collect()
}

struct Word {
    place: Place,
    declares: bool,
    /// The declarations of the variables that the word may mean.
    declarations: Vec<Place>,
}

fn spelt(index: &Index, name: &str) -> Vec<Word> {
    let place = |mention: usize| Place::of(&index.sources, index.mentions[mention].span);
    let is_spelt_so = |&mention: &usize| index.text(index.mentions[mention].span) == name;
    let mentions = index.mentions.iter().enumerate().filter(|(number, _)| is_spelt_so(number));
    let word = |(number, mention): (usize, &Mention)| Word {
        place: place(number),
        declares: mention
            .variables
            .first()
            .is_some_and(|&it| it == number && !mention.variables[1..].iter().any(is_spelt_so)),
        declarations: mention.variables.iter().copied().filter(is_spelt_so).map(place).collect(),
    };
    mentions.map(word).collect()
}

fn tied_to<'a>(start: &'a Place, words: &'a [Word]) -> FxHashSet<(&'a str, usize)> {
    let mut neighbours = FxHashMap::<_, Vec<_>>::default();
    for word in words {
        for declaration in &word.declarations {
            neighbours.entry(word.place.key()).or_default().push(declaration.key());
            neighbours.entry(declaration.key()).or_default().push(word.place.key());
        }
    }
    let (mut tied, mut pending) = (FxHashSet::default(), vec![start.key()]);
    while let Some(key) = pending.pop() {
        tied.insert(key);
        pending.extend(neighbours.remove(&key).unwrap_or_default());
    }
    tied
}
