//! Following `import` from file to file.

use rustc_hash::{FxHashMap, FxHashSet};
use swc_atoms::Atom;

use super::tail_position::misplaced_becomes;
use crate::diagnostic::{Diagnostic, Error, Problem};
use crate::egg::syntax::{
    self, Application, Form, Node, Shape, Vocabulary, exported_names, imported_names,
    offered_names, top_level_names,
};
use crate::front_end::{ForeignImport, Loader};
use crate::js::Site;
use crate::source::limits::MAX_NESTING;
use crate::source::{Source, SourceFile, Sources, Span, has_extension};

/// It also tells an import of Egg from one of JavaScript.
pub const EXTENSION: &str = "egg";

/// The parsed files of a program.
#[derive(Default)]
#[expect(clippy::struct_excessive_bools, reason = "they are independent switches")]
pub struct Modules {
    /// The tree of each file. Every file comes after the files that it imports.
    pub roots: Vec<Node>,
    /// What each well-placed `import` refers to, by the offset of its specifier.
    pub imports: FxHashMap<u32, Imported>,
    /// The offset of each well-placed `export`.
    pub exports: FxHashSet<u32>,
    pub javascript: Vec<ForeignImport>,
    pub book_only: bool,
    /// Whether each file is compiled by itself, so that every import is one of JavaScript.
    pub are_separate: bool,
    /// Whether another file of the program imports JavaScript, when each file is compiled by itself.
    pub others_import_javascript: bool,
    /// Whether to go on after any error, for an editor. An import that fails is taken for one of
    /// JavaScript, whose names mean nothing more.
    pub forgives: bool,
    /// Names that the entry file finds already defined, as an entry of the REPL does.
    pub given_names: Vec<Atom>,
    by_name: FxHashMap<String, usize>,
    /// What the files that have been imported offer.
    exported: FxHashMap<usize, FxHashMap<Atom, Span>>,
}

#[derive(Debug, Clone, Copy)]
pub enum Imported {
    /// An Egg file, as an index into [`Modules::roots`].
    Egg(usize),
    JavaScript,
}

impl Modules {
    pub fn new(book_only: bool) -> Self {
        Self { book_only, ..Self::default() }
    }

    /// Parses `file` and all that it imports, and returns its index.
    pub fn load(
        &mut self,
        file: &SourceFile,
        vocabulary: &mut Vocabulary,
        sources: &mut Sources,
        loader: &mut dyn Loader,
    ) -> Result<usize, Error> {
        let chain = vec![file.name().to_owned()];
        let (entry_import, wait, errors) = Default::default();
        let mut walk = Walk { modules: self, sources, loader, chain, entry_import, wait, errors };
        let index = walk.file(file, vocabulary);
        if let Some(at) =
            walk.wait.filter(|_| index.is_some() && !walk.modules.imports_javascript())
        {
            let problem = Problem::error("`await` needs a program that imports JavaScript", at)
                .help("only JavaScript makes promises; `import(\"globalThis\")` is enough");
            walk.report(problem);
        }
        match index {
            Some(index) if walk.errors.is_empty() || walk.modules.forgives => Ok(index),
            _ => Err(Error::Rejected(walk.errors)),
        }
    }

    pub fn imports_javascript(&self) -> bool {
        let is_javascript = |import: &ForeignImport| !has_extension(&import.specifier, EXTENSION);
        self.others_import_javascript || self.javascript.iter().any(is_javascript)
    }

    pub fn function_at(&self, offset: u32) -> Option<String> {
        self.root_at(offset)?.function_at(offset)
    }

    pub(super) fn root_at(&self, offset: u32) -> Option<&Node> {
        self.roots.iter().find(|root| root.span.encloses(offset))
    }
}

struct Walk<'a> {
    modules: &'a mut Modules,
    sources: &'a mut Sources,
    loader: &'a mut dyn Loader,
    /// The files that are being loaded, outermost first.
    chain: Vec<String>,
    /// The import in the outermost file that is being followed.
    entry_import: Option<Span>,
    /// An `await` in any of the files.
    wait: Option<Span>,
    errors: Vec<Diagnostic>,
}

