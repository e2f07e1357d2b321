//! The definitions of a file, nested as they are written.

use std::iter::Peekable;

use crate::egg::tools::editing::{Description, Index, Role};
use crate::source::Span;

pub struct Symbol {
    pub description: Description,
    pub name: Span,
    pub whole: Span,
    pub children: Vec<Symbol>,
}

/// A variable is listed where it is first defined.
pub fn outline(index: &Index) -> Vec<Symbol> {
    let end = index.file().span().end;
    let own = index.mentions.iter().take_while(|mention| mention.span.end <= end).enumerate();
    let symbols = own.filter_map(|(number, mention)| match mention.role {
        Role::Define { whole, .. } if mention.variables[0] == number => {
            let description = index.describe_variable(number);
            Some(Symbol { description, name: mention.span, whole, children: Vec::new() })
        }
        _ => None,
    });
    nest(&mut symbols.peekable(), end)
}

fn nest(symbols: &mut Peekable<impl Iterator<Item = Symbol>>, end: u32) -> Vec<Symbol> {
    let mut nested = Vec::new();
    while let Some(symbol) = symbols.next_if(|symbol| symbol.whole.start < end) {
        nested.push(Symbol { children: nest(symbols, symbol.whole.end), ..symbol });
    }
    nested
}
