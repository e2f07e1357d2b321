//! What a program reaches with JavaScript, and does not without it.

use crate::support::{Folder, eggc, has_node};

const LIBRARY: &str = r#"
export const log = [];
class Base { get doubled() { return 2 * this.n; } add(k) { return (this.n += k); } }
export class Counter extends Base { static zero = 0; constructor(n) { super(); this.n = n; } }
export const plain = { n: 1, own() { return this.n; } };
export function bump() { this.n = "changed"; }
export const raise = (value) => { throw value; };
export const spy = (listener) => new Proxy({}, {
  get: (_, key) => (log.push(key), listener(), key === "f" ? () => 0 : 1),
  set: (_, key) => (log.push(`${key}=`), listener(), true),
});
"#;

/// With `--engine node`, and built, with and without the optimiser.
#[track_caller]
fn prints(body: &str, expected: &str) {
    if !has_node() {
        return;
    }
    let program =
        format!("do(import(\"./lib.mjs\", log, Counter, plain, bump, raise, spy), {body})");
    let folder = Folder::with(&[("lib.mjs", LIBRARY), ("a.egg", &program)]);
    for flags in [&[][..], &["--no-optimize"]] {
        assert_eq!(
            folder.eggc(&[&["run", "--engine", "node", "a.egg"], flags].concat()).ok(),
            expected
        );
        folder.eggc(&[&["build", "a.egg", "-o", "a.mjs"], flags].concat()).ok();
        assert_eq!(folder.node(&["a.mjs"]).ok(), expected);
    }
}

#[test]
fn members_methods_and_classes() {
    prints(
        r#"define(c, new(Counter, 2)), c.add(1), set(c.n, +(c.n, c.doubled)), define(s, " a "),
           print(array(c.n, get(c, "doubled"), has(c, "add"), Counter.zero, plain.own(), s.trim())),
           print(array(plain.constructor, get(plain, +("to", "String")), keys(c), c.constructor.name)),
           try(new(fun(1)), print), try(c.nothing(print(1)), print), try(raise("text"), print)"#,
        "[ 9, 18, true, 0, 1, 'a' ]\n[ undefined, undefined, [ 'n' ], 'Counter' ]\n\
         new: expected imported class, got function\nApplying a non-function.\ntext\n",
    );
}

#[test]
fn anything_that_is_thrown_can_be_caught() {
    prints(
        r#"import("globalThis", Object, null), try(raise(Object.create(null)), print)"#,
        "[object Object]\n",
    );
}

#[test]
fn javascript_may_change_what_it_is_given() {
    prints(
        r#"define(o, object("n", 1, "bump", bump, "f", fun(x, x))), o.bump(), set(o.n, +(o.n, 1)), print(o.n),
           define(a, array(1)), a.push(fun(0)), print(a), try(o.f(), print),
           define(f, fun(n, do(set(n, +(n, 1)), n))), f(1), print(f.call(0, "x")),
           define(p, plain), print(p.own(set(p, 0)))"#,
        "changed1\n[ 1, [Function (anonymous)] ]\nWrong number of arguments\nx1\n1\n",
    );
}

#[test]
fn print_shows_what_node_does_but_no_arity() {
    prints(
        r#"import("globalThis", Map, Set, RegExp, Math), define(f, fun(x, x)), define(found, "ab".match(new(RegExp, "b"))),
           print(found), print(array(found, f).0.index), print(array(f, found)),
           define(m, new(Map)), m.set(f, object("g", f)), m.set(Math.abs, new(Set, array(f, map))), print(m),
           define(c, new(Counter, f)), set(c.self, c), print(c)"#,
        "[ 'b', index: 1, input: 'ab', groups: undefined ]\n1\n\
         [\n  [Function (anonymous)],\n  [ 'b', index: 1, input: 'ab', groups: undefined ]\n]\n\
         Map(2) {\n  [Function (anonymous)] => { g: [Function (anonymous)] },\n  \
         [Function: abs] => Set(2) { [Function (anonymous)], [Function (anonymous)] }\n}\n\
         <ref *1> Counter { n: [Function (anonymous)], self: [Circular *1] }\n",
    );
}

#[test]
fn no_access_is_moved_dropped_or_repeated() {
    prints(
        r#"define(n, 0), define(p, spy(fun(set(n, +(n, 1))))),
           define(late, fun(x, +(p.a, x))), define(twice, fun(x, +(x, x))), define(swap, fun(x, y, -(y, x))),
           define(first, fun(x, y, +(y, x))), define(store, fun(x, do(set(p.s, 0), x))), define(drop, fun(x, 0)),
           print(array(late(n), first(n, p.b), store(n), first(n, element(p, 0)))),
           p.c, define(unused, p.d), twice(p.e), swap(p.g, p.h), drop(p.i), p.f(p.j), print(join(log, " "))"#,
        "[ 1, 2, 2, 4 ]\na b s= 0 c d e g h i f j\n",
    );
}

