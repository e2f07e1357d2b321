//! Records a run of the reference interpreter, for the playground's Steps tab.
//!
//! The interpreter only says when each expression begins and ends, and what it calls. The rest is
//! worked out here.

mod heap;
mod recorder;
mod scopes;
mod sentences;
mod text;

use std::cell::RefCell;
use std::io::{self, Cursor, Write};
use std::sync::atomic::AtomicBool;

use serde::Serialize;

use crate::diagnostic::Error;
use crate::egg::interpreter::{ImportedFiles, Interpreter, top_level};
use crate::egg::language::Egg;
use crate::front_end::Loader;
use crate::source::{Source, Sources};
use crate::world::World;
use crate::world::limits::INTERPRETER_STACK_BYTES;
use heap::{Container, Shown, Store};
use recorder::Recorder;
use scopes::ScopeBox;
use sentences::Sentence;

#[derive(Serialize)]
pub struct Recording {
    steps: Vec<Step>,
    scopes: Vec<ScopeBox>,
    containers: Vec<Container>,
    /// Why the steps end before the program does.
    cut: Option<String>,
}

/// `runtime/playground/replay.js` describes the fields.
#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
struct Step {
    kind: Kind,
    start: usize,
    end: usize,
    depth: usize,
    sentence: Sentence,
    scope: usize,
    calls: usize,
    value: Option<Shown>,
    is_held: bool,
    reached: Option<(usize, String)>,
    hidden: Option<(usize, String)>,
    changes: Vec<(usize, String, Shown)>,
    stores: Vec<Store>,
    output: String,
}

#[derive(Clone, Copy, Default, Serialize)]
#[serde(rename_all = "lowercase")]
enum Kind {
    #[default]
    Begin,
    Call,
    End,
    Return,
    Failure,
}

pub fn record(
    source: Source,
    book_only: bool,
    input: String,
    loader: &mut dyn Loader,
) -> Result<Recording, Error> {
    stacker::grow(INTERPRETER_STACK_BYTES, || {
        let mut sources = Sources::default();
        let file = sources.add(source);
        let egg = Egg::parse(&file, book_only, &mut sources, loader)?;
        let output = Output::default();
        let (world, mut recorder) =
            (World::new(Cursor::new(input), &output), Recorder::new(&file, &output));
        let (mut imported, never) = (ImportedFiles::default(), AtomicBool::new(false));
        let mut interpreter = Interpreter::new(&egg.modules, &mut imported, &world, &never);
        interpreter.onlooker = Some(&mut recorder);
        interpreter.run(egg.entry, &top_level(book_only));
        Ok(recorder.finish())
    })
}

/// What the program has printed since the last step, and how many bytes in all.
#[derive(Default)]
struct Output(RefCell<(String, usize)>);

impl Write for &Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        const MAX_BYTES: usize = 100_000;
        let (recent, total) = &mut *self.0.borrow_mut();
        let room = MAX_BYTES.saturating_sub(*total);
        *recent += &String::from_utf8_lossy(&bytes[..bytes.len().min(room)]);
        if room > 0 && bytes.len() >= room {
            *recent += "\n… more output is not shown\n";
        }
        *total = total.saturating_add(bytes.len());
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
