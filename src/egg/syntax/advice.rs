//! What can be added to a run-time error, by looking at the source.

use super::Node;
use super::modules::Modules;
use crate::diagnostic::{Problem, counted};
use crate::egg::builtins::predefined;
use crate::source::Sources;
use crate::world::{Miscount, Thrown};

impl Modules {
    pub fn advise(&self, problem: Problem, thrown: &Thrown, sources: &Sources) -> Problem {
        if let Some(&Miscount { takes, given, function, .. }) = thrown.miscount.as_deref() {
            let takes = counted(takes, "argument");
            let problem =
                problem.note([format!("the function takes {takes}, and is given {given}")]);
            let place =
                function.filter(|&at| at < sources.next_offset()).map(|at| sources.place(at));
            return place
                .into_iter()
                .fold(problem, |it, place| it.note([format!("the function is at {place}")]));
        }
        if thrown.is_stack_overflow() && !self.book_only && self.are_tail_calls(&thrown.places) {
            return problem
                .help("these are tail calls; write `become(f(x))`, and they use no stack");
        }
        if thrown.class == "TypeError" && thrown.message.ends_with(": expected array, got object") {
            let of_javascript = if self.imports_javascript() {
                ", and `Array.from(x)` one of a `Map` or a `Set`"
            } else {
                ""
            };
            return problem
                .help(format!("`keys(x)` makes an array of an object's keys{of_javascript}"));
        }
        if thrown.places.is_empty() && self.imports_javascript() {
            return problem
                .note(["no Egg line is known for this, so the start is shown".to_owned()]);
        }
        problem
    }

    /// Whether the calls at `places` could all use `become`. The innermost calls are left out: they may
    /// be any that the recursion had just made.
    fn are_tail_calls(&self, places: &[u32]) -> bool {
        let is_own =
            |operator: &Node| operator.as_word().is_none_or(|it| predefined(it, false).is_none());
        let is_tail_call =
            |&at: &u32| self.root_at(at).and_then(|it| it.tail_call_at(at)).is_some_and(is_own);
        let mut outer = places[places.len() / 2..].to_vec();
        outer.sort_unstable();
        outer.dedup();
        !outer.is_empty() && outer.iter().all(is_tail_call)
    }
}
