//! A parsed program, and what the rest of eggc may ask of it.

use std::sync::atomic::AtomicBool;

use rustc_hash::FxHashSet;

use super::compiler::findings::{self, File, Search, Written};
use super::compiler::passes::{Compilation, REQUIRED};
use super::compiler::resolve::notes::Wanted;
use super::compiler::shapes::with_shapes;
use super::compiler::{explain, lost_output, lower, passes_for, resolve};
use super::interpreter::{ImportedFiles, Interpreter, top_level};
use super::syntax::modules::Modules;
use super::syntax::{self, Node, Vocabulary, comments};
use crate::diagnostic::{Error, Problem};
use crate::front_end::tree::{Fields, Tree};
use crate::front_end::{
    ExactTypes, ForeignImport, FrontEnd, Loader, Lowered, Purpose, Reference, Review, Stage, Target,
};
use crate::js;
use crate::source::{SourceFile, Sources};
use crate::world::Thrown;

pub struct Egg {
    pub(super) modules: Modules,
    pub(super) entry: usize,
    pub(super) sources: Sources,
}

impl Egg {
    pub fn parse(
        file: &SourceFile,
        book_only: bool,
        sources: &mut Sources,
        loader: &mut dyn Loader,
    ) -> Result<Self, Error> {
        let mut modules = Modules::new(book_only);
        let entry = modules.load(file, &mut Vocabulary::new(book_only), sources, loader)?;
        Ok(Self { modules, entry, sources: sources.clone() })
    }

    /// Parses one file, whose imports of Egg files are to be linked as JavaScript modules.
    #[cfg(target_family = "wasm")]
    pub fn parse_alone(
        file: &SourceFile,
        sources: &mut Sources,
        others_import_javascript: bool,
    ) -> Result<Self, Error> {
        let mut modules = Modules::new(false);
        (modules.are_separate, modules.others_import_javascript) = (true, others_import_javascript);
        let mut unused = |_: &str, _: &str| Err(Error::Usage(String::new()));
        let entry = modules.load(file, &mut Vocabulary::new(false), sources, &mut unused)?;
        Ok(Self { modules, entry, sources: sources.clone() })
    }

    pub(super) fn root(&self) -> &Node {
        &self.modules.roots[self.entry]
    }

    pub(super) fn resolve(&self, purpose: Purpose) -> Compilation {
        let resolved = resolve::resolve(&self.modules, self.entry, purpose, Wanted::Nothing);
        Compilation::new(resolved.program, resolved.warnings)
    }

    /// Also returns the comments that the output is to have.
    fn resolve_for(&self, target: Target) -> (Compilation, Vec<js::Comment>) {
        let (mut compilation, mut all) = (self.resolve(target.purpose), Vec::new());
        if target.layout.minify || target.layout.for_boa {
            return (compilation, all);
        }
        let mut described = FxHashSet::default();
        for (index, root) in self.modules.roots.iter().enumerate() {
            let found =
                comments::all(self.sources.file_at(root.span.start), root, index == self.entry);
            described.extend(comments::described(&found, root));
            all.extend(found);
        }
        compilation.program.keep_definitions_at(&described);
        findings::without_silencers(&mut all);
        (compilation, all)
    }

    /// The findings are about the program as it is before any pass.
    fn examine<T>(&self, compilation: &Compilation, find: impl FnOnce(Written) -> T) -> T {
        let Compilation { program, usage, .. } = compilation;
        find(Written { program, usage, sources: &self.sources, files: &File::all(&self.modules) })
    }

    fn check(&self, wanted: Wanted, with_hints: bool) -> Review {
        let resolved = resolve::resolve(&self.modules, self.entry, Purpose::Run, wanted);
        let mut compilation = Compilation::new(resolved.program, resolved.warnings);
        let modules = with_hints.then_some(&self.modules);
        let found = self.examine(&compilation, |written| findings::find(written, modules));
        compilation.run_all(REQUIRED);
        let problems = findings::merged(compilation.warnings, found);
        Review { problems, unused: resolved.notes.unused }
    }
}

impl FrontEnd for Egg {
    fn warnings(&self) -> Vec<Problem> {
        self.check(Wanted::Nothing, false).problems
    }

    fn review(&self) -> Review {
        self.check(Wanted::Unused, true)
    }

    fn lower(&self, target: Target) -> Lowered {
        let (mut compilation, comments) = self.resolve_for(target);
        let search = self.examine(&compilation, Search::start);
        compilation.run_all(passes_for(target));
        let Compilation { program, warnings, types, .. } = compilation;
        let guards_output = target.stands_alone && lost_output::is_possible(&program);
        let keep_mappings = target.layout.keep_mappings || !comments.is_empty();
        let layout = js::Layout { keep_mappings, ..target.layout };
        // The playground maps a script, and shows it as the direct translation.
        let is_mapped_module = target.purpose == Purpose::Module && target.layout.keep_mappings;
        let for_debugger = is_mapped_module && !target.optimize && !layout.minify;
        let plain = lower(program, types.as_ref(), layout, for_debugger, &self.sources);
        let mut unit = js::Unit { comments, guards_output, ..plain };
        let shows_names = target.layout.wrapper != js::Wrapper::Bare && !target.layout.for_boa;
        if target.purpose == Purpose::Evaluate && shows_names {
            unit.value = unit.value.map(|it| js::expr::invoke("$anonymous", [it], js::Site::NONE));
        }
        Lowered { unit, warnings: findings::merged(warnings, search.finish()) }
    }

    fn exact_types(&self) -> Option<ExactTypes> {
        let program = self.resolve(Purpose::Module).program;
        let ((exports, value), warnings) = with_shapes(&program, &self.sources, |mut shapes| {
            let survey = shapes.survey;
            let export = |(name, it): &(js::Atom, _)| {
                (name.clone(), shapes.type_of(&[survey.variable(*it)]))
            };
            (
                program.exports.iter().map(export).collect(),
                shapes.type_of(&[survey.root().values()]),
            )
        });
        Some(ExactTypes { exports, value, warnings })
    }

    fn stages(&self, target: Target) -> Vec<Stage> {
        explain::stages(self.resolve_for(target).0, passes_for(target))
    }

    fn reference(&self) -> Reference<'_> {
        Reference::Interpreter(Box::new(|world| {
            let (mut imported, never) = (ImportedFiles::default(), AtomicBool::new(false));
            let scope = top_level(self.modules.book_only);
            Interpreter::new(&self.modules, &mut imported, world, &never).run(self.entry, &scope)
        }))
    }

    fn tree(&self) -> Tree {
        self.root().tree()
    }

    fn json_fields(&self) -> Fields {
        syntax::book_fields
    }

    fn function_at(&self, offset: u32) -> Option<String> {
        self.modules.function_at(offset)
    }

    fn advise(&self, problem: Problem, thrown: &Thrown) -> Problem {
        self.modules.advise(problem, thrown, &self.sources)
    }

    fn reads_input(&self) -> bool {
        let reads = |node: &Node| node.as_word().is_some_and(|word| word == "readLine");
        !self.javascript_imports().is_empty()
            || self.modules.roots.iter().flat_map(Node::descendants).any(reads)
    }

    fn javascript_imports(&self) -> &[ForeignImport] {
        &self.modules.javascript
    }
}
