//! A tree for any text, so that an editor can ask about a program that is still being typed.
//!
//! A program with no mistake gets the parser's tree. Every word keeps its place.

use std::borrow::Cow;
use std::rc::Rc;

use super::parentheses::{Slip, SlipKind, find_slips};
use super::tokens::{is_open_string, tokens};
use super::{Application, Form, Node, NodeKind, Shape, Vocabulary, nesting};
use crate::source::{SourceFile, Span};

pub fn parse_anyhow(file: &SourceFile, vocabulary: &mut Vocabulary) -> Node {
    let mut root = nest(file, &without_stray_quote(file.text()), vocabulary.book_only);
    vocabulary.apply(&mut root);
    mend_forms(&mut root);
    if nesting::check(&root, 0).is_ok() { root } else { hole(root.span.start) }
}

/// One missing quote turns all later strings inside out. The first string that spans lines is
/// probably where it belongs.
fn without_stray_quote(text: &str) -> Cow<'_, str> {
    let mut strings = tokens(text).filter(|(_, token)| token.starts_with('"'));
    let suspect = strings.find(|(_, string)| string.contains('\n') || is_open_string(string));
    match suspect.filter(|&first| is_open_string(strings.last().unwrap_or(first).1)) {
        Some((at, _)) => format!("{} {}", &text[..at], &text[at + 1..]).into(),
        None => text.into(),
    }
}

/// Commas are ignored, and parentheses are balanced where the indentation says.
fn nest(file: &SourceFile, text: &str, book_only: bool) -> Node {
    let mut slips = find_slips(text).into_iter().peekable();
    let mut nest = Nest::default();
    let mut follows_expression = false;
    for (at, token) in tokens(text) {
        let span = file.span_of(at..at + token.len());
        let is_due = |it: &Slip| it.kind != SlipKind::ExtraCloser && it.at <= at;
        while let Some(missing) = slips.next_if(is_due) {
            let place = file.start + missing.at as u32;
            match missing.kind {
                SlipKind::MissingCloser { .. } => nest.close(place),
                _ => nest.open(std::mem::take(&mut follows_expression), place),
            }
        }
        match token {
            _ if slips.next_if(|extra| extra.at == at).is_some() => {}
            "," => {}
            ")" => nest.close(span.end),
            "(" => nest.open(follows_expression, span.start),
            _ => {
                let is_path = follows_expression && !book_only && token.starts_with('.');
                let start = nest.nodes.pop_if(|last| is_path && last.may_have_path());
                let word = || Node { span, kind: atom(token) };
                nest.nodes.push(start.map_or_else(word, |it| it.with_path(token, span)));
            }
        }
        follows_expression = match token {
            ")" => {
                follows_expression || nest.nodes.last().is_some_and(|it| it.span.end == span.end)
            }
            _ => !matches!(token, "(" | ","),
        };
    }
    while !nest.open.is_empty() {
        nest.close(file.span().end);
    }
    sequence(nest.nodes, file.start)
}

#[derive(Default)]
struct Nest {
    /// The arguments so far of all open applications.
    nodes: Vec<Node>,
    /// Each open application's operator, and where its arguments start.
    open: Vec<(Node, usize)>,
}

impl Nest {
    fn open(&mut self, has_operator: bool, at: u32) {
        let operator = self.nodes.pop_if(|_| has_operator).unwrap_or_else(|| hole(at));
        self.open.push((operator, self.nodes.len()));
    }

    fn close(&mut self, end: u32) {
        let Some((operator, first_arg)) = self.open.pop() else { return };
        let form = operator.as_word().and_then(|word| Form::in_book(word));
        let (span, args) =
            (Span::new(operator.span.start, end), self.nodes.drain(first_arg..).collect());
        self.nodes.push(Node {
            span,
            kind: NodeKind::Apply(Rc::new(Application { operator, args, form })),
        });
    }
}

fn atom(token: &str) -> NodeKind {
    match token.strip_prefix('"') {
        Some(text) => NodeKind::Text(text.trim_end_matches('"').into()),
        None if token.bytes().all(|byte| byte.is_ascii_digit()) => NodeKind::Number(0.0),
        None => NodeKind::Word(token.into()),
    }
}

/// The resolver does not look into a malformed form, so each becomes the nearest well-formed one.
fn mend_forms(root: &mut Node) {
    let mut pending = vec![root];
    while let Some(Node { kind, span }) = pending.pop() {
        let NodeKind::Apply(application) = kind else { continue };
        let application = Rc::get_mut(application).expect("a new tree is not shared");
        if let Shape::Malformed { form, .. } = application.shape() {
            let words = application.args.iter().take_while(|arg| arg.as_word().is_some()).count();
            let names = match form {
                Form::Fun => words,
                Form::Define | Form::Set => words.min(1),
                _ => 0,
            };
            if names == 0 && form != Form::Fun {
                application.form = Some(Form::Do);
            } else {
                let mut args = std::mem::take(&mut application.args).into_vec();
                let rest = sequence(args.split_off(names), span.end);
                application.args = args.into_iter().chain([rest]).collect();
            }
        }
        pending.push(&mut application.operator);
        pending.extend(&mut application.args);
    }
}

fn sequence(mut steps: Vec<Node>, if_empty: u32) -> Node {
    let [first, .., last] = &*steps else { return steps.pop().unwrap_or_else(|| hole(if_empty)) };
    let span = first.span.to(last.span);
    let all = Application { operator: hole(span.start), args: steps.into(), form: Some(Form::Do) };
    Node { span, kind: NodeKind::Apply(Rc::new(all)) }
}

/// Stands for a missing expression.
fn hole(at: u32) -> Node {
    Node { span: Span::at(at), kind: NodeKind::Number(0.0) }
}
