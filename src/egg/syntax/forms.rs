//! The special forms, and what makes each well formed.

use swc_atoms::Atom;

use super::{Application, Node, NodeKind, imported_names};
use crate::source::Span;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Form {
    If,
    While,
    Do,
    Define,
    Set,
    Fun,
    And,
    Or,
    Import,
    Try,
    Otherwise,
    Export,
    As,
    Await,
    Become,
    /// A path after a call, as in `find(id).done`. No word names this form.
    Path,
}

impl Form {
    pub const IN_BOOK: [(&str, Self); 6] = [
        ("if", Self::If),
        ("while", Self::While),
        ("do", Self::Do),
        ("define", Self::Define),
        ("set", Self::Set),
        ("fun", Self::Fun),
    ];

    pub const ADDED: [(&str, Self); 13] = [
        ("and", Self::And),
        ("or", Self::Or),
        ("import", Self::Import),
        ("try", Self::Try),
        ("??", Self::Otherwise),
        ("export", Self::Export),
        ("as", Self::As),
        ("await", Self::Await),
        ("become", Self::Become),
        ("def", Self::Define),
        (":=", Self::Define),
        ("=", Self::Set),
        ("->", Self::Fun),
    ];

    pub fn in_book(word: &str) -> Option<Self> {
        Self::IN_BOOK.into_iter().find_map(|(name, form)| (name == word).then_some(form))
    }

    pub fn added(word: &str) -> Option<Self> {
        Self::ADDED.into_iter().find_map(|(name, form)| (name == word).then_some(form))
    }

    /// The form that `word` names, in a file that does not bind `word`.
    pub fn named(word: &str, book_only: bool) -> Option<Self> {
        Self::in_book(word).or(Self::added(word).filter(|_| !book_only))
    }

    pub fn usage(self) -> &'static str {
        match self {
            Self::If => "if(condition, then, otherwise)",
            Self::While => "while(condition, body)",
            Self::Do => "do(first, second, ...)",
            Self::Define => "define(name, value)",
            Self::Set => "set(name, value)",
            Self::Fun => "fun(parameter, ..., body)",
            Self::And => "and(first, second, ...)",
            Self::Or => "or(first, second, ...)",
            Self::Otherwise => "??(value, otherwise)",
            Self::Export => "export(name, ...)",
            Self::As => "as(name, newName)",
            Self::Await => "await(promise)",
            Self::Become => "become(call)",
            Self::Path => "value.key",
            Self::Try => "try(body, handler)",
            Self::Import => "import(\"./file.egg\", name, ...)",
        }
    }

    pub fn summary(self) -> &'static str {
        match self {
            Self::If => "Evaluates one of two branches. Only `false` is false.",
            Self::While => "Repeats the body until the condition is `false`.",
            Self::Do => "Evaluates its arguments in order, and gives the value of the last.",
            Self::Define => "Creates or replaces a binding in the current function.",
            Self::Set => "Updates the nearest existing binding.",
            Self::Fun => "A function. Its last argument is its body.",
            Self::And => "Stops at the first `false`, and otherwise gives the last value.",
            Self::Or => "The first value that is not `false`.",
            Self::Try => {
                "The body's value. If the body fails, `handler` gets the message, and if it has two parameters, what was thrown."
            }
            Self::Otherwise => {
                "The value, unless it is `undefined` or `null`. Only then is `otherwise` evaluated."
            }
            Self::Export => {
                "The file offers only these names. It goes directly in the outermost `do`."
            }
            Self::As => "In an `import`, binds a name under another.",
            Self::Await => {
                "Waits for a promise, and gives its value. A function that waits gives a promise itself."
            }
            Self::Become => {
                "Makes a call that takes the place of the current one, and so uses no stack. It must be its function's last act."
            }
            Self::Path => "Reads a member.",
            Self::Import => "Binds names from another Egg file or a JavaScript module.",
        }
    }
}

