//! Breaking applications into lines, in the book's style.

const LINE_WIDTH: usize = 80;

/// Deeper code is not indented further.
const MAX_INDENT: usize = 48;

pub struct Document {
    /// In columns, when it is all on one line.
    width: usize,
    shape: Shape,
}

enum Shape {
    Word(String),
    Application(Box<Document>, Vec<Document>, Style),
}

/// What to do with arguments that do not fit on one line.
#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// Each goes under the first.
    Aligned,
    /// All start on the first line, as in `define(name, fun(...`.
    Joined,
    /// The last is a body, on an indented line of its own.
    Block,
    /// Tests and branches in turn, written as one `if` after another.
    Chain,
}

impl Document {
    pub fn word(text: impl Into<String>) -> Self {
        let text = text.into();
        Self { width: text.chars().count(), shape: Shape::Word(text) }
    }

    pub fn application(operator: Self, args: Vec<Self>, style: Style) -> Self {
        let operators = if style == Style::Chain { args.len() / 2 } else { 1 };
        let inside: usize = args.iter().map(|arg| arg.width + ", ".len()).sum();
        let width = operators * (operator.width + "()".len()) + inside.saturating_sub(", ".len());
        Self { width, shape: Shape::Application(Box::new(operator), args, style) }
    }

    pub fn render(&self) -> String {
        let mut page = Page { text: String::new(), column: 0 };
        page.write(self, 0);
        page.text + "\n"
    }
}

struct Page {
    text: String,
    column: usize,
}

impl Page {
    /// A [`Style::Block`]'s body is indented from `margin`.
    fn write(&mut self, document: &Document, margin: usize) {
        let (operator, args, style) = match &document.shape {
            Shape::Word(text) => return self.push(text),
            Shape::Application(operator, args, style) => (operator, args, *style),
        };
        let (start, fits) = (self.column, self.has_room(document.width));
        self.write(operator, margin);
        self.push("(");
        let (first, mut open) = (self.column, 1);
        for (index, arg) in args.iter().enumerate() {
            let is_last = index + 1 == args.len();
            let starts_link = style == Style::Chain && index > 0 && index % 2 == 0 && !is_last;
            let line = match style {
                _ if fits || index == 0 => None,
                Style::Joined => None,
                Style::Block => is_last.then_some(margin + 2),
                Style::Chain if starts_link => Some(start),
                Style::Chain if !is_last && args.len() > 3 && self.has_room(arg.width + 3) => None,
                Style::Aligned | Style::Chain => Some(first),
            };
            if index > 0 {
                self.push(",");
            }
            match line {
                Some(indent) => self.new_line(indent),
                None if index > 0 => self.push(" "),
                None if style == Style::Block && is_last && !fits => self.new_line(margin + 2),
                None => {}
            }
            if starts_link {
                self.write(operator, margin);
                self.push("(");
                open += 1;
            }
            self.write(arg, if style == Style::Joined { margin } else { self.column });
        }
        self.push(&")".repeat(open));
    }

    fn has_room(&self, width: usize) -> bool {
        self.column + width <= LINE_WIDTH
    }

    fn new_line(&mut self, indent: usize) {
        self.text.push('\n');
        self.column = 0;
        self.push(&" ".repeat(indent.min(MAX_INDENT)));
    }

    fn push(&mut self, text: &str) {
        self.text.push_str(text);
        self.column += text.chars().count();
    }
}
