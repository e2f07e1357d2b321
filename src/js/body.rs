//! A program's top-level statements, printed as they arrive.
//!
//! swc's tree takes twenty times the memory of its text, so only one statement is kept as a tree.

use swc_ecma_ast::ObjectLit;
use swc_ecma_visit::{Visit, VisitWith};

use super::for_boa::quirks::{as_globals, max_top_level_variables};
use super::prelude::Mentions;
use super::writer::Writer;
use super::{Atom, Layout, Stmt, Wrapper, stmt, stops};

pub struct Body {
    pub(super) writer: Writer,
    pub(super) mentions: Mentions,
    pub(super) declared: Vec<Atom>,
    pub(super) spacing: Spacing,
    pub(super) starts_tall: bool,
}

impl Body {
    pub fn new(layout: Layout) -> Self {
        Self {
            writer: Writer::new(layout, usize::from(layout.wrapper == Wrapper::Script)),
            mentions: Mentions::default(),
            declared: Vec::new(),
            spacing: Spacing::default(),
            starts_tall: false,
        }
    }

    pub fn extend(&mut self, statements: Vec<Stmt>) {
        for statement in statements {
            let variables = self.declared.len() + stmt::declared_names(&statement).count();
            if self.writer.layout.for_boa && variables > max_top_level_variables(self.writer.layout)
            {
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
        if stmt::is_comment(&statement) && self.writer.layout.minify {
            return;
        }
        self.starts_tall |=
            self.is_empty() && (is_tall(&statement) || stmt::is_comment(&statement));
        if self.spacing.wants_gap_before(&statement) {
            self.writer.blank_line();
        }
        statement.visit_with(&mut self.mentions);
        self.declared.extend(stmt::declared_names(&statement).cloned());
        self.writer.statement(&mut statement);
    }

    pub(super) fn is_empty(&self) -> bool {
        self.spacing.previous_is_tall.is_none()
    }
}

/// Sets off each statement of several lines with empty ones.
#[derive(Default, Clone)]
pub(super) struct Spacing {
    previous_is_tall: Option<bool>,
    is_under_comment: bool,
    /// The name of the function that has just been declared.
    function: Option<Atom>,
}

impl Spacing {
    pub fn wants_gap_before(&mut self, statement: &Stmt) -> bool {
        if self.function.take().is_some_and(|it| stmt::adds_to(statement, &it)) {
            return false;
        }
        self.function = stmt::function_name(statement).cloned();
        let is_comment = stmt::is_comment(statement);
        let is_under_comment = std::mem::replace(&mut self.is_under_comment, is_comment);
        self.wants_gap(is_comment || is_tall(statement)) && !is_under_comment
    }

    /// Whether an empty line goes before whatever comes next.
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

        /// One with more members seldom fits on a line.
        fn visit_object_lit(&mut self, object: &ObjectLit) {
            self.0 |= object.props.len() > 3;
            object.visit_children_with(self);
        }
    }

    let mut search = HasBraces(false);
    statement.visit_with(&mut search);
    search.0
}
