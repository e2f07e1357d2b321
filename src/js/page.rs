//! A web page that runs a script and shows what it prints.

const TEMPLATE: &str = include_str!("../../runtime/page/page.html");

/// Shows values as Node does, in a browser.
pub const INSPECT: &str = include_str!("../../runtime/page/inspect.js");

const OUTPUT: &str = include_str!("../../runtime/page/output.js");

/// `script` must come from [`super::emit`], which escapes what could end a `<script>` element.
pub fn page(title: &str, script: &str) -> String {
    let title = title.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    let fill = |(index, piece)| match (index % 2, piece) {
        (0, markup) => markup,
        (_, "title") => title.as_str(),
        (_, "inspect") => INSPECT,
        (_, "output") => OUTPUT,
        _ => script,
    };
    TEMPLATE.split("@@").enumerate().map(fill).collect()
}
