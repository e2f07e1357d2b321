// `eggc/register`. .ci/platforms runs this file on each side of each version where its way changes.

import assert from "node:assert/strict";
import module from "node:module";
import { test } from "node:test";
import { program } from "./counting.js";
import { execute, succeed, write } from "./project.js";

const canRequire = Boolean(process.features.require_module);
const needsRequire = { skip: !canRequire && "this Node cannot require an ES module" };

// The first Nodes that can require an ES module warn of it.
const quietly = canRequire ? ["--disable-warning=ExperimentalWarning"] : [];
const underLoader = (entry, input) => execute("node", [...quietly, "--import", "eggc/register", entry], input);
const printing = (stdout) => ({ status: 0, stdout, stderr: "" });

test("the loader makes one instance of a file, and traces errors to Egg's lines", () => {
  write({ ...program("loaded"), "entry.egg": "do(print(1),\n   2(3))", "broken.egg": "do(1,\n  2 3)" });
  const node = (...args) => execute("node", ["--import", "eggc/register", ...args]);
  assert.deepEqual(node("loaded/app.js"), { status: 0, stdout: "1 2\n", stderr: "" });
  assert.match(node("loaded/app.js", "fail").stderr, /at .*loaded\/b\.egg:2:24/);
  const { status, stdout, stderr } = node("entry.egg");
  assert.deepEqual([status, stdout, /at .*entry\.egg:2:4/.test(stderr)], [1, "1\n", true]);
  assert.match(node("broken.egg").stderr, /broken\.egg:2:5/);
});

test("the loader serves require where Node allows it, and blames no Egg line for a helper", () => {
  write({ "floor.egg": "define(down, fun(x,\n  floor(x)))", "floor.cjs": 'require("./floor.egg").down("a");' });
  write({ "floor.mjs": 'import { down } from "./floor.egg"; down("a");' });
  for (const entry of ["floor.mjs", ...(canRequire ? ["floor.cjs"] : [])]) {
    const { stderr } = underLoader(entry);
    assert.deepEqual(stderr.match(/floor\.egg:\d+|Warning/g), ["floor.egg:2"], stderr);
  }
});

test("modules under the loader share their input and their helpers, and have their program's methods", () => {
  write({
    "shared/main.egg": 'do(import("globalThis"), import("./via.egg", shout), print(readLine()), print(shout()), print(readLine()))',
    "shared/via.egg": 'import("./lib.egg", shout)',
    "shared/lib.egg": "define(shout, fun(readLine().toUpperCase()))",
    "shared/late.js": 'await import("./lib.egg"); await import("./main.egg");',
    "shared/order.egg": 'do(define(f, fun(print(0))), import("./lib.egg"),\n print(1), import("./via.egg"))',
    "shared/missing.egg": 'import("./via.egg", shot)',
    "shared/cycle.egg": 'import("./cycle.egg")',
  });
  assert.deepEqual(underLoader("shared/main.egg", "a\nb\nc\n"), { status: 0, stdout: "a\nB\nc\n", stderr: "" });
  assert.match(underLoader("shared/late.js").stderr, /warning: this file was loaded earlier.*\n.*via\.egg:1:8/);
  assert.deepEqual(underLoader("shared/order.egg").stderr.match(/order\.egg:.*/g), ["order.egg:2:19"]);
  assert.match(underLoader("shared/missing.egg").stderr, /does not define `shot`/);
  assert.match(underLoader("shared/cycle.egg").stderr, /import cycle/);
});

test("the loader waits for a slow reader of its warnings", async () => {
  const names = Array.from({ length: 40 }, (_, index) => `noisy${index}.egg`);
  write(Object.fromEntries(names.map((name) => [name, `fun(do(${"nowhere,\n".repeat(40)} 1))`])));
  // Node's own stream makes the pipe non-blocking.
  write({ "noisy.js": `process.stderr; for (const name of ${JSON.stringify(names)}) await import("./" + name); console.log("done");` });
  const slowly = `node -e 'process.stdin.once("readable", () => setTimeout(() => process.stdin.pipe(process.stdout), 2000))'`;
  const printed = succeed("sh", "-c", `node --import eggc/register noisy.js 2>&1 | ${slowly}`);
  assert.deepEqual([printed.match(/^warning/gm).length, printed.endsWith("done\n")], [1600, true]);
});

