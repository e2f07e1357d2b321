//! `eggc play`: its server's guards, and its page in Chromium.

use std::io::{Read, Write};
use std::net::TcpStream;

use serde_json::{Value, json};

use crate::support::{Folder, Running, chromium};

struct Server {
    folder: Folder,
    /// `127.0.0.1:port`.
    address: String,
    _running: Running,
}

impl Server {
    fn start() -> Self {
        let folder = Folder::with(&[
            ("start.egg", "print(\"from the file\")"),
            ("secret.egg", "define(x, 1)"),
        ]);
        let running = folder.start(&["play", "start.egg", "--port", "0", "--no-open"]);
        folder.wait_for("stdout.txt", "/\n");
        let address = folder
            .read("stdout.txt")
            .trim()
            .trim_start_matches("http://")
            .trim_end_matches('/')
            .to_owned();
        assert!(address.starts_with("127.0.0.1:"));
        Self { folder, address, _running: running }
    }

    fn send(&self, request: &str) -> (u16, String) {
        let (mut connection, mut response) =
            (TcpStream::connect(&self.address).unwrap(), String::new());
        connection.write_all(request.replace("OWN", &self.address).as_bytes()).unwrap();
        connection.read_to_string(&mut response).unwrap();
        (response[9..12].parse().unwrap(), response.split_once("\r\n\r\n").unwrap().1.to_owned())
    }

    fn post(&self, body: &str) -> (u16, String) {
        self.send(&format!("POST /ask HTTP/1.1\r\nHost: OWN\r\nOrigin: http://OWN\r\nContent-Length: {}\r\n\r\n{body}", body.len()))
    }

    fn ask(&self, action: &str, language: &str, source: &str) -> Value {
        let (_, answer) = self
            .post(&json!({ "action": action, "language": language, "source": source }).to_string());
        serde_json::from_str(&answer).unwrap()
    }
}

#[test]
fn it_answers_only_its_own_page() {
    let server = Server::start();
    let status = |head: &str| server.send(&format!("{head}\r\n\r\n")).0;
    assert_eq!(status("GET / HTTP/1.1\r\nHost: OWN"), 200);
    assert_eq!(status("GET / HTTP/1.1\r\nHost: elsewhere.test"), 403);
    assert_eq!(status("GET / HTTP/1.0"), 403);
    assert_eq!(status("POST /ask HTTP/1.1\r\nHost: OWN\r\nOrigin: http://elsewhere.test"), 403);
    assert_eq!(status("POST /ask HTTP/1.1\r\nHost: OWN\r\nOrigin: null"), 403);
    assert_eq!(status("GET /../secret.egg HTTP/1.1\r\nHost: OWN"), 404);
    assert_eq!(status("POST /ask HTTP/1.1\r\nHost: OWN\r\nContent-Length: 999999999999999"), 413);
    assert_eq!(status("nonsense"), 400);
    assert_eq!(server.post(&" ".repeat((1 << 20) + 1)).0, 413);
    assert_eq!(server.post("{").0, 400);
}

#[test]
fn a_posted_program_gets_no_files_and_cannot_stop_the_server() {
    let server = Server::start();
    let _idle_connection = TcpStream::connect(&server.address).unwrap();
    let import = server.ask("verify", "egg", r#"do(import("./secret.egg", x), print(x))"#);
    assert!(
        import["diagnostics"][0]["message"].as_str().unwrap().contains("cannot be imported here")
    );
    let read = server.ask("verify", "tasarim", r#"print(read("secret.egg"));"#);
    assert_eq!([&read["reference"]["output"], &read["compiled"]["output"]], ["", ""]);
    assert_eq!(read["compiled"]["failed"], true);

    for greedy in
        ["while(true, print(1))", "do(define(s, \"ab\"), while(true, define(s, +(s, s))))"]
    {
        assert_eq!(server.ask("verify", "egg", greedy)["verdict"], "stopped");
    }
    assert_eq!(server.ask("verify", "egg", "print(1)")["verdict"], "match");
}

#[test]
fn the_menu_has_every_sample_that_stands_alone() {
    let start: Value = serde_json::from_str(
        &Server::start().send("GET /start.json HTTP/1.1\r\nHost: OWN\r\n\r\n").1,
    )
    .unwrap();
    let standing_alone =
        crate::samples::all().into_iter().filter(|path| !path.starts_with("shapes"));
    assert_eq!(start["samples"].as_array().unwrap().len(), standing_alone.count());
}

#[test]
fn the_page() {
    let Some(browser) = chromium() else { return };
    let server = Server::start();
    server
        .folder
        .script(
            "playground.mjs",
            &[browser.to_str().unwrap(), &format!("http://{}/", server.address)],
            "",
        )
        .ok();
}
