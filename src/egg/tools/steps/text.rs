//! Values as a sentence shows them, in a line at most.

use crate::egg::interpreter::Value;
use crate::egg::syntax::Node;
use crate::values::number_to_text;

const ITEMS_SHOWN: usize = 6;
const LEVELS_SHOWN: usize = 2;
const CHARACTERS_SHOWN: usize = 32;

pub fn text(value: &Value) -> String {
    text_at(0, value)
}

/// `f(1, 2)`.
pub fn call(name: &str, args: &[Value]) -> String {
    format!("{name}({})", listed(args.iter().map(text), args.len()))
}

fn text_at(level: usize, value: &Value) -> String {
    let most = if level < LEVELS_SHOWN { ITEMS_SHOWN } else { 0 };
    let inner = |value: &Value| text_at(level + 1, value);
    match value {
        Value::Undefined => "undefined".into(),
        Value::Boolean(boolean) => boolean.to_string(),
        Value::Number(number) if *number == 0.0 && number.is_sign_negative() => "-0".into(),
        Value::Number(number) => number_to_text(*number),
        Value::Text(units) => format!("\"{}\"", start_of(units, CHARACTERS_SHOWN)),
        Value::Builtin(builtin) => format!("built-in {}", builtin.row().name),
        Value::Array(items) => {
            let items = items.borrow();
            format!("[{}]", listed(items.iter().take(most).map(inner), items.len()))
        }
        Value::Object(object) => {
            let members = object.borrow().members();
            let shown = (members.iter().take(most))
                .map(|(key, it)| format!("{}: {}", start_of(key, CHARACTERS_SHOWN), inner(it)));
            format!("{{{}}}", listed(shown, members.len()))
        }
        Value::Closure(closure) => {
            let names = closure.code.args.split_last().map_or(&[][..], |it| it.1);
            let names = names.iter().filter_map(Node::as_word).take(ITEMS_SHOWN);
            format!("fun({}…)", names.flat_map(|it| [it.as_str(), ", "]).collect::<String>())
        }
    }
}

/// `count` is how many there would be in all.
fn listed(shown: impl Iterator<Item = String>, count: usize) -> String {
    let mut parts: Vec<_> = shown.take(ITEMS_SHOWN).collect();
    match count - parts.len() {
        0 => {}
        _ if parts.is_empty() => parts.push("…".into()),
        left => parts.push(format!("… {left} more")),
    }
    parts.join(", ")
}

pub fn start_of(units: &[u16], most: usize) -> String {
    let start = String::from_utf16_lossy(&units[..units.len().min(most)]);
    start.replace('\n', "↵") + if units.len() > most { "…" } else { "" }
}
