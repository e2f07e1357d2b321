//! Choosing JavaScript names.
//!
//! Names that start with `$` belong to helpers and temporaries, and are never chosen here.

use rustc_hash::{FxHashMap, FxHashSet};
use swc_ecma_ast::{EsReserved, Ident};

use super::Atom;

/// The globals that every host has, and that emitted code may so name as they are.
#[rustfmt::skip]
const STANDARD: &[&str] = &[
    "Array", "BigInt", "Date", "Error", "Infinity", "Int32Array", "JSON", "Map", "Math", "NaN",
    "Number", "Object", "Promise", "Proxy", "RangeError", "ReferenceError", "RegExp", "Set", "String", "Symbol",
    "SyntaxError", "TypeError", "Uint8Array", "console", "globalThis", "null", "undefined",
];

/// What else the preludes rely on, and what CommonJS declares.
#[rustfmt::skip]
const SPOKEN_FOR: &[&str] = &[
    "Atomics", "SharedArrayBuffer", "TextDecoder", "__dirname", "__filename", "arguments", "async",
    "await", "eggcHost", "eval", "exports", "module", "require",
];

pub fn is_standard(name: &str) -> bool {
    STANDARD.contains(&name)
}

pub(super) fn is_global(name: &str) -> bool {
    is_standard(name) || SPOKEN_FOR.contains(&name)
}

/// Hands out the names of one function.
pub struct Namer {
    taken: FxHashSet<Atom>,
    /// The last suffix tried for each stem, so that many like names take linear time.
    suffixes: FxHashMap<String, usize>,
    /// When minifying, how many short names have been tried.
    short_names: Option<usize>,
}

impl Namer {
    /// `visible` holds the names of the outer variables that the function uses.
    pub fn new(visible: impl IntoIterator<Item = Atom>, minify: bool) -> Self {
        let taken = visible.into_iter().collect();
        Self { taken, suffixes: FxHashMap::default(), short_names: minify.then_some(0) }
    }

    /// Takes `name` itself, if JavaScript allows it and it is free.
    pub fn exact(&mut self, name: &Atom) -> Option<Atom> {
        (self.short_names.is_none() && is_identifier(name) && self.take(name)).then(|| name.clone())
    }

    /// Takes `name`, or the nearest free name.
    pub fn fresh(&mut self, name: &Atom) -> Atom {
        if let Some(exact) = self.exact(name) {
            return exact;
        }
        let stem = stem(name);
        loop {
            let candidate = if let Some(tried) = &mut self.short_names {
                *tried += 1;
                short_name(*tried)
            } else {
                let suffix = self.suffixes.entry(stem.clone()).or_default();
                *suffix += 1;
                if *suffix == 1 { stem.clone() } else { format!("{stem}_{suffix}") }
            };
            let candidate = Atom::from(candidate);
            if self.take(&candidate) {
                return candidate;
            }
        }
    }

    fn take(&mut self, name: &Atom) -> bool {
        !is_reserved(name) && self.taken.insert(name.clone())
    }
}

/// The name of a function's `number`th temporary.
pub fn temporary(number: usize) -> Atom {
    format!("${number}").into()
}

pub(super) fn is_helper(name: &str) -> bool {
    matches!(name.as_bytes(), [b'$', letter, ..] if letter.is_ascii_alphabetic())
}

pub(super) fn is_temporary(name: &str) -> bool {
    matches!(name.as_bytes(), [b'$', b'0'..=b'9', ..])
}

pub fn is_identifier(name: &str) -> bool {
    name.starts_with(Ident::is_valid_start) && name.chars().all(is_identifier_part)
}

/// Letters beyond the basic plane are left out: many are too new for some engines.
fn is_identifier_part(character: char) -> bool {
    character.len_utf16() == 1 && Ident::is_valid_continue(character)
}

fn is_reserved(name: &Atom) -> bool {
    // Boa takes any statement that starts with `using` for a declaration.
    let is_keyword = name.is_reserved_in_any() || name == "using";
    is_keyword || name.starts_with('$') || is_global(name)
}

/// A question that starts with one of these needs no `is`.
#[rustfmt::skip]
const VERBS: [&str; 20] = [
    "accepts", "are", "can", "contains", "divides", "does", "ends", "equals", "exists", "fits", "has",
    "includes", "is", "matches", "may", "needs", "overlaps", "should", "starts", "was",
];

/// `add-up` becomes `addUp`, `empty?` becomes `isEmpty`, `a->b` becomes `aToB`, `+` becomes `plus`,
/// and `class` becomes `class_`.
fn stem(name: &str) -> String {
    let is_separator = |c: char| c == '$' || !is_identifier_part(c);
    let spelt =
        if name.starts_with(is_separator) { name.into() } else { name.replace("->", "-to-") };
    let mut words: Vec<&str> = spelt.split(is_separator).filter(|word| !word.is_empty()).collect();
    if words.is_empty() {
        words = name
            .strip_suffix('?')
            .filter(|it| !it.is_empty())
            .unwrap_or(name)
            .chars()
            .take(3)
            .map(spell)
            .collect();
    }
    let first_word = words.first().and_then(|it| it.split(char::is_uppercase).next());
    if name.ends_with('?') && !first_word.is_some_and(|it| VERBS.contains(&it)) {
        words.insert(0, "is");
    }
    let mut stem = String::new();
    for word in words {
        let mut letters = word.chars();
        let is_inner = !stem.is_empty();
        stem.extend(letters.next().map(|it| if is_inner { it.to_ascii_uppercase() } else { it }));
        stem.extend(letters);
    }
    if !stem.starts_with(Ident::is_valid_start) {
        format!("_{stem}")
    } else if is_reserved(&stem.as_str().into()) {
        format!("{stem}_")
    } else {
        stem
    }
}

fn spell(symbol: char) -> &'static str {
    match symbol {
        '+' => "plus",
        '-' => "minus",
        '*' => "times",
        '/' => "divide",
        '%' => "remainder",
        '=' => "equal",
        '<' => "less",
        '>' => "greater",
        '!' => "not",
        '&' => "and",
        '|' => "or",
        _ => "symbol",
    }
}

/// 1 is `a`, 26 is `z`, 27 is `aa`.
fn short_name(mut number: usize) -> String {
    let mut name = String::new();
    while number > 0 {
        name.push(char::from(b'a' + ((number - 1) % 26) as u8));
        number = (number - 1) / 26;
    }
    name
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_name_is_spelt_as_javascript_would() {
        let names =
            "add-up symbol? on-snake? hasKey? contains? list->text set! <= =? class 1st über-ei";
        let expected = "addUp isSymbol isOnSnake hasKey contains listToText set lessEqual isEqual \
                        class_ _1st überEi";
        assert_eq!(names.split(' ').map(super::stem).collect::<Vec<_>>().join(" "), expected);
    }
}
