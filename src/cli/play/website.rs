//! What the playground's server answers, whatever does the listening.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::assets;
use crate::driver::language::Language;
use crate::egg::tools::glossary::glossary;
use crate::source::Source;

/// The page loads nothing from elsewhere. Its workers run the compiled program from a blob, and
/// may run the compiler as WebAssembly.
const POLICY: &str = "default-src 'self'; script-src 'self' blob: 'wasm-unsafe-eval'; \
                      img-src data:; frame-ancestors 'none'";

/// The rest is in that page, since a static site sets no headers.
const SANDBOX_POLICY: &str = "sandbox allow-scripts; frame-ancestors 'self'";

pub fn headers(path: &str) -> [(&'static str, &'static str); 3] {
    [
        ("Content-Security-Policy", if path == "/sandbox.html" { SANDBOX_POLICY } else { POLICY }),
        ("X-Content-Type-Options", "nosniff"),
        ("Cache-Control", "no-store"),
    ]
}

#[derive(Deserialize)]
pub struct HttpRequest {
    pub method: String,
    pub path: String,
    pub host: Option<String>,
    pub origin: Option<String>,
    #[serde(skip)]
    #[cfg(feature = "cli")]
    pub body: Vec<u8>,
    /// Whether the page has stopped waiting for the answer.
    #[serde(skip)]
    #[cfg(feature = "cli")]
    pub cancel: Option<std::sync::Arc<dyn crate::world::limits::Cancellation>>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct HttpResponse {
    pub status: u16,
    pub media_type: &'static str,
    pub body: Cow<'static, str>,
}

impl HttpResponse {
    pub fn json(body: String) -> Self {
        Self { status: 200, media_type: "application/json", body: body.into() }
    }

    pub fn refusal(status: u16, reason: &str) -> Self {
        Self { status, media_type: "text/plain", body: reason.to_owned().into() }
    }
}

/// What the page starts with, as JSON. Its `worker` says that there is no server to ask.
pub fn start(file: Option<&Source>, language: Option<Language>, book: bool) -> String {
    let program = |name: &str, text: &str, input: &str, language: Option<Language>| -> Value {
        let language = language.or(Language::from_file_name(name)).unwrap_or_default();
        json!({ "name": name.rsplit(['/', '\\']).next(), "language": language, "source": text, "input": input })
    };
    let samples: Vec<_> = assets::SAMPLES
        .iter()
        .map(|(name, text)| program(name, text, assets::input_of(name), None))
        .collect();
    let file = file.map(|file| program(file.name(), file.text(), "", language));
    let worker = (!cfg!(feature = "cli")).then_some("eggc/playground-worker.js");
    let vocabulary = glossary(book);
    json!({ "samples": samples, "file": file, "book": book, "worker": worker, "vocabulary": vocabulary }).to_string()
}

pub struct Website {
    pub port: u16,
    /// Gives [`start`] anew for each visit, since the file may have changed.
    pub start: Box<dyn Fn() -> String + Send + Sync>,
}

impl Website {
    pub fn url(&self) -> String {
        format!("http://127.0.0.1:{}/", self.port)
    }

    /// Answers a request. `other` may answer one of the page's own that is not for one of its files.
    pub fn respond(
        &self,
        request: &HttpRequest,
        other: impl FnOnce() -> Option<HttpResponse>,
    ) -> HttpResponse {
        // Any web page can send requests here, or point a host name of its own at 127.0.0.1.
        let is_own_origin =
            |origin: &str| origin.strip_prefix("http://").is_some_and(|it| self.is_own_host(it));
        if !request.host.as_deref().is_some_and(|host| self.is_own_host(host))
            || !request.origin.as_deref().is_none_or(is_own_origin)
        {
            return HttpResponse::refusal(403, "only the playground's own page may ask");
        }
        match (request.method.as_str(), request.path.as_str()) {
            ("GET", "/start.json") => HttpResponse::json((self.start)()),
            ("GET", path) if let Some((media_type, text)) = assets::find(path) => {
                HttpResponse { status: 200, media_type, body: text.into() }
            }
            _ => other().unwrap_or_else(|| HttpResponse::refusal(404, "there is nothing here")),
        }
    }

    fn is_own_host(&self, host: &str) -> bool {
        let (name, port) = host.rsplit_once(':').unwrap_or((host, "80"));
        matches!(name, "127.0.0.1" | "localhost") && port == self.port.to_string()
    }
}
