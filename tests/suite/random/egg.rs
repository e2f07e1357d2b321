//! Generates Egg programs that are dense in what breaks compilers.
//!
//! Every program ends. Loops, and functions that may call others, spend from one store of `fuel`
//! with `<` and `-`, which are never rebound. Expressions mostly have the type that their place
//! wants, so that a program gets far before it fails.

mod hot_spots;
mod idioms;
pub mod imports;
mod objects;

use super::choices::Choices;

#[derive(Clone, Copy, PartialEq)]
enum Type {
    Number,
    Test,
    Text,
    List,
    /// Only in a program with objects.
    Record,
    /// Anything but a function.
    Data,
    /// A function of this many `Data`.
    Function(usize),
    /// Takes a `Function(1)` and `Data`.
    Applier,
    /// Takes `Data`, and gives a `Function(1)`.
    Maker,
}

use Type::{Applier, Data, Function, List, Maker, Number, Record, Test, Text};

const TYPES: [Type; 11] =
    [Number, Number, Function(1), Data, Function(2), List, Test, Text, Function(0), Applier, Maker];

#[rustfmt::skip]
const NAMES: [&str; 26] = [
    "a", "b", "c", "x", "y", "a-b", "a_b", "a_b_2", "class", "undefined", "console", "Math", "$1", "$fun",
    "__proto__", "10a", "ok?", "🥚", "şeker", "if", "value", "exports", "arguments", "NaN", "let", "next",
];

#[rustfmt::skip]
const TEXTS: [&str; 14] = ["a", "-inf", "0x+1", "", "1", "length", " -2 ", "0x10", "it's", "\\n", "😀é", "two\nlines", "</script>", "1,2"];

#[expect(clippy::struct_excessive_bools, reason = "each switches a feature on")]
struct Generator<'a> {
    choices: &'a mut Choices,
    /// The bindings that are probably defined here.
    scope: Vec<(String, Type)>,
    names_made: usize,
    /// Inside a function that spends no fuel, and so must call nothing that the program made.
    in_leaf: bool,
    /// Inside a function that may call itself last.
    itself: Option<(String, usize)>,
    additions: bool,
    /// Also objects, paths, `try`, and the functions that came with them.
    objects: bool,
    /// Also the awkward values of a JavaScript module.
    javascript: bool,
    mixes_types: bool,
    rebinds: bool,
    /// How many expressions in a thousand are wrong on purpose.
    mischief: usize,
}

pub fn generate(choices: &mut Choices) -> String {
    let additions = choices.percent(60);
    Generator::new(choices, additions).file(vec!["define(fuel, 40)".to_owned()], 16)
}

fn apply(operator: &str, args: &[String]) -> String {
    format!("{operator}({})", args.join(", "))
}

impl<'a> Generator<'a> {
    fn new(choices: &'a mut Choices, additions: bool) -> Self {
        Self {
            additions,
            objects: additions && choices.percent(66),
            javascript: false,
            mixes_types: choices.percent(60),
            rebinds: choices.percent(20),
            mischief: choices.pick(&[0, 0, 3, 20]),
            choices,
            scope: Vec::new(),
            names_made: 0,
            in_leaf: false,
            itself: None,
        }
    }

    /// Goes on from the first `steps`, and ends by showing every binding.
    fn file(&mut self, mut steps: Vec<String>, most_steps: usize) -> String {
        while steps.len() < most_steps && self.choices.percent(88) {
            steps.push(if steps.len() % 2 == 1 { self.define(4) } else { self.statement(4) });
        }
        let shown = self.scope.iter().map(|(name, _)| name.clone()).collect::<Vec<_>>();
        steps.push(format!("print({})", apply("array", &shown)));
        steps.push(self.expression(Data, 3));
        format!("do({})", steps.join(",\n   "))
    }

    fn call(&mut self, operator: &str, types: &[Type], depth: usize) -> String {
        let mut args: Vec<_> = types.iter().map(|&wanted| self.expression(wanted, depth)).collect();
        if self.is_mischief() {
            if self.choices.percent(50) {
                drop(args.pop());
            } else {
                args.push(self.expression(Data, depth));
            }
        }
        apply(operator, &args)
    }

