//! Generates Tasarım programs. Loops and functions spend `fuel`, so every one ends.

use super::choices::Choices;

#[rustfmt::skip]
const INTEGERS: [&str; 12] = [
    "0", "1", "2", "3", "-7", "0x10", "2147483647", "94906267", "9007199254740991", "9007199254740992",
    "-9007199254740991", "123456789012345678901234567890",
];
#[rustfmt::skip]
const OTHERS: [&str; 15] = [
    "0.0", "2.5", "1e7", "0.01", "-1.0", "\"\"", "\"a😀\\n\"", "\"abcd\"", "true", "false", "null", "[]",
    "[1, 2.0, 1]", "[null, [2], 2]", "length",
];
const NAMES: [&str; 8] = ["a", "b", "c", "f", "g", "class", "x'", "console"];

struct Generator<'a> {
    choices: &'a mut Choices,
    /// How often, in a hundred, a value is something other than an integer.
    variety: usize,
    constants: usize,
    in_loop: bool,
    in_function: bool,
}

pub fn generate(choices: &mut Choices) -> String {
    let variety = choices.pick(&[0, 5, 30]);
    let mut generator =
        Generator { choices, variety, constants: 0, in_loop: false, in_function: false };
    let start = "var fuel = 30, a = 1, b = 2, c = 3, class = 4, x' = 5; const k0 = 6;\n\
                 def f p { return p; } def g p q { return q; }\n";
    let steps: Vec<_> = (0..=generator.choices.below(8)).map(|_| generator.guarded(3)).collect();
    format!("{start}{}\n{}\nprint(a, b, c, class, x');", steps.join("\n"), generator.block(2))
}

