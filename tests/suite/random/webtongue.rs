//! Generates Webtongue programs. A loop counts down a variable of its own, and a routine calls only
//! those that were defined before it, so every one ends.

use super::choices::Choices;

struct Generator<'a> {
    choices: &'a mut Choices,
    /// The arity of each routine that may be called.
    routines: Vec<usize>,
    loops: usize,
    /// Whether to build, edit and replace code at run time.
    is_dynamic: bool,
    is_careless: bool,
}

pub fn generate(choices: &mut Choices) -> String {
    let (is_dynamic, is_careless) = (choices.percent(40), choices.percent(25));
    let mut generator =
        Generator { choices, routines: Vec::new(), loops: 0, is_dynamic, is_careless };
    let mut lines =
        vec!["let a 1 let B 2 let class 3 let words { 4 5 6 } push 7 push 8 push 9".to_owned()];
    while lines.len() < 12 && generator.choices.percent(88) {
        lines.push(if generator.choices.percent(35) {
            generator.routine()
        } else {
            generator.statement(3)
        });
    }
    lines.join("\n") + "\nprintln a println b println class println words print tostring 0"
}

impl Generator<'_> {
    /// Defines the next routine, or gives an old one another body with the same callees.
    fn routine(&mut self) -> String {
        let (count, replaces) = (self.routines.len(), self.choices.percent(25));
        let index = if replaces && count > 0 { self.choices.below(count) } else { count };
        let later = self.routines.split_off(index);
        let arity = later.first().copied().unwrap_or_else(|| self.choices.below(3));
        let body = self.body(arity, 2);
        self.routines.push(arity);
        self.routines.extend(later.iter().skip(1));
        format!("let r{index} {body}")
    }

    fn body(&mut self, arity: usize, depth: usize) -> String {
        let gets =
            (0..arity).map(|_| format!("get {} ", self.variable())).collect::<Vec<_>>().concat();
        let statements: Vec<_> =
            (0..self.choices.below(4)).map(|_| self.statement(depth)).collect();
        format!("{{ {gets}{} }}", statements.join(" "))
    }

    fn variable(&mut self) -> &'static str {
        if self.is_careless && self.choices.percent(4) {
            "rare"
        } else {
            self.choices.pick(&["a", "b", "class", "A"])
        }
    }

    fn statement(&mut self, depth: usize) -> String {
        let inner = depth.saturating_sub(1);
        match self.choices.below(if depth == 0 { 3 } else { 11 }) {
            0 => format!("println {}", self.argument(depth)),
            1 => format!("let {} {}", self.variable(), self.argument(depth)),
            2 => format!("push {}", self.argument(depth)),
            3 => {
                let test = self.argument(inner);
                let otherwise =
                    if self.choices.percent(30) { "nop".into() } else { self.body(0, inner) };
                format!("if {test} {} {otherwise}", self.body(0, inner))
            }
            4 => {
                self.loops += 1;
                let (counter, passes) = (format!("i{}", self.loops), self.choices.below(3));
                let [first, last] = [(); 2].map(|()| self.statement(inner));
                format!(
                    "if 1 {{ let {counter} {passes} loop {counter} {{ {first} let {counter} dec {counter} {last} }} }} {{ }}"
                )
            }
            5 => self.call(inner),
            6 => self
                .choices
                .pick(&[
                    "run dup",
                    "run swp",
                    "run rot",
                    "lift 0",
                    "drop 1",
                    "poke 0 a",
                    "tostack words",
                    "melt 12",
                ])
                .into(),
            7 => format!(
                "let words run {} words 1 {}",
                self.choices.pick(&["write", "ins"]),
                self.argument(inner)
            ),
            8 if self.is_dynamic => self.dynamic(inner),
            9 if self.is_careless => self
                .choices
                .pick(&["print pop", "a", "error { stop }", "exit", "print peek 99", "get a"])
                .into(),
            _ => self.operation(inner),
        }
    }

    fn dynamic(&mut self, depth: usize) -> String {
        match self.choices.below(5) {
            0 => format!(
                "run run write {{ let a add 1 2 }} 2 {{ {} }}",
                self.choices.pick(&["mul", "sub"])
            ),
            1 => format!("run {{ get code run code }} {}", self.body(0, depth)),
            // These replace a routine behind the compiler's back.
            2 => "run run write { let x { println 42 } } 1 { nop }".into(),
            3 => "run run write { let x { get a inc a } } 1 { r0 }".into(),
            _ => format!("if {} run write {{ println 1 }} 1 a nop", self.argument(depth)),
        }
    }

    fn call(&mut self, depth: usize) -> String {
        let index = self.choices.below(self.routines.len() + 1);
        let arity = self.routines.get(index).copied().unwrap_or(depth % 2);
        let target =
            if index < self.routines.len() { format!("r{index}") } else { self.body(arity, depth) };
        let args: Vec<_> = (0..arity).map(|_| self.argument(depth)).collect();
        format!("run {target} {}", args.join(" "))
    }

    fn operation(&mut self, depth: usize) -> String {
        match self.choices.below(4) {
            0 => format!(
                "{} {}",
                self.choices.pick(&["inc", "dec", "not", "abs", "floor", "ceil", "round"]),
                self.argument(depth)
            ),
            1 => self
                .choices
                .pick(&[
                    "top",
                    "peek 0",
                    "var a",
                    "pi",
                    "run size words",
                    "run read words 2",
                    "div a 4",
                ])
                .into(),
            _ => {
                let operator = self
                    .choices
                    .pick(&["add", "sub", "mul", "eq", "gt", "gteq", "and", "or", "mod"]);
                let divisor = if operator == "mod" { "3".into() } else { self.argument(depth) };
                format!("{operator} {} {divisor}", self.argument(depth))
            }
        }
    }

    fn argument(&mut self, depth: usize) -> String {
        let inner = depth.saturating_sub(1);
        match self.choices.below(if depth == 0 { 3 } else { 9 }) {
            0 => {
                self.choices.pick(&["0", "1", "2", "-1.5", "12e-1", "{ 007 }", "{ 3 eggs }"]).into()
            }
            1 | 2 => self.variable().into(),
            3 => format!("let {} {}", self.variable(), self.argument(inner)),
            4 => self.call(inner),
            5 if self.is_careless => self
                .choices
                .pick(&["{ egg }", "ws", "var rare", "print 1", "if a { let b 5 } nop"])
                .into(),
            _ => self.operation(inner),
        }
    }
}
