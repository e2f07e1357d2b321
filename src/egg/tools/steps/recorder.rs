//! Turns what the interpreter does into steps.

use std::time::Duration;

use boa_gc::Gc;
use rustc_hash::FxHashSet;
use swc_atoms::Atom;

use super::heap::{Heap, Shown};
use super::scopes::{PREDEFINED, Scopes, TOP_LEVEL};
use super::sentences::{self, Sentence, whereabouts};
use super::text::{self, text};
use super::{Kind, Output, Recording, Step};
use crate::egg::builtins::{Builtin, Effects};
use crate::egg::interpreter::{Onlooker, Scope, Value};
use crate::egg::syntax::{Application, Form, Node, NodeKind, Start};
use crate::source::{SourceFile, Span};
use crate::system::SYSTEM;
use crate::world::Thrown;

const MAX_STEPS: usize = 10_000;
/// A Web Worker's stack has room for this many expressions inside each other. A call counts as two more.
const MAX_DEPTH: usize = 900;
/// Only built-ins that call each other get this deep, since they evaluate no expression.
const MAX_CALLS: usize = MAX_DEPTH / 2;
/// Of a string. A loop that doubles one would fill the memory within the steps allowed.
const MAX_LENGTH: usize = 1 << 22;
/// A built-in is one step, however long it takes.
const MAX_TIME: Duration = Duration::from_secs(5);

pub(super) struct Recorder<'a> {
    file: &'a SourceFile,
    output: &'a Output,
    started: Duration,
    steps: Vec<Step>,
    cut: Option<String>,
    scopes: Scopes,
    heap: Heap,
    bound: FxHashSet<(usize, Atom)>,
    /// The expressions in progress, outermost first.
    frames: Vec<Frame>,
    /// The call whose body is about to begin.
    entering: Option<Call>,
    /// The call that a `become` is making way for.
    successor: Option<Successor>,
    is_unwinding: bool,
}

struct Successor {
    operator: String,
    span: Span,
    /// Whether the call that it replaces is a callback.
    is_callback: bool,
}

struct Frame {
    /// What all of its steps have in common.
    place: Place,
    /// The text of its operator, if it is an application.
    operator: String,
    /// Whether it is a call that has yet to get all of its operands.
    is_gathering: bool,
    /// The built-in that it has called, and that call as it was before it changed anything.
    builtin: Option<(Builtin, String)>,
    /// Whether that built-in has called a function of the program's, and so has been told of already.
    has_called_back: bool,
    /// The call of the callback, if the expression is a callback's body.
    callback: Option<String>,
}

#[derive(Clone, Copy)]
struct Place {
    span: Span,
    scope: usize,
    calls: usize,
}

struct Call {
    title: String,
    parameters: Vec<Atom>,
    /// Whether a built-in or a `try` makes it, and no application of its own.
    is_callback: bool,
    /// Where it is written, if it takes the place of another.
    replaces_at: Option<Span>,
}

impl Onlooker for Recorder<'_> {
    fn begin(&mut self, node: &Node, scope: &Gc<Scope>) -> Result<(), Thrown> {
        self.is_unwinding = false;
        if self.frames.is_empty() {
            self.scopes.add(scope, "top level".into());
        }
        let call = self.entering.take();
        let calls = self.frames.last().map_or(0, |it| it.place.calls) + usize::from(call.is_some());
        call.iter().for_each(|call| self.enter(call, scope, calls));
        if self.frames.len() + 2 * calls >= MAX_DEPTH {
            self.stop(&format!("{calls} calls deep"));
        }
        self.check_room()?;

        let place =
            Place { span: node.span, scope: self.scopes.number(scope).unwrap_or(TOP_LEVEL), calls };
        let application = node.as_application();
        if let Some(sentence) = application.and_then(sentences::beginning) {
            self.push(Step { sentence, ..self.step(Kind::Begin, place) });
        }
        self.frames.push(Frame {
            place,
            operator: application.map(|it| self.excerpt(it.operator.span)).unwrap_or_default(),
            is_gathering: application.is_some_and(|it| it.form.is_none()),
            builtin: None,
            has_called_back: false,
            callback: call.filter(|it| it.is_callback).map(|it| it.title),
        });
        Ok(())
    }

    fn abandon(&mut self) {
        let Frame { operator, place, callback, .. } =
            self.frames.pop().expect("each end has its beginning");
        // The innermost is the call itself, and the outermost the function's body.
        let successor = self.successor.get_or_insert(Successor {
            operator,
            span: place.span,
            is_callback: false,
        });
        successor.is_callback = callback.is_some();
    }

    fn call(&mut self, function: &Value, args: &[Value], depth: usize) -> Result<(), Thrown> {
        if depth > MAX_CALLS {
            return Err(Thrown::stack_overflow());
        }
        if SYSTEM.since(self.started) > MAX_TIME {
            self.stop(&format!("after {} seconds", MAX_TIME.as_secs()));
        }
        self.heap.note_changes(&self.scopes);
        let frame = self.frames.last_mut().expect("a call is inside an expression");
        let is_callback = !std::mem::take(&mut frame.is_gathering);
        match function {
            &Value::Builtin(builtin) => {
                if !is_callback {
                    frame.builtin = Some((builtin, text::call(builtin.row().name, args)));
                }
                if builtin.row().effects == Effects::Writes {
                    self.heap.watch(args, &self.scopes);
                }
            }
            Value::Closure(closure) => {
                let (operator, is_callback, replaces_at) = match &self.successor.take() {
                    Some(it) => (it.operator.clone(), it.is_callback, Some(it.span)),
                    None if is_callback => ("callback".into(), true, None),
                    None => (frame.operator.clone(), false, None),
                };
                let title = text::call(&operator, args);
                let names = closure.code.args[..args.len()].iter().filter_map(Node::as_word);
                self.entering = Some(Call {
                    title,
                    parameters: names.cloned().collect(),
                    is_callback,
                    replaces_at,
                });
            }
            _ => {}
        }
        self.check_room()
    }

    fn end(&mut self, node: &Node, scope: &Gc<Scope>, result: Result<&Value, &Thrown>) {
        let frame = self.frames.pop().expect("each end has its beginning");
        match result {
            _ if self.cut.is_some() => {}
            Ok(value) => self.give(node, scope, &frame, value),
            // It fails once, however many expressions that ends.
            Err(_) if std::mem::replace(&mut self.is_unwinding, true) => {}
            Err(Thrown { class, message, .. }) => {
                let error = format!("{class}: {}", &message[..message.floor_char_boundary(200)]);
                let sentence = Sentence::new("Fails with {}", &[&error]);
                self.push(Step { sentence, ..self.step(Kind::Failure, frame.place) });
            }
        }
    }
}

