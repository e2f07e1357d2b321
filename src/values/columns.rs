//! How Node sets the short items of a long array in columns.

use icu_normalizer::ComposingNormalizerBorrowed;
use icu_properties::props::{EastAsianWidth, EmojiModifier, EmojiPresentation, GeneralCategory};
use icu_properties::{CodePointMapData, CodePointSetData};

use super::inspect::LINE_WIDTH;

const MAX_COLUMNS: usize = 12;
/// The comma and the space between two items.
const GAP: usize = 2;

/// The rows of the table, or `None` when the entries should stay as they are.
pub(super) fn arrange(
    entries: &[String],
    is_cut: bool,
    align_right: bool,
    indent: usize,
) -> Option<Vec<String>> {
    if entries.len() <= 6 {
        return None;
    }
    let widths: Vec<usize> = entries.iter().map(|entry| display_width(entry)).collect();
    let columns = column_count(&widths, is_cut, indent)?;
    let column_widths: Vec<usize> = (0..columns)
        .map(|column| widths.iter().skip(column).step_by(columns).copied().max().unwrap_or(0))
        .collect();

    let row = |(entries, widths): (&[String], &[usize])| {
        let cells = entries.iter().enumerate().map(|(column, entry)| {
            let padding = " ".repeat(column_widths[column] - widths[column]);
            match (align_right, column + 1 == entries.len()) {
                (true, true) => format!("{padding}{entry}"),
                (true, false) => format!("{padding}{entry}, "),
                (false, true) => entry.clone(),
                (false, false) => format!("{entry}, {padding}"),
            }
        });
        cells.collect()
    };
    Some(entries.chunks(columns).zip(widths.chunks(columns)).map(row).collect())
}

/// Node aims at a square block, taking a character to be 2.5 times as high as it is wide.
fn column_count(widths: &[usize], is_cut: bool, indent: usize) -> Option<usize> {
    let widest = widths.iter().max()? + GAP;
    let total: usize = widths.iter().map(|width| width + GAP).sum();
    let is_even_enough = total > 5 * widest || widest <= 6 + GAP;
    if 3 * widest + indent >= LINE_WIDTH || !is_even_enough {
        return None;
    }
    let mean = total as f64 / (widths.len() + usize::from(is_cut)) as f64;
    let cell = (widest as f64 - 3.0 - (widest as f64 - mean).sqrt()).max(1.0);
    let square = ((2.5 * cell * widths.len() as f64).sqrt() / cell).round() as usize;
    let columns = square.min((LINE_WIDTH - indent) / widest).min(MAX_COLUMNS);
    (columns > 1).then_some(columns)
}

/// Node's own measure, which differs from a terminal's on emoji sequences and some marks.
fn display_width(text: &str) -> usize {
    ComposingNormalizerBorrowed::new_nfc().normalize(text).chars().map(character_width).sum()
}

fn character_width(character: char) -> usize {
    use GeneralCategory::{Control, EnclosingMark, Format, NonspacingMark};
    const SOFT_HYPHEN: char = '\u{ad}';

    match CodePointMapData::<EastAsianWidth>::new().get(character) {
        EastAsianWidth::Fullwidth | EastAsianWidth::Wide => return 2,
        _ if CodePointSetData::new::<EmojiPresentation>().contains(character) => return 2,
        _ => {}
    }
    let category = CodePointMapData::<GeneralCategory>::new().get(character);
    let takes_no_room = matches!(category, Control | Format | EnclosingMark | NonspacingMark)
        || CodePointSetData::new::<EmojiModifier>().contains(character);
    usize::from(!takes_no_room || character == SOFT_HYPHEN)
}
