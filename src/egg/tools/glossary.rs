//! The forms and the predefined names by topic, for the playground's list.

use super::editing::{Description, fixed_words};
use crate::egg::builtins::{Builtin, Predefined, predefined};
use crate::egg::syntax::Form;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
pub enum Topic {
    Forms,
    Operators,
    Numbers,
    #[serde(rename = "Arrays and strings")]
    Lists,
    #[serde(rename = "Going through an array")]
    Callbacks,
    Strings,
    Objects,
    #[serde(rename = "Input, output and errors")]
    World,
    #[serde(rename = "Other spellings")]
    Aliases,
}

/// How each is written, what it does, and its topic.
pub fn glossary(book_only: bool) -> Vec<(String, String, Topic)> {
    let describe = |word| {
        let description = Description::of_fixed(word, book_only)?;
        let (name, topic) = match (Form::named(word, book_only), predefined(word, book_only)) {
            (Some(form), _) => (form.usage().split('(').next()?, Topic::Forms),
            (_, Some(Predefined::Function(builtin))) => (builtin.row().name, topic(builtin)),
            (_, Some(Predefined::Text(_))) => (word, Topic::Strings),
            _ => (word, Topic::Operators),
        };
        Some(if name == word {
            (description.signature(), description.text, topic)
        } else {
            (word.into(), format!("The same as `{name}`."), Topic::Aliases)
        })
    };
    let mut entries: Vec<_> = fixed_words(book_only).filter_map(describe).collect();
    let paths = [
        (
            "value.key",
            "A path: the same as `get(value, \"key\")`. It can go on, as `a.b.c`, and follow a call.",
        ),
        ("set(value.key, new)", "The same as `put(value, \"key\", new)`."),
    ];
    let paths = paths.into_iter().filter(|_| !book_only);
    entries.extend(paths.map(|(usage, text)| (usage.into(), text.into(), Topic::Objects)));
    entries.sort_by_key(|entry| entry.2);
    entries
}

#[rustfmt::skip]
fn topic(builtin: Builtin) -> Topic {
    use Builtin as B;
    match builtin {
        B::Add | B::Subtract | B::Multiply | B::Divide | B::Remainder | B::Equal | B::NotEqual
        | B::Less | B::Greater | B::AtMost | B::AtLeast | B::Same | B::NotSame | B::Not
        | B::TypeOf => Topic::Operators,
        B::Floor | B::Round | B::Abs | B::Sqrt | B::Pow | B::Min | B::Max => Topic::Numbers,
        B::Array | B::Range | B::Length | B::Element | B::SetElement | B::Push | B::Pop | B::Slice
        | B::Concat | B::IndexOf => Topic::Lists,
        B::Map | B::Filter | B::Reduce | B::ForEach | B::Sort => Topic::Callbacks,
        B::String | B::Split | B::Join | B::Number | B::CharCode | B::FromCharCode => Topic::Strings,
        B::Object | B::Get | B::Put | B::Has | B::Remove | B::Keys | B::New => Topic::Objects,
        B::Print | B::ReadLine | B::Args | B::Error => Topic::World,
    }
}
