//! Any word that JavaScript gives a meaning can be a name.

use std::collections::BTreeSet;

use crate::support::{Folder, has_node, numbered, prints_everywhere};

const KEYWORDS: &str = "abstract accessor any arguments as assert asserts async await boolean break byte \
    case catch char class const constructor continue debugger declare default defer delete do double else \
    enum eval export extends false final finally float for from function get goto if implements import in \
    infer instanceof int interface is keyof let long meta namespace native never new null of out package \
    private protected prototype public readonly return satisfies set short source static super switch \
    symbol synchronized target then this throw throws transient true try type typeof undefined using var \
    void volatile while with yield __proto__ __esModule __dirname __filename exports module require \
    eggcHost prompt window self name arity";

/// The keywords, and the properties of the global object on Boa and on Node.
fn words() -> BTreeSet<String> {
    const GLOBALS: &str =
        "[globalThis, Object.prototype].flatMap((it) => Object.getOwnPropertyNames(it)).join(' ')";
    let on_boa =
        boa_engine::Context::default().eval(boa_engine::Source::from_bytes(GLOBALS)).unwrap();
    let mut text = format!("{KEYWORDS} {} ", on_boa.as_string().unwrap().to_std_string_lossy());
    if has_node() {
        text += &Folder::with(&[]).node(&["-p", GLOBALS]).ok();
    }
    text.split_whitespace().map(str::to_owned).collect()
}

/// Past a thousand, top-level variables are kept differently on Boa.
const OTHER_VARIABLES: [usize; 2] = [0, 1100];

#[test]
fn in_egg() {
    let words = words();
    let uses = words.iter().map(|it| {
        format!(
            "define({it}, 0), set({it}, +({it}, 1)), print({it}),
             print(fun({it}, do(set({it}, *({it}, 2)), while(<({it}, 0), 0), {it}))({it})),
             set({it}, fun(x, while(x, set(x, ==(0, 1))))), do({it})(1),\n"
        )
    });
    let uses: String = uses.collect();
    for others in OTHER_VARIABLES {
        let others = numbered(others, |n| format!("define(v{n}, 0), set(v{n}, +(v{n}, 1)),"));
        let source =
            format!("do({others}{uses} print(readLine()), print(array(floor(1.5), print)))");
        let expected = "1\n2\n".repeat(words.len()) + "false\n[ 1, [Function (anonymous)] ]\n";
        prints_everywhere("a.egg", &source, &expected);

        let folder = Folder::with(&[("a.egg", &source)]);
        for output in ["a.mjs", "a.cjs"].into_iter().filter(|_| has_node()) {
            folder.eggc(&["build", "a.egg", "-o", output]).ok();
            // Started by its name, a module that exports `then` would be waited for.
            let load = format!("import './{output}'");
            assert_eq!(
                folder.node(&["--input-type=module", "-e", &load]).ok(),
                expected,
                "{output}"
            );
        }
    }
}

#[test]
fn in_the_other_languages() {
    let own = "var const if else for do while break return switch try null true false let get date error tostring infinity";
    let mut words = words();
    words.retain(|word| !own.split(' ').any(|it| word.eq_ignore_ascii_case(it)));
    let expected = "1\n".repeat(words.len());
    let each = |statement: fn(&String) -> String| words.iter().map(statement).collect::<String>();
    for others in OTHER_VARIABLES {
        let tasarim = numbered(others, |n| format!("var other{n};"))
            + &each(|it| format!("var {it} = 0; {it} = {it} + 1; print({it});"));
        prints_everywhere("a.tas", &(tasarim + "time();"), &expected);
        let webtongue = numbered(others, |n| format!("let a{n} 0 "))
            + &each(|it| format!("let {it} 0 let {it} inc {it} println {it} "));
        prints_everywhere("a.wt", &webtongue, &expected);
    }
}
