//! Where imports come from.

use crate::diagnostic::Error;
use crate::source::Source;

/// Supplies the files that a program imports. The compiler itself reads none.
///
/// ```
/// use eggc::{Error, ParseOptions, Program, Source};
///
/// let mut library = |_importer: &str, specifier: &str| match specifier {
///     "./square.egg" => Ok(Source::new("square.egg", "define(square, fun(n, *(n, n)))")),
///     _ => Err(Error::Usage("no such file".into())),
/// };
/// let main = Source::new("main.egg", r#"do(import("./square.egg", square), print(square(7)))"#);
/// let program = Program::parse(main, &ParseOptions::default(), &mut library)?;
///
/// let mut output = Vec::new();
/// eggc::run(&program, &eggc::RunOptions::default(), &mut output)?;
/// assert_eq!(output, b"49\n");
/// # Ok::<(), Error>(())
/// ```
pub trait Loader {
    /// The file that `specifier` means in the file named `importer`. One file must always get one
    /// name: that is how it comes to run only once.
    ///
    /// # Errors
    /// When there is no such file, or it cannot be read.
    fn load(&mut self, importer: &str, specifier: &str) -> Result<Source, Error>;
}

impl<F: FnMut(&str, &str) -> Result<Source, Error>> Loader for F {
    fn load(&mut self, importer: &str, specifier: &str) -> Result<Source, Error> {
        self(importer, specifier)
    }
}
