//! Receives swc's tokens, lays them out as people do, and notes where each came from.

use std::ops::Range;

use swc_common::sync::Lrc;
use swc_common::{BytePos, SourceMap, Span};
use swc_ecma_ast::{Module, Stmt};
use swc_ecma_codegen::text_writer::WriteJs;
use swc_ecma_codegen::{Config, Emitter, Node, Result};
use swc_ecma_visit::VisitMutWith;

use super::for_boa::attempts::ContainErrors;
use super::for_boa::literals::HoistLiterals;
use super::for_boa::quirks::BoaQuirks;
use super::mappings::Point;
use super::site::Role;
use super::{Layout, Site};

/// What stands between a program and its helpers.
const HEADING: &str =
    "// Helpers from eggc, which give the program above the exact meaning of its source.";

/// An object that is no longer than this stays on its line.
const SHORT_OBJECT: usize = 64;

/// How far back on its line to look for what an object is a part of.
const LONG_LINE: usize = 1000;

/// Deeper code is not indented further, which keeps the output linear in the input.
const MAX_INDENT: usize = 40;

pub(super) struct Writer {
    pub layout: Layout,
    code: String,
    points: Vec<Point>,
    line_start: usize,
    /// How many braces and cases are open.
    indent: usize,
    /// The brackets that are open.
    brackets: Vec<Bracket>,
    /// How many brackets were open at the start of each `case` that is still open.
    cases: Vec<usize>,
    /// The calls whose callee is being printed, each with the bracket depth it started at.
    open_calls: Vec<(Site, usize)>,
    /// The origin of the next token.
    next_point: Option<(Site, Role)>,
    /// Whether a `(` here would start a list of arguments.
    ends_operand: bool,
    /// What to print in place of [`stmt::placeholder`](super::stmt::placeholder).
    body: Option<Box<Self>>,
    /// The place in `code` where `body` has been printed.
    body_range: Range<usize>,
}

thread_local! {
    /// Only a formality: swc's emitter wants one.
    static FILES: Lrc<SourceMap> = Lrc::default();
}

struct Bracket {
    kind: u8,
    offset: usize,
    line_start: usize,
}

impl Writer {
    pub fn new(layout: Layout, indent: usize) -> Self {
        Self {
            layout,
            code: String::new(),
            points: Vec::new(),
            line_start: 0,
            indent,
            brackets: Vec::new(),
            cases: Vec::new(),
            open_calls: Vec::new(),
            next_point: None,
            ends_operand: false,
            body: None,
            body_range: 0..0,
        }
    }

    /// Prints `module` around what this writer has printed so far, and says where that is.
    pub fn wrap_in(self, module: &mut Module) -> (String, Vec<Point>, Range<usize>) {
        let outer = Self::new(self.layout, 0);
        let mut outer = Self { body: Some(Box::new(self)), ..outer };
        outer.print(module);
        outer.finish_line();
        (outer.code, outer.points, outer.body_range)
    }

    pub fn statement(&mut self, statement: &mut Stmt) {
        self.print(statement);
        if !self.layout.minify {
            self.finish_line();
        }
    }

    pub fn blank_line(&mut self) {
        if !self.layout.minify {
            self.end_line();
        }
    }

    fn print(
        &mut self,
        node: &mut (
                 impl Node
                 + VisitMutWith<BoaQuirks>
                 + VisitMutWith<ContainErrors>
                 + VisitMutWith<HoistLiterals>
             ),
    ) {
        if self.layout.tunes_for_boa() {
            node.visit_mut_with(&mut BoaQuirks);
            node.visit_mut_with(&mut ContainErrors::default());
            node.visit_mut_with(&mut HoistLiterals::default());
        }
        let cfg = Config::default()
            .with_minify(self.layout.minify)
            .with_inline_script(true)
            .with_reduce_escaped_newline(false);
        let mut emitter = Emitter { cfg, cm: FILES.with(Lrc::clone), comments: None, wr: self };
        node.emit_with(&mut emitter).expect("writing to memory cannot fail");
    }

