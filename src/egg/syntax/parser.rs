//! The book's grammar, with the book's error messages.

use std::rc::Rc;

use super::vocabulary::{added_number, is_added_word};
use super::{Application, Form, Node, NodeKind, Vocabulary, nesting, slips};
use crate::diagnostic::Problem;
use crate::source::{SourceFile, Span, is_space};

pub fn parse(file: &SourceFile, vocabulary: &mut Vocabulary) -> Result<Node, Problem> {
    let mut parser = Parser {
        file,
        at: 0,
        book_only: vocabulary.book_only,
        saw_added_word: false,
        open: Vec::new(),
        pending_args: Vec::new(),
    };
    let mut root = parser.expression()?;
    if parser.peek().is_some() {
        return Err(parser.text_after_program(root.span));
    }
    if parser.saw_added_word {
        vocabulary.apply(&mut root);
    }
    nesting::check(&root, 0).map(|()| root)
}

/// Whether `text` stops inside a string or a list of arguments.
pub fn is_unfinished(text: &str) -> bool {
    let mut depth = 0_isize;
    for (_, token) in tokens(text) {
        match token {
            "(" => depth += 1,
            ")" if depth == 0 => return false,
            ")" => depth -= 1,
            _ if is_open_string(token) => return true,
            _ => {}
        }
    }
    depth > 0
}

/// Whether `text` has nothing but white space and comments.
pub fn is_blank(text: &str) -> bool {
    space_length(text) == text.len()
}

/// Each word, string and punctuation mark with its offset. Only hints need tokens.
pub(super) fn tokens(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let start = at + space_length(&text[at..]);
        at = start + token_length(&text[start..]);
        (start < text.len()).then(|| (start, &text[start..at]))
    })
}

fn space_length(text: &str) -> usize {
    // Most calls end here, without decoding a character.
    match text.as_bytes() {
        [b'$'..=b'~', ..] => return 0,
        [b' ', b'$'..=b'~', ..] => return 1,
        _ => {}
    }
    let mut rest = text.trim_start_matches(is_space);
    while rest.starts_with('#') {
        let line_end = rest.find(['\n', '\u{2028}', '\u{2029}']).unwrap_or(rest.len());
        rest = rest[line_end..].trim_start_matches(is_space);
    }
    text.len() - rest.len()
}

fn token_length(text: &str) -> usize {
    match text.as_bytes().first() {
        Some(b'(' | b')' | b',') => 1,
        Some(b'"') => text[1..].find('"').map_or(text.len(), |end| end + 2),
        _ => {
            let plain = text.bytes().take_while(|byte| matches!(byte, b'-'..=b'~')).count();
            text[plain..].find(ends_word).map_or(text.len(), |rest| plain + rest)
        }
    }
}

pub fn ends_word(character: char) -> bool {
    matches!(character, '(' | ')' | ',' | '#' | '"') || is_space(character)
}

fn is_open_string(token: &str) -> bool {
    token.strip_prefix('"').is_some_and(|rest| !rest.ends_with('"'))
}

struct Parser<'a> {
    file: &'a SourceFile,
    at: usize,
    book_only: bool,
    saw_added_word: bool,
    /// The applications whose parenthesis is open.
    open: Vec<Open>,
    /// The arguments read so far for all open applications.
    pending_args: Vec<Node>,
}

struct Open {
    operator: Node,
    parenthesis: Span,
    /// Where its arguments start in [`Parser::pending_args`].
    first_arg: usize,
}

impl<'a> Parser<'a> {
    /// The book's parser calls itself for each argument. This one keeps its own stack instead, so no
    /// text is too deep for it.
    fn expression(&mut self) -> Result<Node, Problem> {
        let mut node = self.atom()?;
        loop {
            match self.peek() {
                Some(b'(') => {
                    let (parenthesis, first_arg) =
                        (self.next_token_span(), self.pending_args.len());
                    self.open.push(Open { operator: node, parenthesis, first_arg });
                    self.at += 1;
                }
                _ if self.open.is_empty() => return Ok(node),
                Some(separator @ (b',' | b')')) => {
                    self.pending_args.push(node);
                    self.at += usize::from(separator == b',');
                }
                _ => return Err(self.missing_separator(node.span)),
            }
            let closes = self.peek() == Some(b')');
            node = match self.open.pop_if(|_| closes) {
                Some(open) => self.close(open),
                None => self.atom()?,
            };
        }
    }

