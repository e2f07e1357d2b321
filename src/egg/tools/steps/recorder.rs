//! Turns what the interpreter does into steps.

use boa_gc::Gc;
use rustc_hash::FxHashMap;
use swc_atoms::Atom;

use super::scopes::{Scopes, Shown, TOP_LEVEL, listed};
use super::sentences::{self, Sentence, whereabouts};
use super::{Kind, Output, Recording, Step};
use crate::egg::builtins::Effects;
use crate::egg::interpreter::{Onlooker, Scope, Value};
use crate::egg::syntax::{Application, Form, Node, NodeKind};
use crate::source::{SourceFile, Span};
use crate::world::Thrown;

const MAX_STEPS: usize = 10_000;
/// A Web Worker's stack has room for this many expressions inside each other. A call counts as two more.
const MAX_DEPTH: usize = 900;
/// Of a string or an array. A loop that doubles one would fill the memory within the steps allowed.
const MAX_LENGTH: usize = 1 << 22;

pub(super) struct Recorder<'a> {
    file: &'a SourceFile,
    output: &'a Output,
    steps: Vec<Step>,
    cut: Option<String>,
    scopes: Scopes,
    /// The expressions in progress, outermost first.
    frames: Vec<Frame>,
    /// Those of each `fun` that has been evaluated, by its body.
    parameters: FxHashMap<*const Node, Vec<Atom>>,
    /// The bindings whose arrays and objects can change under them, as they were last shown.
    containers: Vec<(usize, Atom, Value, Shown)>,
    is_unwinding: bool,
}

struct Frame {
    span: Span,
    /// The text of its operator, if it is an application.
    operator: String,
    /// The values of its operator and its arguments so far, if it is a call.
    operands: Option<Vec<Value>>,
    calls: usize,
}

impl Onlooker for Recorder<'_> {
    fn begin(&mut self, node: &Node, scope: &Gc<Scope>) -> Result<(), Thrown> {
        self.is_unwinding = false;
        let mut calls = self.frames.last().map_or(0, |it| it.calls);
        if self.frames.is_empty() {
            self.scopes.add(scope, "top level".into());
        } else if self.scopes.number(scope).is_none() {
            calls += 1;
            self.call(node, scope, calls);
        }
        if self.frames.len() + 2 * calls >= MAX_DEPTH {
            self.cut.get_or_insert(format!("The recording stops here, {calls} calls deep."));
        }
        if self.cut.is_some() {
            return Err(Thrown::new("Interrupted", "the recording has ended"));
        }
        let application = node.as_application();
        if let Some(sentence) = application.and_then(sentences::beginning) {
            self.push(Step { sentence, calls, ..self.step(node.span, scope) });
        }
        let operator = application.map(|it| self.excerpt(it.operator.span)).unwrap_or_default();
        let operands = application.filter(|it| it.form.is_none()).map(|_| Vec::new());
        self.frames.push(Frame { span: node.span, operator, operands, calls });
        Ok(())
    }

    fn end(&mut self, node: &Node, scope: &Gc<Scope>, result: Result<&Value, &Thrown>) {
        let frame = self.frames.pop().expect("each end has its beginning");
        let mut step = Step { calls: frame.calls, ..self.step(node.span, scope) };
        match result {
            Ok(value) => {
                let shown = self.scopes.show(value);
                step.sentence = self.explain(node, scope, &frame, &shown.text, &mut step);
                self.push(Step { kind: Kind::End, closures: shown.closures, ..step });
                self.note(value);
            }
            // It fails once, however many expressions that ends.
            Err(_) if std::mem::replace(&mut self.is_unwinding, true) => {}
            Err(Thrown { class, message, .. }) => {
                let error = format!("{class}: {}", &message[..message.floor_char_boundary(200)]);
                self.push(Step {
                    kind: Kind::Failure,
                    sentence: Sentence::new("Fails with {}", &[&error]),
                    ..step
                });
            }
        }
    }
}

impl<'a> Recorder<'a> {
    pub fn new(file: &'a SourceFile, output: &'a Output) -> Self {
        let (steps, cut, scopes, frames, parameters, containers, is_unwinding) = Default::default();
        Self { file, output, steps, cut, scopes, frames, parameters, containers, is_unwinding }
    }

    pub fn finish(self) -> Recording {
        Recording { steps: self.steps, scopes: self.scopes.boxes, cut: self.cut }
    }

    fn step(&self, span: Span, scope: &Scope) -> Step {
        let [start, end] = [span.start, span.end].map(|at| self.file.utf16_index(at));
        let scope = self.scopes.number(scope).unwrap_or(TOP_LEVEL);
        Step { start, end, scope, depth: self.frames.len(), ..Step::default() }
    }

    fn push(&mut self, step: Step) {
        if self.steps.len() == MAX_STEPS {
            self.cut.get_or_insert("The recording stops here, after 10,000 steps.".into());
        }
        if self.cut.is_none() {
            self.steps
                .push(Step { output: std::mem::take(&mut self.output.0.borrow_mut().0), ..step });
        }
    }

    /// Keeps an operand for the call that it belongs to.
    fn note(&mut self, value: &Value) {
        let length = match value {
            Value::Text(units) => units.len(),
            Value::Array(items) => items.borrow().len(),
            _ => 0,
        };
        if length > MAX_LENGTH {
            self.cut.get_or_insert(
                "The recording stops here, since a value has grown too large.".into(),
            );
        }
        if let Some(Frame { operands: Some(operands), .. }) = self.frames.last_mut() {
            operands.push(value.clone());
        }
    }