    fn insert(&mut self, body: Self) {
        let start = self.code.len();
        self.points
            .extend(body.points.into_iter().map(|it| Point { offset: start + it.offset, ..it }));
        self.code.push_str(&body.code);
        self.body_range = start..self.code.len();
    }

    /// An error in a helper must not be mapped to the program's last line.
    fn start_helpers(&mut self) -> Result {
        self.next_point = self.layout.keep_mappings.then_some((Site::GENERATED, Role::Plain));
        self.token(if self.layout.minify { "" } else { HEADING }, false)?;
        self.blank_line();
        Ok(())
    }

    fn finish_line(&mut self) {
        if !self.code.is_empty() && !self.code.ends_with('\n') {
            self.end_line();
        }
    }

    #[expect(
        clippy::unnecessary_wraps,
        reason = "swc's methods, which all end here, must return one"
    )]
    fn token(&mut self, text: &str, ends_operand: bool) -> Result {
        if self.at_line_start() && !self.layout.minify {
            self.code.extend(std::iter::repeat_n("  ", self.indent.min(MAX_INDENT)));
        }
        if let Some((site, role)) = self.next_point.take() {
            self.points.push(Point { offset: self.code.len(), site, role });
        }
        self.code.push_str(text);
        self.ends_operand = ends_operand;
        Ok(())
    }

    fn at_line_start(&self) -> bool {
        self.code.len() == self.line_start
    }

    fn end_line(&mut self) {
        self.code.push('\n');
        self.line_start = self.code.len();
    }

    fn is_in(&self, bracket: u8) -> bool {
        self.brackets.last().is_some_and(|it| it.kind == bracket)
    }

    /// swc gives each property a line of its own. Braces around statements have a semicolon.
    fn join_if_short(&mut self, Bracket { offset, line_start, .. }: Bracket) {
        let joined =
            |text: &str| text.split('\n').map(str::trim_start).collect::<Vec<_>>().join(" ");
        let tall = &self.code[offset..];
        if tall.len() > 8 * SHORT_OBJECT || tall.contains(';') || self.line_start < offset {
            return;
        }
        let flat = joined(tall);
        // A line with `?` must stay whole, so that it can be broken at the `?` and the `:`.
        let before = &self.code[self
            .code
            .ceil_char_boundary(line_start.max(offset.saturating_sub(LONG_LINE)))
            ..offset];
        if flat.len() <= SHORT_OBJECT || before.contains(" ? ") {
            for point in self.points.iter_mut().rev().take_while(|it| it.offset > offset) {
                point.offset = offset + joined(&self.code[offset..point.offset]).len();
            }
            self.code.replace_range(offset.., &flat);
            self.line_start = line_start;
        }
    }

    fn space(&mut self) {
        if !(self.layout.minify || self.at_line_start() || self.code.ends_with(' ')) {
            self.code.push(' ');
        }
    }

    fn end_case(&mut self) {
        let depth = self.brackets.len();
        self.indent -= usize::from(self.cases.pop_if(|case| *case == depth).is_some());
    }

    fn mark_arguments(&mut self) {
        let depth = self.brackets.len();
        if let Some((site, _)) = self.open_calls.pop_if(|call| call.1 == depth) {
            self.next_point = Some((site, Role::Plain));
        }
    }
}

impl WriteJs for Writer {
    fn write_punct(&mut self, _: Option<Span>, text: &'static str, _: bool) -> Result {
        match text {
            "(" | "()" if self.ends_operand => self.mark_arguments(),
            "(" | "()" if self.code.ends_with("function") => self.space(),
            "=>" => self.space(),
            "}" => {
                if self.code.ends_with("{ ") {
                    self.code.pop();
                }
                self.end_case();
                self.indent -= 1;
            }
            // An empty statement; see `stmt::blank_line`.
            ";" if !self.is_in(b'(') => {
                self.blank_line();
                return Ok(());
            }
            "{" if self.code.ends_with(')') => self.space(),
            _ => {}
        }
        self.token(text, matches!(text, ")" | "()" | "]"))?;
        self.indent += usize::from(matches!(text, "{" | "${"));
        match text {
            "(" | "[" | "{" | "${" => self.brackets.push(Bracket {
                kind: text.as_bytes()[0],
                offset: self.code.len() - text.len(),
                line_start: self.line_start,
            }),
            ")" | "]" => drop(self.brackets.pop()),
            "}" => self.brackets.pop().into_iter().for_each(|open| self.join_if_short(open)),
            "=>" => self.space(),
            _ => {}
        }
        Ok(())
    }

