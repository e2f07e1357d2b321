//! Boa's errors in Node's words, with their places in the code.

use boa_engine::error::EngineError;
use boa_engine::{Context, JsError, JsString, JsValue};

use crate::values::inspect;
use crate::world::Thrown;

pub(super) fn describe(error: &JsError, code: &str, context: &mut Context) -> Thrown {
    let mut offsets = call_offsets(error, code);
    let mut thrown = match error.as_engine() {
        Some(EngineError::RuntimeLimit(_)) => Thrown::stack_overflow(),
        Some(other) => Thrown::new("InternalError", other.to_string()),
        None => from_error_object(error, context),
    };
    if let (true, Some(first)) = (is_reading_undefined(error), offsets.first_mut()) {
        let is_length = code[..*first].ends_with('.') && code[*first..].starts_with("length");
        thrown = Thrown::reading_undefined(is_length.then_some("length"));
        if !is_length {
            *first = open_bracket_before(code, *first);
        }
    }
    Thrown { code_offsets: offsets, ..thrown }
}

fn from_error_object(error: &JsError, context: &mut Context) -> Thrown {
    let object = error.clone().into_opaque(context).ok().and_then(|value| value.as_object());
    let mut field = |name: &str| object.as_ref()?.get(JsString::from(name), context).ok();
    let [class, message] = ["name", "message"].map(|name| {
        field(name).and_then(|it| it.as_string()).unwrap_or_default().to_std_string_lossy()
    });
    let mut thrown = Thrown::new(&class, message);
    let (facts, cause) = (field("$miscount"), field("cause").filter(JsValue::is_object));
    let facts = facts.and_then(|it| it.as_string());
    thrown.miscount = facts.and_then(|it| serde_json::from_str(&it.to_std_string_lossy()).ok());
    thrown.places.extend(field("place").and_then(|it| it.as_number()).map(|offset| offset as u32));
    thrown.causes = cause.iter().map(|it| inspect(context, it)).collect();
    thrown
}

fn is_reading_undefined(error: &JsError) -> bool {
    error.as_native().is_some_and(|native| native.message().contains("'undefined' to object"))
}

/// Boa gives its backtrace only as text, where a frame is like `at name (path:line:column)`.
fn call_offsets(error: &JsError, code: &str) -> Vec<usize> {
    let lines: Vec<&str> = code.split('\n').collect();
    let offset = |frame: &str| {
        let mut numbers = frame.strip_suffix(')')?.rsplit(':').map(str::parse::<usize>);
        let (column, line) = (numbers.next()?.ok()?, numbers.next()?.ok()?);
        let line = lines.get(line.checked_sub(1)?)?;
        let (within, _) = line.char_indices().nth(column.checked_sub(1)?)?;
        Some(line.as_ptr().addr() - code.as_ptr().addr() + within)
    };
    let text = error.to_string();
    // The message comes first, and may itself look like a backtrace.
    let own_lines =
        error.as_opaque().map_or(1, |value| value.display().to_string().lines().count());
    text.lines().skip(own_lines).filter_map(offset).collect()
}

/// Boa blames a failed `a[key]` on the key. This finds the `[`, which maps to the whole operation.
fn open_bracket_before(code: &str, offset: usize) -> usize {
    let line_start = code[..offset].rfind('\n').map_or(0, |end| end + 1);
    let mut bytes = code.bytes().enumerate().take(offset).skip(line_start);
    let (mut open, mut quote) = (Vec::new(), None);
    while let Some((at, byte)) = bytes.next() {
        match (quote, byte) {
            (Some(_), b'\\') => drop(bytes.next()),
            (Some(mark), _) if mark == byte => quote = None,
            (None, b'"' | b'\'') => quote = Some(byte),
            (None, b'[') => open.push(at),
            (None, b']') => drop(open.pop()),
            _ => {}
        }
    }
    open.pop().unwrap_or(offset)
}
