//! Formatting a file, whose encoding and line ends stay as they are.

use super::decode::{check_size, decode};
use super::language::Language;
use super::program::ParseOptions;
use crate::diagnostic::Error;
use crate::egg;
use crate::source::limits::with_deep_stack;
use crate::source::{LineEnds, Source, Sources};

pub fn format_text(name: &str, text: &str, options: &ParseOptions) -> Result<String, Error> {
    if options.language_of(name) != Language::Egg {
        return Err(Error::Usage(format!("only Egg can be formatted, and {name} is not Egg")));
    }
    check_size(name, text.len())?;
    let mut sources = Sources::default();
    let file = sources.add(Source::new(name, text));
    let formatted =
        with_deep_stack(|| egg::tools::format::format(&file, &LineEnds::of(text), options.book))
            .map_err(|problems| Error::rejected(problems, &sources))?;
    Ok(if text.starts_with('\u{feff}') { format!("\u{feff}{formatted}") } else { formatted })
}

/// A file before and after formatting.
#[cfg_attr(not(feature = "commands"), expect(dead_code))]
pub struct Formatted {
    pub before: String,
    pub after: String,
    /// `after`, in the file's encoding.
    pub bytes: Vec<u8>,
}

#[cfg_attr(not(feature = "commands"), expect(dead_code))]
pub fn format_file(
    name: &str,
    bytes: &[u8],
    encoding: Option<&str>,
    options: &ParseOptions,
) -> Result<Formatted, Error> {
    let decoded = decode(name, bytes, encoding)?;
    let after = format_text(name, &decoded.text, options)?;
    let bytes =
        if after == decoded.text { bytes.to_vec() } else { decoded.encode(name, &after)? };
    Ok(Formatted { before: decoded.text, after, bytes })
}
