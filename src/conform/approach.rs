//! How to call a reader's work, and how to tell from its answer whether it did what the book does.
//!
//! Finished work is judged by what it prints. Before it has `print`, it is judged by the values that it
//! returns, and before it has `evaluate`, by its trees.

use super::cases::Case;
use super::expected::{Expected, includes, outline, without_print};
use super::habits::{Habits, PROBES, Probes, UNKNOWN, is_number};
use super::hints::Evidence;
use super::runs::{self, Run, Subject, shortened};
use super::survey::{Kind, Survey, Takes, Way};
use crate::diagnostic::Error;
use crate::egg::tokens;

pub struct Approach {
    pub way: Way,
    pub method: Method,
}

pub enum Method {
    Output(Habits, Box<Probes>),
    Values(Box<Probes>),
    /// Looks at the parser's trees. Where they have a shape of their own, all that counts is which
    /// programs it accepts.
    Trees {
        are_the_books: bool,
        have_applications: bool,
    },
}

/// A case as one approach tries it.
pub struct Trial {
    pub program: String,
    pub expected: Expected,
}

/// A trial's run, and for an Egg that echoes, the run of its program with no `print`.
pub type Answer = (Run, Option<Run>);

/// The best approach that evaluates, and what is wrong with a function that should have been better.
pub fn find_evaluator(
    subject: &dyn Subject,
    survey: &Survey,
) -> Result<(Option<Approach>, Option<String>), Error> {
    let script =
        |takes| Some(Way { kind: Kind::Script, name: survey.files.first()?.clone(), takes });
    let scripts =
        [Takes::Path, Takes::Text].map(script).into_iter().flatten().filter(|_| survey.is_command);
    let functions = survey.ways.iter().filter(|it| it.kind != Kind::Parse).cloned();
    let (mut by_values, mut complaint) = (None, None::<(Way, String)>);
    let mut found = None;
    let gives_seven = |run: &Run| run.facts.value.as_deref() == Some("7");
    for way in functions.chain(scripts) {
        let programs = PROBES.map(String::from);
        let mut answers = runs::together(subject, &way, &programs)?;
        let first_missing = answers.len();
        answers.extend(runs::apart(subject, &way, &programs[first_missing..first_missing.max(1)])?);
        let is_endless = answers[0].stopped.is_some();
        if !is_endless {
            answers.extend(runs::apart(subject, &way, &programs[answers.len()..])?);
        }
        let advice = match (way.kind, answers.get(4)) {
            (Kind::Evaluate, Some(bare)) if !gives_seven(bare) => way.advice("7", bare),
            _ => way.advice(PROBES[0], &answers[0]),
        };
        // A compiler that takes a tree fails at once on text, which says nothing about it.
        if complaint
            .as_ref()
            .is_none_or(|it| it.0.name == way.name && answers[0].facts.code.is_some())
        {
            complaint = Some((way.clone(), advice));
        }
        let Some(probes) = Probes::new(answers) else { break };
        if let Some(habits) = Habits::learn(&probes) {
            found = Some(Approach { way, method: Method::Output(habits, probes.into()) });
            break;
        }
        // A `print` that is written and goes wrong is the first thing to mend.
        let has_broken_print = survey.words.iter().any(|it| it == "print")
            && !(probes.seven.said().is_empty() && gives_seven(&probes.seven));
        if by_values.is_none() && gives_seven(&probes.bare) && !has_broken_print {
            by_values = Some(Approach { way, method: Method::Values(probes.into()) });
        }
    }
    let found = found.or(by_values);
    // A function of any other name may well be meant for something else.
    let is_at_fault = |way: &Way| match &found {
        Some(it) => it.way.kind != Kind::Script && way.name == "run" && it.way.name != "run",
        None => way.kind != Kind::Script,
    };
    let complaint = complaint.filter(|it| is_at_fault(&it.0)).map(|it| it.1);
    Ok((found, complaint))
}

/// The approach by trees, or why the parser cannot be used.
pub fn find_parser(
    subject: &dyn Subject,
    survey: &Survey,
) -> Result<Option<Result<Approach, String>>, Error> {
    let Some(way) = survey.ways.iter().find(|it| it.kind == Kind::Parse) else { return Ok(None) };
    let answers = runs::apart(subject, way, &["7", "x", "f(7)"].map(String::from))?;
    let [number, word, call] =
        [0, 1, 2].map(|index| answers.get(index).and_then(|it| it.facts.tree.as_ref()));
    let (Some(number), Some(word)) = (number, word) else {
        let failed = usize::from(number.is_some());
        return Ok(Some(Err(way
            .advice(["7", "x"][failed], &answers[failed])
            .replace("give 7", "give a tree"))));
    };
    let is_books_call = |it: &serde_json::Value| {
        it["type"] == "apply" && it.get("operator").is_some() && it.get("args").is_some()
    };
    let have_applications = !survey.lacks_applications;
    let are_the_books = number["type"] == "value"
        && number.get("value").is_some()
        && word["type"] == "word"
        && word.get("name").is_some()
        && call.is_none_or(|it| is_books_call(it) || it["type"] == "word");
    Ok(Some(Ok(Approach {
        way: way.clone(),
        method: Method::Trees { are_the_books, have_applications },
    })))
}

