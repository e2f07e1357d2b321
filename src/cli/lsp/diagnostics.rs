//! Diagnostics and their fixes, in the protocol's terms.

use std::collections::HashMap;

use lsp_types::{
    CodeAction, CodeActionKind, DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag,
    PublishDiagnosticsParams, Range, TextEdit, WorkspaceEdit,
};

use super::places::range;
use super::view::View;
use super::workspace::Document;
use crate::diagnostic::{Diagnostic, Fix, Label, Severity};
use crate::service::editor::Place;
use crate::source::Span;

/// The command that a quick fix becomes for a client that takes nothing else. Its argument is the edit.
pub const APPLY_FIX: &str = "eggc.applyFix";

pub fn publish(view: &View) -> PublishDiagnosticsParams {
    let Document { uri, version, file, review, .. } = view.document;
    let faded = |&span: &Span| lsp_types::Diagnostic {
        tags: Some(vec![DiagnosticTag::Unnecessary]),
        ..plain(
            range(file, span),
            DiagnosticSeverity::Hint,
            format!("`{}` is never used", file.slice(span)),
        )
    };
    let diagnostics = review.diagnostics.iter().map(|it| convert(view, it));
    PublishDiagnosticsParams::new(
        uri.clone(),
        Some(*version),
        diagnostics.chain(review.unused.iter().map(faded)).collect(),
    )
}

/// For the diagnostics on the lines of `wanted`, since a missing `)` has no width to point at.
pub fn quick_fixes(view: &View, wanted: Range) -> Vec<CodeAction> {
    let (document, mut actions) = (view.document, Vec::new());
    for diagnostic in
        document.review.diagnostics.iter().filter(|it| it.details().imported_at.is_none())
    {
        let converted = convert(view, diagnostic);
        let action = |fix: &Fix| {
            let edit = TextEdit::new(range(&document.file, fix.span), fix.replacement.clone());
            let changes = HashMap::from([(document.uri.clone(), vec![edit])]);
            CodeAction {
                title: fix.title(diagnostic.sources()),
                kind: Some(CodeActionKind::QuickFix),
                diagnostics: Some(vec![converted.clone()]),
                is_preferred: Some(true),
                edit: Some(WorkspaceEdit { changes: Some(changes), ..WorkspaceEdit::default() }),
                ..CodeAction::default()
            }
        };
        if converted.range.start.line <= wanted.end.line
            && wanted.start.line <= converted.range.end.line
        {
            let is_apart = converted.range.end < wanted.start || wanted.end < converted.range.start;
            actions.extend(diagnostic.details().fixes.iter().map(|fix| (is_apart, action(fix))));
        }
    }
    // Those at the cursor itself hide the rest of the line's.
    let nearest = actions.iter().map(|(is_apart, _)| *is_apart).min();
    actions.into_iter().filter(|it| Some(it.0) == nearest).map(|(_, action)| action).collect()
}

fn convert(view: &View, diagnostic: &Diagnostic) -> lsp_types::Diagnostic {
    let details = diagnostic.details();
    let place = |span| view.location(&Place::of(diagnostic.sources(), span));
    let related = |Label { span, text }: &Label| {
        DiagnosticRelatedInformation::new(place(*span), text.clone())
    };
    let severity = match diagnostic.severity() {
        Severity::Error => DiagnosticSeverity::Error,
        Severity::Warning => DiagnosticSeverity::Warning,
        // VS Code leaves the protocol's own hints out of its list of problems.
        Severity::Hint => DiagnosticSeverity::Information,
    };
    let (span, message, related) = if let Some(import) = details.imported_at {
        let original = Label { span: details.primary.span, text: diagnostic.message().into() };
        (import, format!("in an imported file: {}", diagnostic.message()), vec![related(&original)])
    } else {
        let hints =
            std::iter::once(&details.primary.text).chain(&details.help).filter(|it| !it.is_empty());
        let message =
            hints.fold(diagnostic.message().to_owned(), |message, hint| message + "\n" + hint);
        (details.primary.span, message, details.related.iter().map(related).collect())
    };
    let range = range(diagnostic.sources().file_at(span.start), span);
    lsp_types::Diagnostic { related_information: Some(related), ..plain(range, severity, message) }
}

fn plain(range: Range, severity: DiagnosticSeverity, message: String) -> lsp_types::Diagnostic {
    let (severity, source, message) = (Some(severity), Some("eggc".into()), message.into());
    lsp_types::Diagnostic { range, severity, source, message, ..Default::default() }
}
