//! Egg's comments in what `build` writes.

use crate::support::{Folder, eggc, has_node};

const PROGRAM: &str = r#"#!/usr/bin/env eggc
# The whole program.
#
# Its second paragraph.

do(# Small enough to inline.
   define(double, fun(n, *(n, 2))),
   define(size, 20), # A constant.
   # Never used.
   define(spare, fun(1)),
   define(sign, fun(n,
     do(# Inside.
        print(n),
        if(<(n, 0), print("below"),
        # Another case.
        if(>(n, 0), print("above"), false))))),
   # Leaves no code.
   if(false, 1, 2),
   # Above the `try`.
   define(found, try(sign(double(*(size, 2))), print)),
   print(found))
# The end.
"#;

#[test]
fn each_is_above_its_code() {
    insta::assert_snapshot!(eggc(&["build", "-e", PROGRAM]).ok());
    assert!(!eggc(&["build", "--minify", "-e", PROGRAM]).ok().contains("//"));
}

#[test]
fn one_goes_when_its_code_does() {
    let program = r#"do(define(debug, false),
        # gone 1
        if(debug, print("x"), 0),
        if(debug, print("x"), 0), # gone 2
        if(debug,
           # gone 3
           do(print(object(# gone 4
                           "k", 1)) # gone 5
              # gone 6
           ),
           # kept 1
           print("hello")),
        if(debug,
           # gone 7
           1,
           print(object(# kept 2
                        "k", 1)))
        # kept 3
    )"#;
    let code = eggc(&["build", "-e", program]).ok();
    assert!(!code.contains("gone") && code.matches("// kept").count() == 3, "{code}");
}

#[test]
fn the_last_follows_a_modules_last_step() {
    let code = eggc(&["build", "--format", "esm", "-e", "do(print(1), print(2))\n# The end."]).ok();
    assert!(code.split_once("// The end.").unwrap().0.contains("(2)"), "{code}");
}

#[test]
fn they_stay_text() {
    let orders = [
        "*/ throw 1; /*",
        "</SCRIPT><!--<script>",
        "# sourceMappingURL=a.map",
        "@ts-nocheck",
        "@__PURE__ #__PURE__",
        "eslint-disable-next-line",
        " \t prettier-ignore",
        "/ <reference path=\"a\" />",
        "@license",
        "\u{202e}\u{85}",
    ];
    let comments: String = orders.iter().flat_map(|it| ["# ", it, "\n"]).collect();
    let folder =
        Folder::with(&[("a.egg", &format!("{comments}define(f, # Cut.\u{2028}print(7))"))]);
    folder.eggc(&["build", "a.egg", "-o", "a.mjs", "--dts"]).ok();
    let code = folder.read("a.mjs");
    assert!(code.contains("// Cut.\n") && code.contains("// @\\ts-nocheck\n"), "{code}");
    for text in [code, folder.read("a.d.mts")] {
        for order in orders.iter().filter_map(|it| it.split(' ').find(|word| word.len() > 2)) {
            assert!(
                !text.contains(&format!(" {order}")) || ["throw", "<reference"].contains(&order),
                "{order} in {text}"
            );
        }
        assert!(!text.contains("*/ throw") && !text.contains(" / <reference"), "{text}");
    }
    if has_node() {
        assert_eq!(folder.node(&["a.mjs"]).ok(), "7\n");
    }
}

#[test]
fn declarations_have_them_as_jsdoc() {
    let folder = Folder::with(&[("a.egg", PROGRAM)]);
    folder.eggc(&["build", "a.egg", "-o", "a.mjs", "--dts"]).ok();
    assert!(
        folder.read("a.d.mts").contains("/** Small enough to inline. */\ndeclare const double")
    );
}
