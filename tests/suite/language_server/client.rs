//! As much of an editor as the tests and the benchmark need.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use serde_json::{Value, json};

pub struct Client {
    pub server: Child,
    output: BufReader<ChildStdout>,
    /// The latest for each URI.
    pub diagnostics: HashMap<String, Value>,
}

impl Client {
    pub fn start(mut eggc: Command, initialization: &Value) -> Self {
        let mut server =
            eggc.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let output = BufReader::new(server.stdout.take().unwrap());
        let mut client = Self { server, output, diagnostics: HashMap::new() };
        assert!(client.request("initialize", initialization)["result"].is_object());
        client
    }

    pub fn send(&mut self, body: &str) {
        let framed = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        self.server.stdin.as_mut().unwrap().write_all(framed.as_bytes()).unwrap();
    }

    pub fn notify(&mut self, method: &str, params: &Value) {
        self.send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    pub fn request(&mut self, method: &str, params: &Value) -> Value {
        self.send(
            &json!({ "jsonrpc": "2.0", "id": 1, "method": method, "params": params }).to_string(),
        );
        self.reply()
    }

    pub fn open(&mut self, uri: &str, text: &str) {
        let document = json!({ "uri": uri, "languageId": "egg", "version": 1, "text": text });
        self.notify("textDocument/didOpen", &json!({ "textDocument": document }));
    }

    pub fn change(&mut self, uri: &str, change: &Value) {
        let params =
            json!({ "textDocument": { "uri": uri, "version": 2 }, "contentChanges": [change] });
        self.notify("textDocument/didChange", &params);
    }

    pub fn reply(&mut self) -> Value {
        std::iter::repeat_with(|| self.receive())
            .find(|message| message.get("id").is_some())
            .unwrap()
    }

    pub fn receive(&mut self) -> Value {
        let mut header = String::new();
        while self.output.read_line(&mut header).unwrap() > "\r\n".len() {}
        let length = header.trim().strip_prefix("Content-Length: ").expect("the server has ended");
        let mut body = vec![0; length.parse().unwrap()];
        self.output.read_exact(&mut body).unwrap();
        let message: Value = serde_json::from_slice(&body).unwrap();
        assert_ne!(
            message["params"]["message"].as_str().map(|it| it.contains("fault")),
            Some(true)
        );
        if let Some(uri) = message["params"]["uri"].as_str() {
            self.diagnostics.insert(uri.into(), message["params"]["diagnostics"].clone());
        }
        message
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        // The server ends with its input.
        let _ = self.server.wait();
    }
}
