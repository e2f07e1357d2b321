//! Text becomes the number that Node makes of it, on every engine.

use crate::support::{Folder, prints_everywhere};

#[rustfmt::skip]
const TEXTS: [&str; 16] = [
    "-inf", "+inf", " -INFINITY", "+infinity", "-Infinity", "inf", "nan", "0x+1", "0b+1", "0o+0", "0x",
    "0x20000000000001F", "0b100000000000000000000000000000000000000000000000000001001", "\n12 ", "", "1e",
];

#[test]
fn the_texts_that_boa_misreads() {
    let source =
        r#"do(print(*("-inf", 1)), print(-("0x+1", 0)), print(/("0x20000000000001F", 1)))"#;
    prints_everywhere("a.egg", source, "NaN\nNaN\n144115188075855900\n");
    prints_everywhere("a.wt", "print eq { 0x+0 } 0 print eq { 0x0 } 0", "01");
}

#[test]
fn through_every_operator_and_however_the_text_gets_there() {
    let texts = TEXTS.map(|text| format!("\"{text}\""));
    let mut steps = Vec::new();
    for operator in ["-", "*", "/", "%", "==", "!=", "<", ">", "<=", ">="] {
        let uses = |x: &str| {
            let others = ["1", "true", "-1e999", "144115188075855900", "\"1\"", "element(\"\", 0)"];
            let pairs = others.map(|y| format!("{operator}({x}, {y}), {operator}({y}, {x})"));
            format!("print(array({}))", pairs.join(", "))
        };
        steps.extend(texts.iter().map(|text| uses(text)));
        let (plain, wrapped) = (uses("x"), uses("array(array(x))"));
        let as_value = format!("print(reduce(array(x), {operator}, 1))");
        steps.push(format!(
            "map(array(7, {}), fun(x, do({plain}, {wrapped}, {as_value})))",
            texts.join(", ")
        ));
    }
    // The array is converted only after the other operand has changed it.
    steps.push(r#"define(a, array()), print(-(a, push(a, "0x+1")))"#.into());
    let source = format!("do({})", steps.join(",\n"));
    let expected =
        Folder::with(&[("a.egg", &source)]).eggc(&["run", "--engine", "interp", "a.egg"]).ok();
    prints_everywhere("a.egg", &source, &expected);
}
