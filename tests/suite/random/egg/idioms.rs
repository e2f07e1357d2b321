//! The shapes that `build` writes as a person would, each beside the near misses that it must not.
//!
//! In a template, `[a | b]` is one of those, and `#` makes a name unique. A word in capitals stands for
//! generated code. Loops count with `<`, `>=` and `-`, which are never rebound.

use super::Generator;
use super::Type::{Data, Number};

const TEMPLATES: [&str; 10] = [
    // A counting loop.
    "do(define(i#, [0 | 1.5 | -0 | length(array(1))]), [0 | define(all#, 1) | STATEMENT], define(all#, array()), \
     while([<(i#, 3) | not(>=(i#, 3)) | and(define(seen#, i#), <(i#, 3))], \
       do([STATEMENT | push(all#, fun(i#)) | define(by#, -1) | print(i#)], define(by#, -2), set(i#, -(i#, [-1 | by#])))), \
     [0 | print(i#)], print(map(all#, fun(f, f()))))",
    // A comparison that is turned round.
    "do(define(up#, fun(i, n, left, if(>=(i, n), i, if(<(left, 1), not(<(i, n)), up#(-(i, -1), n, -(left, 1)))))), \
     print(up#([0 | NUMBER | -(\"x\", 1)], [2 | length(\"ab\") | DATA | -(1e999, 1e999)], 3)), [0 | print(map(array(up#), typeOf))])",
    // Closures in a loop that a tail call makes.
    "do(define(all#, array()), define(again#, fun(n, m, if(<(n, 1), fun(array(n, m)), \
       do([push(all#, fun(array(n, m))) | forEach(array(1), fun(x, set(m, n))) | forEach(array(1), fun(x, push(all#, fun(n)))) | STATEMENT], \
          [0 | set(m, DATA) | push(all#, fun(set(m, n)))], again#(-(n, 1), [m | n | map(array(1), fun(x, n)).0]))))), \
     push(all#, again#(2, DATA)), print(map(all#, fun(f, f()))))",
    // A dictionary.
    "do(define(t#, [object() | object(\"a\", 1, \"toString\", 2) | object(\"__proto__\", 3)]), define(k#, KEY), \
     put(t#, k#, [DATA | if(has(t#, k#), 1, 2) | array(has(t#, k#), set(k#, KEY))]), [0 | remove(t#, KEY) | put(t#, KEY, DATA)], \
     print(array(get(t#, KEY), has([t# | do(t#)], KEY), keys(t#))), \
     [0 | 0 | 0 | print(array(object(\"in\", t#))) | print(string(array(t#))) | print(t#.valueOf) | error(t#) | map(array(t#), print)])",
    // A loop over a range.
    "do(define(all#, array(1, 2)), define(n#, 2), define(later#, array()), \
     print(forEach(range([0 | -1 | -0 | 0.5 | n#], [3 | n# | length(all#) | -(all#.length, -1) | 1e-20 | 2e8 | \"3\" | min(3, NUMBER)]), \
       fun([n# | i#], do([print(n#) | pop(all#) | set(n#, 1) | push(later#, fun(n#)) | STATEMENT], \
         [0 | if(<(0, n#), define(v#, n#), 0) | push(later#, fun(length(all#)))], DATA)))), \
     print(map(later#, fun(f, f()))))",
    // A name that a stored function uses before its definition.
    "[do | fun](do(define(t#, [object(\"0\", fun(late#)) | array(fun(set(late#, 1))) | map(array(0), fun(x, fun(late#)))]), \
     define(use#, fun(t#.0())), [0 | STATEMENT | try(print(use#()), print) | try(forEach(t#, fun(f, f())), print)], \
     define(late#, DATA), print(use#()), use#))",
    "do(define(t#, array()), try(fun(do(push(t#, fun(late#)), [0 | error(1) | STATEMENT], define(late#, 1)))(), print), print(t#.0()))",
    // Accessors and predicates.
    "do(define(pack#, fun(a, b, [array(a, b) | object(\"0\", a, \"1\", b)])), define(first#, fun(p, [p.0 | element(p, 1)])), \
     define(text?#, fun(x, [==(typeOf(x), \"string\") | not(x) | do(set(x, \"\"), ==(typeOf(x), \"string\"))])), \
     define(p#, pack#(DATA, DATA)), [0 | pop(p#) | setElement(p#, 0, DATA) | put(p#, KEY, DATA)], define(x#, first#([p# | split(\"\", [\"\" | \",\"])])), \
     print(abs(first#(pack#(1, 2)))), print(if(text?#(x#), split(x#, \"\"), array(x#))), [0 | print(floor(x#))])",
    // A built-in as a callback.
    "print([reduce(array(1, NUMBER), [max | min | concat], [0 | DATA]) | map(array([\"1\" | NUMBER], [2 | \"2\"]), [abs | number | min])])",
    // A definition that takes statements.
    "do(define(v#, [or(DATA, DATA) | or(array(), 1) | ??(DATA, error(DATA)) | try(DATA, fun(m, m)) | if(DATA, error(\"no\"), DATA) \
       | or([false | object() | indexOf(\"a\", \"a\")], do(STATEMENT, DATA))]), [0 | set(v#, array(v#))], print(v#))",
];

impl Generator<'_> {
    pub(super) fn idiom(&mut self, depth: usize) -> String {
        self.names_made += 1;
        let template = self.choices.pick(&TEMPLATES).replace('#', &self.names_made.to_string());
        let (mut chosen, itself) = (template, self.itself.take());
        while let Some(end) = chosen.find(']') {
            let start = chosen[..end].rfind('[').expect("the brackets are balanced");
            let options: Vec<_> = chosen[start + 1..end].split('|').map(str::trim).collect();
            let option = self.choices.pick(&options).to_owned();
            chosen.replace_range(start..=end, &option);
        }
        let is_word = |it: char| it.is_ascii_alphabetic();
        let mut filled = String::new();
        for piece in chosen.split_inclusive(|it| !is_word(it)) {
            let (word, rest) = piece.split_at(piece.trim_end_matches(|it| !is_word(it)).len());
            filled += &match word {
                "STATEMENT" => self.maybe(|it| it.statement(depth)),
                "DATA" => self.maybe(|it| it.expression(Data, depth.min(1))),
                "NUMBER" => self.maybe(|it| it.expression(Number, depth.min(1))),
                "KEY" => self.maybe(|it| it.key(0)),
                _ => word.to_owned(),
            };
            filled += rest;
        }
        self.itself = itself;
        let filled = if filled.starts_with("fun(") { filled + "()" } else { filled };
        if self.choices.percent(75) { format!("try({filled}, print)") } else { filled }
    }
}
