//! Tasarım counts a string's code points, and Boa its UTF-16 units. They differ only past U+FFFF, but it
//! takes a search to know, so the latest answers are kept.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

use boa_engine::JsString;

use crate::engine::boa::strings::{self, address};

const KEPT: usize = 8;

/// Where each character starts, unless each is one unit.
type Starts = Option<Rc<[usize]>>;

thread_local! {
    static RECENT: RefCell<VecDeque<(JsString, Starts)>> = RefCell::default();
}

pub fn count(text: &JsString) -> usize {
    starts(text).map_or(text.len(), |starts| starts.len())
}

pub fn at(text: &JsString, index: usize) -> Option<JsString> {
    let units = match starts(text) {
        Some(starts) => *starts.get(index)?..starts.get(index + 1).copied().unwrap_or(text.len()),
        None => index..index + 1,
    };
    (units.end <= text.len()).then(|| strings::part(text, units))
}

fn starts(text: &JsString) -> Starts {
    let search = || {
        let continues = |unit| (0xdc00..0xe000).contains(&unit);
        let starts = text.iter().enumerate().filter(|&(_, unit)| !continues(unit)).map(|it| it.0);
        text.iter().any(continues).then(|| starts.collect())
    };
    if text.as_str().is_latin1() {
        return None;
    } else if text.len() <= 32 {
        return search();
    }
    RECENT.with_borrow_mut(|recent| {
        let place = |it: &JsString| (address(it.as_str()), it.len());
        let known = recent.iter().position(|(other, _)| place(other) == place(text));
        let entry =
            known.and_then(|it| recent.remove(it)).unwrap_or_else(|| (text.clone(), search()));
        recent.truncate(KEPT - 1);
        recent.push_front(entry);
        recent[0].1.clone()
    })
}
