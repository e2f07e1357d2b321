//! The state of a REPL: entries that are evaluated one after another in one scope.
//!
//! It uses the interpreter. A later entry may rebind any name, which a compiler that sees one entry
//! at a time could allow for only by looking up every name at run time.

use std::sync::atomic::AtomicBool;

use boa_gc::Gc;

use crate::diagnostic::Error;
use crate::egg::interpreter::{ImportedFiles, Interpreter, Scope, top_level};
use crate::egg::language::Egg;
use crate::egg::syntax::modules::Modules;
use crate::egg::syntax::{Vocabulary, fixed_words};
use crate::front_end::outcome::Outcome;
use crate::front_end::tree::Tree;
use crate::front_end::{FrontEnd, Loader, Purpose, Target};
use crate::js::{self, Layout, Wrapper};
use crate::source::{Source, Sources};
use crate::world::World;

pub struct Session {
    sources: Sources,
    modules: Modules,
    vocabulary: Vocabulary,
    imported: ImportedFiles,
    scope: Gc<Scope>,
}

impl Session {
    pub fn new(book_only: bool) -> Self {
        Self {
            sources: Sources::default(),
            modules: Modules::new(book_only),
            vocabulary: Vocabulary::new(book_only),
            imported: ImportedFiles::default(),
            scope: top_level(book_only),
        }
    }

    /// Evaluates an entry until it ends or `interrupt` is set. What it defined by then stays.
    pub fn evaluate(
        &mut self,
        entry: Source,
        loader: &mut dyn Loader,
        world: &World,
        interrupt: &AtomicBool,
    ) -> Result<Outcome, Error> {
        let file = self.sources.add(entry);
        let mut vocabulary = self.vocabulary.clone();
        self.modules.javascript.clear();
        let index = self.modules.load(&file, &mut vocabulary, &mut self.sources, loader)?;
        self.vocabulary = vocabulary;
        if let Some(import) = self.modules.javascript.first() {
            return Err(Error::rejected([import.refusal()], &self.sources));
        }
        let interpreter = Interpreter::new(&self.modules, &mut self.imported, world, interrupt);
        let ending = interpreter.run(index, &self.scope);
        let advise = |problem, thrown: &_| self.modules.advise(problem, thrown, &self.sources);
        Ok(Outcome::of(
            ending,
            &self.sources,
            file.start,
            |at| self.modules.function_at(at),
            advise,
        ))
    }

    /// The direct translation of an entry, which is not run.
    pub fn translate(&self, entry: Source, loader: &mut dyn Loader) -> Result<String, Error> {
        let layout = Layout { wrapper: Wrapper::Bare, ..Layout::SCRIPT };
        let target =
            Target { purpose: Purpose::Evaluate, optimize: false, layout, stands_alone: false };
        Ok(js::emit(self.parse(entry, loader)?.lower(target).unit).0)
    }

    pub fn tree(&self, entry: Source, loader: &mut dyn Loader) -> Result<Tree, Error> {
        Ok(self.parse(entry, loader)?.tree())
    }

    /// An entry as a program of its own, in which the session's names exist.
    fn parse(&self, entry: Source, loader: &mut dyn Loader) -> Result<Egg, Error> {
        let (mut sources, mut modules) = (Sources::default(), Modules::new(self.modules.book_only));
        modules.given_names = self.scope.own_names();
        let file = sources.add(entry);
        let entry = modules.load(&file, &mut self.vocabulary.clone(), &mut sources, loader)?;
        Ok(Egg { modules, entry, sources })
    }

    /// The forms and the bound names, in order.
    pub fn words(&self) -> Vec<String> {
        let fixed = fixed_words(self.modules.book_only).map(str::to_owned);
        let mut words: Vec<_> =
            fixed.chain(self.scope.own_names().iter().map(ToString::to_string)).collect();
        words.sort();
        words.dedup();
        words
    }
}
