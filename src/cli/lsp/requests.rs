//! The requests about a document: each asks the editor service, and words its answer.

#![expect(clippy::unnecessary_wraps, reason = "all handlers have one type")]

use std::collections::HashMap;

use lsp_types::{
    BaseSymbolInformation, CompletionItem, CompletionItemKind, DocumentHighlight, DocumentSymbol,
    ErrorCodes, Hover, Location, ParameterInformation, Position, Range, SignatureHelp,
    SignatureInformation, SymbolInformation, SymbolKind, TextDocumentIdentifier, TextEdit,
    WorkspaceEdit,
};
use serde_json::{Value, json};

use super::client::Client;
use super::lifecycle::Server;
use super::transport::Failure;
use super::view::View;
use super::workspace::Document;
use super::{diagnostics, parameters, places, to_json};
use crate::driver::format::format_text;
use crate::egg::tools::editing::{Description, Index, Kind, indentation, is_in_code};
use crate::service::editor::outline::{Symbol, outline};
use crate::service::editor::{at_cursor, references, rename};
use crate::source::Span;

type Answer = Result<Value, Failure>;

pub fn answer(server: &Server, method: &str, params: &Value) -> Answer {
    let handler: fn(&Request) -> Answer = match method.strip_prefix("textDocument/") {
        Some("codeAction") => code_actions,
        Some("completion") => completion,
        Some("definition") => definition,
        Some("documentHighlight") => highlights,
        Some("documentSymbol") => symbols,
        Some("formatting") => formatting,
        Some("hover") => hover,
        Some("onTypeFormatting") => indent_new_line,
        Some("prepareRename") => prepare_rename,
        Some("references") => find_references,
        Some("rename") => rename,
        Some("signatureHelp") => signature_help,
        _ => return Err(Failure::new(ErrorCodes::MethodNotFound, format!("eggc has no {method}"))),
    };
    let TextDocumentIdentifier { uri } = parameters(&params["textDocument"])?;
    let view @ View { document, .. } = server.workspace.view(&uri)?;
    // The other languages have only diagnostics and their fixes.
    if !document.is_egg() && method != "textDocument/codeAction" {
        return Ok(Value::Null);
    }
    handler(&Request { client: &server.client, view, document, params })
}

struct Request<'a> {
    client: &'a Client,
    view: View<'a>,
    document: &'a Document,
    params: &'a Value,
}

impl Request<'_> {
    fn index(&self) -> &Index {
        self.view.index()
    }

    fn cursor(&self) -> Result<u32, Failure> {
        Ok(places::offset(&self.document.file, parameters(&self.params["position"])?))
    }

    fn range(&self, span: Span) -> Range {
        places::range(&self.document.file, span)
    }
}

fn code_actions(request: &Request) -> Answer {
    let range = parameters(&request.params["range"])?;
    let fixes = diagnostics::quick_fixes(&request.view, range);
    if request.client.takes_code_actions() {
        return Ok(to_json(fixes));
    }
    let command = diagnostics::APPLY_FIX;
    Ok(fixes
        .into_iter()
        .map(|it| json!({ "title": it.title, "command": command, "arguments": [it.edit] }))
        .collect())
}

fn completion(request: &Request) -> Answer {
    let (typed, words) =
        at_cursor::completions(&request.view, &request.document.file, request.cursor()?);
    let item = |word: Description| CompletionItem {
        kind: Some(match word.kind {
            Kind::Form => CompletionItemKind::Keyword,
            Kind::Function => CompletionItemKind::Function,
            Kind::Variable | Kind::Parameter => CompletionItemKind::Variable,
            Kind::Key => CompletionItemKind::Field,
            Kind::Constant => CompletionItemKind::Constant,
        }),
        detail: word.parameters.is_some().then(|| word.signature()).or(word.known_type.clone()),
        documentation: (!word.text.is_empty()).then(|| request.client.completion(&word)),
        // An editor's own idea of a word stops at `-` or `?`.
        text_edit: Some(TextEdit::new(request.range(typed), word.name.clone()).into()),
        label: word.name,
        ..CompletionItem::default()
    };
    Ok(words.into_iter().map(item).map(to_json).collect())
}

fn definition(request: &Request) -> Answer {
    let places = at_cursor::definitions(request.index(), request.cursor()?);
    Ok(places.iter().map(|place| to_json(request.view.location(place))).collect())
}

fn find_references(request: &Request) -> Answer {
    let index = request.view.fresh_index();
    let others = references::importers(&request.view, &index);
    let mut found = references::references(&request.view, &index, &others, request.cursor()?);
    found.retain(|it| !it.declares || request.params["context"]["includeDeclaration"] != false);
    Ok(found.iter().map(|it| to_json(request.view.location(&it.place))).collect())
}

