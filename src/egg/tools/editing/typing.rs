//! Questions about the place of the cursor, which tokens alone can answer.

use std::ops::Range;

use crate::egg::syntax::layout::{INDENT, Style, width};
use crate::egg::syntax::{Form, LINE_ENDS, ends_word, is_open_string, tokens};

/// A `(` that has no `)` yet. Places are indexes into the text.
struct Open {
    /// Where the application starts.
    start: usize,
    /// Its operator, if that is a word.
    word: Option<Range<usize>>,
    /// Where each argument so far starts.
    args: Vec<usize>,
    commas: usize,
}

/// Outermost first.
fn open_at_end(text: &str) -> Vec<Open> {
    let (mut open, mut start, mut word) = (Vec::<Open>::new(), 0, None);
    for (at, token) in tokens(text) {
        match token {
            "(" => open.push(Open { start, word: word.take(), args: Vec::new(), commas: 0 }),
            ")" => (start, word) = (open.pop().map_or(at, |closed| closed.start), None),
            "," => {
                open.last_mut().into_iter().for_each(|list| list.commas += 1);
                word = None;
            }
            // A path goes on from the call before it.
            _ if token.starts_with('.') && text[..at].trim_end().ends_with([')', '"']) => {}
            _ => {
                open.last_mut().into_iter().for_each(|list| list.args.push(at));
                (start, word) = (at, Some(at..at + token.len()));
            }
        }
    }
    open
}

/// The word that is being applied at the end of `text`, and which argument that place is in.
pub fn innermost_call(text: &str) -> Option<(Range<usize>, usize)> {
    let list = open_at_end(text).pop()?;
    Some((list.word?, list.commas))
}

/// The column where a line after `text` should start, as the formatter would have it.
pub fn indentation(text: &str) -> usize {
    let mut open = open_at_end(text);
    let is_in_string = tokens(text).last().is_some_and(|(_, token)| is_open_string(token));
    let Some(list) = open.pop().filter(|_| !is_in_string) else { return 0 };
    let column = |at: usize| width(text[..at].rsplit('\n').next().unwrap_or_default());
    let share_line = |from: usize, to: usize| !text[from..to].contains('\n');
    let style = |list: &Open| {
        let operator = &text[list.word.clone().unwrap_or_default()];
        Style::of(Form::named(operator, false), operator)
    };

    match (style(&list), &*list.args) {
        // A function's body is indented from the outermost call that it ends.
        (Style::Function, _) => {
            let leads_to_it =
                |outer: &&Open| style(outer) == Style::Call && share_line(outer.start, list.start);
            column(open.iter().rev().take_while(leads_to_it).last().unwrap_or(&list).start) + INDENT
        }
        (Style::Conditional, &[_, then]) if share_line(list.start, then) => column(list.start),
        (_, &[first, ..]) => column(first),
        (_, []) => column(list.start) + INDENT,
    }
}

/// Where the partner of the parenthesis at `at` is, if that is one and has one.
#[cfg(feature = "cli")]
pub fn matching_parenthesis(text: &str, at: usize) -> Option<usize> {
    let mut open = Vec::new();
    tokens(text).find_map(|(here, token)| {
        open.extend((token == "(").then_some(here));
        let partner = open.pop_if(|_| token == ")")?;
        if here == at { Some(partner) } else { (partner == at).then_some(here) }
    })
}

/// Whether the end of `text` is outside strings and comments.
pub fn is_in_code(text: &str) -> bool {
    let (at, last) = tokens(text).last().unwrap_or_default();
    let rest_of_line = text[at + last.len()..].rsplit(LINE_ENDS).next().unwrap_or_default();
    !is_open_string(last) && !rest_of_line.contains('#')
}

/// Empty if no word touches `at`.
pub fn word_around(text: &str, at: usize) -> Range<usize> {
    let start = text[..at].trim_end_matches(|it| !ends_word(it)).len();
    start..text[at..].find(ends_word).map_or(text.len(), |length| at + length)
}
