//! The server's state, and the messages that change it.

use lsp_types::{
    DidChangeTextDocumentParams, DidChangeWorkspaceFoldersParams, DidCloseTextDocumentParams,
    ErrorCodes, PublishDiagnosticsParams, WorkspaceFolder,
};
use serde_json::{Value, json};

use super::client::Client;
use super::transport::{self, Failure};
use super::workspace::Workspace;
use super::{diagnostics, parameters, requests, to_json};

#[derive(Clone, Copy, PartialEq)]
pub enum Phase {
    New,
    Running,
    ShutDown,
}

pub struct Server {
    pub phase: Phase,
    pub workspace: Workspace,
    pub client: Client,
    requests_sent: u32,
}

impl Server {
    pub fn new(book_only: bool, encoding: Option<String>) -> Self {
        let workspace = Workspace::new(book_only, encoding);
        Self { phase: Phase::New, workspace, client: Client::default(), requests_sent: 0 }
    }

    pub fn answer(&mut self, method: &str, params: &Value) -> Result<Value, Failure> {
        let misplaced = |reason| Err(Failure::new(ErrorCodes::InvalidRequest, reason));
        match (self.phase, method) {
            (Phase::New, "initialize") => Ok(self.initialize(params)),
            (Phase::New, _) => {
                Err(Failure::new(ErrorCodes::ServerNotInitialized, "initialize comes first"))
            }
            (Phase::ShutDown, _) => misplaced("the server has shut down"),
            (Phase::Running, "initialize") => misplaced("the server is already initialized"),
            (Phase::Running, "shutdown") => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (Phase::Running, "workspace/executeCommand")
                if params["command"] == diagnostics::APPLY_FIX =>
            {
                self.ask("workspace/applyEdit", &json!({ "edit": params["arguments"][0] }))?;
                Ok(Value::Null)
            }
            (Phase::Running, _) => requests::answer(self, method, params),
        }
    }

    fn ask(&mut self, method: &str, params: &Value) -> Result<(), Failure> {
        self.requests_sent += 1;
        transport::request(self.requests_sent, method, params)
    }

    /// Asks the editor to report changes to files. When a folder is moved, editors report the folder
    /// and not the files in it.
    fn watch_files(&mut self) -> Result<(), Failure> {
        const CREATED_OR_DELETED: u8 = 1 | 4;
        let watchers = json!([{ "globPattern": "**/*.egg" }, { "globPattern": "**/*", "kind": CREATED_OR_DELETED }]);
        let registration = json!({
            "id": "files", "method": "workspace/didChangeWatchedFiles", "registerOptions": { "watchers": watchers },
        });
        self.ask("client/registerCapability", &json!({ "registrations": [registration] }))
    }

    /// Answers `initialize` in plain JSON. The library's types for the request and its reply would add
    /// much to the WebAssembly, for little use.
    fn initialize(&mut self, params: &Value) -> Value {
        self.phase = Phase::Running;
        self.client.capabilities = params["capabilities"].clone();
        let folders: Vec<WorkspaceFolder> =
            parameters(&params["workspaceFolders"]).unwrap_or_default();
        let roots =
            folders.into_iter().map(|folder| folder.uri).chain(parameters(&params["rootUri"]));
        roots.for_each(|uri| self.workspace.add_folder(&uri));
        let mut result = json!({
            "serverInfo": { "name": "eggc", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "positionEncoding": "utf-16",
                "textDocumentSync": { "openClose": true, "change": 2, "save": true },
                "codeActionProvider": { "codeActionKinds": ["quickfix"] },
                "completionProvider": {},
                "definitionProvider": true,
                "documentFormattingProvider": true,
                "documentHighlightProvider": true,
                "documentOnTypeFormattingProvider": { "firstTriggerCharacter": "\n" },
                "documentSymbolProvider": true,
                "hoverProvider": true,
                "referencesProvider": true,
                "renameProvider": { "prepareProvider": true },
                "signatureHelpProvider": { "triggerCharacters": ["(", ","] },
                "workspace": { "workspaceFolders": { "supported": true, "changeNotifications": true } },
            },
        });
        if !self.client.takes_code_actions() {
            result["capabilities"]["codeActionProvider"] = json!(true);
            result["capabilities"]["executeCommandProvider"] =
                json!({ "commands": [diagnostics::APPLY_FIX] });
        }
        result
    }

    /// Takes a notification, and returns the diagnostics to publish.
    pub fn note(&mut self, method: &str, params: &Value) -> Result<Vec<Value>, Failure> {
        let mut published = Vec::new();
        let changed = match method {
            _ if self.phase != Phase::Running => return Ok(Vec::new()),
            "initialized" if self.client.watches_files() => {
                return self.watch_files().map(|()| Vec::new());
            }
            "textDocument/didOpen" => {
                Some(self.workspace.open(parameters(&params["textDocument"])?))
            }
            "textDocument/didChange" => {
                let DidChangeTextDocumentParams { text_document, content_changes } =
                    parameters(params)?;
                Some(self.workspace.change(&text_document, content_changes)?)
            }
            "textDocument/didClose" => {
                let DidCloseTextDocumentParams { text_document } = parameters(params)?;
                let name = self.workspace.close(&text_document.uri);
                published.push(PublishDiagnosticsParams::new(text_document.uri, None, Vec::new()));
                Some(name)
            }
            "workspace/didChangeWorkspaceFolders" => {
                let DidChangeWorkspaceFoldersParams { event } = parameters(params)?;
                event.removed.iter().for_each(|folder| self.workspace.remove_folder(&folder.uri));
                event.added.iter().for_each(|folder| self.workspace.add_folder(&folder.uri));
                return Ok(Vec::new());
            }
            "textDocument/didSave" | "workspace/didChangeWatchedFiles" => None,
            _ => return Ok(Vec::new()),
        };
        published.extend(
            self.workspace.review_again(changed.as_deref()).iter().map(diagnostics::publish),
        );
        Ok(published.into_iter().map(to_json).collect())
    }
}
