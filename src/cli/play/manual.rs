//! The tutorial and the pages that it leads to, as HTML beside the playground.

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd, html};

use super::assets::MANUAL;

const FRAME: &str = include_str!("../../../runtime/playground/manual.html");

/// Each with its file's name.
pub fn pages() -> Vec<(String, String)> {
    MANUAL.iter().map(|(name, text)| (name.replace(".md", ".html"), page(text))).collect()
}

fn page(text: &str) -> String {
    let (mut events, mut parser) = (Vec::new(), Parser::new_ext(text, Options::ENABLE_TABLES));
    let mut title = String::new();
    while let Some(event) = parser.next() {
        let Event::Start(tag @ (Tag::Heading { .. } | Tag::CodeBlock(_))) = event else {
            events.push(event);
            continue;
        };
        let end = Event::End(tag.to_end());
        let inside: Vec<_> = parser.by_ref().take_while(|it| *it != end).collect();
        let words = words(&inside);
        let (start, after) = match tag {
            Tag::Heading { level, classes, attrs, .. } => {
                let heading =
                    Tag::Heading { level, id: Some(anchor(&words).into()), classes, attrs };
                title = if title.is_empty() { words } else { title };
                (heading, None)
            }
            Tag::CodeBlock(CodeBlockKind::Fenced(ref label)) => {
                let name = label.split_once("file=").map(|(_, name)| name.to_owned());
                events.extend(
                    name.iter().map(|it| Event::Html(format!("<p class=\"file\">{it}</p>").into())),
                );
                let offer = label.starts_with("egg").then(|| offer(name.as_deref(), &words));
                (tag, offer)
            }
            _ => (tag, None),
        };
        events.push(Event::Start(start));
        events
            .extend(inside.into_iter().chain([end]).chain(after.map(|it| Event::Html(it.into()))));
    }
    let mut body = String::new();
    html::push_html(&mut body, with_links_here(events));
    FRAME.replace("<!-- title -->", &title).replace("<!-- text -->", &body)
}

fn words(events: &[Event]) -> String {
    let pieces = events.iter().map(|event| match event {
        Event::Text(text) | Event::Code(text) => &**text,
        _ => "",
    });
    pieces.collect()
}

/// As GitHub makes them, since the pages link to each other there too.
fn anchor(heading: &str) -> String {
    let kept = heading.chars().filter(|&it| it.is_alphanumeric() || it == ' ' || it == '-');
    kept.collect::<String>().to_lowercase().replace(' ', "-")
}

/// What follows an Egg program.
fn offer(name: Option<&str>, source: &str) -> String {
    if source.contains("import(") {
        return r#"<p class="try quiet">The playground cannot run a program with an import.</p>"#
            .into();
    }
    let [name, source] =
        [name.unwrap_or("example.egg"), source].map(|it| utf8_percent_encode(it, NON_ALPHANUMERIC));
    format!(
        r#"<a class="try" href="./#name={name}&amp;source={source}">Open in the playground</a>"#
    )
}

/// A link to a file that is not served becomes plain text.
fn with_links_here(events: Vec<Event>) -> impl Iterator<Item = Event> {
    let mut is_kept = true;
    events.into_iter().filter_map(move |mut event| {
        if let Event::Start(Tag::Link { dest_url, .. }) = &mut event {
            let is_served = MANUAL.iter().any(|(name, _)| dest_url.starts_with(name));
            is_kept = is_served || dest_url.starts_with("https:") || dest_url.starts_with('#');
            if is_served {
                *dest_url = dest_url.replacen(".md", ".html", 1).into();
            }
        }
        let is_link = matches!(event, Event::Start(Tag::Link { .. }) | Event::End(TagEnd::Link));
        (is_kept || !is_link).then_some(event)
    })
}
