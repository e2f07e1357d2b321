//! The source languages.

use serde::{Deserialize, Serialize};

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

#[cfg(test)]
pub const PRELUDES: &[&[&str]] = &[
    crate::egg::PRELUDE,
    crate::egg::BOA_PRELUDE,
    crate::webtongue::PRELUDE,
    crate::tasarim::PRELUDE,
];
