//! The book's `parse`. This is all of Egg's grammar:
//!
//! ```text
//! program     =  expression
//! expression  =  atom
//!             |  expression "(" arguments ")"
//!             |  expression "." key            an addition, after a call or a string
//! arguments   =  nothing  |  expression  |  expression "," arguments
//! atom        =  number  |  string  |  word
//! ```
//!
//! White space and comments may stand between any two parts. `if`, `define` and the other forms are plain
//! applications here. After an error the parser guesses and goes on, so that it can report the next.

use std::rc::Rc;

use super::errors::{self, Expected, Obstacle};
use super::paths::has_whole_keys;
use super::tokens::{book_number, is_open_string, space_length, token_length};
use super::vocabulary::is_added_word;
use super::{Application, Form, Node, NodeKind, Vocabulary, nesting};
use crate::diagnostic::Problem;
use crate::source::limits::MAX_NESTING;
use crate::source::{SourceFile, Span};

const MAX_ERRORS: usize = 20;

pub fn parse(file: &SourceFile, vocabulary: &mut Vocabulary) -> Result<Node, Vec<Problem>> {
    let mut parser = Parser {
        file,
        at: 0,
        book_only: vocabulary.book_only,
        saw_added_word: false,
        may_be_deep: false,
        open: Vec::new(),
        pending_args: Vec::new(),
        obstacles: Vec::new(),
    };
    let root = parser.expression();
    if let (Some(root), Some(_)) = (&root, parser.peek()) {
        parser.meet_obstacle(Expected::End(root.span));
    }
    let Some(mut root) = root.filter(|_| parser.obstacles.is_empty()) else {
        return Err(errors::explain(file, &parser.obstacles));
    };
    if parser.saw_added_word {
        vocabulary.apply(&mut root);
    }
    if parser.may_be_deep {
        nesting::check(&root, 0).map_err(|problem| vec![problem])?;
    }
    Ok(root)
}

struct Parser<'a> {
    file: &'a SourceFile,
    at: usize,
    book_only: bool,
    saw_added_word: bool,
    /// Whether the tree may nest too deeply, and so must be measured.
    may_be_deep: bool,
    /// The applications whose parenthesis is open.
    open: Vec<Open>,
    /// The arguments read so far for all open applications.
    pending_args: Vec<Node>,
    obstacles: Vec<Obstacle>,
}

struct Open {
    operator: Node,
    parenthesis: Span,
    /// The index at which its arguments start in [`Parser::pending_args`].
    first_arg: usize,
}

impl<'a> Parser<'a> {
    /// The book's parser calls itself for each argument. This one keeps its own stack instead, so no
    /// text is too deep for it.
    fn expression(&mut self) -> Option<Node> {
        let mut node = self.atom()?;
        loop {
            match self.peek() {
                Some(b'(') => {
                    let (parenthesis, first_arg) =
                        (self.file.span_of(self.at..self.at + 1), self.pending_args.len());
                    // `f()()()` and `a.b.c` nest without opening more parentheses.
                    self.may_be_deep |=
                        self.open.len() == MAX_NESTING || node.as_application().is_some();
                    self.open.push(Open { operator: node, parenthesis, first_arg });
                    self.at += 1;
                }
                Some(b'.') if self.is_at_path_after(&node) => {
                    let (start, token) = (self.at, self.next_token());
                    (self.at, self.may_be_deep) = (start + token.len(), true);
                    node = node.with_path(token, self.file.span_of(start..self.at));
                    continue;
                }
                _ if self.open.is_empty() => return Some(node),
                Some(separator @ (b',' | b')')) => {
                    self.pending_args.push(node);
                    self.at += usize::from(separator == b',');
                }
                // It goes on as if there were a comma.
                _ => self.meet_obstacle(Expected::Separator(node.span))?,
            }
            let closes = self.peek() == Some(b')');
            node = match self.open.pop_if(|_| closes) {
                Some(open) => self.close(open),
                None => self.atom()?,
            };
        }
    }

    /// The book rejects any word there, so no file can have its own meaning for this one.
    fn is_at_path_after(&self, node: &Node) -> bool {
        !self.book_only && node.may_have_path() && has_whole_keys(&self.next_token()[1..])
    }

    fn close(&mut self, Open { operator, first_arg, .. }: Open) -> Node {
        self.at += 1;
        let span = operator.span.to(self.file.span_of(self.at..self.at));
        let form = operator.as_word().and_then(|word| Form::in_book(word));
        let args = self.pending_args.split_off(first_arg).into();
        Node { span, kind: NodeKind::Apply(Rc::new(Application { operator, args, form })) }
    }

    fn atom(&mut self) -> Option<Node> {
        let first = self.peek();
        let mut token = self.next_token();
        if matches!(first, None | Some(b'(' | b')' | b',')) || is_open_string(token) {
            // It goes on as if there were a word. At the top it is too unclear what was meant.
            self.meet_obstacle(Expected::Expression).filter(|()| !self.open.is_empty())?;
            let span = self.file.span_of(self.at..self.at);
            return (!is_open_string(token))
                .then(|| Node { span, kind: NodeKind::Word("_".into()) });
        }
        let is_added = || !self.book_only && is_added_word(token);

        let kind = if first == Some(b'"') {
            NodeKind::Text(token[1..token.len() - 1].into())
        } else if let Some(digits) =
            book_number(token).filter(|it| it.len() == token.len() || !is_added())
        {
            token = digits;
            NodeKind::Number(token.parse().unwrap_or(f64::NAN))
        } else {
            let is_added = is_added();
            self.saw_added_word |= is_added;
            self.may_be_deep |= is_added && token.contains('.');
            NodeKind::Word(token.into())
        };
        let span = self.file.span_of(self.at..self.at + token.len());
        self.at += token.len();
        Some(Node { span, kind })
    }

    /// Moves past white space and comments to the next byte.
    #[inline]
    fn peek(&mut self) -> Option<u8> {
        self.at += space_length(self.rest());
        self.file.text().as_bytes().get(self.at).copied()
    }

    fn rest(&self) -> &'a str {
        &self.file.text()[self.at..]
    }

    fn next_token(&self) -> &'a str {
        &self.rest()[..token_length(self.rest())]
    }

    /// Notes an error, unless the last was on this line and may be its cause. `None` says to stop.
    fn meet_obstacle(&mut self, expected: Expected) -> Option<()> {
        let line = |at| self.file.position(self.file.span_of(at..at).start).line;
        if self.obstacles.last().is_none_or(|last| line(last.at) != line(self.at)) {
            let open = self.open.last().map(|open| open.parenthesis);
            self.obstacles.push(Obstacle { expected, at: self.at, open });
        }
        (self.obstacles.len() < MAX_ERRORS && !self.rest().is_empty()).then_some(())
    }
}
