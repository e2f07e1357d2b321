//! As much HTTP as one page on one machine needs: a request to a connection, with a cap on all of it.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::sync::Arc;
use std::thread;
use std::time::Duration;

use super::website::{HttpRequest, HttpResponse, headers};
use crate::world::limits::Cancellation;

const MAX_HEAD_BYTES: u64 = 32 << 10;
const MAX_BODY_BYTES: usize = 1 << 20;
/// For all that a reader's Egg has printed, which may be its every token.
const MAX_RESULTS_BYTES: usize = 32 << 20;
const MAX_CONNECTIONS: usize = 256;
const PATIENCE: Duration = Duration::from_secs(10);

pub fn serve(
    listener: &TcpListener,
    respond: &Arc<impl Fn(HttpRequest) -> HttpResponse + Send + Sync + 'static>,
) {
    for connection in listener.incoming().flatten() {
        if Arc::strong_count(respond) <= MAX_CONNECTIONS {
            let respond = respond.clone();
            // A connection that fails, or that gets no thread, is only closed.
            let _ = thread::Builder::new().spawn(move || converse(&connection, &*respond));
        }
    }
}

fn converse(
    mut connection: &TcpStream,
    respond: &impl Fn(HttpRequest) -> HttpResponse,
) -> io::Result<()> {
    connection.set_read_timeout(Some(PATIENCE))?;
    connection.set_write_timeout(Some(PATIENCE))?;
    let request = read(connection)?;
    let headers = headers(request.as_ref().map_or("", |it| &it.path));
    let HttpResponse { status, media_type, body } = request.map_or_else(|refusal| refusal, respond);
    let headers = headers.map(|(name, value)| format!("{name}: {value}\r\n")).concat();
    let head = format!(
        "HTTP/1.1 {status} {}\r\n\
         Content-Type: {media_type}; charset=utf-8\r\n\
         Content-Length: {}\r\n\
         {headers}\
         Connection: close\r\n\r\n",
        if status == 200 { "OK" } else { "Refused" },
        body.len(),
    );
    connection.write_all((head + &body).as_bytes())?;
    connection.shutdown(Shutdown::Write)?;
    // Closing with a body unread would reset the connection before the client saw the refusal.
    io::copy(&mut connection.take(64 * MAX_BODY_BYTES as u64), &mut io::sink()).map(drop)
}

fn read(connection: &TcpStream) -> io::Result<Result<HttpRequest, HttpResponse>> {
    let (mut reader, mut head) = (BufReader::new(connection), Vec::new());
    let mut lines = reader.by_ref().take(MAX_HEAD_BYTES);
    while lines.read_until(b'\n', &mut head)? > "\r\n".len() {}

    let mut headers = [httparse::EMPTY_HEADER; 100];
    let mut parsed = httparse::Request::new(&mut headers);
    if !parsed.parse(&head).is_ok_and(|status| status.is_complete()) {
        return Ok(Err(HttpResponse::refusal(400, "the request's head is malformed or too long")));
    }
    let header = |name: &str| {
        let header = parsed.headers.iter().find(|header| header.name.eq_ignore_ascii_case(name))?;
        Some(String::from_utf8_lossy(header.value).into_owned())
    };
    if header("Transfer-Encoding").is_some() {
        return Ok(Err(HttpResponse::refusal(411, "the request needs a Content-Length")));
    }
    let path =
        parsed.path.and_then(|target| target.split('?').next()).unwrap_or_default().to_owned();
    let most = if path == "/conform" { MAX_RESULTS_BYTES } else { MAX_BODY_BYTES };
    let length = header("Content-Length").map_or(Ok(0), |length| length.parse());
    let Some(length) = length.ok().filter(|&length| length <= most) else {
        return Ok(Err(HttpResponse::refusal(413, "the playground takes programs of up to 1 MiB")));
    };
    let mut body = vec![0; length];
    reader.read_exact(&mut body)?;

    let method = parsed.method.unwrap_or_default().to_owned();
    let (host, origin) = (header("Host"), header("Origin"));
    // Other clients than a browser may close their side and still wait.
    let cancel =
        origin.as_ref().and(connection.try_clone().ok()).map(|it| Arc::new(Asker(it)) as _);
    Ok(Ok(HttpRequest { method, path, host, origin, body, cancel }))
}

/// A browser closes the connection when its page gives up a request.
#[derive(Debug)]
struct Asker(TcpStream);

impl Cancellation for Asker {
    fn is_wanted(&self) -> bool {
        let waiting = self.0.set_nonblocking(true).and_then(|()| self.0.peek(&mut [0]));
        let _ = self.0.set_nonblocking(false);
        waiting.map_or_else(|error| error.kind() != io::ErrorKind::WouldBlock, |bytes| bytes == 0)
    }
}
