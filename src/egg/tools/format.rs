//! The formatter: from the syntax tree and the text around it to a document.

use std::borrow::Cow;

use crate::diagnostic::Problem;
use crate::egg::syntax::layout::{Document, Gap, Page, Style};
use crate::egg::syntax::{self, Application, Form, Node, Vocabulary};
use crate::source::{LineEnds, SourceFile, Span};

pub fn format(
    file: &SourceFile,
    line_ends: &LineEnds,
    book_only: bool,
) -> Result<String, Vec<Problem>> {
    let root = syntax::parse(file, &mut Vocabulary::new(book_only))?;
    let formatter = Formatter { file, line_ends };
    let before = Gap::at_edge(formatter.text(file.span().start, root.span.start));
    let after = Gap::at_edge(formatter.text(root.span.end, file.span().end));
    Ok(Page::new(line_ends.usual()).render(before, &formatter.document(&root), after))
}

struct Formatter<'a> {
    file: &'a SourceFile,
    line_ends: &'a LineEnds,
}

impl<'a> Formatter<'a> {
    fn document(&self, mut node: &Node) -> Document<'a> {
        let mut outer = Vec::new();
        let mut document = loop {
            let Some(application) = node.as_application() else { break self.atom(node.span) };
            let Some(next) = application.continuation() else {
                break self.application(application, node.span, None);
            };
            outer.push((application, node.span));
            node = next;
        };
        for (application, span) in outer.into_iter().rev() {
            document = self.application(application, span, Some(document));
        }
        document
    }

    /// The document of an application. `last` is the last argument's document, if that has been made.
    fn application(
        &self,
        it: &Application,
        span: Span,
        last: Option<Document<'a>>,
    ) -> Document<'a> {
        if let (Some(Form::Path), [keys]) = (it.form, &*it.args) {
            let gap = Gap::in_chain(self.text(it.operator.span.end, keys.span.start));
            return Document::path(self.document(&it.operator), gap, self.atom(keys.span));
        }
        let others = &it.args[..it.args.len() - usize::from(last.is_some())];
        let args = others.iter().map(|arg| self.document(arg)).chain(last).collect();
        let gaps = || self.gaps(it, span);
        let gaps = if gaps().all(Gap::is_empty) { Vec::new() } else { gaps().collect() };
        Document::application(
            self.document(&it.operator),
            args,
            gaps,
            Style::of(it.form, self.file.slice(it.operator.span)),
        )
    }

    fn gaps(&self, it: &Application, span: Span) -> impl Iterator<Item = Gap<'a>> {
        let starts = std::iter::once(&it.operator).chain(&it.args).map(|node| node.span.end);
        let ends = it.args.iter().map(|arg| arg.span.start).chain([span.end]);
        starts.zip(ends).enumerate().map(|(index, (start, end))| {
            let is_edge = index == 0 || index == it.args.len();
            (if is_edge { Gap::at_edge } else { Gap::between })(self.text(start, end))
        })
    }

    /// The document of a word or a literal as it is spelt. A string keeps its own line ends.
    fn atom(&self, span: Span) -> Document<'a> {
        let text = self.file.slice(span);
        Document::word(if text.starts_with('"') && text.contains('\n') {
            Cow::Owned(self.line_ends.restore(text, self.file.position(span.start).line))
        } else {
            Cow::Borrowed(text)
        })
    }

    fn text(&self, start: u32, end: u32) -> &'a str {
        self.file.slice(Span::new(start, end))
    }
}