impl Approach {
    pub fn probes(&self) -> Option<&Probes> {
        match &self.method {
            Method::Output(_, probes) | Method::Values(probes) => Some(probes),
            Method::Trees { .. } => None,
        }
    }

    /// The case as this approach tries it, or `None` if it would show nothing this way.
    pub fn trial(&self, program: &str) -> Option<Trial> {
        let as_it_is = Trial { program: program.into(), expected: Expected::of(program) };
        match self.method {
            Method::Output(..) | Method::Trees { have_applications: true, .. } => Some(as_it_is),
            Method::Trees { .. } => {
                let program =
                    without_print(program).filter(|it| tokens(it).all(|it| it.1 != "("))?;
                let is_as_valid =
                    Expected::of(&program).tree.is_some() == as_it_is.expected.tree.is_some();
                is_as_valid.then(|| Trial { expected: Expected::of(&program), program })
            }
            Method::Values(_) => {
                let program = without_print(program)?;
                let expected = Expected::of(&format!("print({program}\n)"));
                let is_same = expected.fails == as_it_is.expected.fails
                    && (expected.fails || expected.lines.last() == as_it_is.expected.lines.last());
                is_same.then_some(Trial { program, expected })
            }
        }
    }

    /// Runs the programs and returns their answers. With `is_quick`, it may stop before the last.
    pub fn run(
        &self,
        subject: &dyn Subject,
        programs: &[String],
        is_quick: bool,
    ) -> Result<Vec<Answer>, Error> {
        let run = if is_quick { runs::together } else { runs::apart };
        let answers = run(subject, &self.way, programs)?.into_iter();
        if !matches!(&self.method, Method::Output(habits, _) if habits.echoes_literals) {
            return Ok(answers.map(|it| (it, None)).collect());
        }
        let silent: Vec<_> = programs.iter().map(|it| it.replace("print", UNKNOWN)).collect();
        Ok(answers.zip(run(subject, &self.way, &silent)?.into_iter().map(Some)).collect())
    }

    pub fn expected_words(&self, expected: &Expected) -> String {
        match (&self.method, &expected.tree) {
            (Method::Trees { .. }, None) => "[a syntax error]".into(),
            (Method::Trees { are_the_books: true, .. }, Some(tree)) => outline(tree),
            (Method::Trees { .. }, Some(_)) => "[a tree]".into(),
            _ => expected.words(),
        }
    }

    pub fn judge(
        &self,
        case: &Case,
        Trial { program, expected }: &Trial,
        (run, echo): &Answer,
    ) -> Evidence {
        let Run { facts, stopped, .. } = run;
        let (mut lines, mut shown, mut complains) =
            (Vec::new(), runs::lines(&run.stderr), facts.threw);
        let is_right = match &self.method {
            Method::Output(habits, _) => {
                let quoted =
                    tokens(program).filter_map(|it| it.1.strip_prefix('"')?.strip_suffix('"'));
                let texts: Vec<_> = quoted.map(Into::into).chain(expected.lines.clone()).collect();
                let printed = habits.read(run, &texts, echo.as_ref());
                (lines, shown, complains) = (printed.lines, printed.shown, printed.complains);
                let is_met = |wanted: &[String]| match lines.strip_prefix(wanted) {
                    // An error's words, and where they go, are each Egg's own. So after a mistake all that
                    // counts is that none of the program's own `print(2)`s is reached.
                    Some(rest) if expected.fails => !rest
                        .iter()
                        .any(|it| is_number(it) && program.contains(&format!("print({it}"))),
                    Some(rest) => rest.len() <= usize::from(habits.shows_value),
                    None => false,
                };
                is_met(&expected.lines) || case.also.as_ref().is_some_and(|it| is_met(it))
            }
            Method::Values(_) => {
                lines.extend(facts.value.clone());
                shown.splice(..0, lines.clone());
                // One that reports its errors by itself then returns nothing.
                let has_failed = lines.first().is_none_or(|it| it == "undefined");
                let is_plain = expected.lines.len() == 1 && !expected.lines[0].starts_with('[');
                if expected.fails {
                    has_failed
                } else {
                    !has_failed && (!is_plain || lines == expected.lines)
                        || case.also.as_ref() == Some(&lines)
                }
            }
            Method::Trees { are_the_books, .. } => {
                shown.extend(
                    facts
                        .tree
                        .iter()
                        .map(|it| if *are_the_books { outline(it) } else { "[a tree]".into() }),
                );
                match (&facts.tree, &expected.tree) {
                    (Some(theirs), Some(books)) => !are_the_books || includes(theirs, books),
                    (theirs, books) => theirs.is_none() && books.is_none(),
                }
            }
        };
        let limit = stopped.map(|limit| format!("[{limit}]")).unwrap_or_default();
        Evidence {
            is_right: is_right && stopped.is_none(),
            has_lines_to_spare: lines.len() > expected.lines.len() && !expected.fails && {
                let mut rest = lines.iter();
                expected.lines.iter().all(|wanted| rest.any(|it| it == wanted))
            },
            printed: lines.join(" "),
            got: shortened(&shown) + &limit,
            complains,
            was_stopped: stopped.is_some(),
            javascript: facts.code.clone(),
            is_invalid: facts.is_invalid,
            returned_error: facts.returned_error.is_some(),
        }
    }
}
