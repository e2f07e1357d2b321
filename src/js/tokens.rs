//! The tokens of emitted code, by swc's lexer, for the playground to colour.

use serde::Serialize;
use swc_common::BytePos;
use swc_ecma_ast::EsVersion;
use swc_ecma_parser::input::Tokens;
use swc_ecma_parser::{Lexer, StringInput, Syntax};

/// The page shows long code plain, past about this.
const MAX_BYTES: usize = 100_000;

#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Class {
    Comment,
    Keyword,
    Number,
    Operator,
    String,
}

/// Each token that has a class, with its start and end as indexes into a JavaScript string.
pub fn classify(code: &str) -> Vec<(usize, usize, Class)> {
    let (mut bytes, mut units) = (0, 0);
    let mut index = |offset: usize| {
        units += code[std::mem::replace(&mut bytes, offset)..offset].encode_utf16().count();
        units
    };
    let found = by_bytes(&code[..code.floor_char_boundary(MAX_BYTES)]);
    found.into_iter().map(|(start, end, class)| (index(start), index(end), class)).collect()
}

/// A parser would tell the lexer where a regular expression starts and a template goes on, but it
/// recurses without a limit. In what eggc writes, the token before and the open braces tell enough.
fn by_bytes(code: &str) -> Vec<(usize, usize, Class)> {
    let input = StringInput::new(code, BytePos(1), BytePos(1 + code.len() as u32));
    let mut lexer = Lexer::new(Syntax::default(), EsVersion::latest(), input, None);
    let (mut found, mut braces, mut reached) = (Vec::new(), Vec::new(), 0);
    let (mut next, mut previous, mut expects_operand) = (lexer.first_token(), "", true);
    loop {
        let (position, start) = (next.span.lo, next.span.lo.0 as usize - 1);
        let gap = code.get(reached..start).unwrap_or_default();
        found.extend(gap.find('/').map(|at| (reached + at, start, Class::Comment)));
        let is_text = match code.as_bytes().get(start) {
            Some(b'/') if expects_operand => {
                lexer.set_next_regexp(Some(position));
                next = lexer.next_token();
                lexer.set_next_regexp(None);
                true
            }
            Some(b'}') if braces.pop() == Some("${") => {
                next = lexer.rescan_template_token(position, false);
                true
            }
            first => matches!(first, Some(b'"' | b'\'' | b'`')),
        };
        reached = next.span.hi.0 as usize - 1;
        let Some(text) = code.get(start..reached).filter(|it| !it.is_empty()) else { return found };
        braces.extend(["${", "{"].into_iter().find(|&it| text.ends_with(it)));
        let class = match text {
            _ if is_text => Some(Class::String),
            _ if previous.ends_with('.') => None,
            "true" | "false" | "null" | "undefined" => Some(Class::Number),
            _ if text.starts_with(|it: char| it.is_ascii_digit()) => Some(Class::Number),
            _ if next.token.is_keyword() || text == "=>" => Some(Class::Keyword),
            _ if next.token.is_bin_op() || text == "?" => Some(Class::Operator),
            _ => None,
        };
        found.extend(class.map(|class| (start, reached, class)));
        // In `it.new / 2`, `new` is only a name.
        expects_operand = next.token.before_expr() && !(next.token.is_keyword() && previous == ".");
        (previous, next) = (text, lexer.next_token());
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn no_quote_runs_on() {
        let code = "// it's\nlet a = /'/.test('🥚') ? `x${{ b }.new / 2}\"` : null; /* \" */";
        let units: Vec<_> = code.encode_utf16().collect();
        let shown = super::classify(code).into_iter().map(|(start, end, class)| {
            format!("{class:?} {}", String::from_utf16_lossy(&units[start..end]).trim_end())
        });
        assert_eq!(
            shown.collect::<Vec<_>>().join(", "),
            "Comment // it's, Keyword let, String /'/, String '🥚', Operator ?, String `x${, \
             Operator /, Number 2, String }\"`, Number null, Comment /* \" */"
        );
    }
}
