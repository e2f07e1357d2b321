//! Reads `@param {string} text` and `@returns {number}` in a comment.
//!
//! A type is parsed and not copied, so that one which TypeScript would refuse never reaches it.

use super::types::{Slot, Type};

const PARAMETER: &str = "@param";
const RESULTS: [&str; 2] = ["@returns", "@return"];

/// The names that TypeScript knows on every host, by how many arguments each takes.
const NAMES: [&str; 3] = [
    "any bigint boolean false never null number string symbol true undefined unknown void \
     ArrayBuffer Date Error RegExp Uint8Array",
    "Iterable Promise ReadonlyArray Set",
    "Map",
];

const MAX_DEPTH: usize = 32;

pub enum Tag {
    Parameter(Slot),
    Result(Type),
}

/// Whether the text starts with one of these tags.
pub fn is_tag(text: &str) -> bool {
    let word = text.split([' ', '\t', '{']).next().unwrap_or_default();
    word == PARAMETER || RESULTS.contains(&word)
}

/// `None` for a line that gives no type, and the text in the braces if that cannot be read.
pub fn tag(line: &str) -> Option<Result<Tag, &str>> {
    let (word, rest) =
        line.split_once('{').filter(|(word, _)| is_tag(word) && !word.trim().contains(' '))?;
    let mut reader = Reader { rest, depth: 0 };
    let Some(holds) = reader.union() else { return Some(Err(written(rest))) };
    let may_be_left_out = reader.eat("=");
    if !reader.eat("}") {
        return Some(Err(written(rest)));
    }
    if word.trim() != PARAMETER {
        return Some(Ok(Tag::Result(holds)));
    }
    let is_bracketed = reader.eat("[");
    let name = reader.rest.split_whitespace().next().unwrap_or_default();
    let name = if is_bracketed { name.split([']', '=']).next().unwrap_or(name) } else { name };
    let is_optional = may_be_left_out || is_bracketed;
    Some(Ok(Tag::Parameter(Slot { name: name.into(), holds, is_optional })))
}

fn written(after_brace: &str) -> &str {
    after_brace.rsplit_once('}').map_or(after_brace, |(inside, _)| inside)
}

#[derive(Clone, Copy)]
struct Reader<'a> {
    rest: &'a str,
    depth: usize,
}

impl<'a> Reader<'a> {
    fn union(&mut self) -> Option<Type> {
        let mut all = vec![self.with_brackets()?];
        while self.eat("|") {
            all.push(self.with_brackets()?);
        }
        Some(Type::union(all))
    }

    fn with_brackets(&mut self) -> Option<Type> {
        let outer = self.depth;
        self.deepen()?;
        let mut found = self.simple()?;
        while self.eat("[]") {
            self.deepen()?;
            found = Type::array(found);
        }
        self.depth = outer;
        Some(found)
    }

    fn deepen(&mut self) -> Option<()> {
        self.depth += 1;
        (self.depth <= MAX_DEPTH).then_some(())
    }

    fn simple(&mut self) -> Option<Type> {
        if self.eat("*") {
            Some(Type::any())
        } else if self.eat("?") {
            Some(Type::union([self.with_brackets()?, Type::named("null")]))
        } else if self.eat("readonly ") {
            let Type::Array(items) = self.with_brackets()? else { return None };
            Some(Type::Named("ReadonlyArray".into(), vec![*items]))
        } else if self.eat("[") {
            self.list("]", Self::union).map(Type::Tuple)
        } else if self.eat("{") {
            self.record()
        } else if self.eat("(") {
            self.function_or_group()
        } else if let Some(text) = self.quoted() {
            Some(Type::of_text(text))
        } else {
            self.named()
        }
    }

    fn record(&mut self) -> Option<Type> {
        let mut others = None;
        let members = self.list("}", |it| {
            if !it.eat("[") {
                return it.slot().map(Some);
            }
            it.slot().filter(|key| key.holds.is("string") && it.eat("]") && it.eat(":"))?;
            others = Some(Box::new(it.union()?));
            Some(None)
        })?;
        let members: Vec<_> = members.into_iter().flatten().collect();
        let is_new = |(index, it): (usize, &Slot)| {
            members[..index].iter().all(|other| other.name != it.name)
        };
        members.iter().enumerate().all(is_new).then_some(Type::Record { members, others })
    }

    fn function_or_group(&mut self) -> Option<Type> {
        let mut ahead = *self;
        if !ahead.eat(")") && (ahead.word().is_none() || !ahead.eat(":") && !ahead.eat("?:")) {
            return self.union().filter(|_| self.eat(")"));
        }
        let parameters = self.list(")", Self::slot).filter(|_| self.eat("=>"))?;
        Some(Type::Function { parameters: Some(parameters), result: self.union()?.into() })
    }

    fn named(&mut self) -> Option<Type> {
        let name = self.word()?;
        let mut arguments =
            if self.eat("<") || self.eat(".<") { self.list(">", Self::union)? } else { Vec::new() };
        let (count, last) = (arguments.len(), arguments.last().cloned().unwrap_or_else(Type::any));
        Some(match (name, count) {
            ("array" | "Array", 0 | 1) => Type::array(last),
            ("object" | "Object", 0) | ("Object" | "Record", 2) => Type::dictionary(last),
            ("function" | "Function", 0) => Type::any_function(),
            ("Boolean" | "Number" | "String", 0) => Type::named(&name.to_lowercase()),
            (_, 0) if name.parse::<i32>().is_ok_and(|it| it.to_string() == name) => {
                Type::named(name)
            }
            _ => {
                let takes = NAMES.iter().position(|names| names.split(' ').any(|it| it == name));
                arguments.resize(takes.filter(|&takes| count == 0 || count == takes)?, Type::any());
                Type::Named(name.into(), arguments)
            }
        })
    }

    fn slot(&mut self) -> Option<Slot> {
        let (name, is_optional) = (self.quoted().or_else(|| self.word())?, self.eat("?"));
        self.eat(":")
            .then(|| Some(Slot { name: name.into(), holds: self.union()?, is_optional }))?
    }

    fn list<T>(
        &mut self,
        end: &str,
        mut item: impl FnMut(&mut Self) -> Option<T>,
    ) -> Option<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(end) {
            items.push(item(self)?);
            if !self.eat(",") && !self.eat(";") {
                return self.eat(end).then_some(items);
            }
        }
        Some(items)
    }

    fn quoted(&mut self) -> Option<&'a str> {
        let rest = self.rest.trim_start();
        let quote = rest.chars().next().filter(|it| ['"', '\''].contains(it))?;
        let (text, rest) = rest[1..].split_once(quote)?;
        self.rest = rest;
        Some(text)
    }

    fn word(&mut self) -> Option<&'a str> {
        let rest = self.rest.trim_start();
        self.rest = rest.trim_start_matches(|it: char| it.is_alphanumeric() || "_$-".contains(it));
        Some(&rest[..rest.len() - self.rest.len()]).filter(|word| !word.is_empty())
    }

    fn eat(&mut self, token: &str) -> bool {
        self.rest.trim_start().strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }
}