test("require runs a file's imports once and in order, and shares them with import", needsRequire, () => {
  write({
    "required/main.egg": `do(import("./first.mjs"), import("./c#/50%.egg", next, even?), import("./third.cjs", third),
      import("./data.json", word), import("./c#/loud.egg", shout), import("node:path", basename),
      print(shout(basename(word))), floor(+(third, next())))`,
    "required/first.mjs": 'console.log("first");',
    "required/c#/50%.egg": 'do(print("second"), define(count, 0), define(next, fun(set(count, +(count, 1)))), define(even?, 0))',
    "required/third.cjs": 'console.log("third"); exports.third = 3.5;',
    "required/data.json": '{ "word": "a/hen" }',
    "required/c#/loud.egg": 'do(import("./50%.egg"), define(shout, fun(word, word.toUpperCase())))',
    "required/plain.egg": "define(one, 1)",
    "required/app.cjs": `console.log(require("./main.egg").default, require("./plain.egg").one);
      import("./c%23/50%25.egg").then(({ next }) => console.log(next(), require("./c#/50%.egg").count));`,
    "required/app.mjs": 'import "./main.egg"; await import("./app.cjs");',
  });
  for (const entry of ["required/app.cjs", "required/app.mjs"]) {
    assert.deepEqual(underLoader(entry), printing("first\nsecond\nthird\nHEN\n4 1\n2 2\n"));
  }
});

test("require places an error in an imported file, and guesses no .egg", needsRequire, () => {
  write({
    "refused/main.egg": 'import("./broken.egg")',
    "refused/broken.egg": "do(1,\n  2 3)",
    "refused/broken/index.js": "",
    "refused/package.json": "{}",
    "refused/app.js": 'require("./broken"); console.log("a folder"); require("./main.egg");',
  });
  const { stdout, stderr } = underLoader("refused/app.js");
  assert.equal(stdout, "a folder\n");
  assert.match(stderr, /broken\.egg:2:5/);
});

test("the loader can itself be required", needsRequire, () => {
  write({
    "preloaded/package.json": "{}",
    "preloaded/lib.egg": "define(one, floor(1.5))",
    "preloaded/waits.mjs": "await 0;",
    "preloaded/app.egg": 'do(import("./waits.mjs"), import("./lib.egg", one), print(one))',
    "preloaded/app.js": 'console.log(require("./lib.egg").one);',
    "preloaded/alone.js": 'require("eggc/register"); require("./app.js");',
  });
  for (const args of [["-r", "eggc/register", "preloaded/app.js"], ["-r", "eggc/register", "preloaded/app.egg"], ["preloaded/alone.js"]]) {
    assert.equal(succeed("node", ...args), "1\n");
  }
});

test("require names the way out on a Node that cannot load an ES module", { skip: canRequire && "this Node can" }, () => {
  write({ "old.egg": "1", "old.cjs": 'require("./old.egg");' });
  assert.match(underLoader("old.cjs").stderr, /old\.egg.*Use import\(\)[^]*ERR_REQUIRE_ESM/);
});

test("other people's CommonJS keeps its whole require", () => {
  write({
    "whole.cjs": "console.log(require.cache?.[__filename] === module, typeof require.extensions, typeof require.resolve.paths);",
    "whole.mjs": 'import "./whole.cjs";',
  });
  for (const entry of ["whole.cjs", "whole.mjs"]) {
    assert.deepEqual(underLoader(entry), printing("true object function\n"));
  }
});

test("CommonJS and Egg load beside another loader, whichever comes first", () => {
  write({
    "beside/hooks.js": `export const load = (url, context, next) =>
      url.endsWith(".txt") ? { format: "module", source: "export default 1;", shortCircuit: true } : next(url, context);`,
    "beside/other.js": 'import { register } from "node:module"; register("./hooks.js", import.meta.url);',
    "beside/one.txt": "",
    "beside/two.cjs": "module.exports = 2;",
    "beside/three.egg": "floor(3.5)",
    "beside/app.js": 'import a from "./one.txt"; import b from "./two.cjs"; import c from "./three.egg"; console.log(a, b, c);',
  });
  const loaders = ["--import=eggc/register", "--import=./beside/other.js"];
  for (const order of [loaders, loaders.toReversed()]) {
    assert.equal(succeed("node", ...order, "beside/app.js"), "1 2 3\n");
  }
});

test("a required ES module can import Egg", { skip: !module.registerHooks && "this Node asks no hook" }, () => {
  write({ "through.egg": "floor(1.5)", "through.mjs": 'import one from "./through.egg"; console.log(one);' });
  write({ "through.cjs": 'require("./through.mjs");' });
  assert.deepEqual(underLoader("through.cjs"), printing("1\n"));
});
