// Node's loader and the bundlers' plugins.

import assert from "node:assert/strict";
import fs from "node:fs";
import module from "node:module";
import { test } from "node:test";
import { stripVTControlCharacters } from "node:util";
import * as esbuild from "esbuild";
import * as rollup from "rollup";
import * as vite from "vite";
import webpack from "webpack";
import { eventually, execute, load, path, read, succeed, write } from "./project.js";

const counter = (step) => `do(define(count, 0),\n   define(next, fun(set(count, +(count, ${step})))))`;
const program = (folder) => ({
  [`${folder}/counter.egg`]: counter(1),
  [`${folder}/a.egg`]: 'do(import("./counter.egg", next), define(first, next()))',
  [`${folder}/b.egg`]: 'do(import("./counter.egg", next), define(second, next()),\n   define(fail, fun(x, x(1))))',
  [`${folder}/app.js`]: `import { first } from "./a.egg";
    import { second, fail } from "./b.egg";
    console.log(first, second);
    if (globalThis.process.argv[2]) fail(1);`,
});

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
  for (const entry of ["floor.mjs", ...(module.registerHooks ? ["floor.cjs"] : [])]) {
    const { stderr } = execute("node", ["--import", "eggc/register", entry]);
    assert.deepEqual(stderr.match(/floor\.egg:\d+|Warning/g), ["floor.egg:2"], stderr);
  }
});

const underLoader = (entry, input) => execute("node", ["--import", "eggc/register", entry], input);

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

test("a bundle has each helper once, and reads each file a bounded number of times", async (t) => {
  const link = (n) => `do(import("./${n - 1}.egg", f${n - 1}), define(f${n}, fun(x, floor(f${n - 1}(x)))))`;
  write(Object.fromEntries(Array.from({ length: 50 }, (_, n) => [`many/${n}.egg`, n ? link(n) : "define(f0, abs)"])));
  const { default: eggc } = await load("eggc/rollup");
  const opened = t.mock.method(fs, "openSync");
  const { output } = await (await rollup.rollup({ input: path("many/49.egg"), plugins: [eggc()] })).generate({});
  assert.equal(opened.mock.calls.filter(({ arguments: [name] }) => String(name).endsWith("/0.egg")).length, 2);
  assert.deepEqual(output[0].code.match(/function \$(floor|readLine)/g), ["function $floor"]);
});

// Each watches `input`, writes out/app.js beside it, tells `done` its errors, and returns how to stop.
const watchers = {
  async esbuild(plugin, input, folder, done) {
    const reporter = { name: "reporter", setup: (build) => build.onEnd(({ errors }) => done(errors.map(({ text }) => text))) };
    const options = { bundle: true, format: "esm", sourcemap: true, logLevel: "silent", plugins: [plugin, reporter] };
    const context = await esbuild.context({ ...options, entryPoints: [input], outfile: `${folder}/out/app.js` });
    await context.watch();
    return () => context.dispose();
  },
  rollup(plugin, input, folder, done) {
    return followRollup(rollup.watch({ input, plugins: [plugin], output: { file: `${folder}/out/app.js`, sourcemap: true } }), done);
  },
  async vite(plugin, entry, root, done) {
    const build = { lib: { entry, formats: ["es"], fileName: "app" }, outDir: "out", sourcemap: true, watch: {} };
    return followRollup(await vite.build({ root, build, plugins: [plugin], configFile: false, logLevel: "silent" }), done);
  },
  webpack(plugin, entry, folder, done) {
    const options = { entry, plugins: [plugin], mode: "none", devtool: "source-map", output: { path: folder, filename: "out/app.js" } };
    const watching = webpack(options).watch({}, (_, { compilation }) => done(compilation.errors.map(({ message }) => message)));
    return () => new Promise((resolve) => watching.close(resolve));
  },
};

function followRollup(watcher, done) {
  watcher.on("event", ({ code, error }) => ["ERROR", "BUNDLE_END"].includes(code) && done(error ? [error.message] : []));
  return () => watcher.close();
}

for (const [name, watch] of Object.entries(watchers)) {
  test(`${name} builds with maps, places errors, and rebuilds`, async (t) => {
    write(program(name));
    let errors = null;
    const { default: eggc } = await load(`eggc/${name}`);
    t.after(await watch(eggc(), path(`${name}/app.js`), path(name), (found) => void (errors = found)));
    const prints = (text) => errors?.length === 0 && execute("node", [`${name}/out/app.js`]).stdout === text;

    await eventually(() => errors);
    assert.deepEqual(errors, []);
    assert.equal(succeed("node", `${name}/out/app.js`), "1 2\n");
    assert.match(execute("node", ["--enable-source-maps", `${name}/out/app.js`, "fail"]).stderr, /at .*\/b\.egg:2:24/);
    assert.ok(JSON.parse(read(`${name}/out/app.js.map`)).sourcesContent.includes(counter(1)));

    await change(name, "do(1,\n  2 3)", () => errors.length > 0);
    assert.match(stripVTControlCharacters(errors[0]), /counter\.egg:2:5/);
    await change(name, counter(10), () => prints("10 20\n"));
  });
}

for (const [name, watch] of Object.entries(watchers)) {
  test(`${name} takes a query, and names that are not URLs`, async (t) => {
    const folder = `${name}-names`;
    write({
      [`${folder}/app.js`]: 'import { a } from "./lib.egg?v=1"; import { all } from "./all.egg"; console.log(a, all);',
      [`${folder}/all.egg`]: 'do(import("./50%.egg", b), import("./c#/m.egg", c), import("./lib.egg?v=2", a), define(all, array(a, b, c)))',
      [`${folder}/lib.egg`]: "define(a, 1)",
      [`${folder}/50%.egg`]: "define(b, 2)",
      [`${folder}/c#/m.egg`]: 'import("./n.egg", c)',
      [`${folder}/c#/n.egg`]: "define(c, 3)",
    });
    let errors = null;
    const { default: eggc } = await load(`eggc/${name}`);
    t.after(await watch(eggc(), path(`${folder}/app.js`), path(folder), (found) => void (errors = found)));
    await eventually(() => errors);
    assert.deepEqual(errors, []);
    assert.equal(succeed("node", `${folder}/out/app.js`), "1 [ 1, 2, 3 ]\n");
  });
}

test("another plugin's virtual module is left to it", async () => {
  const { default: eggc } = await load("eggc/rollup");
  const other = { resolveId: (id) => `\0${id}`, load: () => "export default 7;" };
  const { output } = await (await rollup.rollup({ input: "virtual:x.egg", plugins: [eggc(), other] })).generate({});
  assert.match(output[0].code, /= 7/);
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

/** A watcher may not be listening yet when it reports a build, so the file is saved until it hears. */
async function change(folder, source, hasRebuilt) {
  let tries = 0;
  await eventually(() => {
    if (tries++ % 40 === 0) {
      write({ [`${folder}/counter.egg`]: source });
    }
    return hasRebuilt();
  });
}