impl<'a> Recorder<'a> {
    pub fn new(file: &'a SourceFile, output: &'a Output) -> Self {
        let (steps, cut, scopes, heap, bound, frames, entering, is_unwinding) = Default::default();
        let started = SYSTEM.now();
        Self {
            file,
            output,
            started,
            steps,
            cut,
            scopes,
            heap,
            bound,
            frames,
            entering,
            successor: None,
            is_unwinding,
        }
    }

    pub fn finish(self) -> Recording {
        let (scopes, containers) = (self.scopes.boxes, self.heap.containers);
        Recording { steps: self.steps, scopes, containers, cut: self.cut }
    }

    fn stop(&mut self, when: &str) {
        self.cut.get_or_insert_with(|| format!("The recording stops here, {when}."));
    }

    fn check_room(&mut self) -> Result<(), Thrown> {
        if self.heap.is_full() {
            self.stop("since its arrays and objects have grown too large");
        }
        self.cut.as_ref().map_or(Ok(()), |cut| Err(Thrown::new("Interrupted", cut)))
    }

    fn step(&self, kind: Kind, Place { span, scope, calls }: Place) -> Step {
        let [start, end] = [span.start, span.end].map(|at| self.file.utf16_index(at));
        Step { kind, start, end, scope, calls, depth: self.frames.len(), ..Step::default() }
    }

    fn push(&mut self, step: Step) {
        if self.steps.len() == MAX_STEPS {
            self.stop("after 10,000 steps");
        }
        self.heap.note_changes(&self.scopes);
        if self.check_room().is_ok() {
            let output = std::mem::take(&mut self.output.0.borrow_mut().0);
            self.steps.push(Step { output, stores: self.heap.take_stores(), ..step });
        }
    }

    fn enter(&mut self, call: &Call, scope: &Gc<Scope>, calls: usize) {
        let caller = self.frames.last_mut().expect("a call is inside an expression");
        let is_first = !std::mem::replace(&mut caller.has_called_back, true);
        let sentence = match &caller.builtin {
            _ if call.replaces_at.is_some() => Sentence::new(
                "Calls {}, in place of the call that was in progress.",
                &[&call.title],
            ),
            Some((_, builtin)) if is_first => {
                Sentence::new("Calls the built-in {}, which calls {}.", &[builtin, &call.title])
            }
            _ if call.is_callback => {
                Sentence::new("{} calls {}.", &[&caller.operator, &call.title])
            }
            _ => Sentence::new("Calls {}.", &[&call.title]),
        };
        let (span, number) = (
            call.replaces_at.unwrap_or(caller.place.span),
            self.scopes.add(scope, call.title.clone()),
        );
        let parent = &self.scopes.boxes[self.scopes.boxes[number].parent.unwrap_or(TOP_LEVEL)];
        let sentence = sentence
            .and("Its new scope lies inside {}, where the function was made.", &[&parent.title]);
        let changes = (call.parameters.iter())
            .filter_map(|name| Some(self.bind(number, name, &scope.own(name)?)))
            .collect();
        let place = Place { span, scope: number, calls };
        self.push(Step { sentence, changes, ..self.step(Kind::Call, place) });
    }

