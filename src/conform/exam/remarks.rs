//! What a report says besides its cases: how the Egg was checked, and what to write next.

use super::Exam;
use crate::conform::approach::{Approach, Method};
use crate::conform::cases::Section;
use crate::conform::runs;
use crate::conform::survey::{Kind, Survey, Takes};

impl Exam<'_> {
    pub(super) fn remarks(&self, survey: &Survey, has_entry: bool) -> Vec<String> {
        let mut remarks = Vec::new();
        if let [main, others @ ..] = &*survey.files
            && !others.is_empty()
        {
            remarks.push(format!("The main file is {main}. With it go {}.", others.join(", ")));
        }
        if let (Some(main), false) = (survey.files.first(), survey.rivals.is_empty()) {
            let rivals = survey.rivals.join(", ");
            remarks.push(format!("Only {main} was checked, and not {rivals}. To check several Eggs, name each, as in `class/*`."));
        }
        if survey.reads_input {
            remarks.push(
                "It asks for input as it loads, as a REPL does. That was left unanswered.".into(),
            );
        }
        if let Some(Approach { way, method }) = &self.evaluator {
            let name = &way.name;
            remarks.extend(match (way.kind, way.takes) {
                (Kind::Script, _) => Some(format!("{name} was started as a command.")),
                (Kind::Compile, _) => Some(format!(
                    "`{name}` is a compiler, so the JavaScript that it returns was run."
                )),
                (Kind::Evaluate, _) => {
                    Some(format!("`{name}` was called with the tree of each program."))
                }
                (Kind::Run, Takes::Path) => {
                    Some(format!("`{name}` was given each program as a file."))
                }
                (Kind::Run, Takes::Lines) => {
                    Some(format!("`{name}` was given each program as an array of lines."))
                }
                _ => None,
            });
            let compiler =
                survey.ways.iter().find(|it| it.kind == Kind::Compile && it.name == "compile");
            if compiler.is_some() && way.kind != Kind::Compile && !has_entry {
                remarks.push("It also has `compile`. To check that, name it with --entry.".into());
            }
            remarks.extend(match method {
                Method::Output(habits, _) => habits.chatter.as_ref().map(|line| {
                    format!(
                        "Lines of its own, such as `{}`, were ignored.",
                        runs::shortened(&[line.trim()]).trim_end()
                    )
                }),
                _ => Some(
                    "It prints nothing yet, so it was judged by the values that it returns.".into(),
                ),
            });
        }
        if let Some(Approach { way, method: Method::Trees { are_the_books, .. } }) = &self.parser {
            let by = if *are_the_books {
                "its trees"
            } else {
                "what it accepts, since its trees have a shape of their own"
            };
            remarks.push(format!("`{}` was judged by {by}.", way.name));
        }
        remarks
    }

    pub(super) fn next_step(&self, survey: &Survey) -> Option<String> {
        let in_chapter = |what: &str, section: Section| {
            Some(format!("write {what}. See {} in the chapter.", section.in_chapter()))
        };
        let to_come = self.missing.cases.iter().find(|it| !self.missing.is_overlooked(it));
        match (&self.evaluator, to_come) {
            (None, _) if survey.lacks_applications => in_chapter("`parseApply`", Section::Syntax),
            (None, _) if self.parser.as_ref()?.way.name == "parseExpression" => {
                in_chapter("`parse`", Section::Syntax)
            }
            (None, _) => in_chapter("`evaluate`", Section::Evaluation),
            (Some(it), _)
                if it.way.kind == Kind::Evaluate
                    && to_come.is_none_or(|it| it.section >= Section::Functions) =>
            {
                in_chapter("`run`", Section::Environment)
            }
            (_, Some(case)) if case.section > Section::Functions => {
                Some(format!("{}.", case.section.in_chapter()))
            }
            (_, case) => in_chapter(&format!("`{}`", case?.word.as_ref()?), case?.section),
        }
    }
}
