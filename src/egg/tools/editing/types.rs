//! What the flow analysis knows of the word at the cursor.

use super::{Description, Index, Kind};
use crate::egg::compiler::analysis::flow::{Spot, Thing};
use crate::egg::compiler::ir::{ExprKind, Types};
use crate::egg::compiler::shapes::{Shapes, with_shapes};
use crate::js::types::Type;
use crate::source::Span;
use crate::source::limits::with_deep_stack;

impl Index {
    /// The type of the name at `word`, if anything is known of it.
    pub fn type_of_name(&self, word: Span) -> Option<String> {
        let declaration = *self.mention_at(word.start)?.variables.first()?;
        let declared = Some(self.mentions[declaration].span);
        self.ask(|mut shapes| {
            let survey = shapes.survey;
            // A read may be under a test, and so know more than its variable does.
            let is_read =
                |it: &Spot| it.expr.span == word && matches!(it.expr.kind, ExprKind::Read(_));
            let reads: Vec<_> = survey.spots().filter(is_read).collect();
            let variables = survey.program.variables.ids();
            let meant: Vec<_> =
                variables.filter(|&it| survey.program.variables[it].declared == declared).collect();
            if let [parameter] = *meant
                && let Some(commented) = shapes.commented(parameter)
                && reads.iter().all(|it| it.kinds() == survey.variable(parameter).kinds())
            {
                return shown(&commented);
            }
            let mut places: Vec<_> = reads.into_iter().map(Spot::values).collect();
            if places.is_empty() {
                places.extend(meant.into_iter().map(|it| survey.variable(it)));
            }
            shown(&shapes.type_of(&places))
        })
    }

    /// The key of a path at `cursor`, with the type of what it gives.
    pub fn key_at(&self, cursor: u32) -> Option<(Span, Description)> {
        self.ask(|mut shapes| {
            let (member, at) = self.member_at(&shapes, cursor)?;
            let known_type = shown(&shapes.type_of(&[member.values()]));
            known_type.is_some().then(|| (at, Description::of_key(self.text(at), known_type)))
        })
    }

    /// The keys of what stands before the key at `cursor`, if that is known.
    pub fn keys_before(&self, cursor: u32) -> Option<Vec<Description>> {
        self.ask(|mut shapes| {
            let (member, at) = self.member_at(&shapes, cursor)?;
            let holder = member.children().next()?.values();
            let keys = holder.keys(self.program.imports_javascript);
            let members: Vec<_> = holder.things().flat_map(Thing::members).collect();
            let describe = |key: &str| {
                let under_key = members.iter().filter(|it| it.key.is_some_and(|it| it == key));
                let places: Vec<_> = under_key.map(|it| it.values).collect();
                Description::of_key(key, shown(&shapes.type_of(&places)))
            };
            // `set(p.ne|, 1)` gives `p` the key that is being typed.
            let keys: Vec<_> =
                keys.into_iter().filter(|&key| key != self.text(at)).map(describe).collect();
            let is_known = !holder.is_unknown() && holder.kinds() != Types::NONE;
            is_known.then_some(keys)
        })
    }

    fn member_at<'a>(&self, shapes: &Shapes<'a>, cursor: u32) -> Option<(Spot<'a>, Span)> {
        let has_cursor = |at: &Span| (at.start..=at.end).contains(&cursor);
        let around = shapes.survey.spots().filter(|it| has_cursor(&it.expr.span));
        let keys = around.filter_map(|it| Some((it, it.expr.key_span(&self.sources)?)));
        keys.filter(|(_, at)| has_cursor(at)).last()
    }

    fn ask<T>(&self, question: impl FnOnce(Shapes) -> T) -> T {
        with_deep_stack(|| with_shapes(&self.program, &self.sources, question).0)
    }
}

impl Description {
    pub fn of_key(key: &str, known_type: Option<String>) -> Self {
        let (parameters, text) = Default::default();
        Self { name: key.into(), kind: Kind::Key, parameters, known_type, text, is_comment: false }
    }
}

fn shown(found: &Type) -> Option<String> {
    (!found.is("any") && !found.is("never")).then(|| format!("{found:#}"))
}