#[test]
fn globals_work_in_every_format_and_node_waits() {
    let program = r#"do(import("globalThis", Promise, setTimeout, JSON, null),
        print(JSON.stringify(object("a", null))), print(array(typeOf(null), if(null, 1, 2))),
        define(later, new(Promise, fun(resolve, setTimeout(resolve, 20, "later")))), later.then(print),
        try(keys(null), print))"#;
    let folder = Folder::with(&[("a.egg", program)]);
    for engine in ["boa", "interp"] {
        folder.eggc(&["run", "--engine", engine, "a.egg"]).fails(1, "globals cannot be imported");
    }
    if !has_node() {
        return;
    }
    let expected = "{\"a\":null}\n[ 'object', 1 ]\nkeys: expected object, got null\nlater\n";
    assert_eq!(folder.eggc(&["run", "--engine", "node", "a.egg"]).ok(), expected);
    for output in ["a.js", "a.mjs", "a.cjs"] {
        folder.eggc(&["build", "a.egg", "-o", output]).ok();
        assert_eq!(folder.node(&[output]).ok(), expected);
    }
    for (program, error) in [
        ("import(\"globalThis\", nothing)", "no global called nothing"),
        (
            "do(import(\"globalThis\", setTimeout), setTimeout(fun(error(\"late\")), 5))",
            "Error: late",
        ),
        (
            "do(import(\"globalThis\", Promise), define(p, Promise.resolve(1)), p.then(error))",
            "Error: 1",
        ),
    ] {
        eggc(&["run", "--engine", "node", "-e", program]).fails(1, error);
    }
}

