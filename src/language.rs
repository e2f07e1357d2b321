//! The source languages, and what the rest of the compiler asks of each.

use std::io::Write;
use std::rc::Rc;

use serde::{Deserialize, Serialize};

use crate::diagnostic::Problem;
use crate::engine::{Ending, Host};
use crate::js::{Layout, Unit};
use crate::source::Span;
use crate::tree::Tree;

/// A source language.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Language {
    /// Egg, in .egg files
    #[default]
    Egg,
    /// Webtongue, in .wt files
    #[value(alias = "wt")]
    Webtongue,
    /// Tasarım, in .tas files
    #[value(aliases = ["tas", "tasarım"])]
    Tasarim,
}

impl Language {
    /// The language that a file's extension names, in any letter case.
    pub fn from_file_name(name: &str) -> Option<Self> {
        match name.rsplit_once('.')?.1.to_ascii_lowercase().as_str() {
            "egg" => Some(Self::Egg),
            "wt" => Some(Self::Webtongue),
            "tas" => Some(Self::Tasarim),
            _ => None,
        }
    }
}

/// A parsed program in some language.
pub trait FrontEnd {
    fn warnings(&self) -> Vec<Problem>;

    fn lower(&self, target: Target) -> Lowered;

    /// Runs the program on the language's reference implementation.
    fn interpret(&self, host: &Rc<Host>) -> Ending;

    fn tree(&self) -> Tree;

    fn write_json(&self, output: &mut dyn Write) -> serde_json::Result<()> {
        crate::tree::write_json(output, &self.tree())
    }

    /// The name of the innermost function around a source offset.
    fn function_at(&self, offset: u32) -> Option<String>;

    /// Whether the program might read standard input. Otherwise eggc leaves it unread.
    fn reads_input(&self) -> bool;

    /// The JavaScript modules that the program needs, in order.
    fn javascript_imports(&self) -> &[ForeignImport] {
        &[]
    }
}

pub struct ForeignImport {
    pub specifier: String,
    pub span: Span,
}

#[derive(Debug, Clone, Copy)]
pub struct Target {
    pub purpose: Purpose,
    pub optimize: bool,
    pub layout: Layout,
    /// Whether it may run on Node by itself, with no host of ours to take its output.
    pub stands_alone: bool,
}

/// What is wanted from a compiled program besides its effects.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Run,
    /// Its value, to be shown.
    Evaluate,
    /// Its value and its top-level bindings, for JavaScript to use.
    Module,
}

pub struct Lowered {
    pub unit: Unit,
    pub warnings: Vec<Problem>,
}

#[cfg(test)]
pub const PRELUDES: &[&[&str]] = &[
    crate::egg::PRELUDE,
    crate::egg::BOA_PRELUDE,
    crate::webtongue::PRELUDE,
    crate::tasarim::PRELUDE,
];
