//! The nine built-in functions. `runtime/tasarim/builtins.js` has each as `$` and its name.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Builtin {
    Print,
    Input,
    Length,
    Cons,
    Uncons,
    Assert,
    Abort,
    Read,
    Time,
}

pub const BUILTINS: [(&str, Builtin); 9] = [
    ("print", Builtin::Print),
    ("input", Builtin::Input),
    ("length", Builtin::Length),
    ("cons", Builtin::Cons),
    ("uncons", Builtin::Uncons),
    ("assert", Builtin::Assert),
    ("abort", Builtin::Abort),
    ("read", Builtin::Read),
    ("time", Builtin::Time),
];

impl Builtin {
    pub fn named(wanted: &str) -> Option<Self> {
        BUILTINS.into_iter().find_map(|(name, builtin)| (name == wanted).then_some(builtin))
    }

    pub fn name(self) -> &'static str {
        BUILTINS[self as usize].0
    }
}
