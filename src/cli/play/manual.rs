//! `docs/tutorial.md` as a page beside the playground.

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd, html};

const TEXT: &str = include_str!("../../../docs/tutorial.md");
const FRAME: &str = include_str!("../../../runtime/playground/manual.html");

/// Each program that the playground can run gets a link that opens it there. The other pages of the
/// manual are not served, so links to them become plain text.
pub fn page() -> String {
    let (mut events, mut program, mut is_link_kept) = (Vec::new(), None::<String>, true);
    for event in Parser::new_ext(TEXT, Options::ENABLE_TABLES) {
        match &event {
            Event::Start(Tag::Link { dest_url, .. }) => {
                is_link_kept = dest_url.starts_with("https:");
            }
            Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(label))) => {
                program = label.starts_with("egg").then(String::new);
            }
            Event::Text(text) => program.iter_mut().for_each(|it| it.push_str(text)),
            _ => {}
        }
        let ends_block = event == Event::End(TagEnd::CodeBlock);
        if is_link_kept
            || !matches!(event, Event::Start(Tag::Link { .. }) | Event::End(TagEnd::Link))
        {
            events.push(event);
        }
        if let Some(source) = program.take_if(|_| ends_block).filter(|it| !it.contains("import(")) {
            let source = utf8_percent_encode(&source, NON_ALPHANUMERIC);
            let link =
                format!(r#"<a class="try" href="./#source={source}">Open in the playground</a>"#);
            events.push(Event::Html(link.into()));
        }
    }
    let mut body = String::new();
    html::push_html(&mut body, events.into_iter());
    FRAME.replace("<!-- text -->", &body)
}
