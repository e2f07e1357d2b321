//! An import of JavaScript means the same with `--engine node`, in an ES module and in CommonJS.

use crate::support::{Ended, Folder, has_node};

const COUNTER: &str = "export let count = 0; export const bump = () => ++count;";

fn project() -> Folder {
    Folder::with(&[
        ("function.cjs", "module.exports = (x) => x + 1;"),
        ("computed.cjs", "module.exports = { k: 42, ['j']: 1, blank: undefined };"),
        ("instance.cjs", "module.exports = new (class { inherited() { return 5; } })();"),
        ("transpiled.cjs", "exports.__esModule = true; exports.default = 6;"),
        ("null.cjs", "module.exports = null;"),
        ("counter.cjs", "exports.count = 0; exports.bump = () => ++exports.count;"),
        ("counter.mjs", COUNTER),
        ("object.mjs", "export default { k: 1 };"),
        ("then.mjs", "export const then = () => {}, k = 3;"),
        ("data.json", r#"{ "k": [1, 2] }"#),
        ("C#/100%.cjs", "exports.k = 8;"),
        ("util.js", "exports.k = 9;"),
        ("node_modules/modern/package.json", r#"{ "type": "module", "main": "main.js" }"#),
        ("node_modules/modern/main.js", COUNTER),
    ])
}

fn every_way(folder: &Folder, program: &str) -> [Ended; 3] {
    folder.write("main.egg", format!("do({program})"));
    let built = |output| {
        folder.eggc(&["build", "main.egg", "-o", output]).ok();
        folder.node(&[output])
    };
    [folder.eggc(&["run", "--engine", "node", "main.egg"]), built("main.mjs"), built("main.cjs")]
}

#[test]
fn values() {
    if !has_node() {
        return;
    }
    let folder = project();
    let changing = |specifier| {
        format!(
            r#"import("{specifier}", bump, count), bump(), define(before, count),
               import("{specifier}", count), print(array(before, count))"#
        )
    };
    let cases = [
        (r#"import("./function.cjs", default), print(default(1))"#, "2"),
        (
            r#"import("./computed.cjs", k, j, blank), print(array(k, j, blank))"#,
            "[ 42, 1, undefined ]",
        ),
        (r#"import("./instance.cjs", inherited), print(inherited())"#, "5"),
        (r#"import("./transpiled.cjs", default), print(default)"#, "6"),
        (r#"import("./null.cjs", default), print(default)"#, "null"),
        (r#"import("./object.mjs", default), print(default)"#, "{ k: 1 }"),
        (r#"import("node:path", default), print(typeOf(default))"#, "object"),
        (r#"import("./then.mjs", k), print(k)"#, "3"),
        (r#"import("./data.json", k), print(k)"#, "[ 1, 2 ]"),
        (r#"import("./C#/100%.cjs", k), print(k)"#, "8"),
        (r#"import("./util", k), import("./util.js?v=1"), print(k)"#, "9"),
        (&changing("./counter.mjs"), "[ 0, 1 ]"),
        (&changing("./counter.cjs"), "[ 0, 1 ]"),
        (&changing("modern"), "[ 0, 1 ]"),
    ];
    for (program, expected) in cases {
        let printed = every_way(&folder, program).map(|ended| ended.ok().trim_end().to_owned());
        assert_eq!(printed, [expected; 3], "{program}");
    }
}

#[test]
fn a_missing_name_fails_before_anything_runs() {
    if !has_node() {
        return;
    }
    let folder = project();
    let missing = [
        ("node:path", "nope"),
        ("./computed.cjs", "nope"),
        ("./computed.cjs", "toString"),
        ("./null.cjs", "nope"),
        ("./object.mjs", "k"),
        ("./counter.mjs", "default"),
        ("modern", "default"),
    ];
    for (specifier, name) in missing {
        for ended in every_way(&folder, &format!(r#"print(1), import("{specifier}", {name})"#)) {
            assert_eq!(ended.fails(1, "SyntaxError").fails(1, name).stdout, "");
        }
    }
}

#[test]
fn a_module_that_never_finishes_loading_is_an_error() {
    if has_node() {
        Folder::with(&[("stuck.mjs", "await new Promise(() => {});")])
            .eggc(&["run", "--engine", "node", "-e", r#"do(import("./stuck.mjs"))"#])
            .fails(1, "cannot import ./stuck.mjs: it waits");
    }
}

#[test]
fn exit_ends_the_program_with_its_status() {
    for status in [0, 3].into_iter().filter(|_| has_node()) {
        let program =
            format!(r#"import("node:process", exit), print(1), exit({status}), print(2)"#);
        for Ended { status: actual, stdout, stderr } in every_way(&project(), &program) {
            assert_eq!((actual, &*stdout, &*stderr), (Some(status), "1\n", ""));
        }
    }
}
