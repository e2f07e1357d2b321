//! Typing slips and habits from other languages, and the hints that name them.

use std::ops::Range;

use super::Form;
use super::tokens::tokens;
use super::vocabulary::added_number;

/// What is wrong with a word that was probably not meant as a name.
pub fn slip_in_word(word: &str) -> Option<String> {
    let is_invisible = |c| matches!(c, '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{ad}');
    let hint = if word.contains(['“', '”', '„', '‘', '’', '«', '»', '＂']) {
        "curly quotes do not make a string; use straight double quotes: \"...\""
    } else if word.starts_with('\'') {
        "single quotes do not make a string; use double quotes: \"...\""
    } else if word.starts_with('`') {
        "backticks do not make a string; use double quotes: \"...\""
    } else if word.contains(['（', '）']) {
        "this is a full-width parenthesis; use the ASCII `(` and `)`"
    } else if word.contains(['，', '、']) {
        "this is a full-width comma; use the ASCII `,`"
    } else if word.contains('،') {
        "this is an Arabic comma; use the ASCII `,`"
    } else if word.starts_with("//") || word.starts_with("/*") {
        "a comment starts with `#` and runs to the end of the line"
    } else if word.contains(char::is_control) {
        "there is a control character here, perhaps a terminal's colour code; delete it"
    } else if word.ends_with(';') {
        "Egg has no semicolons; put expressions in `do(...)`, with commas between"
    } else {
        let code = u32::from(word.chars().find(|&c| is_invisible(c))?);
        return Some(format!(
            "there is an invisible zero-width character (U+{code:04X}) here; delete it"
        ));
    };
    Some(hint.to_owned())
}

/// If `text` starts with a string in the wrong quotes, its length and how to write it.
pub fn straightened(text: &str) -> Option<(usize, String)> {
    let closers: &[char] = match text.chars().next()? {
        '“' | '”' | '„' => &['”', '“', '"'],
        '‘' | '’' => &['’'],
        '«' => &['»'],
        '＂' => &['＂'],
        '\'' => &['\''],
        '`' => &['`'],
        _ => return None,
    };
    let start = text.ceil_char_boundary(1);
    let end = start + text[start..].lines().next()?.find(closers)?;
    let content = Some(&text[start..end]).filter(|content| !content.contains('"'))?;
    Some((text.ceil_char_boundary(end + 1), format!("\"{content}\"")))
}

/// The first slip up to the token at `limit`. A slip often derails the parser only later.
pub(super) fn first_slip(text: &str, limit: usize) -> Option<(Range<usize>, String)> {
    tokens(text).take_while(|(at, _)| *at <= limit).find_map(|(at, token)| {
        let end = at + token.len();
        if !token.starts_with('"') {
            return slip_in_word(token).map(|hint| (at..end, hint));
        }
        let reads_on = end == limit || text[limit..].starts_with('"');
        (token.ends_with("\\\"") && reads_on).then(|| {
            let hint = "strings have no escapes, so `\\\"` ends the string; \
                        join `quote` in, as in `string(quote, \"hi\", quote)`";
            (end - 2..end, hint.to_owned())
        })
    })
}

/// What went wrong when `rest` follows the expression `previous` without a comma.
pub(super) fn slip_after(previous: &str, rest: &str) -> Option<String> {
    const OPERATORS: [&str; 14] =
        ["===", "!==", "??", "==", "!=", "<=", ">=", "+", "-", "*", "/", "%", "<", ">"];
    let mut following = tokens(rest).map(|(_, token)| token);
    let (token, next) = (following.next()?, following.next());
    if token.starts_with('.') && added_number(&format!("{previous}{token}")).is_some() {
        return Some("the book's Egg has whole numbers only; divide, as in `/(3, 2)`".to_owned());
    }
    // A comma would make a program that runs, and does nothing.
    if previous == "print" || Form::in_book(previous).is_some() {
        return Some(format!("its arguments go in parentheses: `{previous}(...)`"));
    }
    if next == Some("(") && rest[token.len()..].starts_with('(') {
        return None;
    }
    if token == "=" {
        return Some(
            "Egg has no infix `=`; write `define(name, value)` or `set(name, value)`".into(),
        );
    }
    let operator = OPERATORS.into_iter().find(|operator| token.starts_with(operator))?;
    Some(format!("Egg has no infix operators; the operator comes first: `{operator}(a, b)`"))
}
