//! From a parsed program to the text of JavaScript files.

use crate::diagnostic::{Diagnostic, Error, Problem};
use crate::driver::program::Program;
use crate::egg::module_preludes;
use crate::front_end::{Lowered, Purpose, Target};
use crate::js::shared_runtime::SharedRuntime;
use crate::js::types::Type;
use crate::js::{self, Layout, Unit, Wrapper};
use crate::source::SourceFile;
use crate::source::limits::with_deep_stack;

/// The kind of file to emit.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[cfg_attr(feature = "commands", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Format {
    /// A self-contained script, for Node or a page
    #[default]
    Script,
    /// An ES module that exports the top-level bindings
    Esm,
    /// A CommonJS module that exports the top-level bindings
    Cjs,
    /// One web page that shows the program's output
    Html,
}

impl Format {
    pub(crate) fn is_module(self) -> bool {
        matches!(self, Self::Esm | Self::Cjs)
    }

    fn wrapper(self) -> Wrapper {
        match self {
            Self::Script | Self::Html => Wrapper::Script,
            Self::Esm => Wrapper::EsModule,
            Self::Cjs => Wrapper::CommonJs,
        }
    }

    pub(crate) fn purpose(self) -> Purpose {
        if self.is_module() { Purpose::Module } else { Purpose::Run }
    }
}

/// What [`compile`] should make. Start from the default and change fields.
#[derive(Debug, Clone)]
#[non_exhaustive]
#[expect(clippy::struct_excessive_bools, reason = "they are independent switches")]
pub struct CompileOptions {
    /// The kind of file to make, which is a script by default.
    pub format: Format,
    /// Whether to optimise, which is on by default. Off gives the direct translation.
    pub optimize: bool,
    /// Whether to use short names and no white space.
    pub minify: bool,
    /// Also make a source map. Not for [`Format::Html`].
    pub source_map: bool,
    /// Also make TypeScript declarations. Only for modules.
    pub declarations: bool,
    /// Give those declarations the shapes of records and arrays, and types for parameters.
    pub exact_declarations: bool,
    /// Put the hints among the warnings.
    pub hints: bool,
}

impl Default for CompileOptions {
    fn default() -> Self {
        Self {
            format: Format::Script,
            optimize: true,
            minify: false,
            source_map: false,
            declarations: false,
            exact_declarations: false,
            hints: false,
        }
    }
}

impl CompileOptions {
    pub(crate) fn validate(&self) -> Result<(), Error> {
        let conflict = if self.declarations && !self.format.is_module() {
            "TypeScript declarations describe a module: add `--format esm` or `--format cjs`"
        } else if self.source_map && self.format == Format::Html {
            "a source map describes a JavaScript file, so it cannot go with `--format html`"
        } else {
            return Ok(());
        };
        Err(Error::Usage(conflict.into()))
    }
}

/// The result of [`compile`].
#[derive(Debug)]
#[non_exhaustive]
pub struct Compiled {
    /// The JavaScript, or the page.
    pub code: String,
    /// A version 3 source map, if asked for. `code` does not refer to it.
    pub source_map: Option<String>,
    /// The text of a `.d.ts` file, if asked for.
    pub declarations: Option<String>,
    /// The warnings of [`Program::warnings`], any that concern the format, and the hints if asked for.
    pub warnings: Vec<Diagnostic>,
}

/// Compiles a program to JavaScript.
///
/// ```
/// let program = eggc::Program::from_text("define(even?, fun(n, ==(%(n, 2), 0)))")?;
/// let mut options = eggc::CompileOptions::default();
/// options.format = eggc::Format::Esm;
/// let module = eggc::compile(&program, &options)?;
/// assert!(module.code.contains("(n) => n % 2 == 0"));
/// assert!(module.code.contains(r#" as "even?" };"#));
/// # Ok::<(), eggc::Error>(())
/// ```
///
/// # Errors
/// When the options conflict, or a script or a page would need a JavaScript module.
pub fn compile(program: &Program, options: &CompileOptions) -> Result<Compiled, Error> {
    compile_at(program, options, &Anywhere)
}

/// How the output refers to other files, which depends on where it will be stored.
pub trait Placement {
    fn source_url(&self, file: &SourceFile) -> String {
        file.name().to_owned()
    }

