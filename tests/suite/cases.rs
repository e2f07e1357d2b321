//! The programs in `tests/cases`, on every engine, with and without the optimiser.
//!
//! A case is `=== name` and a program, then any of: `--- prints` and its lines, `--- writes` and
//! output with no final line end, `--- fails` and a part of the error. An empty line follows it.

use eggc::{CompileOptions, Engine, Outcome};

use crate::support::{Behaviour, has_node, options, parse, repository, run_on_node};

#[test]
fn the_books_egg() {
    check_file("egg.txt", "egg");
}

#[test]
fn the_additions() {
    check_file("egg-additions.txt", "egg");
}

#[test]
fn webtongue() {
    check_file("webtongue.txt", "wt");
}

#[test]
fn tasarim() {
    check_file("tasarim.txt", "tas");
}

struct Case {
    name: String,
    source: String,
    expected: Behaviour,
}

impl Case {
    fn read(text: &str) -> Self {
        let (name, rest) = text.split_once('\n').unwrap();
        let mut sections = rest.strip_suffix('\n').unwrap().split("\n--- ");
        let source = sections.next().unwrap().to_owned();
        let mut expected = Behaviour { output: String::new(), error: None };
        for section in sections {
            match section.split_once('\n').unwrap() {
                ("prints", lines) => expected.output = format!("{lines}\n"),
                ("writes", text) => expected.output = text.into(),
                ("fails", error) => expected.error = Some(error.to_owned()),
                (other, _) => panic!("{name} has a section called {other}"),
            }
        }
        Self { name: name.to_owned(), source, expected }
    }

    fn fault(&self, way: &str, actual: &Behaviour) -> Option<String> {
        let errors_agree = match (&actual.error, &self.expected.error) {
            (Some(actual), Some(part)) => actual.contains(part),
            (actual, expected) => actual == expected,
        };
        (!errors_agree || actual.output != self.expected.output)
            .then(|| format!("{} [{way}]: {actual:?}", self.name))
    }
}

fn check_file(file: &str, extension: &str) {
    let text = std::fs::read_to_string(repository("tests/cases").join(file)).unwrap();
    let cases: Vec<Case> = text.split("\n=== ").skip(1).map(Case::read).collect();
    assert!(cases.len() > 20, "{file} was not read");
    let uses_node = has_node();
    let mut ways = vec![(Engine::Interp, true), (Engine::Boa, true), (Engine::Boa, false)];
    ways.extend(uses_node.then_some((Engine::Node, true)));

    let (mut faults, mut scripts, mut owners) = (Vec::new(), Vec::new(), Vec::new());
    for case in &cases {
        let program = match parse(&format!("case.{extension}"), &case.source) {
            Ok(program) => program,
            Err(error) => {
                faults.extend(case.fault(
                    "parse",
                    &Behaviour { output: String::new(), error: Some(error.to_string()) },
                ));
                continue;
            }
        };
        for &(engine, optimize) in &ways {
            let mut output = Vec::new();
            let error = match eggc::run(&program, &options(engine, optimize), &mut output).unwrap()
            {
                Outcome::Failed(error) => Some(format!("{}: {}", error.class(), error.message())),
                _ => None,
            };
            let actual = Behaviour { output: String::from_utf8(output).unwrap(), error };
            faults.extend(case.fault(&format!("{engine:?}, optimize: {optimize}"), &actual));
        }
        for optimize in [true, false] {
            let mut options = CompileOptions::default();
            options.optimize = optimize;
            scripts.push(eggc::compile(&program, &options).unwrap().code);
            owners.push(case);
        }
    }
    if uses_node {
        let results = run_on_node(&scripts);
        faults.extend(
            owners.iter().zip(&results).filter_map(|(case, actual)| case.fault("emitted", actual)),
        );
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
