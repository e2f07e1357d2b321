//! The code that sets the start of a string aside, and brings it back.

use crate::egg::builtins::Builtin::{
    Add, Array, Element, Equal, Greater, Join, Length, SetElement, Slice,
};
use crate::egg::compiler::for_boa::builder::Builder;
use crate::egg::compiler::ir::{Expr, VariableId};

/// Counting them is cheaper than asking for the length.
const APPENDS_PER_PIECE: f64 = 128.0;

/// The string is the first `count` of `pieces`, and then `text`.
#[derive(Clone, Copy)]
pub(super) struct Aside {
    text: VariableId,
    /// An array of strings, or `false`.
    pieces: VariableId,
    count: VariableId,
    /// Of those pieces together.
    length: VariableId,
    /// Since the last piece.
    appends: VariableId,
}

impl Aside {
    pub fn new(text: VariableId, code: &mut Builder) -> Self {
        let [pieces, count, length, appends] =
            ["pieces", "count", "aside", "appends"].map(|name| code.variable(name));
        Self { text, pieces, count, length, appends }
    }

    /// In `set(s, +(s, f()))`, whatever `f` does to `s` is overwritten. If it `may_meddle`, so must be
    /// what it does to the pieces. It can only have stored past `count`, so three variables tell all.
    pub fn append(self, assignment: Expr, may_meddle: bool, code: &mut Builder) -> Expr {
        let (mut before, mut after) = (Vec::new(), Vec::new());
        for variable in [self.pieces, self.count, self.length].into_iter().filter(|_| may_meddle) {
            let saved = code.variable("saved");
            before.push(code.set(saved, code.read(variable)));
            after.push(code.set(variable, code.read(saved)));
        }
        let is_due = code.apply(Greater, [code.read(self.appends), code.number(APPENDS_PER_PIECE)]);
        after.push(code.choose(
            is_due,
            self.set_aside(code),
            add(self.appends, code.number(1.0), code),
        ));
        before.push(assignment);
        code.all([before, after].concat())
    }

    fn set_aside(self, code: &Builder) -> Expr {
        let Self { text, pieces, count, length, appends } = self;
        code.all([
            code.choose(code.read(pieces), code.no(), code.set(pieces, code.apply(Array, []))),
            code.apply(SetElement, [pieces, count, text].map(|it| code.read(it))),
            add(count, code.number(1.0), code),
            add(length, code.apply(Length, [code.read(text)]), code),
            code.set(text, code.text("")),
            code.set(appends, code.number(0.0)),
        ])
    }

    /// With one piece this copies no more than an append would, so reading after each is no slower.
    pub fn gather(self, code: &Builder) -> Expr {
        let (pieces, count) = (|| code.read(self.pieces), || code.read(self.count));
        let start = code.choose(
            code.apply(Equal, [count(), code.number(1.0)]),
            code.apply(Element, [pieces(), code.number(0.0)]),
            code.apply(
                Join,
                [code.apply(Slice, [pieces(), code.number(0.0), count()]), code.text("")],
            ),
        );
        let whole = code.apply(Add, [start, code.read(self.text)]);
        code.when(pieces(), code.all([code.set(self.text, whole), self.forget(code)]))
    }

    pub fn forget(self, code: &Builder) -> Expr {
        let [count, length, appends] =
            [self.count, self.length, self.appends].map(|it| code.set(it, code.number(0.0)));
        code.all([code.set(self.pieces, code.no()), count, length, appends])
    }

    pub fn whole_length(self, code: &Builder) -> Expr {
        code.apply(Add, [code.read(self.length), code.apply(Length, [code.read(self.text)])])
    }
}

fn add(variable: VariableId, amount: Expr, code: &Builder) -> Expr {
    code.set(variable, code.apply(Add, [code.read(variable), amount]))
}
