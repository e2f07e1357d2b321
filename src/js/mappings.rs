//! From the printed code back to the source: for run-time errors, and as a source map.

use rustc_hash::FxHashSet;
use swc_sourcemap::SourceMapBuilder;

use super::site::Role;
use super::{InlinedCalls, Site};
use crate::source::{SourceFile, Sources};

#[derive(Debug, Default)]
pub struct Mappings {
    pub(super) points: Vec<Point>,
    pub(super) inlined: InlinedCalls,
}

/// The code from byte `offset` up to the next point comes from `site`.
#[derive(Debug)]
pub(super) struct Point {
    pub offset: usize,
    pub site: Site,
    pub role: Role,
}

impl Mappings {
    /// The source offsets behind a byte of the code, innermost first. There are none for a helper,
    /// and several for an inlined call.
    pub fn origins(&self, offset: usize) -> Vec<u32> {
        let before = &self.points[..self.points.partition_point(|point| point.offset <= offset)];
        before.last().map(|point| self.inlined.offsets(point.site)).unwrap_or_default()
    }

    /// The source offset behind a piece of `code`, unless several have become that very text.
    pub fn origin_of_text(&self, code: &str, text: &str) -> Option<u32> {
        let found = code.match_indices(text).take_while(|_| !text.is_empty());
        let mut origins = found.filter_map(|(at, _)| self.origins(at).first().copied());
        origins.next().filter(|&first| origins.all(|it| it == first))
    }

    /// A version 3 source map for `code`. `url_of` says how the map refers to a source file.
    pub fn source_map(
        &self,
        code: &str,
        sources: &Sources,
        url_of: impl Fn(&SourceFile) -> String,
    ) -> String {
        let mut map = SourceMapBuilder::new(None);
        let ids: Vec<u32> = (sources.files().iter())
            .map(|file| {
                let id = map.add_source(url_of(file).into());
                map.set_source_contents(id, Some(file.text().to_owned().into()));
                id
            })
            .collect();

        let stops = self.points.iter().filter(|point| point.role == Role::Stop);
        let mut stops_to_come: FxHashSet<u32> = stops.filter_map(|it| it.site.offset()).collect();
        let (mut line, mut column, mut reached) = (0, 0, 0);
        for point in &self.points {
            for character in code[reached..point.offset].chars() {
                column += character.len_utf16() as u32;
                if character == '\n' {
                    (line, column) = (line + 1, 0);
                }
            }
            reached = point.offset;

            let Some(&origin) = self.inlined.offsets(point.site).first() else {
                map.add_raw(line, column, 0, 0, None, None, false);
                continue;
            };
            let file = sources.file_at(origin);
            let from = file.position(origin);
            if point.role == Role::Stop {
                stops_to_come.remove(&origin);
            }
            // Of the code from one column, a debugger would take the first.
            let from_column = from.utf16_column as u32 + u32::from(stops_to_come.contains(&origin));
            let name = (point.role == Role::Name).then(|| {
                let word = || file.slice(file.word_at(origin));
                map.add_name(self.inlined.name(point.site).unwrap_or_else(word).to_owned().into())
            });
            let from_line = from.line as u32;
            map.add_raw(line, column, from_line, from_column, Some(ids[file.number]), name, false);
        }

        let mut json = Vec::new();
        map.into_sourcemap().to_writer(&mut json).expect("writing to memory cannot fail");
        with_final_line_end(String::from_utf8_lossy(&json).into_owned())
    }
}

/// Node reads past a one-field segment that ends the mappings, and makes up a place and a name.
fn with_final_line_end(mut json: String) -> String {
    const KEY: &str = r#""mappings":""#;
    let start = json.rfind(KEY).map(|key| key + KEY.len());
    if let Some(end) = start.and_then(|start| Some(start + json[start..].find('"')?)) {
        json.insert(end, ';');
    }
    json
}
