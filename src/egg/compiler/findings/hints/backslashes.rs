//! `"a\nb"`, which in Egg has a backslash and an `n` in it.

use super::Hints;
use crate::diagnostic::Problem;
use crate::egg::syntax::{Application, Node, NodeKind, Shape};

/// Each escape that people bring from other languages, and Egg's name for its character.
const ESCAPES: [(&str, &str); 2] = [("\\n", "newline"), ("\\t", "tab")];

impl Hints<'_, '_> {
    pub(super) fn examine_strings(&mut self) {
        let sources = self.examiner.written.sources;
        for root in &self.modules.roots {
            // A file with a string of one backslash reads or writes escapes itself.
            let text = sources.file_at(root.span.start).text();
            if !text.contains('\\')
                || root.descendants().any(|it| text_of(it).is_some_and(is_only_backslashes))
            {
                continue;
            }
            let has_patterns = root.descendants().any(|it| mentions(it, "RegExp"));
            for step in root.steps() {
                if !matches!(
                    step.as_application().map(Application::shape),
                    Some(Shape::Import { .. })
                ) {
                    self.examine_step(step, has_patterns);
                }
            }
        }
    }

    fn examine_step(&mut self, step: &Node, has_patterns: bool) {
        let has = |word| step.descendants().any(|it| mentions(it, word));
        if ["RegExp", "JSON.parse"].into_iter().any(has) {
            return;
        }
        let knows_characters = ["newline", "tab", "fromCharCode", "charCode"].into_iter().any(has)
            || step.descendants().any(|it| text_of(it).is_some_and(|it| it == "\n"));
        // Beside a `quote`, it is part of a string in some other language.
        let calls = step.descendants().filter(|it| !it.children().any(|it| mentions(it, "quote")));
        for node in calls.flat_map(Node::children).chain([step]) {
            let Some(text) = text_of(node).filter(|it| has_only_escapes(it)) else { continue };
            let is_pattern =
                has_patterns && text.contains(['[', '^', '$', '*', '+', '|', '?', '(']);
            // As in `if(==(c, newline), "\n", c)`, which writes the escape on purpose.
            let is_translation = knows_characters && text.len() == 2;
            if !is_pattern && !is_translation {
                let hint = self.hint_at_string(node, text);
                self.found.push(hint);
            }
        }
    }

    /// Whether the words of a fix would mean what they should.
    fn has_names(&self) -> bool {
        let is_needed = |name: &str| name == "string" || ESCAPES.iter().any(|it| it.1 == name);
        !self.modules.book_only
            && !self.examiner.written.program.variables.any(|it| is_needed(&it.name))
    }

    fn hint_at_string(&self, node: &Node, text: &str) -> Problem {
        let (escape, name) = ESCAPES[usize::from(!text.contains(ESCAPES[0].0))];
        let hint = Problem::hint("Egg's strings have no escapes", node.span)
            .label(format!("`{escape}` is a backslash and the letter `{}`", &escape[1..]));
        if !*self.has_names_for_characters.get_or_init(|| self.has_names()) {
            return hint.help("type the character itself; a string may span lines");
        }
        if text.contains("\\r") {
            return hint.help(format!("use `{name}`, and `fromCharCode(13)` for `\\r`"));
        }
        let mended = mended(text);
        hint.help(format!("write `{mended}`")).fix(node.span, mended)
    }
}

fn text_of(node: &Node) -> Option<&str> {
    if let NodeKind::Text(text) = &node.kind { Some(text) } else { None }
}

fn mentions(node: &Node, word: &str) -> bool {
    matches!(&node.kind, NodeKind::Word(it) | NodeKind::Path(it) if it == word)
}

fn is_only_backslashes(text: &str) -> bool {
    text == "\\" || text == "\\\\"
}

/// Not so a path of Windows, TeX's `\textbf{}`, a picture, or a pattern such as `\d+\n`.
fn has_only_escapes(text: &str) -> bool {
    let is_tex = |rest: &str| {
        rest.trim_start_matches(char::is_alphabetic).starts_with('{') && !rest[1..].starts_with('{')
    };
    let has_drive =
        text.get(1..3) == Some(":\\") || text.starts_with(".\\") || text.starts_with("..\\");
    ESCAPES.iter().any(|(escape, _)| text.contains(escape))
        && text.split('\\').skip(1).all(|rest| rest.starts_with(['n', 't', 'r']) && !is_tex(rest))
        && !text.contains('\n')
        && !(has_drive && text.len() > 4)
}

/// `a\nb` gives `string("a", newline, "b")`.
fn mended(text: &str) -> String {
    let (mut pieces, mut parts) = (text.split('\\'), Vec::new());
    let quoted = |piece: &str| (!piece.is_empty()).then(|| format!("\"{piece}\""));
    parts.extend(pieces.next().and_then(quoted));
    for piece in pieces {
        parts.push(ESCAPES[usize::from(!piece.starts_with('n'))].1.to_owned());
        parts.extend(quoted(&piece[1..]));
    }
    if let [only] = &*parts { only.clone() } else { format!("string({})", parts.join(", ")) }
}
