//! What the resolver has to say about programs that compile.

use swc_atoms::Atom;

use super::scopes::Scopes;
use crate::diagnostic::{Problem, counted};
use crate::egg::builtins::{Builtin, predefined, predefined_names};
use crate::egg::syntax::{Form, slip_in_word, straightened};
use crate::source::Span;

#[derive(Default)]
pub struct Warnings {
    pub list: Vec<Problem>,
}

impl Warnings {
    pub fn unbound(&mut self, name: &Atom, at: Span, scopes: &Scopes, book_only: bool) {
        let warning = Problem::warning(format!("`{name}` is not defined"), at)
            .label("reaching this is a ReferenceError");
        let form = Form::named(name, book_only);
        let is_addition = Form::added(name).is_some() || predefined(name, false).is_some();
        let warning = if let Some(later) = scopes.named(name) {
            warning.related(scopes.bindings[later].declared, "it is only defined here, later")
        } else if let Some(form) = form {
            let warning =
                warning.help(format!("`{name}` is a form, not a value: write `{}`", form.usage()));
            let unless_bound =
                format!("it is no form in a file that binds the name `{name}` anywhere");
            if Form::in_book(name).is_some() { warning } else { warning.help(unless_bound) }
        } else if is_addition {
            warning.help(format!("`{name}` is not in the book's Egg, and `--book` turns it off"))
        } else if let Some(help) = slip_in_word(name)
            .or_else(|| infix_in_word(name))
            .or_else(|| habit(name).filter(|_| !book_only))
        {
            match straightened(name).filter(|(length, _)| *length == name.len()) {
                Some((_, string)) => warning.help(help).fix(at, string),
                None => warning.help(help),
            }
        } else {
            let forms = Form::IN_BOOK.into_iter().map(|(name, _)| name);
            let fixed = predefined_names(book_only).chain(forms).map(|name| -> &str { name });
            warning.suggest(name, fixed.chain(scopes.visible_names()), self.list.len())
        };
        self.list.push(warning);
    }

    pub fn late_import(&mut self, at: Span, effect: Span) {
        let warning =
            Problem::warning("as an ES module, this file runs before the statements above it", at)
                .related(effect, "in `eggc run`, this comes first")
                .help("move the import to the top, and the order is the same everywhere");
        self.list.push(warning);
    }

    pub fn malformed(&mut self, form: Form, message: &str, at: Span) {
        let mut warning = Problem::warning(message, at)
            .label("reaching this is a SyntaxError")
            .help(format!("write `{}`", form.usage()));
        if matches!(form, Form::Import | Form::Export) {
            let word = if form == Form::Import { "import" } else { "export" };
            warning = warning.help(format!("an {word} goes directly in the file's outermost `do`"));
        } else if form == Form::Become {
            warning =
                warning.help("its one argument is a call of a function, as in `become(f(x))`");
        } else if form == Form::As {
            warning = warning.help("`as` goes among the names of an `import`");
        } else if matches!(form, Form::While | Form::Fun | Form::Try) {
            warning = warning.help("wrap a body of several expressions in `do(...)`");
        }
        self.list.push(warning);
    }

    pub fn builtin_arity(&mut self, builtin: Builtin, given: usize, at: Span) {
        let row = builtin.row();
        let (wanted, consequence) = match given {
            _ if given < *row.arity.start() => (row.arity.start(), "missing ones are `undefined`"),
            _ if given > *row.arity.end() => (row.arity.end(), "extra ones are ignored"),
            _ => return,
        };
        let wanted = counted(*wanted, "argument");
        let bound = match row.arity.start() {
            least if least == row.arity.end() => "",
            least if given < *least => "at least ",
            _ => "at most ",
        };
        let message = format!("`{}` takes {bound}{wanted}, but is given {given}", row.name);
        self.list.push(Problem::warning(message, at).label(consequence));
    }

    pub fn meant_set(&mut self, name: &Atom, at: Span, outer: Span, operator: Option<Span>) {
        let message = format!("this `define` makes a new `{name}`, local to the function");
        let warning = Problem::warning(message, at)
            .related(outer, format!("the outer `{name}` keeps its value"))
            .help(format!("to update the outer binding, write `set({name}, ...)`"));
        self.list.push(operator.into_iter().fold(warning, |it, operator| it.fix(operator, "set")));
    }
}

/// For a word that JavaScript has.
fn habit(word: &str) -> Option<String> {
    let ours = match word {
        "&&" => "and",
        "||" => "or",
        "!" => "not",
        "throw" => "error",
        "null" | "console" | "JSON" | "Math" => {
            return Some(format!(
                "it is JavaScript's: write `import(\"globalThis\", {word})` in the outermost `do`"
            ));
        }
        _ => return None,
    };
    Some(format!("Egg calls it `{ours}`"))
}

/// `a+b` is one word.
fn infix_in_word(word: &str) -> Option<String> {
    let (left, right) = word.split_once(['+', '*', '/', '<', '>'])?;
    let operator = &word[left.len()..=left.len()];
    let is_operand = |text: &str| !text.is_empty() && text.chars().all(char::is_alphanumeric);
    (is_operand(left) && is_operand(right))
        .then(|| format!("Egg has no infix operators: write `{operator}({left}, {right})`"))
}
