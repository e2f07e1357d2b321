//! Checks an Egg that runs in a browser. The judge cannot wait for the page, so it says what it needs run,
//! and is asked again with all results so far, until it has enough for a report.

use std::cell::RefCell;

use clap::ValueEnum;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{Order, Scope, Section, Status, Subject, Way, examine, report};
use crate::diagnostic::Error;
use crate::driver::runners::command::Captured;

#[derive(Serialize, Deserialize)]
pub struct Question {
    name: String,
    entry: Option<String>,
    skips: bool,
    /// The results so far: a list for each earlier answer, with one result for each of its orders.
    results: Vec<Vec<Captured>>,
}

pub fn answer(Question { name, entry, skips, results }: Question) -> Value {
    let scope = Scope { sections: Section::value_variants().to_vec(), skips, entry };
    let page = Page { results: RefCell::new(results.into_iter()), wanted: RefCell::default() };
    match examine(&page, &scope) {
        Ok(findings) => json!({
            "report": report::lesson(&name, &findings, &scope.sections),
            "hasFailed": findings.all.iter().any(|it| it.status == Status::Fail),
        }),
        Err(_) => json!({ "orders": page.wanted.take() }),
    }
}

struct Page {
    results: RefCell<std::vec::IntoIter<Vec<Captured>>>,
    wanted: RefCell<Vec<Order>>,
}

impl Subject for Page {
    fn command(&self) -> Option<Way> {
        None
    }

    fn capture(&self, orders: &[Order]) -> Result<Vec<Captured>, Error> {
        self.results.borrow_mut().next().filter(|it| it.len() == orders.len()).ok_or_else(|| {
            self.wanted.replace(orders.to_vec());
            Error::Usage("these have not been run yet".into())
        })
    }
}
