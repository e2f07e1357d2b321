//! The generator's objects, paths and `try`, and the rest of the library.

use super::Type::{self, Data, Function, List, Number, Record, Test, Text};
use super::{Generator, apply};

/// Most objects have a number at `x`, a function at `f` and an object at `next`.
pub const ATOMS: [&str; 3] = [
    "object(\"x\", 1, \"f\", array, \"next\", object(\"x\", 2))",
    "object(\"x\", 0, 1, \"one\", \"f\", fun(v, v), \"next\", object())",
    "object()",
];

const KEYS: [&str; 12] = [
    "x",
    "x",
    "x",
    "next",
    "y",
    "1",
    "length",
    "arity",
    "true",
    "__proto__",
    "toString",
    "valueOf",
];

impl Generator<'_> {
    pub(super) fn object_statement(&mut self, depth: usize) -> String {
        match self.choices.below(6) {
            0 | 1 => {
                let key = self.choices.pick(&KEYS);
                let value = self.expression(type_at(key), depth);
                self.path(key).map_or(value.clone(), |path| apply("set", &[path, value]))
            }
            2 => apply(
                "put",
                &[self.expression(Record, depth), self.key(depth), self.expression(Data, depth)],
            ),
            3 => apply("remove", &[self.expression(Record, depth), self.key(depth)]),
            4 if !self.in_leaf => self.call("forEach", &[List, Function(1)], depth),
            _ => self.attempt(Data, depth),
        }
    }

    pub(super) fn object_expression(&mut self, wanted: Type, depth: usize) -> String {
        let may_call = !self.in_leaf;
        match (wanted, self.choices.below(6)) {
            (_, 0) => self.attempt(wanted, depth),
            (Record, 1) => self.member("next", depth),
            (Record, _) => {
                let mut args = vec!["\"x\"".into(), self.expression(Number, depth)];
                args.extend(["\"f\"".into(), self.expression(Function(1), depth)]);
                while self.choices.percent(40) {
                    args.extend([self.key(depth), self.expression(Data, depth)]);
                }
                apply("object", &args)
            }
            (Number, 1) => {
                let (name, types): (_, &[Type]) = self.choices.pick(&[
                    ("round", &[Number][..]),
                    ("number", &[Text]),
                    ("charCode", &[Text, Number]),
                    ("indexOf", &[List, Data]),
                    ("indexOf", &[Text, Text]),
                ]);
                self.call(name, types, depth)
            }
            (Number, _) => self.member("x", depth),
            (Test, _) => apply("has", &[self.expression(Record, depth), self.key(depth)]),
            (Text, 1 | 2) => self.call("fromCharCode", &[Number], depth),
            (Text | List, 3) => self.call("concat", &[wanted, wanted], depth),
            (List, 1) => self.call("keys", &[Record], depth),
            (List, 2) => format!(
                "range({}, min(3, {}))",
                self.choices.pick(&["0", "-0", "-1.5"]),
                self.expression(Number, depth)
            ),
            (List, 4) => self.call("sort", &[List], depth),
            (List, _) if may_call => self.call("sort", &[List, Function(2)], depth),
            (Function(1), _) => self.member("f", depth),
            (Data, 1) if may_call => {
                let method = self.member("f", depth);
                self.call(&method, &[Data], depth)
            }
            (Data, 2) => {
                let (reader, holder) =
                    (self.choices.pick(&["get", "element"]), self.choices.pick(&[Record, Data]));
                apply(reader, &[self.expression(holder, depth), self.key(depth)])
            }
            (Data, 3) => {
                let key = self.choices.pick(&KEYS);
                self.member(key, depth)
            }
            (Data, _) => self.expression(Record, depth),
            _ => self.atom(wanted),
        }
    }

    /// A body that often fails half way, after it has defined something.
    fn attempt(&mut self, wanted: Type, depth: usize) -> String {
        let known = self.scope.len();
        let mut steps = vec![self.statement(depth)];
        steps.push(match self.choices.below(4) {
            0 => "0".into(),
            1 => self.mistake(depth),
            _ => format!("if({}, error({}), 0)", self.expression(Test, depth), self.atom(Data)),
        });
        steps.extend([self.statement(depth), self.expression(wanted, depth)]);
        if self.choices.percent(60) {
            self.scope.truncate(known);
        }
        let handler = match self.choices.below(6) {
            3 | 4 => {
                let used = self.choices.pick(&[
                    "print(thrown)",
                    "print(??(thrown, 0).name)",
                    "push(thrown, 1)",
                    "error(thrown)",
                    "set(thrown.x, m)",
                ]);
                let hidden = self.choices.pick(&["@", "@", "element(array(@, print), %(fuel, 2))"]);
                let handler = format!("fun(m, thrown, do({used}, {}))", self.atom(wanted));
                if wanted == Data { hidden.replace('@', &handler) } else { handler }
            }
            0 if wanted == Data => "print".into(),
            1 => format!("do({}, fun(m, {}))", self.maybe(|it| it.statement(0)), self.atom(wanted)),
            _ => format!("fun(m, do(print(m), {}))", self.atom(wanted)),
        };
        apply("try", &[apply("do", &steps), handler])
    }

    fn member(&mut self, key: &str, depth: usize) -> String {
        let path = self.choices.percent(70).then(|| self.path(key)).flatten();
        path.unwrap_or_else(|| format!("get({}, \"{key}\")", self.expression(Record, depth)))
    }

    fn path(&mut self, key: &str) -> Option<String> {
        let between = if self.choices.percent(10) { ".next" } else { "" };
        let start = self.choices.pick(&["@", "@", "do(@)", "print(@)\n "]);
        Some(format!("{}{between}.{key}", start.replace('@', &self.variable(Record)?)))
    }

    pub(super) fn key(&mut self, depth: usize) -> String {
        let key = self.choices.pick(&KEYS);
        match self.choices.below(8) {
            0..=3 => format!("\"{key}\""),
            4 | 5 => format!("slice(\" {key}\", 1)"),
            _ => {
                let wanted = self.choices.pick(&[Number, Number, Text, Text, Data]);
                self.expression(wanted, depth)
            }
        }
    }
}

fn type_at(key: &str) -> Type {
    match key {
        "x" => Number,
        "next" => Record,
        "toString" | "valueOf" => Function(0),
        _ => Data,
    }
}
