//! Which of the added words a file gets.
//!
//! A file that binds `and`, `p.x` or `-1` itself keeps its own meaning for that word. That is why
//! no addition can change a program that the book's interpreter finishes.

use std::rc::Rc;

use rustc_hash::FxHashSet;
use swc_atoms::Atom;

use super::paths::has_whole_keys;
use super::tokens::book_number;
use super::{Form, Node, NodeKind, imported_names};
use crate::egg::builtins::predefined_names;
use crate::source::Span;

#[derive(Debug, Clone, Default)]
pub struct Vocabulary {
    /// Whether to accept only the book's Egg, with no additions at all.
    pub book_only: bool,
    /// The added words that the file, or an earlier entry of the REPL, binds.
    bound: FxHashSet<Atom>,
    /// The first `await` in the last text, if it has one.
    pub(super) wait: Option<Span>,
    pub(super) has_become: bool,
}

impl Vocabulary {
    pub fn new(book_only: bool) -> Self {
        Self { book_only, ..Self::default() }
    }

    /// Gives the added words in `root` their meaning.
    pub(super) fn apply(&mut self, root: &mut Node) {
        self.note_bindings(root, &|word| Form::in_book(word));
        // An alias of `define` binds too, unless the book's own forms have bound the alias.
        let by_book = self.bound.clone();
        self.note_bindings(root, &|word| Form::added(word).filter(|_| !by_book.contains(word)));
        self.rewrite(root);
    }

    fn note_bindings(&mut self, root: &Node, form_of: &impl Fn(&Atom) -> Option<Form>) {
        for application in root.descendants().filter_map(Node::as_application) {
            let targets =
                match (application.operator.as_word().and_then(form_of), &*application.args) {
                    // `set(p.x, 1)` could only succeed in the book if something else bound the word.
                    (Some(Form::Set), [target, _])
                        if target.as_word().is_some_and(|it| is_path(it)) =>
                    {
                        &[]
                    }
                    (Some(Form::Define | Form::Set), [target, _]) => std::slice::from_ref(target),
                    (Some(Form::Fun), [parameters @ .., _]) => parameters,
                    (Some(Form::Import), [_, names @ ..]) => {
                        let locals = imported_names(names).map(|[_, (local, _)]| local);
                        self.bound.extend(locals.filter(|word| is_added_word(word)).cloned());
                        &[]
                    }
                    _ => &[],
                };
            let words = targets.iter().filter_map(Node::as_word);
            self.bound.extend(words.filter(|word| is_added_word(word)).cloned());
        }
    }

    fn rewrite(&mut self, root: &mut Node) {
        (self.wait, self.has_become) = (None, false);
        let mut pending = vec![root];
        while let Some(node) = pending.pop() {
            let free_word = node.as_word().filter(|word| !self.bound.contains(*word));
            if let Some(number) = free_word.and_then(|word| added_number(word)) {
                node.kind = NodeKind::Number(number);
            } else if let Some(path) = free_word.filter(|word| is_path(word)) {
                node.kind = NodeKind::Path(path.clone());
            } else if let NodeKind::Apply(application) = &mut node.kind {
                let application = Rc::get_mut(application).expect("a new tree is not shared");
                let free_word =
                    application.operator.as_word().filter(|it| !self.bound.contains(*it));
                application.form = application.form.or(free_word.and_then(|it| Form::added(it)));
                if application.form == Some(Form::Await) {
                    self.wait = Some(application.operator.span);
                }
                self.has_become |= application.form == Some(Form::Become);
                pending.push(&mut application.operator);
                pending.extend(&mut application.args);
            }
        }
    }
}

pub(super) fn is_added_word(word: &str) -> bool {
    Form::added(word).is_some() || added_number(word).is_some() || is_path(word)
}

fn is_path(word: &str) -> bool {
    word.bytes().any(|byte| byte == b'.')
        && has_whole_keys(word)
        && book_number(word).is_none()
        && added_number(word).is_none()
}

/// Reads `1.5`, `-2`, `-2.5`, `1e3` and `2.5e-3`.
pub(super) fn added_number(word: &str) -> Option<f64> {
    let starts_with_digit = |text: &str| text.starts_with(|c: char| c.is_ascii_digit());
    let is_spelt_well = starts_with_digit(word.strip_prefix('-').unwrap_or(word))
        && word.split_once('.').is_none_or(|(_, fraction)| starts_with_digit(fraction));
    is_spelt_well.then(|| word.parse().ok())?
}

/// The forms and the predefined names.
pub fn fixed_words(book_only: bool) -> impl Iterator<Item = &'static str> {
    let added = Form::ADDED.into_iter().filter(move |_| !book_only);
    Form::IN_BOOK.into_iter().chain(added).map(|(name, _)| name).chain(predefined_names(book_only))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_name_is_in_the_manual() {
        let manual = include_str!("../../../docs/language.md");
        for name in fixed_words(false) {
            assert!(
                manual.contains(&format!("`{name}`")) || manual.contains(&format!("`{name}(")),
                "{name}"
            );
        }
    }
}