    fn close(&mut self, Open { operator, first_arg, .. }: Open) -> Node {
        self.at += 1;
        let span = operator.span.to(self.file.span_of(self.at..self.at));
        let form = operator.as_word().and_then(|word| Form::in_book(word));
        let args = self.pending_args.drain(first_arg..).collect();
        Node { span, kind: NodeKind::Apply(Rc::new(Application { operator, args, form })) }
    }

    fn atom(&mut self) -> Result<Node, Problem> {
        let first = self.peek();
        let mut token = self.next_token();
        if matches!(first, None | Some(b'(' | b')' | b',')) || is_open_string(token) {
            return Err(self.missing_expression());
        }
        // As in the book, digits are a number when no ASCII letter or `_` follows them.
        let after_digits = token.trim_start_matches(|c: char| c.is_ascii_digit());
        let is_number = after_digits.len() < token.len()
            && !after_digits.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_');
        let is_added = !self.book_only && is_added_word(token);

        let kind = if first == Some(b'"') {
            NodeKind::Text(token[1..token.len() - 1].into())
        } else if is_number && (after_digits.is_empty() || !is_added) {
            token = &token[..token.len() - after_digits.len()];
            NodeKind::Number(added_number(token).unwrap_or(f64::NAN))
        } else {
            self.saw_added_word |= is_added;
            NodeKind::Word(token.into())
        };
        let span = self.file.span_of(self.at..self.at + token.len());
        self.at += token.len();
        Ok(Node { span, kind })
    }

    /// Moves past white space and comments to the next byte.
    fn peek(&mut self) -> Option<u8> {
        self.at += space_length(self.rest());
        self.rest().bytes().next()
    }

    fn rest(&self) -> &'a str {
        &self.file.text()[self.at..]
    }

    fn next_token(&self) -> &'a str {
        &self.rest()[..token_length(self.rest())]
    }

    fn next_token_span(&self) -> Span {
        self.file.span_of(self.at..self.at + self.next_token().len())
    }

    fn missing_expression(&self) -> Problem {
        let excerpt: String = self.rest().chars().take_while(|&c| c != '\n').take(40).collect();
        let problem = self.error(&format!("Unexpected syntax: {excerpt}"));
        let problem = match self.next_token() {
            "" if self.open.is_empty() => problem.label("the program is empty"),
            "(" => problem
                .label("expected an expression")
                .help("a parenthesis must follow an operator, as in `+(1, 2)`; it does not group"),
            token if is_open_string(token) => problem.label("this string is never closed"),
            _ => problem.label("expected an expression"),
        };
        self.explained(problem, None)
    }

    fn missing_separator(&self, previous: Span) -> Problem {
        let problem = self.error("Expected ',' or ')'");
        if self.rest().is_empty() {
            return self.explained(problem.label("the file ends here"), None);
        }
        let problem = problem.label("expected `,` or `)` before this");
        self.explained(problem, Some((previous, "separate arguments with commas")))
    }

    fn text_after_program(&self, program: Span) -> Problem {
        let problem = self.error("Unexpected text after program");
        if self.next_token() == ")" {
            return self.explained(problem.label("this parenthesis closes nothing"), None);
        }
        let help = "a program is one expression; wrap several in `do(...)`, with commas between";
        self.explained(problem.label("the program has already ended"), Some((program, help)))
    }

    fn error(&self, message: &str) -> Problem {
        let mut span = self.next_token_span();
        if self.rest().is_empty() {
            let last = tokens(self.file.text()).last().map_or(0, |(at, token)| at + token.len());
            span = self.file.span_of(last..last);
        }
        Problem::error(format!("SyntaxError: {message}").trim_end(), span)
    }

    /// Adds the likely cause: an open parenthesis, a typing slip, or else the `usual` advice for
    /// what follows the expression at its span.
    fn explained(&self, mut problem: Problem, usual: Option<(Span, &str)>) -> Problem {
        if let (Some(&Open { parenthesis, .. }), "") = (self.open.last(), self.rest()) {
            problem = problem.related(parenthesis, "this parenthesis is never closed");
        }
        let previous = usual.map(|(span, _)| self.file.slice(span));
        if let Some((range, help)) = slips::first_slip(self.file.text(), self.at) {
            let span = self.file.span_of(range);
            if span.start != problem.span().start {
                problem = problem.related(span, "the trouble starts here");
            }
            problem.help(help)
        } else if let Some(help) = previous.and_then(|it| slips::slip_after(it, self.rest())) {
            problem.help(help)
        } else if let Some((_, help)) = usual {
            problem.help(help)
        } else {
            problem
        }
    }
}
