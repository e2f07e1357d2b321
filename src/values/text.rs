//! `String(value)`, and JavaScript's `join`, `indexOf`, `split` and `slice`.

use super::{Heap, Shape, Units, number_to_text};

/// The longest string that Node can make, in UTF-16 units.
pub const MAX_STRING_LENGTH: usize = (1 << 29) - 24;

/// Arrays nested deeper than this are a `RangeError` as text. Node gives up sooner.
const MAX_DEPTH: usize = 10_000;

/// Either is a `RangeError`.
#[derive(Debug, Clone, Copy)]
pub enum TextError {
    TooDeep,
    TooLong,
}

pub struct Converted {
    pub units: Units,
    /// The text of a function is unspecified, so `verify` wants to know.
    pub met_function: bool,
}

pub fn to_text<H: Heap>(heap: &mut H, value: &H::Value) -> Result<Converted, TextError> {
    join(heap, value, &[u16::from(b',')])
}

pub fn join<H: Heap>(
    heap: &mut H,
    value: &H::Value,
    separator: &[u16],
) -> Result<Converted, TextError> {
    let text = Converted { units: Units::new(), met_function: false };
    let mut writer = Writer { heap, text, open_arrays: Vec::new() };
    writer.write(value, separator)?;
    Ok(writer.text)
}

pub fn find<Unit: PartialEq>(text: &[Unit], part: &[Unit]) -> Option<usize> {
    let Some((first, rest)) = part.split_first() else { return Some(0) };
    text.windows(part.len()).position(|window| window[0] == *first && window[1..] == *rest)
}

pub fn split<'a, Unit: PartialEq>(mut text: &'a [Unit], separator: &[Unit]) -> Vec<&'a [Unit]> {
    if separator.is_empty() {
        return text.chunks(1).collect();
    }
    let mut pieces = Vec::new();
    while let Some(at) = find(text, separator) {
        pieces.push(&text[..at]);
        text = &text[at + separator.len()..];
    }
    pieces.push(text);
    pieces
}

/// What `slice` takes. A negative bound counts from the end.
pub fn slice_range(from: f64, to: Option<f64>, length: usize) -> std::ops::Range<usize> {
    let place = |bound: f64| match bound.trunc() {
        bound if bound < 0.0 => (length as f64 + bound) as usize,
        bound => length.min(bound as usize),
    };
    place(from)..to.map_or(length, place).max(place(from))
}

struct Writer<'a, H> {
    heap: &'a mut H,
    text: Converted,
    open_arrays: Vec<usize>,
}

impl<H: Heap> Writer<'_, H> {
    fn write(&mut self, value: &H::Value, separator: &[u16]) -> Result<(), TextError> {
        match self.heap.shape(value) {
            Shape::Undefined if self.open_arrays.is_empty() => self.push("undefined"),
            Shape::Undefined => {}
            Shape::Boolean(boolean) => self.push(&boolean.to_string()),
            Shape::Number(number) => self.push(&number_to_text(number)),
            Shape::Text(units) => self.text.units.extend(units),
            Shape::Object { .. } => self.push("[object Object]"),
            Shape::Function => {
                self.text.met_function = true;
                self.push("fun(...)");
            }
            Shape::Array { identity, .. } if self.open_arrays.contains(&identity) => {}
            Shape::Array { .. } if self.open_arrays.len() == MAX_DEPTH => {
                return Err(TextError::TooDeep);
            }
            Shape::Array { identity, length } => {
                self.open_arrays.push(identity);
                for index in 0..length {
                    if index > 0 {
                        self.text.units.extend(separator);
                    }
                    let item = self.heap.item(value, index);
                    self.write(&item, &[u16::from(b',')])?;
                }
                self.open_arrays.pop();
            }
        }
        if self.text.units.len() > MAX_STRING_LENGTH { Err(TextError::TooLong) } else { Ok(()) }
    }

    fn push(&mut self, text: &str) {
        self.text.units.extend(text.encode_utf16());
    }
}
