//! JSON-RPC messages, each behind a header that gives its length.

use std::fmt::Display;
use std::io::{self, BufRead, Read};

use lsp_types::{ErrorCodes, LogMessageParams, LspErrorCodes, MessageType};
use serde_json::{Value, json};

use super::to_json;
use crate::cli::report;
use crate::source::limits::MAX_SOURCE_BYTES;

/// Enough for the largest source, with JSON's escapes.
const MAX_BODY_BYTES: u64 = 4 * MAX_SOURCE_BYTES as u64;
const MAX_LINE_BYTES: u64 = 1 << 20;

pub struct Message {
    pub id: Option<Value>,
    pub method: Option<String>,
    pub params: Value,
}

pub struct Failure {
    code: ErrorCodes,
    message: String,
}

impl Failure {
    pub fn new(code: ErrorCodes, message: impl Display) -> Self {
        Self { code, message: message.to_string() }
    }

    /// The failure of a request that was understood. The editor should show why it cannot be done.
    pub fn refusal(message: impl Display) -> Self {
        Self::new(ErrorCodes::Custom(LspErrorCodes::RequestFailed.into()), message)
    }

    /// The failure as a message for the log, since a notification cannot be replied to.
    pub fn as_log(&self, method: &str) -> Value {
        to_json(LogMessageParams {
            kind: MessageType::Error,
            message: format!("{method}: {}", self.message),
        })
    }
}

/// A message, or the id and the error to reply with.
type Received = Result<Message, (Value, Failure)>;

/// `None` at the end of the input.
pub fn receive(input: &mut impl BufRead) -> io::Result<Option<Received>> {
    let unreadable =
        |reason: &dyn Display| Err((Value::Null, Failure::new(ErrorCodes::ParseError, reason)));
    let (mut length, mut has_header) = (None, false);
    loop {
        let mut line = Vec::new();
        if input.take(MAX_LINE_BYTES).read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        // After a body of unknown length, the next header starts in the middle of a line.
        if let Some((_, value)) = line.rsplit_once("content-length:") {
            length = value.trim().parse().ok();
        } else if line.trim().is_empty() && has_header {
            break;
        }
        has_header |= !line.trim().is_empty();
    }
    let Some(length @ ..=MAX_BODY_BYTES) = length else {
        return Ok(Some(unreadable(&"the header has no Content-Length that can be used")));
    };
    let mut body = Vec::new();
    if input.take(length).read_to_end(&mut body)? < length as usize {
        return Ok(None);
    }
    let json = serde_json::from_slice(&body).or_else(|_| serde_json::from_str(&well_formed(&body)));
    Ok(Some(json.map_or_else(|error| unreadable(&error), message)))
}

fn message(mut json: Value) -> Received {
    let mut field = |name| json.get_mut(name).map(Value::take);
    let (id, params) = (field("id"), field("params").unwrap_or_default());
    match field("method") {
        Some(Value::String(method)) => Ok(Message { id, method: Some(method), params }),
        None if field("result").or(field("error")).is_some() => {
            Ok(Message { id, method: None, params })
        }
        _ => Err((
            id.unwrap_or_default(),
            Failure::new(ErrorCodes::InvalidRequest, "a message needs a method"),
        )),
    }
}

/// An editor's text may have half of a surrogate pair, which Rust's strings cannot hold.
fn well_formed(body: &[u8]) -> String {
    let unit = |escape: &str| u16::from_str_radix(escape.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (text, mut mended) = (String::from_utf8_lossy(body), String::new());
    let mut rest = &*text;
    while let Some(at) = rest.find('\\') {
        let (plain, escape) = rest.split_at(at);
        let (length, replacement) = match (unit(escape), escape.get(6..).and_then(unit)) {
            (Some(0xd800..0xdc00), Some(0xdc00..0xe000)) => (12, None),
            (Some(0xd800..0xe000), _) => (6, Some("\u{fffd}")),
            _ => (escape.ceil_char_boundary(2), None),
        };
        mended.extend([plain, replacement.unwrap_or(&escape[..length])]);
        rest = &escape[length..];
    }
    mended + rest
}

pub fn reply(id: &Value, result: Result<Value, Failure>) -> io::Result<()> {
    let (key, value) = match result {
        Ok(result) => ("result", result),
        Err(Failure { code, message }) => {
            ("error", json!({ "code": i32::from(code), "message": message }))
        }
    };
    send(&format!(r#"{{"jsonrpc":"2.0","id":{id},"{key}":{value}}}"#))
}

/// Asks the client to do something. Only the id tells this from a notification.
pub fn request(id: u32, method: &str, params: &Value) -> Result<(), Failure> {
    send(&format!(r#"{{"jsonrpc":"2.0","id":{id},"method":"{method}","params":{params}}}"#))
        .map_err(|error| Failure::new(ErrorCodes::InternalError, error))
}

pub fn notify(method: &str, params: &Value) -> io::Result<()> {
    send(&format!(r#"{{"jsonrpc":"2.0","method":"{method}","params":{params}}}"#))
}

fn send(body: &str) -> io::Result<()> {
    report::print(&format!("Content-Length: {}\r\n\r\n{body}", body.len()))
}