fn highlights(request: &Request) -> Answer {
    let found = references::occurrences(request.index(), request.cursor()?);
    Ok(found
        .iter()
        .map(|it| to_json(DocumentHighlight::new(request.range(it.place.span), None)))
        .collect())
}

fn hover(request: &Request) -> Answer {
    Ok(to_json(at_cursor::hover(request.index(), request.cursor()?).map(|(span, word)| {
        Hover::new(request.client.hover(&word).into(), Some(request.range(span)))
    })))
}

fn signature_help(request: &Request) -> Answer {
    Ok(to_json(at_cursor::signature(request.index(), request.cursor()?).map(|(word, active)| {
        // By their places in the label, since one name may be part of another.
        let units = |text: &str| text.encode_utf16().count() as u32;
        let mut next = units(&word.name) + units("(");
        let parameter = |name: &String| {
            let start = next;
            next = start + units(name) + units(", ");
            let by_place = request.client.takes_label_offsets();
            let label =
                if by_place { (start, start + units(name)).into() } else { name.clone().into() };
            ParameterInformation::new(label, None)
        };
        let signature = SignatureInformation {
            label: word.signature(),
            parameters: Some(word.parameters.iter().flatten().map(parameter).collect()),
            documentation: Some(request.client.signature(&word)),
            active_parameter: None,
        };
        SignatureHelp::new(vec![signature], Some(0), Some((active as u32).into()))
    })))
}

fn prepare_rename(request: &Request) -> Answer {
    let span = rename::renamable(request.index(), request.cursor()?).map_err(Failure::refusal)?;
    Ok(to_json(request.range(span)))
}

fn rename(request: &Request) -> Answer {
    let name: String = parameters(&request.params["newName"])?;
    let index = request.view.fresh_index();
    let places = rename::rename(&request.view, &index, request.cursor()?, &name);
    let mut changes = HashMap::<_, Vec<_>>::new();
    for place in places.map_err(Failure::refusal)? {
        let Location { uri, range } = request.view.location(&place);
        changes.entry(uri).or_default().push(TextEdit::new(range, name.clone()));
    }
    Ok(to_json(WorkspaceEdit { changes: Some(changes), ..WorkspaceEdit::default() }))
}

fn symbols(request: &Request) -> Answer {
    let mut nested: Vec<_> =
        outline(request.index()).into_iter().map(|it| symbol(request, it)).collect();
    if request.client.nests_symbols() {
        return Ok(to_json(nested));
    }
    let mut flat = Vec::new();
    while let Some(DocumentSymbol { name, kind, range, children, .. }) = nested.pop() {
        let location = Location { uri: request.document.uri.clone(), range };
        flat.push(SymbolInformation::new(
            None,
            location,
            BaseSymbolInformation::new(name, kind, None, None),
        ));
        nested.extend(children.into_iter().flatten());
    }
    flat.sort_by_key(|symbol| symbol.location.range.start);
    Ok(to_json(flat))
}

fn symbol(
    request: &Request,
    Symbol { description: word, name, whole, children }: Symbol,
) -> DocumentSymbol {
    let kind =
        if word.kind == Kind::Function { SymbolKind::Function } else { SymbolKind::Variable };
    let children = children.into_iter().map(|child| symbol(request, child)).collect();
    let (detail, [whole, name]) = (
        word.parameters.is_some().then(|| word.signature()),
        [whole, name].map(|it| request.range(it)),
    );
    DocumentSymbol::new(word.name, detail, kind, None, None, whole, name, Some(children))
}

/// Text that does not parse is left alone, and its diagnostics say why.
fn formatting(request: &Request) -> Answer {
    let (Document { file, options, .. }, line_end) =
        (request.document, request.document.line_end());
    let edits = |text: String| {
        let whole = request.range(file.span());
        Vec::from_iter(
            (text != file.text()).then(|| TextEdit::new(whole, text.replace('\n', line_end))),
        )
    };
    Ok(to_json(format_text(file.name(), file.text(), options).ok().map(edits)))
}

fn indent_new_line(request: &Request) -> Answer {
    let (file, Position { line, .. }) =
        (&request.document.file, parameters(&request.params["position"])?);
    let start = file.offset(line as usize, 0) as usize;
    let (before, rest) = file.text().split_at(start);
    let old = file.span_of(start..start + rest.len() - rest.trim_start_matches([' ', '\t']).len());
    let edit = TextEdit::new(request.range(old), " ".repeat(indentation(before)));
    Ok(to_json(Vec::from_iter(is_in_code(before).then_some(edit))))
}
