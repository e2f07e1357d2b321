//! Hover, definitions, signatures and completion.

use super::{Place, Project, index};
use crate::egg::is_name;
use crate::egg::tools::editing::{
    Description, Index, Role, fixed_words, innermost_call, is_in_code, word_around,
};
use crate::source::{Source, SourceFile, Span};

pub fn hover(index: &Index, cursor: u32) -> Option<(Span, Description)> {
    let file = index.file();
    let word = || file.span_of(word_around(file.text(), file.local(cursor)));
    let span = index.mention_at(cursor).map_or_else(word, |mention| mention.span);
    let is_word =
        index.mention_at(cursor).is_some() || is_in_code(&file.text()[..span.start as usize]);
    match index.describe(span.start, file.slice(span)).filter(|_| is_word) {
        Some(word) => Some((span, Description { known_type: index.type_of_name(span), ..word })),
        None => is_word.then(|| index.key_at(cursor))?,
    }
}

/// Several, if the word can mean one variable or another when it runs.
pub fn definitions(index: &Index, cursor: u32) -> Vec<Place> {
    let variables = index.mention_at(cursor).into_iter().flat_map(|mention| &mention.variables);
    let mut spans: Vec<_> = variables.map(|&variable| index.origin(variable).span).collect();
    spans.dedup();
    spans.into_iter().map(|span| Place::of(&index.sources, span)).collect()
}

/// What is being applied, and which of its parameters the cursor is at.
pub fn signature(index: &Index, cursor: u32) -> Option<(Description, usize)> {
    let text = index.file().text();
    let (word, argument) = innermost_call(&text[..cursor as usize])?;
    let description = index.describe(word.start as u32, &text[word])?;
    let more = description.parameters.as_ref()?.iter().position(|name| name == "...");
    Some((description, argument.min(more.unwrap_or(usize::MAX))))
}

/// What to replace, and the words that can stand there.
pub fn completions(
    project: &dyn Project,
    file: &SourceFile,
    cursor: u32,
) -> (Span, Vec<Description>) {
    let (before, after) = file.text().split_at(cursor as usize);
    let typed = file.span_of(word_around(file.text(), before.len()).start..before.len());
    if !is_in_code(before) || file.slice(typed).parse::<u64>().is_ok() {
        return (typed, Vec::new());
    }
    // With this there is a word at the cursor, whose surroundings the resolver can report.
    let index =
        index(project, Source::new(file.name(), format!("{before}_{after}")), Some(cursor + 1));
    if let Some(dot) =
        file.slice(typed).rfind('.').filter(|_| index.mention_at(cursor + 1).is_none())
    {
        // Of a value that is not known, any key of the program may be meant.
        let all = || index.keys.iter().map(|key| Description::of_key(key, None)).collect();
        let mut keys = index.keys_before(cursor + 1).unwrap_or_else(all);
        keys.retain(|key| is_name(&key.name) && !key.name.contains('.'));
        return (Span::new(typed.start + dot as u32 + 1, typed.end), keys);
    }
    let role = index.mention_at(cursor + 1).map(|mention| &mention.role);
    let is_other = |variable: &&usize| index.mentions[**variable].span.start != typed.start;
    let mut words: Vec<_> =
        index.choices.iter().filter(is_other).map(|&it| index.describe_variable(it)).collect();
    if !matches!(role, Some(Role::Import | Role::Define { .. })) {
        words.extend(
            fixed_words(index.book_only)
                .filter_map(|it| Description::of_fixed(it, index.book_only)),
        );
    }
    // The sort is stable, so a variable hides a predefined name.
    words.sort_by(|a, b| a.name.cmp(&b.name));
    words.dedup_by(|a, b| a.name == b.name);
    (typed, words)
}
