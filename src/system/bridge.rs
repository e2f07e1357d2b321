//! Calling the JavaScript that embeds eggc's WebAssembly. The other half is `npm/src/instance.js`.
//!
//! A call is a function's name and arguments as JSON, and some bytes. So is its reply, which
//! JavaScript holds until there is room for it.

use std::io::{self, ErrorKind};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

#[expect(unsafe_code, reason = "there is no other way to import a function")]
#[link(wasm_import_module = "eggc")]
unsafe extern "C" {
    /// Reads both ranges, and writes the two lengths of the reply.
    fn call(
        json: *const u8,
        json_length: usize,
        bytes: *const u8,
        length: usize,
        lengths: *mut [usize; 2],
    );
    /// Writes the reply, and no more than those lengths.
    fn take_reply(json: *mut u8, bytes: *mut u8);
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
enum Reply<T> {
    Value(T),
    /// A failure. `code` is Node's, such as `ENOENT`.
    Error {
        code: Option<String>,
        message: String,
    },
}

pub fn ask<T: DeserializeOwned>(function: &str, args: impl Serialize) -> io::Result<T> {
    exchange(function, args, &[]).map(|(value, _)| value)
}

#[expect(unsafe_code, reason = "the buffers have the lengths that JavaScript is told, or has told")]
pub fn exchange<T: DeserializeOwned>(
    function: &str,
    args: impl Serialize,
    bytes: &[u8],
) -> io::Result<(T, Vec<u8>)> {
    let (request, mut lengths) = (serde_json::to_vec(&(function, args))?, [0; 2]);
    unsafe { call(request.as_ptr(), request.len(), bytes.as_ptr(), bytes.len(), &raw mut lengths) };
    let [mut json, mut bytes] = lengths.map(|length| vec![0; length]);
    unsafe { take_reply(json.as_mut_ptr(), bytes.as_mut_ptr()) };
    match serde_json::from_slice(&json)? {
        Reply::Value(value) => Ok((value, bytes)),
        Reply::Error { code, message } => Err(io::Error::new(kind(code.as_deref()), message)),
    }
}

fn kind(code: Option<&str>) -> ErrorKind {
    match code {
        Some("ENOENT") => ErrorKind::NotFound,
        Some("EEXIST") => ErrorKind::AlreadyExists,
        Some("EPIPE") => ErrorKind::BrokenPipe,
        Some("EAGAIN") => ErrorKind::WouldBlock,
        _ => ErrorKind::Other,
    }
}
