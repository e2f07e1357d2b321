//! The layout of Node 20's `console.log`, for the values that Egg has.

use super::columns::arrange;
use super::quote::{quote, quote_key};
use super::{Heap, Shape, number_to_text};

/// Node breaks a line that would be wider than this.
pub(super) const LINE_WIDTH: usize = 80;
const MAX_DEPTH: usize = 2;
const MAX_ITEMS: usize = 100;

/// What `console.log(value)` prints, without the line end.
pub fn log_text<H: Heap>(heap: &mut H, value: &H::Value) -> String {
    match heap.shape(value) {
        Shape::Text(units) => String::from_utf16_lossy(&units),
        _ => inspect(heap, value),
    }
}

/// Like [`log_text`], but a string is quoted.
pub fn inspect<H: Heap>(heap: &mut H, value: &H::Value) -> String {
    Inspector { heap, open: Vec::new(), circular: Vec::new() }.show(value)
}

struct Inspector<'a, H> {
    heap: &'a mut H,
    /// The arrays and objects that are being shown.
    open: Vec<usize>,
    /// The arrays and objects found inside themselves. The reference number of each is its place here.
    circular: Vec<usize>,
}

impl<H: Heap> Inspector<'_, H> {
    fn show(&mut self, value: &H::Value) -> String {
        match self.heap.shape(value) {
            Shape::Undefined => "undefined".into(),
            Shape::Boolean(boolean) => boolean.to_string(),
            Shape::Number(number) if number == 0.0 && number.is_sign_negative() => "-0".into(),
            Shape::Number(number) => number_to_text(number),
            Shape::Text(units) => quote(&units, self.indent()),
            Shape::Function => "[Function (anonymous)]".into(),
            Shape::Array { identity, .. } | Shape::Object { identity }
                if self.open.contains(&identity) =>
            {
                let number = self.reference_number(identity).unwrap_or_else(|| {
                    self.circular.push(identity);
                    self.circular.len()
                });
                format!("[Circular *{number}]")
            }
            Shape::Array { length: 0, .. } => "[]".into(),
            Shape::Array { .. } if self.open.len() > MAX_DEPTH => "[Array]".into(),
            Shape::Array { identity, length } => self.show_array(value, identity, length),
            Shape::Object { identity } => self.show_object(value, identity),
        }
    }

    fn show_object(&mut self, object: &H::Value, identity: usize) -> String {
        let members = self.heap.members(object);
        if members.is_empty() || self.open.len() > MAX_DEPTH {
            return if members.is_empty() { "{}" } else { "[Object]" }.into();
        }
        self.open.push(identity);
        let entry =
            |(key, value): &(Vec<u16>, _)| format!("{}: {}", quote_key(key), self.show(value));
        let entries: Vec<_> = members.iter().map(entry).collect();
        self.open.pop();
        let mark = self.mark(identity);
        let fits = fits_one_line(&entries, self.indent(), mark.as_deref());
        self.enclose(mark, ['{', '}'], &entries, fits)
    }

    fn show_array(&mut self, array: &H::Value, identity: usize, length: usize) -> String {
        self.open.push(identity);
        let mut entries: Vec<String> = (0..length.min(MAX_ITEMS))
            .map(|index| {
                let item = self.heap.item(array, index);
                self.show(&item)
            })
            .collect();
        self.open.pop();

        let hidden = length - entries.len();
        // Node looks at the first hidden item too when it decides on the alignment.
        let all_numbers = (0..length.min(MAX_ITEMS + 1)).all(|index| {
            let item = self.heap.item(array, index);
            matches!(self.heap.shape(&item), Shape::Number(_))
        });
        let indent = self.indent();
        let mark = self.mark(identity);
        let rows = arrange(&entries, hidden > 0, all_numbers, indent);
        let fits = rows.is_none() && fits_one_line(&entries, indent, mark.as_deref());
        entries = rows.unwrap_or(entries);
        if hidden > 0 {
            entries.push(format!("... {hidden} more item{}", if hidden > 1 { "s" } else { "" }));
        }

        self.enclose(mark, ['[', ']'], &entries, fits)
    }

    fn enclose(
        &self,
        mark: Option<String>,
        [open, close]: [char; 2],
        entries: &[String],
        fits: bool,
    ) -> String {
        let mark = mark.map(|mark| mark + " ").unwrap_or_default();
        if fits {
            return format!("{mark}{open} {} {close}", entries.join(", "));
        }
        let margin = " ".repeat(self.indent());
        format!(
            "{mark}{open}\n{margin}  {}\n{margin}{close}",
            entries.join(&format!(",\n{margin}  "))
        )
    }

    fn mark(&self, identity: usize) -> Option<String> {
        self.reference_number(identity).map(|number| format!("<ref *{number}>"))
    }

    fn indent(&self) -> usize {
        2 * self.open.len()
    }

    fn reference_number(&self, identity: usize) -> Option<usize> {
        self.circular.iter().position(|&other| other == identity).map(|index| index + 1)
    }
}

fn fits_one_line(entries: &[String], indent: usize, mark: Option<&str>) -> bool {
    /// The opening bracket, and the slack that Node leaves.
    const RESERVED: usize = 11;
    let width: usize = entries.iter().map(|entry| entry.encode_utf16().count() + 2).sum();
    width + indent + mark.map_or(0, str::len) + RESERVED <= LINE_WIDTH
        && !entries.iter().any(|entry| entry.contains('\n'))
}
