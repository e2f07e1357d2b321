//! What each word of a program means, as the resolver sees it.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::egg::compiler::ir::{Program, VariableId};
use crate::egg::compiler::resolve::notes::{self, Role, Wanted};
use crate::egg::compiler::resolve::resolve;
use crate::egg::syntax::modules::{Imported, Modules};
use crate::egg::syntax::{Node, NodeKind, Shape, Vocabulary, offered_names};
use crate::front_end::{Loader, Purpose};
use crate::source::limits::with_deep_stack;
use crate::source::{Source, SourceFile, Sources, Span};

/// A variable is known by the first mention that declares it, as an index into [`Index::mentions`].
pub type Mention = notes::Mention<usize>;

pub struct Index {
    /// The program's files. The one that was asked about starts at offset 0, and those that it imports follow.
    pub sources: Sources,
    /// The words that stand for bindings, in the order of the text.
    pub mentions: Vec<Mention>,
    /// The variables that the word at the cursor could name.
    pub choices: Vec<usize>,
    /// If there is a cursor, the keys that the program spells out anywhere.
    pub keys: BTreeSet<String>,
    pub book_only: bool,
    pub(super) program: Program,
}

impl Index {
    pub fn new(
        source: Source,
        book_only: bool,
        cursor: Option<u32>,
        loader: &mut dyn Loader,
    ) -> Self {
        with_deep_stack(|| {
            let (mut sources, mut modules) = (Sources::default(), Modules::new(book_only));
            modules.forgives = true;
            let file = sources.add(source);
            let entry = modules.load(&file, &mut Vocabulary::new(book_only), &mut sources, loader);
            let entry = entry.expect("every error is forgiven");
            let resolved = resolve(&modules, entry, Purpose::Run, Wanted::Mentions { cursor });
            let mut mentions = resolved.notes.mentions;
            mentions.sort_by_key(|mention| mention.span.start);

            let mut declarations = resolved.program.variables.table(|| None);
            for (index, mention) in mentions.iter().enumerate().filter(|it| it.1.role.declares()) {
                declarations[mention.variables[0]].get_or_insert(index);
            }
            let declared = |all: &[VariableId]| {
                all.iter().filter_map(|&it| declarations[it]).collect::<Vec<_>>()
            };
            let renumber = |notes::Mention { span, role, variables: all, may_be_foreign }| {
                // A built-in that `set` changes has a variable that no word declares.
                let variables = declared(&all);
                let may_be_foreign = may_be_foreign || variables.len() < Vec::len(&all);
                Mention { span, role, variables, may_be_foreign }
            };
            let mentions = mentions.into_iter().map(renumber).collect();
            let keys = cursor.map(|it| written_keys(&modules, it)).unwrap_or_default();
            let mut index = Self {
                sources,
                mentions,
                choices: declared(&resolved.notes.visible),
                keys,
                book_only,
                program: resolved.program,
            };
            if let Some(root) = cursor.and_then(|it| file_imported_at(&modules, entry, it)) {
                index.choices = index.top_level_of(root);
            }
            index
        })
    }

    pub fn file(&self) -> &Arc<SourceFile> {
        &self.sources.files()[0]
    }

    pub fn text(&self, span: Span) -> &str {
        self.sources.file_at(span.start).slice(span)
    }

    /// The mention at a cursor. A cursor just after a word is on it too.
    pub fn mention_at(&self, offset: u32) -> Option<&Mention> {
        let index = self.mentions.partition_point(|mention| mention.span.end < offset);
        self.mentions.get(index).filter(|mention| mention.span.start <= offset)
    }

    /// The declaration of a variable, or of the one that it imports.
    pub fn origin(&self, variable: usize) -> &Mention {
        match &self.mentions[variable] {
            Mention { role: Role::Import, variables, .. } if let [_, original] = variables[..] => {
                self.origin(original)
            }
            mention => mention,
        }
    }

    fn top_level_of(&self, root: &Node) -> Vec<usize> {
        let first_variable = |at: Span| self.mention_at(at.start)?.variables.first().copied();
        let mut variables: Vec<_> =
            offered_names(root).into_values().filter_map(first_variable).collect();
        variables.sort_unstable();
        variables
    }
}

fn written_keys(modules: &Modules, cursor: u32) -> BTreeSet<String> {
    let mut keys = BTreeSet::new();
    for node in modules.roots.iter().flat_map(Node::descendants) {
        match &node.kind {
            _ if let Some(path) = node.as_path() => {
                // The keys that are being typed are no use as suggestions.
                let written = node.children().last().unwrap_or(node).span;
                let is_finished = !(written.start..=written.end).contains(&cursor);
                keys.extend(path.keys().filter(|_| is_finished).map(str::to_owned));
            }
            NodeKind::Apply(call)
                if call.operator.as_word().is_some_and(|word| word == "object") =>
            {
                for key in call.args.iter().step_by(2) {
                    if let NodeKind::Text(key) = &key.kind {
                        keys.insert(key.to_string());
                    }
                }
            }
            _ => {}
        }
    }
    keys
}

/// The file whose names belong at `cursor`, if that is in an import.
fn file_imported_at(modules: &Modules, entry: usize, cursor: u32) -> Option<&Node> {
    let step = modules.roots[entry]
        .steps()
        .iter()
        .find(|step| step.span.encloses(cursor.saturating_sub(1)))?;
    let Shape::Import { at, .. } = step.as_application()?.shape() else { return None };
    let Imported::Egg(file) = modules.imports.get(&at.start)? else { return None };
    Some(&modules.roots[*file])
}
