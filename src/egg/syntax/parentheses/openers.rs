//! The places where a `(` may have been left out.
//!
//! Unlike a `)`, it leaves a trace. `print total)` has two expressions with no comma between them,
//! `printtotal)` has a word that is made of two others, and `readLine)` does not call a function.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::misfit::{Judge, Misfit, form};
use super::outline::Token;
use crate::egg::builtins::predefined;
use crate::egg::syntax::Form;
use crate::egg::syntax::tokens::is_name;

const CLEAR: Misfit = 10;
const LIKELY: Misfit = 5;
const POSSIBLE: Misfit = 2;
const DOUBTFUL: Misfit = -2;

pub(super) struct Opening {
    /// The token that the `(` follows or cuts in two, and how many of its bytes come first.
    pub token: usize,
    pub length: usize,
    /// How much misfit it would explain, besides that of the lists.
    pub evidence: Misfit,
}

impl Opening {
    /// The text that the `(` replaces: the spaces after its operator, if that line goes on.
    pub fn place(&self, tokens: &[Token]) -> Range<usize> {
        let (operator, next) = (&tokens[self.token], tokens.get(self.token + 1));
        let start = operator.at + self.length;
        let next = next.filter(|it| start == operator.end() && !it.starts_line);
        start..next.map_or(start, |it| it.at)
    }

    pub fn applied<'a>(&self, tokens: &[Token<'a>]) -> Vec<Token<'a>> {
        let whole = tokens[self.token];
        let ((operator, rest), at) = (whole.text.split_at(self.length), whole.at + self.length);
        let column = whole.column + operator.chars().count() as u32;
        let mut pieces =
            vec![Token { text: operator, ..whole }, Token { column, ..Token::inserted("(", at) }];
        pieces.extend(
            (!rest.is_empty()).then_some(Token { column: column + 1, ..Token::inserted(rest, at) }),
        );
        [&tokens[..self.token], &pieces, &tokens[self.token + 1..]].concat()
    }
}

pub(super) fn openings(tokens: &[Token], judge: &Judge) -> Vec<Opening> {
    let (words, mut found, mut is_in_import) = (Words::of(tokens), Vec::new(), false);
    for (index, pair) in tokens.windows(2).enumerate() {
        let (token, next) = (&pair[0], &pair[1]);
        let is_word = token.is_word() && is_name(token.text);
        let is_argument = (next.is_word() && !next.is_link) || next.text.starts_with('"');
        let at_its_end = match next.text {
            _ if is_argument && is_word => Some(CLEAR),
            _ if is_argument && token.text == ")" => (!next.starts_line).then_some(LIKELY),
            ")" if is_word && judge.takes_no_arguments(token.text) => Some(LIKELY),
            ")" if is_word && words.called.get(last_part(token.text)) == Some(&true) => {
                Some(POSSIBLE)
            }
            _ => None,
        };
        let whole = at_its_end.map(|evidence| (token.text.len(), evidence));
        let is_defined_here = index >= 2 && form(tokens[index - 2].text) == Some(Form::Define);
        let is_import = form(token.text) == Some(Form::Import);
        is_in_import = (is_in_import || is_import) && token.text != ")";
        let cuts =
            (token.is_word() && !is_defined_here && !is_in_import).then(|| words.cuts(token.text));
        let places = whole.into_iter().chain(cuts.into_iter().flatten());
        found.extend(places.map(|(length, evidence)| Opening { token: index, length, evidence }));
    }
    found
}

/// How the text uses its words.
#[derive(Default)]
struct Words<'a> {
    /// How often each name starts a word, and how often each other key is in one.
    names: FxHashMap<&'a str, usize>,
    keys: FxHashMap<&'a str, usize>,
    /// The names and the last keys that a `(` follows somewhere, and whether `()` always does.
    called: FxHashMap<&'a str, bool>,
}

impl<'a> Words<'a> {
    fn of(tokens: &[Token<'a>]) -> Self {
        let mut words = Self::default();
        for run in (0..tokens.len()).map(|at| &tokens[at..]).filter(|run| run[0].is_word()) {
            for (position, part) in run[0].text.split('.').enumerate() {
                let counts = if position == 0 { &mut words.names } else { &mut words.keys };
                *counts.entry(part).or_default() += 1;
            }
            if let [word, Token { text: "(", .. }, first, ..] = run {
                *words.called.entry(last_part(word.text)).or_insert(true) &= first.text == ")";
            }
        }
        words
    }

    /// Each length at which `word` may be an operator and its first argument, with the evidence.
    fn cuts(&self, word: &str) -> Vec<(usize, Misfit)> {
        const LONGEST_OPERATOR: usize = 64;
        let lengths = word.char_indices().skip(1).take(LONGEST_OPERATOR).map(|(at, _)| at);
        lengths.filter_map(|at| Some((at, self.evidence_of_cut(word, at)?))).collect()
    }

    fn evidence_of_cut(&self, word: &str, at: usize) -> Option<Misfit> {
        let (operator, argument) = word.split_at(at);
        let (before, after) = (last_part(operator), argument.split('.').next()?);
        let (joined, is_method) =
            (&word[at - before.len()..at + after.len()], operator.contains('.'));
        let uses = if is_method { &self.keys } else { &self.names }.get(joined).copied();
        if before.is_empty() || after.is_empty() || is_built_in(joined) && !is_method {
            return None;
        }
        let is_name_here = |name| self.names.contains_key(name) || is_built_in(name);
        let is_operator =
            if is_method { self.called.contains_key(before) } else { is_name_here(before) };
        let is_argument = is_name_here(after) || !is_name(argument);
        match (is_operator && is_name(operator), is_argument) {
            // `-1` is a word by itself too.
            (true, true) if !is_name(word) => Some(0),
            _ if uses > Some(1) => None,
            (true, true) => Some(CLEAR),
            // Many a good word starts or ends with another, as `console.error` does with `or`.
            (true, false) => Some(DOUBTFUL),
            (false, true) if argument.starts_with(char::is_alphabetic) => {
                is_method.then_some(DOUBTFUL)
            }
            (false, true) => is_method.then_some(POSSIBLE),
            (false, false) => None,
        }
    }
}

fn is_built_in(name: &str) -> bool {
    form(name).is_some() || predefined(name, false).is_some()
}

fn last_part(word: &str) -> &str {
    word.rsplit('.').next().unwrap_or(word)
}