    fn call(&mut self, body: &Node, scope: &Gc<Scope>, calls: usize) {
        let names = self.parameters.get(&std::ptr::from_ref(body)).cloned().unwrap_or_default();
        let values: Vec<_> = names.iter().filter_map(|name| scope.own(name)).collect();
        let caller = self.frames.last().expect("a call is inside an expression");
        let is_direct = matches!(caller.operands.as_deref(), Some([Value::Closure(_), ..]));
        let title = format!(
            "{}({})",
            if is_direct { &caller.operator } else { "callback" },
            self.list(&values)
        );
        let sentence = if is_direct {
            Sentence::new("Calls {}.", &[&title])
        } else {
            Sentence::new("{} calls {}.", &[&caller.operator, &title])
        };
        let (span, number) = (caller.span, self.scopes.add(scope, title));
        let parent =
            &self.scopes.boxes[self.scopes.boxes[number].parent.unwrap_or(TOP_LEVEL)].title;
        let sentence =
            sentence.and("Its new scope lies inside {}, where the function was made.", &[parent]);
        let changes =
            names.iter().zip(&values).map(|(name, it)| self.bind(number, name, it)).collect();
        self.push(Step { kind: Kind::Call, sentence, calls, changes, ..self.step(span, scope) });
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
            && let Some((number, distance, _)) = self.scopes.find(scope, name, 0)
        {
            step.reached = Some((number, name.to_string()));
            let prose =
                format!("Looks up {{}}, and finds it {}: {{}}.", whereabouts(number, distance));
            return Sentence::new(&prose, &[name, value]);
        }
        let application = match &node.kind {
            _ if node.as_path().is_some() => {
                return Sentence::new("Follows the path, and finds {}.", &[value]);
            }
            NodeKind::Apply(application) => application,
            _ => return Sentence::new("{} is a value, and gives itself.", &[value]),
        };
        match (application.form, &*application.args, frame.operands.as_deref()) {
            (None, args, Some([Value::Builtin(builtin), operands @ ..])) => {
                if matches!(builtin.row().effects, Effects::Writes | Effects::Calls) {
                    step.changes = self.changed_containers();
                }
                let call =
                    format!("{}({})", builtin.row().name, self.list(&operands[..args.len()]));
                Sentence::new("Calls the built-in {}, which gives {}.", &[&call, value])
            }
            (None, ..) => Sentence::new("{} returns {}.", &[&frame.operator, value]),
            (Some(Form::Define | Form::Set), [target, _], _)
                if let Some(name) = target.as_word() =>
            {
                self.assignment(application, name, scope, step)
            }
            (Some(Form::Set), ..) => {
                step.changes = self.changed_containers();
                Sentence::new("{} stores {} in the member.", &[&frame.operator, value])
            }
            (form, args, _) => {
                if let (Some(Form::Fun), [names @ .., body]) = (form, args) {
                    self.parameters
                        .insert(body, names.iter().filter_map(Node::as_word).cloned().collect());
                }
                sentences::ending(application, value)
            }
        }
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
        let is_this = |change: &(usize, String, Shown)| change.0 == number && change.1 == **name;
        let was_bound = self.steps.iter().rev().flat_map(|it| &it.changes).any(is_this);
        step.reached = Some((number, name.to_string()));
        step.changes = vec![self.bind(number, name, &value)];
        let code = [sentences::name(application), name, &step.changes[0].2.text];
        if application.form == Some(Form::Set) {
            let place = whereabouts(number, distance);
            return Sentence::new(
                &format!("{{}} finds {{}} {place}, and changes it to {{}}."),
                &code,
            );
        }
        if was_bound {
            return Sentence::new("{} changes the current scope's own {} to {}.", &code);
        }
        let sentence = Sentence::new("{} makes a new {} in the current scope: {}.", &code);
        let Some((outer, distance, kept)) = self.scopes.find(scope, name, 1) else {
            return sentence;
        };
        step.hidden = Some((outer, name.to_string()));
        let place = whereabouts(outer, distance);
        let prose = format!(
            "That hides the {{}} {place}, which is still {{}}. To change that one, use {{}}."
        );
        sentence.and(&prose, &[name, &self.scopes.show(&kept).text, "set"])
    }

    fn bind(&mut self, scope: usize, name: &Atom, value: &Value) -> (usize, String, Shown) {
        let shown = self.scopes.show(value);
        self.containers.retain(|it| it.0 != scope || it.1 != *name);
        if matches!(value, Value::Array(_) | Value::Object(_)) {
            self.containers.push((scope, name.clone(), value.clone(), shown.clone()));
        }
        (scope, name.to_string(), shown)
    }

    fn changed_containers(&mut self) -> Vec<(usize, String, Shown)> {
        let look_again = |(scope, name, value, shown): &mut (usize, Atom, Value, Shown)| {
            let now = self.scopes.show(value);
            (std::mem::replace(shown, now.clone()) != now).then(|| (*scope, name.to_string(), now))
        };
        self.containers.iter_mut().filter_map(look_again).collect()
    }

    fn excerpt(&self, span: Span) -> String {
        const BYTES: usize = 24;
        let text = self.file.slice(span);
        let start = text[..text.floor_char_boundary(BYTES)].lines().next().unwrap_or_default();
        [start, if start.len() < text.len() { "…" } else { "" }].concat()
    }

    fn list(&self, values: &[Value]) -> String {
        listed(values.iter().map(|it| self.scopes.show(it).text), values.len())
    }
}
