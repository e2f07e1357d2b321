//! The interpreter, Boa and the web pages print generated values exactly as Node does.

use eggc::{CompileOptions, Engine};
use fastrand::Rng;

use crate::support::{Folder, has_node, options, parse, run_on_node};

#[rustfmt::skip]
const PIECES: [&str; 20] = [
    "a", "egg", " ", "'", "`", "${", "\\", "\n", "\t", "\u{1b}", "\u{7f}", "\u{85}", "é", "e\u{301}", "数", "한",
    "🥚", "👍🏽", "\u{200d}", "abcdefghijklmnopqrstuvwxyz",
];

fn scalar(random: &mut Rng, kind: usize) -> String {
    match kind {
        0 => random.u32(..10).to_string(),
        1 => (random.u64(..) >> random.u32(..64)).to_string(),
        2 => format!("{:e}", (random.f64() - 0.5) * 10f64.powi(random.i32(-30..30))),
        3 => (*random
            .choice(&[
                "true",
                "-0",
                "/(0, 0)",
                "element(\"\", 0)",
                "print",
                "root",
                "element(\"🥚\", 1)",
            ])
            .unwrap())
        .into(),
        _ => {
            let longest = if kind == 4 { 3 } else { 12 };
            let pieces = (0..random.usize(..longest)).map(|_| *random.choice(&PIECES).unwrap());
            format!("\"{}\"", pieces.collect::<String>())
        }
    }
}

fn array(random: &mut Rng, depth: usize) -> String {
    let longest = *random.choice(&[3, 9, 9, 40, 130][..5 - depth.min(3)]).unwrap();
    let (usual, oddity) = (random.usize(..6), random.u8(..3) * 20);
    let is_object = random.u8(..3) < depth.min(2) as u8;
    let items = (0..random.usize(..longest)).map(|_| match random.u8(..100) < oddity {
        true if depth < 4 && random.bool() => array(random, depth + 1),
        true => {
            let kind = random.usize(..6);
            scalar(random, kind)
        }
        false => scalar(random, usual),
    });
    let items: Vec<_> = items.collect();
    if !is_object {
        return format!("array({})", items.join(", "));
    }
    let member = |item| {
        let kind = *random.choice(&[0, 1, 2, 4, 4, 5]).unwrap();
        format!("{}, {item}", scalar(random, kind))
    };
    format!("object({})", items.iter().map(member).collect::<Vec<_>>().join(", "))
}

#[test]
fn generated_values() {
    if !has_node() {
        return;
    }
    let mut random = Rng::with_seed(1);
    let long = format!("print(array(\"{}\"))", "ab\n".repeat(3400));
    let mut prints = vec![long];
    for _ in 0..1500 {
        // `root` is the array that is printed, so some values contain themselves.
        let fill = format!("map({}, fun(item, push(root, item)))", array(&mut random, 0));
        prints.push(format!("fun(root, do({fill}, print(root)))(array()), print(\"next\")"));
    }
    let program = parse("values.egg", &format!("do({})", prints.join(",\n"))).unwrap();
    let script = eggc::compile(&program, &CompileOptions::default()).unwrap().code;
    let expected = run_on_node(std::slice::from_ref(&script)).remove(0).output;
    assert!(expected.contains("more items") && expected.contains("[Circular *1]"));

    let inspect = include_str!("../../runtime/page/inspect.js");
    let in_page = format!(
        "{inspect}console.log = (value) => process.stdout.write(logText(value) + '\\n');{script}"
    );
    let mut printers =
        vec![("the page", Folder::with(&[("page.js", &in_page)]).node(&["page.js"]).ok())];
    for (name, engine) in [("the interpreter", Engine::Interp), ("Boa", Engine::Boa)] {
        let mut output = Vec::new();
        eggc::run(&program, &options(engine, true), &mut output).unwrap();
        printers.push((name, String::from_utf8(output).unwrap()));
    }
    for (name, output) in printers {
        for (actual, expected) in output.split("\nnext\n").zip(expected.split("\nnext\n")) {
            assert!(actual == expected, "{name} printed\n{actual}\nand Node\n{expected}");
        }
        assert_eq!(output.len(), expected.len(), "{name}");
    }
}