    /// A new specifier for a JavaScript module, if the one in `importer` would not find it.
    fn relocate(&self, _importer: &SourceFile, _specifier: &str, _: Format) -> Relocation {
        Ok(None)
    }

    /// The specifier of the shared runtime, if the output is to import its helpers.
    fn runtime(&self) -> Option<&str> {
        None
    }
}

pub type Relocation = std::io::Result<Option<String>>;

struct Anywhere;

impl Placement for Anywhere {}

pub fn compile_at(
    program: &Program,
    options: &CompileOptions,
    placement: &dyn Placement,
) -> Result<Compiled, Error> {
    options.validate()?;
    let &CompileOptions { format, optimize, minify, .. } = options;
    let wrapper = format.wrapper();
    let purpose = format.purpose();
    let mut modules = program.front_end.javascript_imports().iter().filter(|it| !it.is_global());
    if let Some(import) = modules.next().filter(|_| !format.is_module()) {
        return Err(Error::rejected([import.refusal()], &program.sources));
    }

    with_deep_stack(|| {
        let layout =
            Layout { wrapper, minify, keep_mappings: options.source_map, ..Layout::SCRIPT };
        let Lowered { mut unit, mut warnings } = program.front_end.lower(Target {
            purpose,
            optimize,
            layout,
            stands_alone: format != Format::Html,
        });
        if let Some(at) = unit.waits_at.filter(|_| format == Format::Cjs) {
            let message = "a CommonJS module cannot `await` outside a function";
            let problem = Problem::error(message, program.sources.file_at(at).word_at(at))
                .help("build with `--format esm`, or move the `await` into a `fun`");
            return Err(Error::rejected([problem], &program.sources));
        }
        for import in &mut unit.imports {
            let importer = program.sources.file_at(import.offset);
            let refusal = |error| {
                let message = format!("cannot import `{}`: {error}", import.specifier);
                let problem = Problem::error(message, importer.word_at(import.offset));
                Error::rejected([problem], &program.sources)
            };
            let relocated = placement.relocate(importer, &import.specifier, format);
            if let Some(specifier) = relocated.map_err(refusal)? {
                import.specifier = specifier;
            }
        }
        // The other languages' helpers have state, which each module needs for itself.
        unit.shared_runtime = (placement.runtime())
            .map(|specifier| SharedRuntime {
                specifier: specifier.into(),
                versions: module_preludes(),
            })
            .filter(|it| it.versions.contains(&unit.prelude));
        let declarations = (options.declarations)
            .then(|| declare(program, &mut unit, options.exact_declarations, &mut warnings));
        if options.hints {
            let all = program.front_end.review().problems;
            warnings.extend(all.into_iter().filter(Problem::is_hint));
        }
        let (mut code, mappings) = js::emit(unit);
        let source_map = (options.source_map).then(|| {
            mappings.source_map(&code, &program.sources, |file| placement.source_url(file))
        });
        if format == Format::Html {
            let name = program.sources.files()[0].name();
            code = js::page::page(name.rsplit(['/', '\\']).next().unwrap_or(name), &code);
        }
        Ok(Compiled { code, source_map, declarations, warnings: program.diagnostics(warnings) })
    })
}

fn declare(
    program: &Program,
    unit: &mut Unit,
    is_exact: bool,
    warnings: &mut Vec<Problem>,
) -> String {
    let mut value = Type::any();
    if let Some(mut exact) = is_exact.then(|| program.front_end.exact_types()).flatten() {
        for export in &mut unit.exports {
            export.declared_type = exact.exports.remove(&export.name).unwrap_or_else(Type::any);
        }
        value = exact.value;
        warnings.extend(exact.warnings);
    }
    js::declarations::declarations(&unit.exports, unit.value.as_ref().and(Some(&value)))
}

/// A module with every helper that an Egg module can need.
#[cfg(feature = "commands")]
pub fn shared_runtime(format: Format, minify: bool) -> String {
    let layout = Layout { wrapper: format.wrapper(), minify, ..Layout::SCRIPT };
    js::shared_runtime::module(&module_preludes(), layout)
}

pub fn refuse_javascript_imports(program: &Program) -> Result<(), Error> {
    match program.front_end.javascript_imports().first() {
        Some(import) => Err(Error::rejected([import.refusal()], &program.sources)),
        None => Ok(()),
    }
}