    fn give(&mut self, node: &Node, scope: &Scope, frame: &Frame, value: &Value) {
        let (shown, words) = (self.heap.show(value, &self.scopes), text(value));
        let mut step = self.step(Kind::End, frame.place);
        step.sentence = self.explain(node, scope, frame, &words, &mut step);
        let is_held = self.frames.last().is_some_and(|outer| outer.is_gathering);
        self.push(Step { value: Some(shown.clone()), is_held, ..step });

        // An application says what its own call returns. For a callback, nothing else would.
        if let Some((title, caller)) = frame.callback.as_ref().zip(self.frames.last()) {
            let sentence =
                Sentence::new("{} returns {} to {}.", &[title, &words, &caller.operator]);
            let is_held = matches!(caller.builtin, Some((Builtin::Map, _)));
            let step = self.step(Kind::Return, caller.place);
            self.push(Step { sentence, value: Some(shown), is_held, ..step });
        }
        if matches!(value, Value::Text(units) if units.len() > MAX_LENGTH) {
            self.stop("since a string has grown too large");
        }
    }

    /// Also adds to `step` the bindings that the expression has reached or changed.
    fn explain(
        &mut self,
        node: &Node,
        scope: &Scope,
        frame: &Frame,
        value: &str,
        step: &mut Step,
    ) -> Sentence {
        if let Some(name) = node.as_word()
            && let Some(place) = self.reach(name, scope, step)
        {
            let prose = format!("Looks up {{}}, and finds it {place}: {{}}.");
            return Sentence::new(&prose, &[name, value]);
        }
        let application = match &node.kind {
            _ if node.as_path().is_some() => {
                return match self.reach_start(node, scope, step) {
                    Some(start) => start.and("The path leads from there to {}.", &[value]),
                    None => Sentence::new("Follows the path, and finds {}.", &[value]),
                };
            }
            NodeKind::Apply(application) => application,
            _ => return Sentence::new("{} is a value, and gives itself.", &[value]),
        };
        match (application.form, &*application.args) {
            _ if let (Some((_, call)), false) = (&frame.builtin, frame.has_called_back) => {
                Sentence::new("Calls the built-in {}, which gives {}.", &[call, value])
            }
            (None, _) => Sentence::new("{} returns {}.", &[&frame.operator, value]),
            (Some(Form::Define | Form::Set), [target, _]) if let Some(name) = target.as_word() => {
                self.assignment(application, name, scope, step)
            }
            (Some(Form::Set), [target, _]) => {
                self.reach_start(target, scope, step);
                let code = [&frame.operator, value, &self.excerpt(target.span)];
                Sentence::new("{} stores {} in {}.", &code)
            }
            _ => sentences::ending(application, value),
        }
    }

    /// Says where the name is.
    fn reach(&self, name: &Atom, scope: &Scope, step: &mut Step) -> Option<String> {
        let (number, distance, _) = self.scopes.find(scope, name, 0)?;
        step.reached = Some((number, name.to_string()));
        Some(whereabouts(number, distance))
    }

    /// Says where the first word of a path is.
    fn reach_start(&self, path: &Node, scope: &Scope, step: &mut Step) -> Option<Sentence> {
        let Start::Name(name, _) = path.as_path()?.start else { return None };
        let place = self.reach(&name.into(), scope, step)?;
        Some(Sentence::new(&format!("Looks up {{}}, and finds it {place}."), &[name]))
    }

    fn assignment(
        &mut self,
        application: &Application,
        name: &Atom,
        scope: &Scope,
        step: &mut Step,
    ) -> Sentence {
        let (number, distance, value) =
            self.scopes.find(scope, name, 0).expect("it has just been bound");
        let was_bound = self.bound.contains(&(number, name.clone()));
        step.reached = Some((number, name.to_string()));
        step.changes = vec![self.bind(number, name, &value)];
        let code = [sentences::name(application), name, &text(&value)];
        if application.form == Some(Form::Set) {
            let place = whereabouts(number, distance);
            let prose = format!("{{}} finds {{}} {place}, and changes it to {{}}.");
            return Sentence::new(&prose, &code);
        }
        if was_bound {
            return Sentence::new("{} changes the current scope's own {} to {}.", &code);
        }
        let sentence = Sentence::new("{} makes a new {} in the current scope: {}.", &code);
        match self.scopes.find(scope, name, 1) {
            None => sentence,
            // Nobody who writes `define(max, 3)` means to change the built-in.
            Some((PREDEFINED, ..)) => {
                sentence.and("Here it takes the place of the predefined {}.", &[name])
            }
            Some((outer, distance, kept)) => {
                step.hidden = Some((outer, name.to_string()));
                let place = whereabouts(outer, distance);
                let prose = format!(
                    "That hides the {{}} {place}, which is still {{}}. To change that one, use {{}}."
                );
                sentence.and(&prose, &[name, &text(&kept), "set"])
            }
        }
    }

    fn bind(&mut self, scope: usize, name: &Atom, value: &Value) -> (usize, String, Shown) {
        self.bound.insert((scope, name.clone()));
        (scope, name.to_string(), self.heap.show(value, &self.scopes))
    }

    fn excerpt(&self, span: Span) -> String {
        const BYTES: usize = 24;
        let text = self.file.slice(span);
        let start = text[..text.floor_char_boundary(BYTES)].lines().next().unwrap_or_default();
        [start, if start.len() < text.len() { "…" } else { "" }].concat()
    }
}
