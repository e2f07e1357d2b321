//! How unlikely it is that someone meant a list to have certain arguments.
//!
//! People indent in many ways, so this relies only on what those ways share, and on arities.

use std::ops::Add;

use rustc_hash::FxHashMap;

use super::outline::{Argument, List, Token};
use crate::egg::builtins::{Predefined, predefined};
use crate::egg::syntax::Form;

pub(super) type Misfit = i64;

const NOT_ONE_PROGRAM: Misfit = 20;
const MALFORMED_FORM: Misfit = 10;
const WRONG_ARITY: Misfit = 6;
const NOT_INDENTED: Misfit = 5;
const UNEVEN_ARGUMENTS: Misfit = 4;
const STRAY_CLOSER: Misfit = 3;
const UNUSUAL: Misfit = 1;

/// All that matters of some neighbouring arguments. Two runs add up in constant time.
#[derive(Clone, Copy, Default)]
pub(super) struct Run {
    count: usize,
    /// The indents of the first and the last argument that start a line.
    indents: Option<(u32, u32)>,
    changes_of_indent: Misfit,
    /// The number of arguments that are words, up to the first that is not.
    leading_words: usize,
    /// The least indent of a link, which is no argument by itself.
    link_indent: Option<u32>,
}

impl Run {
    pub fn of(argument: Argument, tokens: &[Token]) -> Self {
        let first = &tokens[argument.first];
        if first.is_link {
            return Self { link_indent: first.indent(), ..Self::default() };
        }
        let is_called = tokens.get(argument.first + 1).is_some_and(|next| next.text == "(");
        Self {
            count: 1,
            indents: first.indent().map(|indent| (indent, indent)),
            changes_of_indent: 0,
            leading_words: usize::from(first.is_word() && !is_called),
            link_indent: None,
        }
    }
}

impl Add for Run {
    type Output = Self;

    fn add(self, next: Self) -> Self {
        let joined = self.indents.zip(next.indents);
        let changes = joined.is_some_and(|((_, before), (after, _))| before != after);
        let more_words = if self.leading_words == self.count { next.leading_words } else { 0 };
        Self {
            count: self.count + next.count,
            indents: joined.map(|(a, b)| (a.0, b.1)).or(self.indents).or(next.indents),
            changes_of_indent: self.changes_of_indent
                + next.changes_of_indent
                + Misfit::from(changes),
            leading_words: self.leading_words + more_words,
            link_indent: self.link_indent.into_iter().chain(next.link_indent).min(),
        }
    }
}

pub(super) struct Judge<'a> {
    tokens: &'a [Token<'a>],
    /// The arity of each name that the text defines, where the text gives it one.
    arities: FxHashMap<&'a str, Option<usize>>,
}

impl<'a> Judge<'a> {
    pub fn new(tokens: &'a [Token<'a>]) -> Self {
        let mut arities = FxHashMap::default();
        for (index, window) in tokens.windows(6).enumerate() {
            if form(window[0].text) == Some(Form::Define) && window[1].text == "(" {
                let is_parameter = |pair: &&[Token]| pair[0].is_word() && pair[1].text == ",";
                let arity = (form(window[4].text) == Some(Form::Fun))
                    .then(|| tokens[index + 6..].chunks_exact(2).take_while(is_parameter).count());
                let known = arities.entry(window[2].text).or_insert(arity);
                *known = known.filter(|_| *known == arity);
            }
        }
        Self { tokens, arities }
    }

    /// The misfit of `list` as it would be with the arguments `run` and the `)` at `closer`.
    pub fn misfit(&self, list: &List, run: Run, closer: Option<usize>) -> Misfit {
        let Some(opener) = list.opener else { return when(run.count != 1, NOT_ONE_PROGRAM) };
        let operator = &self.tokens[opener.saturating_sub(1)];
        let first_column = self.tokens.get(opener + 1).map(|token| token.column);
        let layout = run.indents.map_or(0, |(indent, _)| {
            let may_be_else_if = indent == list.indent && operator.text == "if";
            when(indent <= list.indent && !may_be_else_if, NOT_INDENTED)
                + when(Some(indent) != first_column, UNUSUAL)
        });
        let links = run.link_indent.map_or(0, |indent| {
            let is_left_of_start = run.indents.is_none() && Some(indent) < first_column;
            when(indent <= list.indent, NOT_INDENTED) + when(is_left_of_start, UNUSUAL)
        });
        // A `)` that starts a line is under the opening line, or at least left of the arguments.
        let stray_closer = |indent| match run.indents {
            _ if [list.indent, operator.column, self.tokens[opener].column].contains(&indent) => 0,
            Some((_, last)) if (list.indent..last).contains(&indent) => UNUSUAL,
            _ => STRAY_CLOSER,
        };
        let closer_indent = closer.and_then(|closer| self.tokens[closer].indent());
        self.wrong_count(operator.text, run)
            + layout
            + links
            + run.changes_of_indent * UNEVEN_ARGUMENTS
            + closer_indent.map_or(0, stray_closer)
            + closer.map_or(0, |closer| self.stray_link(list, run, closer + 1))
    }

    /// The misfit of the token after the list's `)`, if that is a link. The links of a chain start
    /// their lines under each other, and to the left of the arguments before them.
    pub fn stray_link(&self, list: &List, run: Run, next: usize) -> Misfit {
        let link = self.tokens.get(next).filter(|it| it.is_link);
        let Some((link, opener)) = link.zip(list.opener) else { return 0 };
        let operator = &self.tokens[opener.saturating_sub(1)];
        let is_stray = link.indent().is_some_and(|indent| match operator.indent() {
            Some(above) if operator.is_link => indent != above,
            _ => indent < list.indent || run.indents.is_some_and(|(_, last)| indent >= last),
        });
        when(is_stray, STRAY_CLOSER) + when(form(operator.text).is_some(), STRAY_CLOSER)
    }

    pub fn takes_no_arguments(&self, name: &str) -> bool {
        self.wrong_count(name, Run::default()) == 0
            && self.wrong_count(name, Run { count: 1, ..Run::default() }) > 0
    }

    fn wrong_count(&self, operator: &str, run: Run) -> Misfit {
        if let Some(arity) = self.arities.get(operator) {
            return when(arity.is_some_and(|arity| arity != run.count), WRONG_ARITY);
        }
        if let Some(Predefined::Function(builtin)) = predefined(operator, false) {
            return when(!builtin.row().arity.contains(&run.count), WRONG_ARITY);
        }
        let is_malformed = match form(operator) {
            Some(Form::Await | Form::Become) => run.count != 1,
            Some(Form::If) => run.count != 3,
            Some(Form::While | Form::Try | Form::Otherwise | Form::Define | Form::Set) => {
                run.count != 2
            }
            Some(Form::Fun) => run.leading_words + 1 < run.count,
            _ => false,
        };
        when(is_malformed, MALFORMED_FORM)
    }
}

pub(super) fn form(word: &str) -> Option<Form> {
    Form::in_book(word).or_else(|| Form::added(word))
}

fn when(is_so: bool, misfit: Misfit) -> Misfit {
    if is_so { misfit } else { 0 }
}
