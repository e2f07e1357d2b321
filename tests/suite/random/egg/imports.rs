//! Programs of several files, most of which also import `tests/js/awkward.cjs`.

use super::Type::{self, Data, Function, List, Number, Record, Text};
use super::{Choices, Generator, apply};
use crate::random::FILE_BREAK;

const JAVASCRIPT: &str = r#"import("awkward", poke, keep, hold, adopt, watch, convert, freeze, same, make, loud, install),
   import("globalThis", globalThis, Object, Symbol, Map, JSON)"#;

/// Ways to give the object `o` the function `f` as its member `KEY`, and to get such an object.
const INSTALLERS: [&str; 8] = [
    r#"object("KEY", f)"#,
    r#"do(put(o, join(split("KEY", ""), ""), f), o)"#,
    r#"do(globalThis.Reflect.set(o, "KEY", f), o)"#,
    r#"Object.fromEntries(array(array("KEY", f)))"#,
    r#"Object.defineProperty(o, "KEY", object("value", f))"#,
    r#"Object.assign(o, object("KEY", f))"#,
    r#"new(globalThis.Proxy, o, object("get", fun(a, b, c, f)))"#,
    r#"JSON.parse(JSON.stringify(object("KEY", 1)), fun(k, v, if(==(k, ""), v, f)))"#,
];

/// Ways by which the host hands back what it was given.
const ROUND_TRIPS: [&str; 5] =
    ["@", "Object.freeze(@)", "Object.create(@)", "array(@).at(0)", "new(Map).set(1, @).get(1)"];

/// The entry file comes last. The others are called `0.egg`, `1.egg` and so on.
pub fn generate(choices: &mut Choices) -> String {
    let (count, javascript) = (1 + choices.below(3), choices.percent(80));
    let (mut files, mut exports) = (Vec::new(), Vec::<Vec<(String, Type)>>::new());
    for file in 0..count {
        let mut generator = Generator::new(choices, true);
        generator.javascript = javascript;
        // No interpreter can try such a program first, to see whether it would fill the memory.
        let mut steps = vec!["define(fuel, 12)".to_owned()];
        steps.extend(javascript.then(|| JAVASCRIPT.to_owned()));
        for (earlier, names) in exports.iter().enumerate() {
            let mut args = vec![format!("\"./{earlier}.egg\"")];
            for (name, found) in names {
                let is_new = generator.scope.iter().all(|it| it.0 != *name);
                if is_new && generator.choices.percent(60) {
                    args.push(name.clone());
                    generator.scope.push((name.clone(), *found));
                } else if generator.choices.percent(20) {
                    let other = format!("as{}", generator.scope.len());
                    args.push(format!("as({name}, {other})"));
                    generator.scope.push((other, *found));
                }
            }
            steps.push(apply("import", &args));
        }
        if file + 1 < count {
            // A mistake may drop a `define` that another file then asks for.
            generator.mischief = 0;
        }
        let mut text = generator.file(steps, 8);
        // Functions that spend no fuel count on what the operators mean.
        generator.scope.retain(|(name, _)| !["+", "*", "==", ">", "/"].contains(&name.as_str()));
        if generator.mischief == 0 && generator.choices.percent(30) {
            generator.scope.retain(|_| generator.choices.percent(60));
            let names: Vec<_> = generator.scope.iter().map(|it| it.0.clone()).collect();
            text.insert_str("do(".len(), &(apply("export", &names) + ", "));
        }
        files.push(text);
        exports.push(generator.scope);
    }
    files.join(FILE_BREAK)
}

