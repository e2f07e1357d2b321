//! The reads whose values a test may have sorted out, in a way that the analysis cannot follow.

use crate::egg::builtins::Builtin;
use crate::egg::compiler::analysis::flow::{Spot, Survey};
use crate::egg::compiler::ir::{Expr, ExprKind, FunctionId, PerVariable, Types, VariableId};

/// The size of the largest definition that is read again for each test of its variable.
const MAX_FOLLOWED: usize = 64;

/// Which of the values of an expression may never get there.
#[derive(Clone, Copy, PartialEq)]
pub enum Doubt {
    Nothing,
    /// Its literals may never get there. The last branch after `==(x, "none")` and `==(x, "all")` gets neither.
    Literals,
    All,
}

/// What the tests around some code have asked about a variable.
#[derive(Clone, Copy, Default)]
#[expect(clippy::struct_excessive_bools, reason = "they are independent facts")]
struct Asked {
    comparisons: u8,
    type_of: bool,
    /// Whether they asked for its length, by which the book's Egg tells a list from a number.
    length: bool,
    /// Whether they asked for the type of a member or an item, by `typeOf` or by a function.
    of_parts: bool,
    /// Whether it was passed to a function, which may have asked anything.
    of_function: bool,
}

struct Walk {
    doubts: Vec<Doubt>,
    asked: PerVariable<Asked>,
    /// What to put back when a branch ends.
    earlier: Vec<(VariableId, Asked)>,
}

/// A doubt for each expression, by its index. Whatever chooses one of the functions that are
/// `perhaps_unused` is a test of its arguments.
pub fn of_all<'a>(
    survey: &'a Survey<'a>,
    perhaps_unused: impl IntoIterator<Item = FunctionId>,
) -> Vec<Doubt> {
    let mut walk = Walk {
        doubts: vec![Doubt::Nothing; survey.len()],
        asked: survey.program.variables.table(Asked::default),
        earlier: Vec::new(),
    };
    for &parameter in perhaps_unused.into_iter().flat_map(|it| &survey.function(it).1.parameters) {
        walk.asked[parameter].of_function = true;
    }
    walk.visit(survey.root());
    walk.doubts
}

impl Walk {
    fn visit(&mut self, spot: Spot) {
        self.doubts[spot.index] = self.doubt(spot);
        let (start, count) = (self.earlier.len(), spot.expr.children().len());
        for (index, child) in spot.children().enumerate() {
            self.visit(child);
            let has_tests =
                matches!(spot.expr.kind, ExprKind::If(_) | ExprKind::Or(..) | ExprKind::While(_));
            if has_tests && index % 2 == 0 && index + 1 < count {
                self.note_test(child, true);
            }
        }
        for (variable, asked) in self.earlier.drain(start..).rev() {
            self.asked[variable] = asked;
        }
    }

    fn doubt(&self, spot: Spot) -> Doubt {
        // After `define(left, node.left)`, a test of `node` may be about `left` too.
        let is_doubted_part = |it: Spot| {
            whole_of(it.expr)
                .is_some_and(|whole| self.asked[whole].of_parts || self.asked[whole].of_function)
        };
        let ExprKind::Read(variable) = spot.expr.kind else {
            return if is_doubted_part(spot) { Doubt::All } else { Doubt::Nothing };
        };
        let Asked { comparisons, type_of, length, of_function, .. } = self.asked[variable];
        let is_unsorted = type_of && !spot.is_narrowed(variable)
            || length && spot.kinds().is(Types::NUMERIC | Types::FUNCTION);
        match comparisons {
            _ if of_function || is_unsorted || spot.definition().is_some_and(is_doubted_part) => {
                Doubt::All
            }
            // One comparison is settled by the literals themselves.
            0 | 1 => Doubt::Nothing,
            _ => Doubt::Literals,
        }
    }

    /// Notes what a test asks. With `follows_names`, a variable stands for its definition, as in
    /// `define(ok, isText(x))`.
    fn note_test(&mut self, test: Spot, follows_names: bool) {
        let mut args = test.expr.children().iter();
        match &test.expr.kind {
            ExprKind::Function(_) => return,
            ExprKind::Read(_) if follows_names => {
                let is_question = |it: &Spot| {
                    matches!(
                        it.expr.kind,
                        ExprKind::Call(..)
                            | ExprKind::Primitive(..)
                            | ExprKind::If(_)
                            | ExprKind::Or(..)
                    ) && it.size() <= MAX_FOLLOWED
                };
                test.definition().filter(is_question).inspect(|&it| self.note_test(it, false));
            }
            ExprKind::Call(..) => {
                args.skip(1).for_each(|arg| self.ask(arg, |it| it.of_function = true));
            }
            ExprKind::Primitive(Builtin::Length, _) => {
                let list = args.next().filter(|it| it.variable().is_some());
                list.inspect(|arg| self.ask(arg, |it| it.length = true));
            }
            ExprKind::Primitive(Builtin::TypeOf, _) => {
                args.next().inspect(|arg| self.ask(arg, |it| it.type_of = true));
            }
            ExprKind::Primitive(operator, _) if operator.tests_equality().is_some() => {
                for arg in args.filter(|arg| whole_of(arg).is_none()) {
                    self.ask(arg, |it| it.comparisons = it.comparisons.saturating_add(1));
                }
            }
            _ => {}
        }
        test.children().for_each(|child| self.note_test(child, follows_names));
    }

    fn ask(&mut self, subject: &Expr, question: fn(&mut Asked)) {
        let (variable, question): (_, fn(&mut Asked)) =
            match (whole_of(subject), subject.variable()) {
                (Some(whole), _) => (whole, |it| it.of_parts = true),
                (_, Some(variable)) => (variable, question),
                _ => return,
            };
        self.earlier.push((variable, self.asked[variable]));
        question(&mut self.asked[variable]);
    }
}

/// The `p` of `p.items.0` or `element(p, i)`.
fn whole_of(part: &Expr) -> Option<VariableId> {
    let ExprKind::Primitive(Builtin::Get | Builtin::Element, args) = &part.kind else {
        return None;
    };
    args.first().and_then(|holder| holder.variable().or_else(|| whole_of(holder)))
}
