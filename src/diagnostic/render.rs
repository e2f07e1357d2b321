//! The one place where a diagnostic becomes text.

use std::borrow::Cow;
use std::ops::Range;

use annotate_snippets::{
    Annotation, AnnotationKind, Group, Level, Origin, Patch, Renderer, Snippet,
};

use super::{Details, Fix, Label, Severity};
use crate::source::{SourceFile, Sources};

/// How many bytes of a long line are shown on either side of a label.
const CONTEXT_BYTES: usize = 90;

/// How many bytes of a message are shown. A message may quote a name, and names have no limit.
const MESSAGE_BYTES: usize = 1000;

pub(super) fn render(details: &Details, sources: &Sources, colour: bool) -> String {
    let mut level = match details.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Hint => Level::INFO.with_name(details.severity.name()),
    };
    if let Some(class) = &details.class {
        level = level.with_name(printable(class));
    }
    let start = details.primary.span.start;
    let file = sources.file_at(start);
    let position = file.position(start);
    let origin = Origin::path(printable(file.name()))
        .line(position.line + 1)
        .char_column(position.column + 1);

    let mut group = Group::with_title(level.primary_title(brief(&details.message))).element(origin);
    for excerpt in excerpts(details, sources) {
        let path = (excerpt.file.number != file.number).then(|| printable(excerpt.file.name()));
        group = group.element(excerpt.snippet(&details.primary).path(path));
    }
    for note in &details.notes {
        let lines: Vec<_> = note.iter().map(|line| brief(line)).collect();
        group = group.element(Level::NOTE.message(lines.join("\n")));
    }
    group = group.elements(details.help.iter().map(|help| Level::HELP.message(brief(help))));

    let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
    let fixes = details.fixes.iter().filter_map(|fix| mended_line(fix, file));
    let groups: Vec<_> = [group].into_iter().chain(fixes).collect();
    without_empty_origins(&renderer.term_width(8 * CONTEXT_BYTES).render(&groups))
}

/// Only for a line that can be shown as it is. Otherwise the label must do.
fn mended_line<'a>(fix: &'a Fix, file: &'a SourceFile) -> Option<Group<'a>> {
    let title = Level::HELP.secondary_title(fix.heading?);
    let line = file.position(fix.span.start).line;
    let range = file.line_range(line);
    let [start, end] = [fix.span.start, fix.span.end].map(|at| file.local(at) - range.start);
    let text = Some(&file.text()[range]).filter(|it| it.len() <= 2 * CONTEXT_BYTES)?;
    let snippet = Snippet::source(text).line_start(line + 1);
    (printable(text) == text)
        .then(|| title.element(snippet.patch(Patch::new(start..end, &fix.replacement))))
}

/// The library would count columns in the clipped excerpts, so those are given no path. It then
/// heads each with an empty `:::` line.
fn without_empty_origins(text: &str) -> String {
    let is_empty_origin =
        |line: &str| line.trim_end_matches("\x1b[0m").ends_with("::: ") && !line.contains('|');
    text.lines().filter(|line| !is_empty_origin(line)).collect::<Vec<_>>().join("\n")
}

/// Makes text safe to show on a terminal: control and invisible characters become visible.
pub fn printable(text: &str) -> Cow<'_, str> {
    let is_hidden = |c: char| {
        (c.is_control() && c != '\t')
            || matches!(c, '\u{200b}' | '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}')
    };
    if !text.contains(is_hidden) {
        return Cow::Borrowed(text);
    }
    let show = |c: char| if is_hidden(c) { c.escape_default().to_string() } else { c.to_string() };
    Cow::Owned(text.chars().map(show).collect())
}

fn brief(text: &str) -> String {
    let shown = &text[..text.floor_char_boundary(MESSAGE_BYTES)];
    format!("{}{}", printable(shown), if shown.len() < text.len() { "..." } else { "" })
}

/// A part of one line, and the labels that start in it.
struct Excerpt<'a> {
    file: &'a SourceFile,
    line: usize,
    range: Range<usize>,
    labels: Vec<&'a Label>,
}

fn excerpts<'a>(details: &'a Details, sources: &'a Sources) -> Vec<Excerpt<'a>> {
    let mut labels: Vec<_> = details.related.iter().chain([&details.primary]).collect();
    let home = sources.file_at(details.primary.span.start).number;
    labels
        .sort_by_key(|label| (sources.file_at(label.span.start).number != home, label.span.start));

    let mut excerpts: Vec<Excerpt> = Vec::new();
    for label in labels {
        let file = sources.file_at(label.span.start);
        let line = file.position(label.span.start).line;
        let (whole, at) = (file.line_range(line), file.local(label.span.start));
        let start = file.text().floor_char_boundary(at.saturating_sub(CONTEXT_BYTES));
        let end = file.text().floor_char_boundary(at + CONTEXT_BYTES);
        let range = start.max(whole.start)..end.min(whole.end);
        match excerpts.last_mut() {
            Some(last) if last.file.number == file.number && range.start <= last.range.end => {
                last.range.end = range.end;
                last.labels.push(label);
            }
            _ => excerpts.push(Excerpt { file, line, range, labels: vec![label] }),
        }
    }
    excerpts
}

impl<'a> Excerpt<'a> {
    fn snippet(&self, primary: &Label) -> Snippet<'a, Annotation<'a>> {
        let whole = self.file.line_range(self.line);
        let cut_mark = |is_cut| if is_cut { "..." } else { "" };
        let before = cut_mark(self.range.start > whole.start);
        let after = cut_mark(self.range.end < whole.end);
        let shown_to = |end: usize| printable(&self.file.text()[self.range.start..end]);
        let shown_offset =
            |offset| before.len() + shown_to(self.file.local(offset).min(self.range.end)).len();

        let annotations = self.labels.iter().map(|&label| {
            let is_primary = std::ptr::eq(label, primary);
            let kind = if is_primary { AnnotationKind::Primary } else { AnnotationKind::Context };
            kind.span(shown_offset(label.span.start)..shown_offset(label.span.end))
                .label((!label.text.is_empty()).then(|| brief(&label.text)))
        });
        Snippet::source(format!("{before}{}{after}\n", shown_to(self.range.end)))
            .line_start(self.line + 1)
            .annotations(annotations)
    }
}