#[test]
fn without_javascript_no_key_reaches_the_host() {
    if !has_node() {
        return;
    }
    let keys = "constructor __proto__ prototype toString valueOf call bind name arity caller push toFixed \
                hasOwnProperty __defineGetter__ __lookupGetter__ x";
    let written = keys
        .split(' ')
        .flat_map(|key| [format!("see(fun(v.{key})), "), format!("see(fun(set(v.{key}.x, 1))), ")]);
    let written: String = written.collect();
    let values = [
        "1",
        "true",
        "\"s\"",
        "array()",
        "fun(1)",
        "print",
        "map",
        "object()",
        "try(new(print), fun(m, m))",
    ];
    let tries = values.map(|value| {
        format!(
            "fun(v, do({written}forEach(split(\"{keys}\", \" \"), fun(k, do(
               see(fun(get(v, k))), see(fun(element(v, k))), see(fun(get(v, array(k)))),
               try(do(put(v, k, object(\"x\", 1)), remove(v, k)), not), see(fun(v.x)))))))({value})"
        )
    });
    let program = format!(
        "do(define(see, fun(read, try(print(typeOf(read())), not))), {}, print(\"end\"))",
        tries.join(", ")
    );
    let watcher = "const all = [Object, Function, Array, String, Number, Boolean].flatMap((it) => [it, it.prototype]);
        const state = () => all.flatMap((it) => Object.entries(Object.getOwnPropertyDescriptors(it)));
        const before = state();
        require('./a.cjs');
        require('node:assert').deepStrictEqual(state(), before);";
    let folder = Folder::with(&[("a.egg", &program), ("watch.cjs", watcher)]);
    let expected = folder.eggc(&["run", "--engine", "interp", "a.egg"]).ok();
    assert_eq!(expected.replace("undefined\n", ""), "end\n");
    for format in ["script", "cjs"] {
        for flags in [&[][..], &["--no-optimize"]] {
            folder
                .eggc(&[&["build", "a.egg", "--format", format, "-o", "a.cjs"], flags].concat())
                .ok();
            assert_eq!(folder.node(&["watch.cjs"]).ok(), expected);
        }
    }
}

#[test]
fn a_hole_is_an_item() {
    for holey in [
        "concat(array(), new(Array, 3))",
        "slice(new(Array, 4), 1)",
        "do(define(a, array()), set(a.length, 3), a)",
        "do(define(a, array(1, 2, 3)), remove(a, 1), a)",
        "do(define(a, array()), set(a.length, 3), concat(array(), a))",
    ] {
        prints(
            &format!(
                "import(\"globalThis\", Array), define(h, {holey}), print(map(h, fun(x, 1))),
                 print(reduce(h, fun(n, x, +(n, 1)), 0)), print(length(filter(h, fun(x, true))))"
            ),
            "[ 1, 1, 1 ]\n3\n3\n",
        );
    }
}

#[test]
fn nothing_is_assumed_of_what_javascript_has_touched() {
    prints(
        r#"import("globalThis", Object, BigInt),
           define(o, object()), Object.setPrototypeOf(o, plain), print(has(o, "n")),
           define(n, *(BigInt(2), BigInt(3))), try(set(n, +(n, 1)), fun(m, print(slice(m, 0, 17)))),
           define(i, 0), define(s, "text"), try(put(s, i, 1), print), try(put(s, "k", 1), print),
           define(v, object()), Object.assign(v, Object.fromEntries(array(array("valueOf", fun(print(2)))))),
           -(v, 1), define(sum, +(v, 1)), print(typeOf(sum))"#,
        "true\nCannot mix BigInt\nput: expected object, got string\nput: expected object, got string\n\
         2\n2\nnumber\n",
    );
}

#[test]
fn the_host_may_hand_back_the_programs_own_functions() {
    let wrong = "Wrong number of arguments\n";
    for (steps, expected) in [
        (
            r#"define(c, Object.freeze(object("setTimeout", fun(f, ms, f())))), print(c.setTimeout(fun(42), 0))"#,
            "42\n",
        ),
        (
            "set(globalThis.setInterval, fun(f, f())), print(globalThis.setInterval(fun(42)))",
            "42\n",
        ),
        (
            "put(o, Symbol.toPrimitive, fun(hint, do(print(+(hint, 1)), 1))), +(o, 1), 0",
            "default1\n",
        ),
        (r#"globalThis.Reflect.set(o, "f", fun(a, a)), Object.freeze(o).f(1, 2)"#, wrong),
        ("set(plain.f, fun(a, a)), Object.freeze(plain).f(1, 2)", wrong),
        ("array(fun(a, a)).values().next().value(1, 2)", wrong),
    ] {
        let start = r#"import("globalThis", globalThis, Object, Symbol), define(o, object())"#;
        prints(&format!("{start}, try(do({steps}), print)"), expected);
    }
}

#[test]
fn an_unused_import_is_still_read() {
    if !has_node() {
        return;
    }
    let folder = Folder::with(&[
        ("lib.cjs", "module.exports = { get loud() { console.log('read'); return 1; } };"),
        ("a.egg", "do(import(\"./lib.cjs\", loud), print(0))"),
    ]);
    assert_eq!(folder.eggc(&["run", "--engine", "node", "a.egg"]).ok(), "read\n0\n");
}

#[test]
fn a_module_finds_no_prototype_in_what_it_is_passed() {
    if !has_node() {
        return;
    }
    let module = r#"do(
        define(ways, split("constructor prototype __proto__ __defineGetter__ __lookupSetter__", " ")),
        define(found, fun(m, filter(
          concat(array(m.constructor, m.prototype, m.__proto__, m.__lookupGetter__),
                 map(ways, fun(k, if(has(m, k), k, get(m, k))))),
          fun(v, !=(typeOf(v), "undefined"))))),
        define(replant, fun(m, do(set(m.__proto__, print), m.constructor("return 1")()))),
        define(use, fun(m, do(m.set(1, 2), array(m.get(1), m.size, m.toString())))))"#;
    let host = "const assert = require('node:assert'), { found, replant, use } = require('./a.cjs');
        const values = [new Date(), new Map(), /x/, new Error(), (function* () {})(), new (class {})(),
          new Uint8Array(), Promise.resolve(), Object.create(Date), new Proxy(new Set(), {}), Object('s')];
        for (const value of values) {
          const prototype = Object.getPrototypeOf(value);
          assert.deepStrictEqual(found(value), []);
          assert.throws(() => replant(value), /Applying a non-function/);
          assert.strictEqual(Object.getPrototypeOf(value), prototype);
        }
        console.log(use(new Map()));";
    let folder = Folder::with(&[("a.egg", module), ("host.cjs", host)]);
    for flags in [&[][..], &["--no-optimize"]] {
        folder.eggc(&[&["build", "a.egg", "-o", "a.cjs"], flags].concat()).ok();
        assert_eq!(folder.node(&["host.cjs"]).ok(), "[ 2, 1, '[object Map]' ]\n");
    }
}

#[test]
fn a_plain_object_from_another_realm_is_plain() {
    if !has_node() {
        return;
    }
    let look = r#"define(look, fun(p, array(p.toString, get(p, "valueOf"), has(p, "hasOwnProperty"), p.n)))"#;
    for imports in ["0", r#"import("globalThis")"#] {
        let folder = Folder::with(&[("a.egg", &format!("do({imports}, {look})"))]);
        folder.eggc(&["build", "a.egg", "-o", "a.cjs"]).ok();
        let seen =
            folder.node(&["-p", "require('./a.cjs').look(vm.runInNewContext('({ n: 1 })'))"]);
        assert_eq!(seen.ok(), "[ undefined, undefined, false, 1 ]\n");
    }
}