impl Generator<'_> {
    /// Most errors are caught, so that the program goes on.
    fn guarded(&mut self, depth: usize) -> String {
        let block = self.block(depth);
        if self.choices.percent(90) {
            format!("try {block} except print(\"caught\");")
        } else {
            block
        }
    }

    fn block(&mut self, depth: usize) -> String {
        let (mut declared, constants) = (Vec::new(), self.constants);
        let mut step = |it: &mut Self| match (it.choices.below(7), it.variable()) {
            (1, name) if !declared.contains(&name) => {
                declared.push(name);
                format!("var {name} = {};", it.expression(depth))
            }
            (2, _) => {
                let value = it.expression(depth);
                it.constants += 1;
                format!("const k{} = {value};", it.constants)
            }
            (3, _) if depth > 0 => it.definition(depth - 1),
            _ => it.statement(depth),
        };
        let steps: Vec<_> = (0..=self.choices.below(4)).map(|_| step(self)).collect();
        self.constants = constants;
        format!("{{ {} }}", steps.join(" "))
    }

    fn definition(&mut self, depth: usize) -> String {
        let head = self.choices.pick(&["f a", "g a b", "f c", "g x' x'"]);
        let outer =
            (std::mem::take(&mut self.in_loop), std::mem::replace(&mut self.in_function, true));
        let (body, result) = (self.block(depth), self.expression(depth));
        (self.in_loop, self.in_function) = outer;
        format!("def {head} {{ if (fuel = fuel - 1) < 0 return 0; {body} return {result}; }}")
    }

    fn statement(&mut self, depth: usize) -> String {
        let inner = depth.saturating_sub(1);
        match self.choices.below(if depth == 0 { 2 } else { 10 }) {
            1 => format!("{} = {};", self.variable(), self.expression(2)),
            2 => {
                format!("if {} {} else {}", self.test(inner), self.block(inner), self.block(inner))
            }
            3 => format!(
                "{{ switch | {} : {} | {} : {} }}",
                self.test(inner),
                self.block(inner),
                self.test(inner),
                self.block(inner)
            ),
            4 => format!(
                "{{ match {} | {} : {} |: {} }}",
                self.expression(inner),
                self.expression(0),
                self.block(inner),
                self.block(inner)
            ),
            5 => self.repetition(inner),
            6 => self.guarded(inner),
            7 if self.in_loop => format!("{{ if {} break; }}", self.test(inner)),
            8 if self.in_function => {
                format!("{{ if {} return {}; }}", self.test(inner), self.expression(inner))
            }
            _ => format!("print({}, {});", self.expression(depth + 1), self.test(depth)),
        }
    }

    fn repetition(&mut self, depth: usize) -> String {
        let was_in_loop = std::mem::replace(&mut self.in_loop, true);
        let body = format!("{{ if (fuel = fuel - 3) < 0 break; {} }}", self.block(depth));
        self.in_loop = was_in_loop;
        let (test, keyword) = (self.test(depth), self.choices.pick(&["while", "until"]));
        match self.choices.below(4) {
            0 => format!("{keyword} {test} {body}"),
            1 => format!("do {body} {keyword} ({test}) ;"),
            2 => format!("for var a = 0 : a < 3 : a = a + 1 do {body}"),
            _ => format!("loop {body}"),
        }
    }

    fn variable(&mut self) -> &'static str {
        if self.choices.percent(self.variety) {
            self.choices.pick(&NAMES)
        } else {
            self.choices.pick(&["a", "b", "c", "class", "x'"])
        }
    }

    fn test(&mut self, depth: usize) -> String {
        let inner = depth.saturating_sub(1);
        match self.choices.below(if depth == 0 { 1 } else { 5 }) {
            1 => format!("!({})", self.test(inner)),
            2 => format!(
                "({} {} {})",
                self.test(inner),
                self.choices.pick(&["&&", "||"]),
                self.test(inner)
            ),
            3 if self.choices.percent(self.variety) => format!("({})", self.expression(inner)),
            _ => {
                let operator = self.choices.pick(&["<", "<=", ">", ">=", "==", "!="]);
                format!("({} {operator} {})", self.expression(inner), self.expression(inner))
            }
        }
    }

    fn expression(&mut self, depth: usize) -> String {
        let inner = depth.saturating_sub(1);
        match self.choices.below(if depth == 0 { 4 } else { 16 }) {
            0 if self.choices.percent(2 * self.variety) => self.choices.pick(&OTHERS).into(),
            0 => self.choices.pick(&INTEGERS).into(),
            1 => format!("k{}", self.choices.below(self.constants + 1)),
            2 | 3 => self.variable().into(),
            4 => format!("({} = {})", self.variable(), self.expression(inner)),
            5 => format!(
                "(? {} : {} : {})",
                self.test(inner),
                self.expression(inner),
                self.expression(inner)
            ),
            6 => format!("f({})", self.expression(inner)),
            7 => format!("g({}, {})", self.expression(inner), self.expression(inner)),
            8 => format!("-{}", self.expression(inner)),
            // A literal on one side keeps numbers and lists from growing without bound.
            9 => format!("({} * {})", self.expression(inner), self.choices.pick(&INTEGERS)),
            10 => format!(
                "({} {} {})",
                self.choices.pick(&INTEGERS),
                self.choices.pick(&["**", "<<", ">>", "*"]),
                self.choices.pick(&["0", "1", "2", "53", "70"])
            ),
            11 if self.choices.percent(3 * self.variety) => self.rarity(inner),
            12 if self.choices.percent(30) => format!(
                "({} {} {})",
                self.expression(inner),
                self.choices.pick(&["<<", ">>", "*"]),
                self.choices.pick(&["0", "3", "30", "31", "-2", "0.5"])
            ),
            _ => {
                let operator = self.choices.pick(&["+", "-", "/", "%", "+", "-"]);
                format!("({} {operator} {})", self.expression(inner), self.expression(inner))
            }
        }
    }

    fn rarity(&mut self, depth: usize) -> String {
        let value = self.expression(depth);
        match self.choices.below(8) {
            0 => format!("[{value}, 1]"),
            1 => format!("g({value})"),
            2 => format!("{}({value})", self.variable()),
            3 => format!("{}[{value}]", self.variable()),
            4 => format!("(\\a -> ? (fuel = fuel - 1) < 0 : 0 : {value})"),
            5 => format!("cons({value}, {})", self.expression(depth)),
            6 => format!("([1, {value}] * [2])"),
            _ => format!(
                "{}({value})",
                self.choices.pick(&["length", "uncons", "assert", "cons", "print"])
            ),
        }
    }
}
