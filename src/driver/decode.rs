//! Bytes to text, without ever guessing a character.

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::diagnostic::{Error, Problem};
use crate::source::limits::MAX_SOURCE_BYTES;
use crate::source::{Source, Sources, Span};

impl Source {
    /// Decodes a file. UTF-8 and UTF-16 are recognised; anything else needs its `encoding` label.
    ///
    /// ```
    /// let source = eggc::Source::decode("tr.egg", b"print(\"\xfeeker\")", Some("windows-1254"))?;
    /// assert_eq!(source.text(), "print(\"şeker\")");
    /// # Ok::<(), eggc::Error>(())
    /// ```
    ///
    /// # Errors
    /// When the label is unknown, the file is too large, or a byte does not fit the encoding.
    pub fn decode(name: &str, bytes: &[u8], encoding: Option<&str>) -> Result<Self, Error> {
        decode(name, bytes, encoding).map(|decoded| Self::new(name, decoded.text))
    }
}

/// A file's text with its own line ends, and what it takes to store text in the same way.
pub struct Decoded<'a> {
    pub text: String,
    encoding: &'static Encoding,
    byte_order_mark: &'a [u8],
}

impl Decoded<'_> {
    pub fn encode(&self, name: &str, text: &str) -> Result<Vec<u8>, Error> {
        let bytes: Vec<u8> = match self.encoding {
            it if it == UTF_16LE => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            it if it == UTF_16BE => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            it => it.encode(text).0.into(),
        };
        // Some old encodings have characters that can be read but not written.
        if self.encoding.decode_without_bom_handling(&bytes).0 != text {
            let encoding = self.encoding.name();
            return Err(Error::Usage(format!("{name} cannot be written back as {encoding}")));
        }
        Ok([self.byte_order_mark, &bytes].concat())
    }
}

pub fn decode<'a>(name: &str, bytes: &'a [u8], label: Option<&str>) -> Result<Decoded<'a>, Error> {
    let chosen = label.map(encoding_for).transpose()?;
    check_size(name, bytes.len())?;
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err(refuse(name, String::new(), |end| {
            Problem::error("UTF-32 is not supported", end).help("save the file as UTF-8")
        }));
    }

    let (encoding, mark_length) = Encoding::for_bom(bytes)
        .unwrap_or_else(|| (chosen.or_else(|| unmarked_utf16(bytes)).unwrap_or(UTF_8), 0));
    let (byte_order_mark, bytes) = bytes.split_at(mark_length);
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
    let mut text = String::with_capacity(room.unwrap_or_default());
    let (result, read) = decoder.decode_to_string_without_replacement(bytes, &mut text, true);

    let DecoderResult::Malformed(length, read_since) = result else {
        return Ok(Decoded { text, encoding, byte_order_mark });
    };
    let byte = bytes[read.saturating_sub(usize::from(length + read_since))];
    Err(refuse(name, text, |end| {
        Problem::error(format!("the file is not valid {}", encoding.name()), end)
            .label(format!("byte 0x{byte:02X} cannot be read here"))
            .help(
                "name the file's encoding with `--encoding LABEL`, \
                 such as windows-1252, windows-1254 or gbk",
            )
    }))
}

pub fn check_size(name: &str, bytes: usize) -> Result<(), Error> {
    if bytes <= MAX_SOURCE_BYTES {
        return Ok(());
    }
    let message = format!("the source is larger than the limit of {} MiB", MAX_SOURCE_BYTES >> 20);
    Err(refuse(name, String::new(), |start| Problem::error(message, start)))
}

fn encoding_for(label: &str) -> Result<&'static Encoding, Error> {
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
        Error::Usage(format!(
            "unknown encoding `{label}`; try a label such as utf-8, windows-1252 or gbk"
        ))
    })
}

/// Programs are rich in ASCII, whose UTF-16 form has a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let units = bytes.chunks_exact(2).take(512);
    let is_common = |half: usize| {
        let zeros = units.clone().filter(|unit| unit[half] == 0 && unit[1 - half] != 0).count();
        zeros >= 2 && zeros * 4 >= units.len()
    };
    if !bytes.len().is_multiple_of(2) {
        None
    } else if is_common(1) {
        Some(UTF_16LE)
    } else {
        is_common(0).then_some(UTF_16BE)
    }
}

/// An error that points at the end of the text that could be read.
fn refuse(name: &str, readable: String, problem: impl FnOnce(Span) -> Problem) -> Error {
    let mut sources = Sources::default();
    let end = sources.add(Source::new(name, readable)).span().end;
    Error::rejected([problem(Span::at(end))], &sources)
}
