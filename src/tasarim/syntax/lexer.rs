//! From text to tokens.

use num_bigint::BigInt;

use super::Literal;
use crate::diagnostic::Problem;
use crate::source::{SourceFile, Span, is_space};
use crate::tasarim::text::Text;

#[rustfmt::skip]
const KEYWORDS: [&str; 16] = [
    "var", "const", "def", "if", "else", "for", "do", "while", "until", "loop", "break", "return",
    "switch", "match", "try", "except",
];

/// Longer symbols come before those that they start with.
#[rustfmt::skip]
const SYMBOLS: [&str; 31] = [
    "**", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "->", "+", "-", "*", "/", "%", "<", ">", "=",
    "!", "?", ":", ";", ",", "|", "\\", "(", ")", "[", "]", "{", "}",
];

#[derive(Debug, Clone, PartialEq)]
pub enum Token {
    /// A keyword or a symbol.
    Fixed(&'static str),
    Name,
    Literal(Literal),
    End,
}

/// The tokens of a file. The last is [`Token::End`].
pub fn tokens(file: &SourceFile) -> Result<Vec<(Token, Span)>, Problem> {
    let (text, mut at, mut tokens) = (file.text(), 0, Vec::<(Token, Span)>::new());
    if text.starts_with("#!") {
        at = text.find('\n').unwrap_or(text.len());
    }
    loop {
        let rest = text[at..].trim_start_matches(is_space);
        at = text.len() - rest.len();
        let error =
            |(message, from, to): Fault| Problem::error(message, file.span_of(at + from..at + to));
        if rest.is_empty() {
            let end = tokens.last().map_or(file.start, |(_, span)| span.end);
            tokens.push((Token::End, Span::at(end)));
            return Ok(tokens);
        } else if rest.starts_with("//") {
            at += rest.find('\n').unwrap_or(rest.len());
        } else if let Some(comment) = rest.strip_prefix("/*") {
            at += 4 + comment
                .find("*/")
                .ok_or_else(|| error(("this comment is never closed", 0, 2)))?;
        } else {
            let (token, length) = token(rest).map_err(error)?;
            tokens.push((token, file.span_of(at..at + length)));
            at += length;
        }
    }
}

/// A message, and the range of the rest of the text that it is about.
type Fault = (&'static str, usize, usize);

fn token(text: &str) -> Result<(Token, usize), Fault> {
    let first = text.chars().next().unwrap_or_default();
    if first.is_ascii_digit() {
        return number(text).map(|(literal, length)| (Token::Literal(literal), length));
    }
    if first == '"' {
        return string(text);
    }
    if first.is_alphabetic() || first == '_' {
        let word = &text[..run_length(text, |c| c.is_alphanumeric() || c == '_' || c == '\'')];
        let token = match word {
            "null" => Token::Literal(Literal::Null),
            "true" | "false" => Token::Literal(Literal::Boolean(word == "true")),
            _ => KEYWORDS
                .into_iter()
                .find(|keyword| *keyword == word)
                .map_or(Token::Name, Token::Fixed),
        };
        return Ok((token, word.len()));
    }
    let symbol = SYMBOLS.into_iter().find(|symbol| text.starts_with(symbol));
    let message = match first {
        '\'' | '“' | '”' | '‘' | '’' => "a string needs straight double quotes",
        '#' => "a comment starts with `//`",
        _ => "this character has no meaning here",
    };
    symbol.map(|symbol| (Token::Fixed(symbol), symbol.len())).ok_or((message, 0, first.len_utf8()))
}

fn run_length(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.len() - text.trim_start_matches(belongs).len()
}

fn number(text: &str) -> Result<(Literal, usize), Fault> {
    let digits_end =
        |start: usize, radix| start + run_length(&text[start..], |c| c.is_digit(radix));
    let (start, radix) = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => (2, 16),
        [b'0', b'o' | b'O', ..] => (2, 8),
        _ => (0, 10),
    };
    let whole = digits_end(start, radix);
    let mut end = whole;
    if radix == 10 {
        if let [b'.', b'0'..=b'9', ..] = text.as_bytes()[end..] {
            end = digits_end(end + 1, 10);
        }
        if let [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] =
            text.as_bytes()[end..]
        {
            end = digits_end(end + 2, 10);
        }
    }
    let literal = if end > whole {
        text[..end].parse().ok().map(Literal::Double)
    } else {
        BigInt::parse_bytes(&text.as_bytes()[start..end], radix).map(Literal::Integer)
    };
    literal.map(|literal| (literal, end)).ok_or(("this number has no digits", 0, end))
}

fn string(text: &str) -> Result<(Token, usize), Fault> {
    let (mut value, mut at) = (String::new(), 1);
    loop {
        let (character, length) = match text[at..].chars().next() {
            None | Some('\n') => return Err(("this string is never closed", 0, at)),
            Some('"') => return Ok((Token::Literal(Literal::Text(Text::new(&value))), at + 1)),
            Some('\\') => {
                escape(&text[at + 1..]).ok_or(("this is not a valid escape", at, at + 1))?
            }
            Some(character) => (character, character.len_utf8()),
        };
        value.push(character);
        at += length;
    }
}

/// The character that follows a backslash, and the length of the whole escape.
fn escape(text: &str) -> Option<(char, usize)> {
    const SHORT: [(char, char); 10] = [
        ('n', '\n'),
        ('t', '\t'),
        ('r', '\r'),
        ('\\', '\\'),
        ('"', '"'),
        ('\'', '\''),
        ('a', '\x07'),
        ('b', '\x08'),
        ('f', '\x0c'),
        ('v', '\x0b'),
    ];
    if let Some((_, character)) = SHORT.into_iter().find(|(letter, _)| text.starts_with(*letter)) {
        return Some((character, 2));
    }
    let (start, radix) = if text.starts_with('x') { (1, 16) } else { (0, 10) };
    let end = start + run_length(&text[start..], |c| c.is_digit(radix));
    Some((char::from_u32(u32::from_str_radix(&text[start..end], radix).ok()?)?, end + 1))
}
