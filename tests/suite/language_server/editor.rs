//! A project in an editor. In a text, `|` marks the cursor.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::client::Client;
use crate::support::{EGGC, Folder};

pub struct Editor {
    pub client: Client,
    pub folder: Folder,
    /// By URI, saved or not.
    texts: BTreeMap<String, String>,
    cursor: Value,
}

impl Editor {
    pub fn new(saved: &[(&str, &str)]) -> Self {
        let markdown = json!(["markdown"]);
        let signatures = json!({ "documentationFormat": markdown, "parameterInformation": { "labelOffsetSupport": true } });
        let capabilities = json!({ "textDocument": {
            "codeAction": { "codeActionLiteralSupport": {} },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
            "hover": { "contentFormat": markdown },
            "signatureHelp": { "signatureInformation": signatures },
        } });
        Self::start(saved, Some(""), &capabilities)
    }

    /// `root` is the folder that is open, if one is.
    pub fn start(saved: &[(&str, &str)], root: Option<&str>, capabilities: &Value) -> Self {
        let folder = Folder::with(saved);
        let initialization =
            json!({ "rootUri": root.map(|it| uri(&folder, it)), "capabilities": capabilities });
        let texts = saved.iter().map(|(name, text)| (uri(&folder, name), (*text).into())).collect();
        Self {
            client: Client::start(folder.command(EGGC, &[]), &initialization),
            folder,
            texts,
            cursor: json!({}),
        }
    }

    pub fn at(marked: &str) -> Self {
        let mut editor = Self::new(&[]);
        editor.open("main.egg", marked);
        editor
    }

    pub fn uri(&self, name: &str) -> String {
        uri(&self.folder, name)
    }

    pub fn open(&mut self, name: &str, marked: &str) -> &mut Self {
        let (uri, text) = (self.uri(name), marked.replace('|', ""));
        let lines: Vec<_> = marked.split('|').next().unwrap().split('\n').collect();
        let position = json!({ "line": lines.len() - 1, "character": lines[lines.len() - 1].encode_utf16().count() });
        let range = json!({ "start": position, "end": position });
        self.cursor =
            json!({ "textDocument": { "uri": uri }, "position": position, "range": range });
        self.client.open(&uri, &text);
        self.texts.insert(uri, text);
        self
    }

    /// The result, or else the error's message.
    pub fn ask(&mut self, method: &str) -> Value {
        self.ask_with(method, "newName", "renamed")
    }

    pub fn ask_with(&mut self, method: &str, key: &str, value: impl Into<Value>) -> Value {
        let mut params = self.cursor.clone();
        params[key] = value.into();
        let reply = self.client.request(&format!("textDocument/{method}"), &params);
        assert_ne!(reply["error"]["code"], -32603, "{method} in {:?}", self.texts);
        reply.get("result").unwrap_or(&reply["error"]["message"]).clone()
    }

    /// Each as the text that it marks, and the first line of its message.
    pub fn diagnostics(&mut self, name: &str) -> Vec<String> {
        self.ask("hover");
        let uri = self.uri(name);
        let describe = |it: &Value| {
            let marked = &self.texts[&uri][span(&self.texts[&uri], &it["range"])];
            format!("{marked}: {}", it["message"].as_str().unwrap().lines().next().unwrap())
        };
        self.client.diagnostics[&uri].as_array().unwrap().iter().map(describe).collect()
    }

    /// The files that have one of the locations, each of which is replaced by `@`.
    pub fn marked(&self, locations: &Value) -> String {
        let mut changes = BTreeMap::<_, Vec<_>>::new();
        for it in locations.as_array().unwrap() {
            changes
                .entry(it["uri"].as_str().unwrap())
                .or_default()
                .push(json!({ "range": it["range"], "newText": "@" }));
        }
        self.edited(&json!({ "changes": changes }))
    }

    /// The files that the edit changes, a line apart.
    pub fn edited(&self, edit: &Value) -> String {
        let changes: BTreeMap<_, _> =
            edit["changes"].as_object().unwrap_or_else(|| panic!("{edit}")).iter().collect();
        let apply = |(uri, edits): (&String, &Value)| {
            let mut text = self.texts[uri].clone();
            for edit in edits.as_array().unwrap().iter().rev() {
                text.replace_range(span(&text, &edit["range"]), edit["newText"].as_str().unwrap());
            }
            text
        };
        changes.into_iter().map(apply).collect::<Vec<_>>().join("\n")
    }
}

fn uri(folder: &Folder, name: &str) -> String {
    format!("file://{}", folder.path(name).display()).replace(' ', "%20").replace('ö', "%C3%B6")
}

fn span(text: &str, range: &Value) -> std::ops::Range<usize> {
    let [start, end] = ["start", "end"].map(|side| {
        let [line, units] =
            ["line", "character"].map(|key| range[side][key].as_u64().unwrap() as usize);
        let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
        start
            + String::from_utf16(&text[start..].encode_utf16().take(units).collect::<Vec<_>>())
                .unwrap()
                .len()
    });
    start..end
}
