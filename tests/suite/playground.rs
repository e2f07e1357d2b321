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
    let standing_alone = crate::samples::all()
        .into_iter()
        .filter(|path| !path.starts_with("shapes") && !path.starts_with("lisp"));
    assert_eq!(start["samples"].as_array().unwrap().len(), standing_alone.count());
}

#[test]
fn the_file_is_read_for_each_visit() {
    let server = Server::start();
    server.folder.write("start.egg", "print(22)");
    assert!(server.send("GET /start.json HTTP/1.1\r\nHost: OWN\r\n\r\n").1.contains("print(22)"));
}

/// A line for each step: its kind, its sentence with the code in backticks, and what else it has.
fn steps_in_words(answer: &Value) -> String {
    let line = |step: &Value| {
        let pieces = step["sentence"].as_array().unwrap().iter().filter_map(Value::as_str);
        let words = pieces.enumerate().map(|(at, piece)| match piece {
            _ if at % 2 == 0 || piece.is_empty() => piece.to_owned(),
            _ => format!("`{piece}`"),
        });
        let facts = ["reached", "hidden", "changes", "stores"].into_iter();
        let facts = facts.filter(|&key| step[key].as_array().is_some_and(|it| !it.is_empty()));
        let facts = facts.map(|key| format!("\n          {key}: {}", step[key]));
        let (kind, calls) = (step["kind"].as_str().unwrap(), &step["calls"]);
        format!("{calls} {kind:7} {}\n", words.chain(facts).collect::<String>())
    };
    let recording = &answer["recording"];
    let steps = recording["steps"].as_array().unwrap().iter();
    // The steps of a literal or a predefined name say nothing that needs a second look.
    let lines = steps.filter(|it| it["kind"] != "begin").map(line);
    let lines =
        lines.filter(|it| !it.contains("gives itself") && !it.contains("among the predefined"));
    format!("{}containers: {}\n", lines.collect::<String>(), recording["containers"])
}

#[test]
fn what_the_recorder_says() {
    let server = Server::start();
    let programs = [
        "array(pop(array(1, 2)), *(-1, 0), fun(a, a, a)(1, 2))",
        "do(define(max, 3), fun(define(max, 4))())",
        r#"do(define(p, object("a", array())), set(p.b, p.a), remove(p, "a"), forEach(array(p.b), fun(it, push(it, p))))"#,
        "map(array(array(1), array(2)), pop)",
        r#"try(error("no"), fun(message, 1))"#,
        "do(define(last, fun(n, ??(undefined, n))), map(array(1), fun(n, do(become(last(n))))))",
    ];
    let recordings =
        programs.map(|it| format!("{it}\n{}", steps_in_words(&server.ask("steps", "egg", it))));
    insta::assert_snapshot!(recordings.join("\n"));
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
