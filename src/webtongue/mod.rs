//! Webtongue, the language of Balázs Tóth's thesis of 2004.
//!
//! How a block parses depends on how many arguments each `run` takes, and that can change at run
//! time. [`parse`] reads the blocks where it stays fixed, and [`lower`] compiles those. If they are
//! not the whole program, the evaluator in `runtime/webtongue/` runs it and calls them when it can.

mod builtins;
mod lower;
mod parse;
mod plan;
mod tree;
mod word_id;
mod words;

#[cfg(test)]
pub use lower::PRELUDE;
#[cfg(feature = "commands")]
pub use lower::evaluator_script;

use crate::diagnostic::Problem;
use crate::front_end::tree::Tree;
use crate::front_end::{FrontEnd, Lowered, Purpose, Reference, Target};
use crate::js::{self, Layout};
use crate::source::{SourceFile, Span};
use crate::world::limits::MAX_CALL_DEPTH;
use parse::{Node, Obstacle, Parser};
use word_id::WordId;
use words::Words;

pub struct Webtongue {
    words: Words,
    span: Span,
}

impl Webtongue {
    pub fn parse(file: &SourceFile) -> Result<Self, Problem> {
        Ok(Self { words: Words::read(file)?, span: file.span() })
    }
}

impl FrontEnd for Webtongue {
    fn warnings(&self) -> Vec<Problem> {
        mistakes(&Parser::new(&self.words).program())
    }

    fn lower(&self, target: Target) -> Lowered {
        let parser = Parser::new(&self.words);
        let main = parser.program();
        let warnings = mistakes(&main);
        let mut unit = lower::lower(&self.words, &plan::plan(&parser, main.ok()), target.layout);
        unit.value = (target.purpose == Purpose::Module).then(js::expr::null);
        unit.guards_output = target.stands_alone;
        Lowered { unit, warnings }
    }

    fn reference(&self) -> Reference<'_> {
        /// The evaluator takes several JavaScript calls for each of Webtongue's, and counts those itself.
        const FRAMES_PER_CALL: usize = 16;
        let unit = lower::lower(
            &self.words,
            &plan::CompilationPlan::default(),
            Layout { for_boa: true, ..Layout::SCRIPT },
        );
        Reference::Script {
            code: js::emit(unit).0,
            max_call_depth: MAX_CALL_DEPTH * FRAMES_PER_CALL,
        }
    }

    fn tree(&self) -> Tree {
        Tree::new("program", self.span)
            .with(tree::children(&Parser::new(&self.words), self.words.program()))
    }

    fn function_at(&self, offset: u32) -> Option<String> {
        let words = &self.words;
        let is_around = |&open: &WordId| {
            words.is_open(open)
                && words.span(open).to(words.span(words.closer(open))).encloses(offset)
        };
        words.program().rev().filter(is_around).find_map(|open| match words.assigned_to(open) {
            Some(name) => Some(name.to_string()),
            None => (words.key(open.previous()) == "run").then(|| "a block".to_owned()),
        })
    }

    fn reads_input(&self) -> bool {
        // `merge` can spell the word from letters.
        self.words.program().any(|at| matches!(self.words.key(at).as_str(), "input" | "merge"))
    }
}

fn mistakes(main: &Result<Vec<Node>, Obstacle>) -> Vec<Problem> {
    match main {
        Err(Obstacle::Mistake(warning)) => vec![warning.clone()],
        _ => Vec::new(),
    }
}
