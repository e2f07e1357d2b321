//! What the editor has said that it can do, and text in a form that it can show.

use lsp_types::{Documentation, MarkupContent, MarkupKind};
use serde_json::Value;

use crate::egg::tools::editing::Description;

#[derive(Default)]
pub struct Client {
    pub capabilities: Value,
}

impl Client {
    pub fn nests_symbols(&self) -> bool {
        self.at("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport") == true
    }

    pub fn takes_label_offsets(&self) -> bool {
        self.at("/textDocument/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport") == true
    }

    /// Whether the client takes code actions. Otherwise a quick fix must be a command.
    pub fn takes_code_actions(&self) -> bool {
        self.at("/textDocument/codeAction/codeActionLiteralSupport").is_object()
    }

    pub fn watches_files(&self) -> bool {
        self.at("/workspace/didChangeWatchedFiles/dynamicRegistration") == true
    }

    pub fn hover(&self, word: &Description) -> MarkupContent {
        let MarkupContent { kind, value } = self.text(word, "/textDocument/hover/contentFormat");
        let signature = match (&word.known_type, &word.parameters) {
            (Some(known), Some(_)) => format!("{}\n{known}", word.signature()),
            (Some(known), None) => format!("{}: {known}", word.name),
            (None, _) => word.signature(),
        };
        // A name may have backticks in it.
        let fence = "`".repeat(3.max(signature.matches('`').count() + 1));
        let value = match kind {
            MarkupKind::Markdown => format!("{fence}egg\n{signature}\n{fence}\n{value}"),
            _ => format!("{signature}\n{value}"),
        };
        MarkupContent { kind, value }
    }

    pub fn completion(&self, word: &Description) -> Documentation {
        self.documentation(word, "/textDocument/completion/completionItem/documentationFormat")
    }

    pub fn signature(&self, word: &Description) -> Documentation {
        self.documentation(
            word,
            "/textDocument/signatureHelp/signatureInformation/documentationFormat",
        )
    }

    fn documentation(&self, word: &Description, formats: &str) -> Documentation {
        match self.text(word, formats) {
            markup @ MarkupContent { kind: MarkupKind::Markdown, .. } => markup.into(),
            plain => plain.value.into(),
        }
    }

    /// A word's description in the client's best format, which is the first that it lists.
    fn text(&self, word: &Description, formats: &str) -> MarkupContent {
        let (kind, value) = match (self.at(formats)[0] == "markdown", word.is_comment) {
            (true, true) => (MarkupKind::Markdown, escaped(&word.text).replace("\n@", "  \n@")),
            (true, false) => (MarkupKind::Markdown, word.text.clone()),
            (false, _) => (MarkupKind::PlainText, word.text.clone()),
        };
        MarkupContent { kind, value }
    }

    fn at(&self, path: &str) -> &Value {
        self.capabilities.pointer(path).unwrap_or(&Value::Null)
    }
}

/// Some editors show the backslashes, so only what Markdown could take for its own gets one.
fn escaped(text: &str) -> String {
    let (mut markdown, mut may_start_a_list) = (String::new(), true);
    for character in text.chars() {
        if "\\`*_[]<>&#|~$".contains(character) || may_start_a_list && "-+=.):".contains(character)
        {
            markdown.push('\\');
        }
        markdown.push(character);
        may_start_a_list = character == '\n' || may_start_a_list && character.is_ascii_digit();
    }
    markdown
}
