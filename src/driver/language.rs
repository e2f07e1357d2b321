//! The source languages.

use serde::{Deserialize, Serialize};

use crate::egg;
use crate::source::has_extension;

/// A source language.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "commands", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Language {
    /// Egg, in .egg files
    #[default]
    Egg,
    /// Webtongue, in .wt files
    #[cfg_attr(feature = "commands", value(alias = "wt"))]
    Webtongue,
    /// Tasarım, in .tas files
    #[cfg_attr(feature = "commands", value(aliases = ["tas", "tasarım"]))]
    Tasarim,
}

impl Language {
    /// The language that a file's extension names, in any letter case.
    pub fn from_file_name(name: &str) -> Option<Self> {
        let all = [(egg::EXTENSION, Self::Egg), ("wt", Self::Webtongue), ("tas", Self::Tasarim)];
        all.into_iter().find_map(|(extension, it)| has_extension(name, extension).then_some(it))
    }
}

#[cfg(test)]
mod tests {
    use crate::egg::all_preludes;
    use crate::js::prelude::check_globals;

    #[test]
    fn a_program_cannot_shadow_a_global_that_a_helper_needs() {
        let guests = [crate::webtongue::PRELUDE, crate::tasarim::PRELUDE].concat();
        all_preludes().flatten().chain(guests).for_each(check_globals);
    }
}
