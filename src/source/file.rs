//! Offsets to files, lines and columns.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::{Source, Span, is_space};

/// The files of one program. Each takes the next range of offsets, so an offset names its file.
#[derive(Debug, Clone, Default)]
pub struct Sources(Arc<Vec<Arc<SourceFile>>>);

impl Sources {
    pub fn add(&mut self, source: Source) -> Arc<SourceFile> {
        let (start, number) = (self.next_offset(), self.0.len());
        let file = Arc::new(SourceFile { source, start, number, index: OnceLock::new() });
        Arc::make_mut(&mut self.0).push(file.clone());
        file
    }

    /// Where the next file will start. The gap of one lets a span point at the end of a file.
    pub fn next_offset(&self) -> u32 {
        self.0.last().map_or(0, |file| file.span().end + 1)
    }

    pub fn files(&self) -> &[Arc<SourceFile>] {
        &self.0
    }

    /// The offset at which the line that has `offset` starts.
    pub fn line_start(&self, offset: u32) -> u32 {
        let file = self.file_at(offset);
        file.span_of(file.line_range(file.position(offset).line)).start
    }

    pub fn file_at(&self, offset: u32) -> &SourceFile {
        &self.0[self.0.partition_point(|file| file.start <= offset) - 1]
    }

    /// `name:line:column`, as editors read it.
    pub fn place(&self, offset: u32) -> String {
        let file = self.file_at(offset);
        let position = file.position(offset);
        format!("{}:{}:{}", file.name(), position.line + 1, position.column + 1)
    }
}

#[derive(Debug)]
pub struct SourceFile {
    pub source: Source,
    pub start: u32,
    /// The file's index in [`Sources::files`].
    pub number: usize,
    index: OnceLock<LineIndex>,
}

/// A place in a file, counted from zero.
#[derive(Debug, Clone, Copy)]
pub struct Position {
    pub line: usize,
    /// The column in characters, for people.
    pub column: usize,
    /// The column in UTF-16 units, for source maps.
    pub utf16_column: usize,
}

impl SourceFile {
    pub fn name(&self) -> &str {
        &self.source.name
    }

    pub fn text(&self) -> &str {
        &self.source.text
    }

    pub fn span(&self) -> Span {
        self.span_of(0..self.text().len())
    }

    /// The span of a range of [`Self::text`].
    pub fn span_of(&self, range: Range<usize>) -> Span {
        Span::new(self.start + range.start as u32, self.start + range.end as u32)
    }

    /// The index in [`Self::text`] of a program-wide offset.
    pub fn local(&self, offset: u32) -> usize {
        self.text().floor_char_boundary((offset - self.start) as usize)
    }

    pub fn slice(&self, span: Span) -> &str {
        &self.text()[self.local(span.start)..self.local(span.end)]
    }

    /// The word that starts at `offset`: what to underline when only a start is known.
    pub fn word_at(&self, offset: u32) -> Span {
        let start = self.local(offset);
        let rest = &self.text()[start..];
        let length = rest.find(|c| is_space(c) || "()[],;#".contains(c)).unwrap_or(rest.len());
        self.span_of(start..start + length)
    }

    pub fn position(&self, offset: u32) -> Position {
        let (index, at) = (self.index(), self.local(offset));
        let line = index.line_starts.partition_point(|&start| start as usize <= at) - 1;
        let before = index.count_to(self.text(), index.line_starts[line] as usize);
        let here = index.count_to(self.text(), at);
        Position {
            line,
            column: here.characters - before.characters,
            utf16_column: here.units - before.units,
        }
    }

    /// The offset of a place: the reverse of [`Self::position`]. A place past the end of a line or the
    /// file is that end.
    #[cfg_attr(not(feature = "commands"), expect(dead_code))]
    pub fn offset(&self, line: usize, utf16_column: usize) -> u32 {
        if line >= self.index().line_starts.len() {
            return self.span().end;
        }
        let range = self.line_range(line);
        self.start + (range.start + utf16_prefix(&self.text()[range], utf16_column)) as u32
    }

    /// The index of an offset in the text as a JavaScript string.
    pub fn utf16_index(&self, offset: u32) -> usize {
        self.index().count_to(self.text(), self.local(offset)).units
    }

    /// The range of a line in [`Self::text`], without its line end.
    pub fn line_range(&self, line: usize) -> Range<usize> {
        let starts = &self.index().line_starts;
        let end = starts.get(line + 1).map_or(self.text().len(), |&next| next as usize - 1);
        starts[line] as usize..end
    }

    fn index(&self) -> &LineIndex {
        self.index.get_or_init(|| LineIndex::new(self.text()))
    }
}

/// The bytes that the first `units` of UTF-16 take, less half a character.
fn utf16_prefix(line: &str, units: usize) -> usize {
    let mut counted = 0;
    let is_past = |character: char| {
        counted += character.len_utf16();
        counted > units
    };
    line.find(is_past).unwrap_or(line.len())
}

#[derive(Debug)]
struct LineIndex {
    line_starts: Vec<u32>,
    /// Running counts at each block, so a column on a very long line is still cheap to find.
    blocks: Vec<Count>,
}

const BLOCK_BYTES: usize = 128;

impl LineIndex {
    fn new(text: &str) -> Self {
        let line_ends = text.match_indices('\n').map(|(at, _)| at as u32 + 1);
        let mut blocks = vec![Count::default()];
        for block in text.as_bytes().chunks(BLOCK_BYTES) {
            blocks.push(blocks[blocks.len() - 1].plus(block));
        }
        Self { line_starts: std::iter::once(0).chain(line_ends).collect(), blocks }
    }

    fn count_to(&self, text: &str, at: usize) -> Count {
        let block = at / BLOCK_BYTES;
        self.blocks[block].plus(&text.as_bytes()[block * BLOCK_BYTES..at])
    }
}

#[derive(Debug, Clone, Copy, Default)]
struct Count {
    characters: usize,
    units: usize,
}

impl Count {
    fn plus(self, utf8: &[u8]) -> Self {
        let characters = utf8.iter().filter(|&&byte| byte & 0xc0 != 0x80).count();
        let surrogate_pairs = utf8.iter().filter(|&&byte| byte >= 0xf0).count();
        Self {
            characters: self.characters + characters,
            units: self.units + characters + surrogate_pairs,
        }
    }
}
