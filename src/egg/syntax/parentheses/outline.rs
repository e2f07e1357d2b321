//! The nesting and the indentation of a text whose parentheses do not balance.

use crate::egg::syntax::tokens::tokens;

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub at: usize,
    pub text: &'a str,
    pub column: u32,
    pub starts_line: bool,
    /// Whether it goes on with the expression before it, as `.then` does in `f(x).then(g)`.
    pub is_link: bool,
}

impl<'a> Token<'a> {
    /// A token that is not in the text.
    pub fn inserted(text: &'a str, at: usize) -> Self {
        Self { at, text, column: 0, starts_line: false, is_link: false }
    }

    pub fn end(&self) -> usize {
        self.at + self.text.len()
    }

    pub fn is_word(&self) -> bool {
        !self.text.starts_with(['(', ')', ',', '"'])
    }

    pub fn indent(&self) -> Option<u32> {
        self.starts_line.then_some(self.column)
    }
}

pub(super) fn placed_tokens<'a>(text: &'a str) -> Vec<Token<'a>> {
    let (mut column, mut counted, mut previous) = (0, 0, ",");
    let place = |(at, token): (usize, &'a str)| {
        let mut starts_line = counted == 0 && text[..at].trim().is_empty();
        for character in text[counted..at].chars() {
            starts_line |= character == '\n';
            column = match character {
                '\n' => 0,
                '\t' => column / 4 * 4 + 4,
                _ => column + 1,
            };
        }
        let is_link = token.starts_with('.') && previous != "," && (starts_line || previous != "(");
        (counted, previous) = (at, token);
        Token { at, text: token, column, starts_line, is_link }
    };
    tokens(text).map(place).collect()
}

/// What lies between a pair of parentheses. Tokens are known by their index.
#[derive(Default)]
pub(super) struct List {
    /// The list around this one, and which of its arguments this is in.
    pub parent: Option<(usize, usize)>,
    /// The token of the list's `(`. It is `None` for a list that is imagined around the text: one for
    /// the program, and one for each `)` that closes nothing.
    pub opener: Option<usize>,
    pub closer: Option<usize>,
    /// The indent of the line that the list opens on.
    pub indent: u32,
    pub args: Vec<Argument>,
}

#[derive(Clone, Copy)]
pub(super) struct Argument {
    pub first: usize,
    pub last: usize,
}

/// Every list, after the one around it.
pub(super) fn lists(tokens: &[Token]) -> Vec<List> {
    let imagined = 1 + depths(tokens).min().unwrap_or(0).min(0).unsigned_abs();
    let mut lists: Vec<_> = (0..imagined)
        .map(|index| List {
            parent: index.checked_sub(1).map(|outer| (outer, 0)),
            args: Vec::from_iter((index + 1 < imagined).then_some(Argument { first: 0, last: 0 })),
            ..List::default()
        })
        .collect();
    let (mut current, mut indent) = (imagined - 1, 0);
    for (index, token) in tokens.iter().enumerate() {
        indent = token.indent().unwrap_or(indent);
        let list = &mut lists[current];
        match token.text {
            "," => {}
            ")" => {
                list.closer = Some(index);
                if let Some((parent, position)) = list.parent {
                    current = parent;
                    lists[parent].args[position].last = index;
                }
            }
            text => {
                if text != "(" || list.args.is_empty() {
                    list.args.push(Argument { first: index, last: index });
                }
                if text == "(" {
                    let parent = Some((current, list.args.len() - 1));
                    current = lists.len();
                    lists.push(List { parent, opener: Some(index), indent, ..List::default() });
                }
            }
        }
    }
    lists
}

/// How many parentheses are open after each token.
pub(super) fn depths(tokens: &[Token]) -> impl Iterator<Item = isize> {
    tokens.iter().scan(0, |depth, token| {
        *depth += isize::from(token.text == "(") - isize::from(token.text == ")");
        Some(*depth)
    })
}