    fn is_mischief(&mut self) -> bool {
        self.choices.below(1000) >= 1000 - self.mischief
    }

    /// One of the operators. A leaf must avoid those that may have been rebound to itself.
    fn operator(&mut self, in_book: &[&'static str], added: &[&'static str]) -> &'static str {
        let operators = [in_book, if self.additions { added } else { &[] }].concat();
        let operator = self.choices.pick(&operators);
        if self.in_leaf && self.rebinds { in_book[0] } else { operator }
    }

    fn variable(&mut self, wanted: Type) -> Option<String> {
        let fits = |found: Type| {
            found == wanted
                || (wanted == Data && matches!(found, Number | Test | Text | List | Record))
        };
        let names: Vec<_> =
            self.scope.iter().filter(|(_, found)| fits(*found)).map(|it| it.0.clone()).collect();
        (!names.is_empty()).then(|| self.choices.pick(&names))
    }

    /// A binding to assign: an old one of exactly this type.
    fn target(&mut self, wanted: Type) -> Option<String> {
        self.variable(wanted).filter(|name| self.scope.contains(&(name.clone(), wanted)))
    }

    /// A name for a new binding, which often hides or replaces an old one.
    fn new_name(&mut self, wanted: Type) -> String {
        if let Some(name) = self.choices.percent(35).then(|| self.target(wanted)).flatten() {
            return name;
        }
        if self.rebinds && self.choices.percent(25) {
            match wanted {
                Function(2) => return self.choices.pick(&["+", "*", "==", ">", "/"]).into(),
                Test => return self.choices.pick(&["true", "false"]).into(),
                _ => {}
            }
        }
        self.names_made += 1;
        let name = self.choices.pick(&NAMES);
        if self.scope.iter().any(|it| it.0 == name) {
            format!("{name}x{}", self.names_made)
        } else {
            name.into()
        }
    }

    fn define(&mut self, depth: usize) -> String {
        let wanted = self.choices.pick(&TYPES[..if self.in_leaf { 2 } else { TYPES.len() }]);
        let wanted = if self.objects && self.choices.percent(25) { Record } else { wanted };
        self.define_as(wanted, depth)
    }

    fn define_as(&mut self, wanted: Type, depth: usize) -> String {
        let name = self.new_name(wanted);
        let value = match wanted {
            Function(arity) if !self.in_leaf && self.choices.percent(50) => {
                self.scope.push((name.clone(), wanted));
                let function = self.function(wanted, Some((name.clone(), arity)), depth);
                let wrapping =
                    ["@", "@", "@", "do(0, @)", "if(<(0, fuel), @, array)", "element(array(@), 0)"];
                self.choices.pick(&wrapping).replace('@', &function)
            }
            _ => self.expression(wanted, depth),
        };
        self.scope.push((name.clone(), wanted));
        let form = self.operator(&["define"], &["define", "def", ":="]);
        format!("{form}({name}, {value})")
    }

    /// Code that may not run. What it defines is sometimes used afterwards all the same.
    fn maybe(&mut self, code: impl FnOnce(&mut Self) -> String) -> String {
        let before = self.scope.len();
        let text = code(self);
        if !(self.mischief > 0 && self.choices.percent(30)) {
            self.scope.truncate(before);
        }
        text
    }

    fn statement(&mut self, depth: usize) -> String {
        let inner = depth.saturating_sub(1);
        if self.javascript && self.choices.percent(20) {
            return self.foreign_statement(inner);
        }
        if self.objects && depth > 0 && self.choices.percent(30) {
            return self.object_statement(inner);
        }
        if self.objects && !self.in_leaf && depth > 1 && self.choices.percent(30) {
            return self.idiom(inner - 1);
        }
        if !self.in_leaf && depth > 1 && self.choices.percent(8) {
            return self.hot_spot(inner);
        }
        match self.choices.below(if depth == 0 { 2 } else { 10 }) {
            0 => self.call("print", &[Data], depth),
            1 | 2 => self.define(inner),
            3 => {
                let test = self.expression(Test, inner);
                let [then, otherwise] = [(); 2].map(|()| self.maybe(|it| it.statement(inner)));
                apply("if", &[test, then, otherwise])
            }
            4 if !self.in_leaf => self.repeat(inner),
            5 if !self.in_leaf => {
                // The first function refers forward to the second.
                let later = self.new_name(Function(1));
                self.scope.push((later.clone(), Function(1)));
                let first = self.define_as(Function(1), inner);
                let between =
                    if self.choices.percent(20) { self.statement(inner) } else { "0".into() };
                format!(
                    "do({first}, {between}, define({later}, {}))",
                    self.function(Function(1), None, inner)
                )
            }
            6 if self.additions => match self.choices.below(3) {
                0 => self.call("push", &[List, Data], inner),
                1 => self.call("pop", &[List], inner),
                _ => format!(
                    "setElement({}, 0, {})",
                    self.expression(List, inner),
                    self.expression(Data, inner)
                ),
            },
            7 => apply("do", &[self.statement(inner), self.statement(inner)]),
            8 => {
                let wanted = self.choices.pick(&TYPES);
                self.set(wanted, inner)
            }
            _ => self.invocation(inner),
        }
    }

    fn set(&mut self, wanted: Type, depth: usize) -> String {
        let changes_builtin = self.rebinds && wanted == Function(2) && self.choices.percent(50);
        let name = if changes_builtin {
            Some(self.choices.pick(&["+", "*", ">"]).into())
        } else {
            self.target(wanted)
        };
        let value = self.expression(wanted, depth);
        name.map_or(value.clone(), |name| format!("set({name}, {value})"))
    }

    fn repeat(&mut self, depth: usize) -> String {
        self.names_made += 1;
        let (counter, passes) = (format!("i{}", self.names_made), self.choices.below(4));
        let also = if self.choices.percent(30) {
            self.maybe(|it| it.expression(Test, depth))
        } else {
            "1".into()
        };
        let body = self.maybe(|it| apply("do", &[it.statement(depth), it.statement(depth)]));
        format!(
            "do(define({counter}, {passes}), while(if(<(0, {counter}), if(<(0, fuel), {also}, <(1, 0)), <(1, 0)), \
             do(define({counter}, -({counter}, 1)), set(fuel, -(fuel, 1)), {body})))"
        )
    }

    fn function(&mut self, wanted: Type, itself: Option<(String, usize)>, depth: usize) -> String {
        let (parameter_types, result) = match wanted {
            Function(arity) => (vec![Data; arity], Data),
            Applier => (vec![Function(1), Data], Data),
            _ => (vec![Data], Function(1)),
        };
        let is_leaf =
            itself.is_none() && result == Data && wanted != Applier && self.choices.percent(50);
        let outer = (self.scope.len(), self.in_leaf, std::mem::replace(&mut self.itself, itself));
        self.in_leaf = is_leaf;
        let mut parts = Vec::new();
        for wanted in parameter_types {
            let wanted = if wanted == Data && !self.mixes_types { Number } else { wanted };
            parts.push(self.new_name(wanted));
            self.scope.push((parts[parts.len() - 1].clone(), wanted));
        }
        if is_leaf {
            parts.push(self.expression(result, depth.min(2)));
        } else {
            let (last, body) = (self.atom(result), self.tail(result, depth));
            parts.push(format!("if(<(fuel, 1), {last}, do(set(fuel, -(fuel, 1)), {body}))"));
        }
        self.scope.truncate(outer.0);
        (self.in_leaf, self.itself) = (outer.1, outer.2);
        apply(self.operator(&["fun"], &["fun", "->"]), &parts)
    }

    /// A function's body, rich in tail positions.
    fn tail(&mut self, wanted: Type, depth: usize) -> String {
        let inner = depth.saturating_sub(1);
        if self.additions && wanted == Data && self.choices.percent(15) {
            let call = match self.itself.clone().filter(|_| self.choices.percent(30)) {
                Some((name, arity)) => self.call(&name, &vec![Data; arity], depth.min(2)),
                None => self.invocation(depth.min(2)),
            };
            return format!("become({call})");
        }
        match (self.choices.below(if depth == 0 { 2 } else { 6 }), self.itself.clone()) {
            (1, Some((name, arity))) => self.call(&name, &vec![Data; arity], depth.min(2)),
            (2 | 3, _) => apply("do", &[self.statement(inner), self.tail(wanted, inner)]),
            (4, _) => {
                let test = self.expression(Test, inner);
                let [then, otherwise] = [(); 2].map(|()| self.maybe(|it| it.tail(wanted, inner)));
                apply("if", &[test, then, otherwise])
            }
            (5, _) if self.additions && wanted == Data => {
                let form = self.choices.pick(&["or", "and", "??"]);
                apply(
                    form,
                    &[
                        if form == "??" {
                            self.perhaps_missing(wanted, inner)
                        } else {
                            self.expression(Test, inner)
                        },
                        self.maybe(|it| it.tail(wanted, inner)),
                    ],
                )
            }
            _ => self.expression(wanted, depth),
        }
    }

    fn perhaps_missing(&mut self, wanted: Type, depth: usize) -> String {
        let form = self.choices.pick(&[
            "@",
            "pop(array())",
            "if(@, undefined, 1)",
            "element(array(@), %(fuel, 2))",
        ]);
        if form.contains('@') {
            form.replace('@', &self.expression(wanted, depth))
        } else {
            form.into()
        }
    }

    /// A call of something that the program made.
    fn invocation(&mut self, depth: usize) -> String {
        if self.in_leaf {
            return self.atom(Data);
        }
        let callee = self.choices.pick(&[Function(1), Function(2), Function(0), Applier]);
        let named = self.choices.percent(75).then(|| self.variable(callee)).flatten();
        let operator = named.unwrap_or_else(|| self.expression(callee, depth));
        // A form's name in operator position would be the form.
        let operator = if operator == "if" { "do(if)".into() } else { operator };
        match callee {
            Function(arity) => self.call(&operator, &vec![Data; arity], depth),
            _ => self.call(&operator, &[Function(1), Data], depth),
        }
    }

    fn atom(&mut self, wanted: Type) -> String {
        if let Some(name) = self.choices.percent(70).then(|| self.variable(wanted)).flatten() {
            return name;
        }
        match wanted {
            Data if self.mixes_types => {
                let wanted = self.choices.pick(&[Number, Text, Test, List]);
                self.atom(wanted)
            }
            Number | Data => self
                .operator(
                    &["0", "1", "2", "3", "7", "2147483647", "010", "-(0, 2)"],
                    &["-1", "0.5", "-0", "1e21"],
                )
                .into(),
            Test => self.choices.pick(&["true", "false"]).into(),
            Text if self.additions && self.choices.percent(10) => {
                self.choices.pick(&["newline", "tab", "quote", "\"`${\""]).into()
            }
            Text => format!("\"{}\"", self.choices.pick(&TEXTS)),
            List => self
                .choices
                .pick(&["array(1)", "array()", "array(1, \"b\", 3)", "array(0, array())"])
                .into(),
            Record => self.choices.pick(&objects::ATOMS).into(),
            Function(2) => {
                self.operator(&["-", "+", "<", "==", "array"], &["%", "!=", "===", "string"]).into()
            }
            Function(1) => self.operator(&["print", "array"], &["not", "typeOf"]).into(),
            Function(_) => "fun(1)".into(),
            Applier => "fun(f, v, if(<(fuel, 1), v, do(set(fuel, -(fuel, 1)), f(v))))".into(),
            Maker => "fun(kept, fun(v, kept))".into(),
        }
    }

    fn expression(&mut self, wanted: Type, depth: usize) -> String {
        if self.is_mischief() {
            return self.mistake(depth);
        }
        let Some(inner) = depth.checked_sub(1) else { return self.atom(wanted) };
        if self.javascript && self.choices.percent(15) {
            return self.foreign_expression(wanted, inner);
        }
        if self.objects && self.choices.percent(if wanted == Record { 50 } else { 20 }) {
            return self.object_expression(wanted, inner);
        }
        match self.choices.below(16) {
            3 if self.additions && self.choices.percent(40) => apply(
                "??",
                &[
                    self.perhaps_missing(wanted, inner),
                    self.maybe(|it| it.expression(wanted, inner)),
                ],
            ),
            0..=3 => self.atom(wanted),
            4 => {
                let test = self.expression(Test, inner);
                let [then, otherwise] =
                    [(); 2].map(|()| self.maybe(|it| it.expression(wanted, inner)));
                apply("if", &[test, then, otherwise])
            }
            5 => apply("do", &[self.statement(inner), self.expression(wanted, inner)]),
            6 => self.define_as(wanted, inner),
            7 => self.set(wanted, inner),
            8 if self.choices.percent(50) => self.call("print", &[wanted], inner),
            8 => {
                let other = self.choices.pick(&TYPES);
                let index = self.choices.pick(&["1", "length(\"a\")", "\"1\""]);
                format!("element({}, {index})", self.call("array", &[other, wanted], inner))
            }
            _ => self.operation(wanted, inner),
        }
    }

    fn operation(&mut self, wanted: Type, depth: usize) -> String {
        let operand = if self.mixes_types && self.choices.percent(40) { Data } else { Number };
        let (choice, is_added) =
            (self.choices.below(6), self.additions && self.choices.percent(30));
        let may_call = !self.in_leaf;
        match (wanted, choice) {
            (Data, 0 | 1) => self.invocation(depth),
            (Data, 2) if self.mixes_types => {
                let collection = self.choices.pick(&[List, List, Text]);
                self.call("element", &[collection, operand], depth)
            }
            (Data, 3) if is_added && may_call => {
                self.call("reduce", &[List, Function(2), Data], depth)
            }
            (Data, _) if self.mixes_types => {
                let wanted = self.choices.pick(&[Number, Text, Test, List]);
                self.operation(wanted, depth)
            }
            (Number, 0) => self.call("length", &[List], depth),
            (Number | Data, _) if is_added => {
                match self.choices.pick(&["floor", "abs", "sqrt", "min", "max"]) {
                    name @ ("min" | "max") => self.call(name, &[Number, Number], depth),
                    name => self.call(name, &[Number], depth),
                }
            }
            (Number | Data, _) => {
                let operator = self.operator(&["-", "+", "+", "*", "/"], &["%"]);
                self.call(operator, &[operand, operand], depth)
            }
            (Test, 0) if may_call => self.repeat(depth),
            (Test, 1) => self.expression(Data, depth),
            (Test, _) if is_added => match self.choices.pick(&["not", "and", "or"]) {
                "not" => self.call("not", &[Test], depth),
                form => apply(
                    form,
                    &[self.expression(Test, depth), self.maybe(|it| it.expression(Test, depth))],
                ),
            },
            (Test, _) => {
                let operator = self.operator(&["<", ">", "=="], &["!=", "<=", ">=", "===", "!=="]);
                self.call(operator, &[operand, operand], depth)
            }
            (Text, 0 | 1) if is_added => self.call("join", &[List, Text], depth),
            (Text, 4 | 5) if self.additions => {
                self.call("string", &[Data, Text, Data][..choice - 2], depth)
            }
            (Text, 2) if is_added => self.call("typeOf", &[Data], depth),
            (Text | List, 3) if is_added => self.call("slice", &[wanted, Number, Number], depth),
            (Text, _) if may_call || !self.rebinds => {
                format!("+({}, {})", self.atom(Text), self.expression(Data, depth))
            }
            (List, 0) if is_added => self.call("split", &[Text, Text], depth),
            (List, _) if is_added && may_call => {
                let operator = self.choices.pick(&["map", "filter"]);
                self.call(operator, &[List, Function(1)], depth)
            }
            (List, _) => self.call("array", &vec![Data; 1 + choice % 3], depth),
            (Function(1), 0 | 1) if may_call => {
                let maker = format!("do({})", self.expression(Maker, depth));
                self.call(&maker, &[Data], depth)
            }
            (Function(_) | Applier | Maker, _) if may_call => self.function(wanted, None, depth),
            _ => self.atom(wanted),
        }
    }

    fn mistake(&mut self, depth: usize) -> String {
        match self.choices.below(4) {
            0 => self.choices.pick(&NAMES).into(),
            1 => self
                .choices
                .pick(&[
                    "if(1)",
                    "while()",
                    "define(1, 2)",
                    "set(x)",
                    "fun()",
                    "fun(1, 2)",
                    "5(print(1))",
                ])
                .into(),
            2 => "element(array(), 0)".into(),
            _ => {
                let wrong = self.choices.pick(&TYPES);
                self.expression(wrong, depth.saturating_sub(1))
            }
        }
    }
}