impl Walk<'_> {
    fn file(&mut self, file: &SourceFile, vocabulary: &mut Vocabulary) -> Option<usize> {
        let root = self.parse(file, vocabulary)?;
        self.wait = self.wait.or(vocabulary.wait);
        if vocabulary.has_become {
            misplaced_becomes(&root).into_iter().for_each(|it| self.report(it));
        }
        self.check_exports(&root);
        for step in root.steps().iter().filter_map(Node::as_application) {
            let Shape::Import { specifier, at, names } = step.shape() else { continue };
            if self.modules.are_separate || !has_extension(specifier, EXTENSION) {
                self.modules.imports.insert(at.start, Imported::JavaScript);
                self.modules
                    .javascript
                    .push(ForeignImport { specifier: specifier.to_string(), span: at });
                continue;
            }
            if self.chain.len() == 1 {
                self.entry_import = Some(at);
            }
            let imported = match self.import(file, specifier, at) {
                Some(index) => {
                    self.check_names(index, specifier, names);
                    Imported::Egg(index)
                }
                None if self.modules.forgives => Imported::JavaScript,
                None => return None,
            };
            self.modules.imports.insert(at.start, imported);
        }
        self.modules.roots.push(root);
        Some(self.modules.roots.len() - 1)
    }

    fn parse(&mut self, file: &SourceFile, vocabulary: &mut Vocabulary) -> Option<Node> {
        if self.modules.forgives {
            return Some(syntax::parse_anyhow(file, vocabulary));
        }
        let report = |problems: Vec<_>| problems.into_iter().for_each(|it| self.report(it));
        syntax::parse(file, vocabulary).map_err(report).ok()
    }

    fn import(&mut self, importer: &SourceFile, specifier: &str, at: Span) -> Option<usize> {
        let loaded = self.loader.load(importer.name(), specifier);
        let problem = match loaded {
            Ok(source) => match self.refusal(&source, at) {
                Some(problem) => problem,
                None => return self.enter(source),
            },
            Err(Error::Rejected(errors)) => {
                self.errors.extend(errors);
                Problem::error(format!("cannot import `{specifier}`"), at)
            }
            Err(error) => Problem::error(format!("cannot import `{specifier}`: {error}"), at),
        };
        self.report(problem);
        None
    }

    fn refusal(&self, source: &Source, at: Span) -> Option<Problem> {
        let message = if self.chain.contains(&source.name) {
            format!("import cycle: {} -> {}", self.chain.join(" -> "), source.name)
        } else if self.chain.len() > MAX_NESTING {
            format!("imports are nested deeper than the limit of {MAX_NESTING} levels")
        } else if self.sources.next_offset() as usize + source.text.len()
            >= Site::OFFSET_LIMIT as usize
        {
            format!("the program is larger than the limit of {} MiB", Site::OFFSET_LIMIT >> 20)
        } else {
            return None;
        };
        Some(Problem::error(message, at))
    }

    fn enter(&mut self, source: Source) -> Option<usize> {
        if let Some(&index) = self.modules.by_name.get(&source.name) {
            return Some(index);
        }
        self.chain.push(source.name.clone());
        let file = self.sources.add(source);
        let index = self.file(&file, &mut Vocabulary::new(self.modules.book_only))?;
        self.modules.by_name.extend(self.chain.pop().map(|name| (name, index)));
        Some(index)
    }

    fn check_exports(&mut self, root: &Node) {
        for step in root.steps() {
            match step.as_application().map(Application::shape) {
                Some(Shape::Export(_)) => _ = self.modules.exports.insert(step.span.start),
                Some(Shape::Malformed { form: Form::Export, .. }) => self.report(
                    Problem::error("`export` takes only names", step.span)
                        .help("`define` each under the name that it is to have, and list them: `export(a, b)`"),
                ),
                _ => {}
            }
        }
        let Some(exported) = exported_names(root) else { return };
        let known = top_level_names(root);
        for (count, (name, at)) in
            exported.into_iter().filter(|it| !known.contains_key(it.0)).enumerate()
        {
            let message = format!("this file does not define `{name}` at its top level");
            self.report(Problem::error(message, at).suggest(
                name,
                known.keys().map(Atom::as_str),
                count,
            ));
        }
    }

    fn check_names(&mut self, index: usize, specifier: &str, wanted: &[Node]) {
        let root = &self.modules.roots[index];
        let offered = self.modules.exported.entry(index).or_insert_with(|| offered_names(root));
        let (mut missing, mut defined) = (Vec::new(), None);
        for [(name, at), _] in imported_names(wanted).filter(|it| !offered.contains_key(it[0].0)) {
            missing.push(
                if defined.get_or_insert_with(|| top_level_names(root)).contains_key(name) {
                    Problem::error(format!("`{specifier}` does not export `{name}`"), at)
                        .help("add it to the `export` in that file")
                } else {
                    let message =
                        format!("`{specifier}` does not define `{name}` at its top level");
                    Problem::error(message, at).suggest(
                        name,
                        offered.keys().map(Atom::as_str),
                        missing.len(),
                    )
                },
            );
        }
        missing.into_iter().for_each(|problem| self.report(problem));
    }

    fn report(&mut self, mut problem: Problem) {
        if self.chain.len() > 1 {
            let chain = format!("import chain: {}", self.chain.join(" -> "));
            problem = problem.note([chain]).imported_at(self.entry_import);
        }
        self.errors.push(problem.within(self.sources));
    }
}