impl Generator<'_> {
    pub(super) fn foreign_statement(&mut self, depth: usize) -> String {
        let (form, wanted) = self.choices.pick(&[
            ("poke(@)", Number),
            ("keep(@)", Function(1)),
            ("hold(@)", List),
            ("remove(@, 0)", List),
            ("put(@, \"length\", 3)", List),
            ("adopt(@)", Record),
            ("watch(@)", Record),
            ("convert(@)", Record),
            ("freeze(@)", Data),
            ("-(@, 1)", Data),
            ("put(@, length(\"\"), 1)", Data),
        ]);
        if !self.in_leaf && self.choices.percent(25) {
            return self.waiting_function(depth);
        }
        if self.choices.percent(15) {
            return self.call_of_own_method();
        }
        if self.choices.percent(10) {
            return self.use_of_symbol();
        }
        if self.choices.percent(20) {
            return format!("keep(fun(_, {}))", self.maybe(Self::quiet_assignment));
        }
        form.replace('@', &self.expression(wanted, depth))
    }

    /// It is started and left to wait, so the code after it runs between its parts.
    fn waiting_function(&mut self, depth: usize) -> String {
        let wanted = self.choices.pick(&[Number, Text, List, Record]);
        let (name, known) = (self.atom(wanted), self.scope.len());
        let wait = format!("await({})", self.expression(Data, depth));
        let uses = self.choices.pick(&[
            "if(==(typeOf(NAME), \"number\"), do(WAIT, print(abs(NAME))), 0)",
            "if(==(typeOf(NAME), \"array\"), do(WAIT, print(pop(NAME))), 0)",
            "print(array(NAME, do(define(got, WAIT), got), NAME))",
            "print(string(NAME, WAIT))",
            "print(await(filter(array(0, 1), fun(n, do(WAIT, false)))))",
        ]);
        let steps = [
            uses.replace("WAIT", &wait).replace("NAME", &name),
            self.statement(depth),
            self.expression(Data, depth),
        ];
        self.scope.truncate(known);
        let other = self.choices.pick(&[wanted, Data]);
        let change =
            self.target(wanted).map_or("0".into(), |it| format!("set({it}, {})", self.atom(other)));
        format!(
            "do(fun(try({}, fun(m, f, print(m))))().then(print), {change})",
            apply("do", &steps)
        )
    }

    /// One of the program's functions, found again in a value that comes from the host.
    fn call_of_own_method(&mut self) -> String {
        let (key, holder) = match self.choices.below(8) {
            0 => ("value", "array(f).values().next()".to_owned()),
            1 => ("0", "Object.values(object(1, f))".to_owned()),
            2 => ("f", r#"Object.freeze(install(o, "f", f))"#.to_owned()),
            3 => ("f", r#"do(install(o, "f", f), Object.seal(o))"#.to_owned()),
            _ => {
                let key = self.choices.pick(&["f", "setTimeout", "addEventListener", "push"]);
                let made = self.choices.pick(&INSTALLERS).replace("KEY", key);
                (key, self.choices.pick(&ROUND_TRIPS).replace('@', &made))
            }
        };
        let function = self.choices.pick(&["fun(a, b, array(a(), b()))", "fun(a, a())"]);
        let names = format!("define(o, object()), define(f, {function})");
        format!("fun(try(do({names}, print({holder}.{key}(fun(1), fun(2)))), print))()")
    }

    /// JavaScript itself looks for such a member, even where the result is not used.
    fn use_of_symbol(&mut self) -> String {
        let key = self.choices.pick(&[
            "Symbol.toPrimitive",
            "same(Symbol.toPrimitive)",
            "Symbol.toStringTag",
        ]);
        let member = self.choices.pick(&["fun(hint, print(+(hint, 1)))", "same", "5"]);
        let made = self.choices.pick(&["object(@)", "do(define(q, object()), put(q, @), q)"]);
        let made = made.replace('@', &format!("{key}, {member}"));
        let used = self.choices.pick(&[
            "+(p, 1)",
            "<(array(p), 1)",
            "print(-(p, 1))",
            "join(array(p), \"\")",
        ]);
        format!("fun(try(do(define(p, {made}), {used}, 0), print))()")
    }

    fn quiet_assignment(&mut self) -> String {
        let wanted = self.choices.pick(&[Number, Text, List]);
        self.set(wanted, 0)
    }

    pub(super) fn foreign_expression(&mut self, wanted: Type, depth: usize) -> String {
        let forms: &[&str] = match wanted {
            Number => {
                &["make.number()", "make.hen().x", "poke()", "loud", "*(make.big(), make.big())"]
            }
            Text => &["same(@)", "+(make.text(), @)"],
            List => &["make.holes()", "make.spyList()", "hold(@)", "concat(@, make.holes())"],
            Record => &["make.spyRecord()", "make.hen()", "make.bare()", "adopt(@)", "watch(@)"],
            Function(1) => &["same", "keep(@)"],
            Data => &["make.nothing()", "make.big()", "make.text()", "make.symbol()", "same(@)"],
            _ => &["same(@)"],
        };
        let form = self.choices.pick(forms);
        if form.contains('@') {
            form.replace('@', &self.expression(wanted, depth))
        } else {
            form.into()
        }
    }
}
