//! A program's top-level statements, printed as they arrive.
//!
//! swc's tree takes twenty times the memory of its text, so only one statement is kept as a tree.

use swc_ecma_ast::Decl;
use swc_ecma_visit::{Visit, VisitWith};

use super::for_boa::quirks::{MAX_TOP_LEVEL_VARIABLES, as_globals};
use super::prelude::Mentions;
use super::writer::Writer;
use super::{Atom, Layout, Stmt, Wrapper, stmt, stops};

pub struct Body {
    pub(super) writer: Writer,
    pub(super) mentions: Mentions,
    pub(super) declared: Vec<Atom>,
    pub(super) spacing: Spacing,
    pub(super) starts_tall: bool,
    is_under_comment: bool,
    ends_in_function: bool,
}

impl Body {
    pub fn new(layout: Layout) -> Self {
        Self {
            writer: Writer::new(layout, usize::from(layout.wrapper == Wrapper::Script)),
            mentions: Mentions::default(),
            declared: Vec::new(),
            spacing: Spacing::default(),
            starts_tall: false,
            is_under_comment: false,
            ends_in_function: false,
        }
    }

    pub fn extend(&mut self, statements: Vec<Stmt>) {
        for statement in statements {
            let variables = self.declared.len() + stmt::declared_names(&statement).count();
            if self.writer.layout.for_boa && variables > MAX_TOP_LEVEL_VARIABLES {
                for assignment in as_globals(statement) {
                    self.push(assignment);
                }
            } else {
                self.push(statement);
            }
        }
    }

    fn push(&mut self, mut statement: Stmt) {
        if stops::is_merged(&statement) {
            return self.writer.statement(&mut statement);
        }
        if let Some(text) = stmt::as_comment(&statement) {
            // Whatever follows starts right under it.
            (self.starts_tall, self.is_under_comment) = (self.starts_tall || self.is_empty(), true);
            if self.spacing.wants_gap(true) {
                self.writer.blank_line();
            }
            return self.writer.comment(text);
        }
        if self
            .declared
            .last()
            .is_some_and(|it| self.ends_in_function && stmt::adds_to(&statement, it))
        {
            return self.write(statement);
        }
        let is_tall = is_tall(&statement);
        self.starts_tall |= is_tall && self.is_empty();
        if self.spacing.wants_gap(is_tall) && !self.is_under_comment {
            self.writer.blank_line();
        }
        self.ends_in_function = statement.as_decl().is_some_and(Decl::is_fn_decl);
        self.is_under_comment = false;
        self.write(statement);
    }

    fn write(&mut self, mut statement: Stmt) {
        statement.visit_with(&mut self.mentions);
        self.declared.extend(stmt::declared_names(&statement).cloned());
        self.writer.statement(&mut statement);
    }

    pub(super) fn is_empty(&self) -> bool {
        self.spacing.previous_is_tall.is_none()
    }
}

/// Sets off each statement of several lines with empty ones.
#[derive(Default, Clone, Copy)]
pub(super) struct Spacing {
    previous_is_tall: Option<bool>,
}

impl Spacing {
    /// Whether an empty line goes before the next statement.
    pub fn wants_gap(&mut self, is_tall: bool) -> bool {
        self.previous_is_tall.replace(is_tall).is_some_and(|previous| previous || is_tall)
    }
}

pub(super) fn is_tall(statement: &Stmt) -> bool {
    struct HasBraces(bool);

    impl Visit for HasBraces {
        fn visit_stmts(&mut self, _: &[Stmt]) {
            self.0 = true;
        }
    }

    let mut search = HasBraces(false);
    statement.visit_with(&mut search);
    search.0
}
