//! Tasarım, the language of the repository ozgurh13/tasarim-dersi-proje.

mod arithmetic;
mod builtins;
#[cfg(feature = "engines")]
mod for_boa;
mod infer;
mod interpreter;
mod kinds;
mod lower;
mod resolve;
mod syntax;
mod text;

#[cfg(feature = "engines")]
pub use for_boa::shortcut;
#[cfg(test)]
pub use lower::PRELUDE;

use crate::diagnostic::Problem;
use crate::front_end::tree::Tree;
use crate::front_end::{FrontEnd, Lowered, Reference, Target};
use crate::source::{SourceFile, Span};
use resolve::Resolution;
use syntax::Stmt;

pub struct Tasarim {
    statements: Vec<Stmt>,
    resolution: Resolution,
    span: Span,
}

impl Tasarim {
    pub fn parse(file: &SourceFile) -> Result<Self, Vec<Problem>> {
        let statements = syntax::parse(file).map_err(|problem| vec![problem])?;
        Ok(Self { resolution: resolve::resolve(&statements)?, statements, span: file.span() })
    }
}

impl FrontEnd for Tasarim {
    fn warnings(&self) -> Vec<Problem> {
        self.resolution.warnings.clone()
    }

    fn lower(&self, target: Target) -> Lowered {
        lower::lower(&self.statements, &self.resolution, target)
    }

    fn reference(&self) -> Reference<'_> {
        Reference::Interpreter(Box::new(|world| interpreter::run(&self.statements, world)))
    }

    fn tree(&self) -> Tree {
        Tree::new("program", self.span).with(self.statements.iter().map(Stmt::tree))
    }

    fn function_at(&self, offset: u32) -> Option<String> {
        let around = self.resolution.functions.iter().rfind(|(span, _)| span.encloses(offset));
        around.map(|(_, name)| name.to_string())
    }

    fn reads_input(&self) -> bool {
        self.resolution.reads_input
    }
}

#[cfg(test)]
mod tests {
    use super::builtins::BUILTINS;
    use super::syntax::Operator;

    #[test]
    fn every_operator_and_function_has_a_workload() {
        let workloads = include_str!("../../benches/library/tasarim.txt");
        for name in Operator::TABLE.map(|it| it.1).into_iter().chain(BUILTINS.map(|it| it.0)) {
            assert!(workloads.contains(&format!("\n{name} |")), "{name}");
        }
    }

    /// A shortcut that named no helper would never be asked for.
    #[test]
    #[cfg(feature = "engines")]
    fn every_shortcut_names_a_helper() {
        use crate::js::prelude::{has_helper, helpers_quoted_in};
        for name in helpers_quoted_in(include_str!("for_boa.rs")) {
            assert!(has_helper(super::lower::PRELUDE, name), "{name}");
        }
    }
}
