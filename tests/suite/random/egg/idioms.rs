//! The shapes that `build` writes as a person would, each beside the near misses that it must not.
//!
//! In a template, `[a | b]` is one of those, and `#` makes a name unique. A word in capitals stands for
//! generated code. Loops count with `<`, `>=` and `-`, which are never rebound.

use super::Generator;
use super::Type::{Data, Number};

const TEMPLATES: [&str; 13] = [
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
    // The same with a result, and with a callback that is not written in place.
    "do(define(n#, [2 | 0.5 | NUMBER]), define(later#, array()), define(f#, [fun(x, DATA) | fun(x, <(x, 1)) | fun(x, y, x) | DATA]), \
     [print | fun(x, x)](define([v# | results | i | n#], [map | filter | forEach](range([0 | -1 | -0 | n# | 0.1 | DATA | print(1)], [3 | n# | 2e8 | set(n#, 2) | DATA]), \
       [f# | do(set(n#, 3), f#) | abs | not | print | typeOf | fun([x | n# | results | from | end], \
         do([0 | STATEMENT | set(n#, 1) | push(later#, fun(n#)) | define(results, 1)], [n# | DATA | map(range(0, 2), fun([i | results], n#))]))]))), \
     print(map(later#, fun(f, f()))))",
    "do(define(n#, [2 | 1.5]), define(later#, array()), define(f#, [fun(a, b, array(a, b)) | fun(a, a) | DATA]), \
     define([sum | total | v#], array(reduce(range([0 | n# | -1 | set(n#, 1)], [3 | n# | DATA]), \
       [f# | + | max | concat | do(print(1), f#) | fun(sum, [i | n#], do([0 | set(sum, 1) | set(n#, 0) | push(later#, fun(sum))], \
         [array(sum, n#) | if(DATA, sum, DATA) | try(error(sum), length) | reduce(range(0, 2), fun([sum | total], j, array(sum, j)), sum)]))], \
       [0 | n# | print(n#) | set(n#, 5) | DATA]), [0 | reduce(range(0, 2), +, n#)]).0), \
     print(array(try(sum, not), try(total, not), try(v#, not), map(later#, fun(f, f())))))",
    // `has`, `put`, `min` and `max` of values that may be wrong.
    "do(define(t#, [object(\"a\", 1, 1, 2) | array(1) | DATA]), define(k#, [1 | NUMBER | DATA]), \
     print([has(t#, [1 | \"a\" | \"valueOf\" | k# | do(set(t#, 0), 1)]) | has(do(set(k#, 2), t#), k#) | put(t#, NUMBER, DATA) | [min | max](k#, [NUMBER | DATA | -0], [k# | 0 | DATA])]))",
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
