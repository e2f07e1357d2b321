//! The code that sets the start of a string aside, and brings it back.

use crate::egg::builtins::Builtin::{
    Add, Array, Element, Equal, Greater, Join, Length, SetElement, Slice,
};
use crate::egg::compiler::for_boa::builder::Builder;
use crate::egg::compiler::ir::{Expr, VariableId};

/// A piece is set aside after this many appends. Boa counts faster than it finds a string's length.
const APPENDS_PER_PIECE: f64 = 128.0;

/// The string is the first `count` of `pieces`, and then `text`.
#[derive(Clone, Copy)]
pub(super) struct Aside {
    text: VariableId,
    /// An array of strings, or `false`.
    pieces: VariableId,
    count: VariableId,
    /// The length of those pieces together.
    length: VariableId,
    /// How many there have been since a piece was last set aside.
    appends: VariableId,
}

impl Aside {
    pub fn new(text: VariableId, code: &mut Builder) -> Self {
        let [pieces, count, length, appends] =
            ["pieces", "count", "aside", "appends"].map(|name| code.variable(name));
        Self { text, pieces, count, length, appends }
    }

    /// The `assignment`, and then now and again a move of `text` to the pieces.
    ///
    /// `set(s, +(s, f()))` reads `s` before it calls `f`, so anything that `f` does to `s` is
    /// overwritten. If `f` may touch `s`, then what it does to the pieces must be undone too. For that
    /// it is enough to restore `pieces`, `count` and `length`: `f` may add pieces or drop the whole
    /// array, but it never changes a piece that is there.
    pub fn append(self, assignment: Expr, may_be_touched: bool, code: &mut Builder) -> Expr {
        let (mut before, mut after) = (Vec::new(), Vec::new());
        for variable in
            [self.pieces, self.count, self.length].into_iter().filter(|_| may_be_touched)
        {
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

    /// Puts the whole string back in `text`, for a read. A loop that reads after every append has one
    /// piece at most, so it copies no more than it did without this pass.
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
