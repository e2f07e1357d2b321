// The bundlers' plugins.

import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { stripVTControlCharacters } from "node:util";
import * as esbuild from "esbuild";
import * as rollup from "rollup";
import * as vite from "vite";
import webpack from "webpack";
import { counter, program } from "./counting.js";
import { eventually, execute, load, path, read, succeed, write } from "./project.js";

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