    fn write_keyword(&mut self, _: Option<Span>, text: &'static str) -> Result {
        if text == "debugger" {
            match self.body.take() {
                Some(body) => self.insert(*body),
                None => self.start_helpers()?,
            }
            // Without a line to itself, the placeholder's semicolon would be printed.
            self.line_start = self.code.len();
            return Ok(());
        }
        if matches!(text, "case" | "default") && !self.brackets.is_empty() {
            self.end_case();
            self.token(text, false)?;
            self.cases.push(self.brackets.len());
            self.indent += 1;
            return Ok(());
        }
        self.token(text, matches!(text, "true" | "false" | "null"))?;
        if matches!(text, "while" | "for" | "switch") {
            self.space();
        }
        Ok(())
    }

    fn write_semi(&mut self, _: Option<Span>) -> Result {
        self.next_point = None;
        if self.at_line_start() { Ok(()) } else { self.token(";", false) }
    }

    fn write_space(&mut self) -> Result {
        if self.layout.minify {
            self.code.push(' ');
        } else {
            self.space();
        }
        Ok(())
    }

    fn write_line(&mut self) -> Result {
        // swc would give each item of an array a line of its own.
        if self.is_in(b'[') {
            if self.code.ends_with(',') {
                self.space();
            }
        } else if !self.at_line_start() {
            self.end_line();
        }
        Ok(())
    }

    /// swc also indents for arrays and arrows. Counting braces gives the usual look.
    fn increase_indent(&mut self) -> Result {
        Ok(())
    }

    fn decrease_indent(&mut self) -> Result {
        Ok(())
    }

    fn care_about_srcmap(&self) -> bool {
        self.layout.keep_mappings
    }

    fn add_srcmap(&mut self, position: BytePos) -> Result {
        if self.layout.keep_mappings && !position.is_pure() {
            let (site, role) = Site::unpack(position);
            if role == Role::Stop {
                // It may have no token.
                self.points.push(Point { offset: self.code.len(), site, role });
                return Ok(());
            }
            if role == Role::Call {
                self.open_calls.push((site, self.brackets.len()));
            }
            self.next_point = Some((site, role));
        }
        Ok(())
    }

    fn write_operator(&mut self, _: Option<Span>, text: &str) -> Result {
        self.token(text, false)
    }

    fn write_symbol(&mut self, _: Span, text: &str) -> Result {
        if !text.is_empty() {
            self.token(text, true)?;
        }
        // A `stmt::comment` gets no semicolon.
        if text.starts_with("//") {
            self.end_line();
        }
        Ok(())
    }

    fn write_param(&mut self, text: &str) -> Result {
        self.token(text, true)
    }

    fn write_property(&mut self, text: &str) -> Result {
        self.token(text, true)
    }

    fn write_lit(&mut self, _: Span, text: &str) -> Result {
        self.token(text, true)
    }

    fn write_str_lit(&mut self, _: Span, text: &str) -> Result {
        if text.contains('\t') {
            return self.token(&text.replace('\t', r"\t"), true);
        }
        self.token(text, true)
    }

    fn write_str(&mut self, text: &str) -> Result {
        self.token(text, true)
    }

    fn write_comment(&mut self, text: &str) -> Result {
        self.token(text, false)
    }

    fn commit_pending_semi(&mut self) -> Result {
        Ok(())
    }

    fn can_ignore_invalid_unicodes(&mut self) -> bool {
        true
    }
}