/// An application, taken apart.
pub enum Shape<'a> {
    Call {
        operator: &'a Node,
        args: &'a [Node],
    },
    If {
        test: &'a Node,
        then: &'a Node,
        otherwise: &'a Node,
    },
    While {
        test: &'a Node,
        body: &'a Node,
    },
    Do(&'a [Node]),
    Define {
        name: &'a Atom,
        at: Span,
        value: &'a Node,
    },
    Set {
        name: &'a Atom,
        at: Span,
        value: &'a Node,
    },
    /// A `set` whose target is a path of either kind.
    SetPath {
        target: &'a Node,
        value: &'a Node,
    },
    /// A path. See [`Node::as_path`].
    Path,
    /// A `fun`, in which every parameter is a word.
    Fun {
        parameters: &'a [Node],
        body: &'a Node,
    },
    Try {
        body: &'a Node,
        handler: &'a Node,
    },
    Otherwise {
        value: &'a Node,
        otherwise: &'a Node,
    },
    Await(&'a Node),
    /// A `become`, whose argument is a [`Self::Call`].
    Become(&'a Node),
    /// `and` or `or`.
    Logical(Form),
    /// An `export`, in which every name is a word.
    Export(&'a [Node]),
    /// An `import`. See [`imported_names`] for its names.
    Import {
        specifier: &'a Atom,
        at: Span,
        names: &'a [Node],
    },
    /// A misused form. Reaching it is a `SyntaxError` with this message, and none of its arguments runs.
    Malformed {
        form: Form,
        message: &'static str,
    },
}

impl Application {
    /// The last argument, if it carries on a chain such as `if(a, x, if(b, y, z))`.
    pub fn continuation(&self) -> Option<&Node> {
        let last = self.args.last()?;
        let goes_on = match (self.shape(), last.as_application()?.shape()) {
            (Shape::If { .. } | Shape::Do(_), Shape::If { .. } | Shape::Do(_)) => true,
            (Shape::Logical(outer), Shape::Logical(inner)) => {
                outer == inner && last.children().nth(1).is_some()
            }
            _ => false,
        };
        goes_on.then_some(last)
    }

    pub fn shape(&self) -> Shape<'_> {
        use NodeKind::{Text, Word};
        let Some(form) = self.form else {
            return Shape::Call { operator: &self.operator, args: &self.args };
        };
        let all_words = |nodes: &[Node]| nodes.iter().all(|node| node.as_word().is_some());
        let malformed = |message| Shape::Malformed { form, message };
        match (form, &*self.args) {
            (Form::If, [test, then, otherwise]) => Shape::If { test, then, otherwise },
            (Form::If, _) => malformed("Wrong number of args to if"),
            (Form::While, [test, body]) => Shape::While { test, body },
            (Form::While, _) => malformed("Wrong number of args to while"),
            (Form::Try, [body, handler]) => Shape::Try { body, handler },
            (Form::Try, _) => malformed("Wrong number of args to try"),
            (Form::Otherwise, [value, otherwise]) => Shape::Otherwise { value, otherwise },
            (Form::Otherwise, _) => malformed("Wrong number of args to ??"),
            (Form::Await, [promise]) => Shape::Await(promise),
            (Form::Await, _) => malformed("Wrong number of args to await"),
            (Form::Become, [call]) if call.as_application().is_some_and(|it| it.form.is_none()) => {
                Shape::Become(call)
            }
            (Form::Become, _) => malformed("Incorrect use of become"),
            (Form::Do, steps) => Shape::Do(steps),
            (Form::Define, [Node { kind: Word(name), span }, value]) => {
                Shape::Define { name, at: *span, value }
            }
            (Form::Define, _) => malformed("Incorrect use of define"),
            (Form::Set, [Node { kind: Word(name), span }, value]) => {
                Shape::Set { name, at: *span, value }
            }
            (Form::Set, [target, value]) if target.as_path().is_some() => {
                Shape::SetPath { target, value }
            }
            (Form::Set, _) => malformed("Incorrect use of set"),
            (Form::Fun, []) => malformed("Functions need a body"),
            (Form::Fun, [parameters @ .., body]) if all_words(parameters) => {
                Shape::Fun { parameters, body }
            }
            (Form::Fun, _) => malformed("Parameter names must be words"),
            (Form::Path, _) => Shape::Path,
            (Form::And | Form::Or, _) => Shape::Logical(form),
            (Form::Import, [Node { kind: Text(specifier), span }, names @ ..])
                if imported_names(names).count() == names.len() =>
            {
                Shape::Import { specifier, at: *span, names }
            }
            (Form::Export, names) if all_words(names) => Shape::Export(names),
            (Form::Export, _) => malformed("Incorrect use of export"),
            (Form::As, _) => malformed("Incorrect use of as"),
            (Form::Import, _) => malformed("Incorrect use of import"),
        }
    }
}
