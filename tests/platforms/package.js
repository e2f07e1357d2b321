// The npm package on the runtime that runs this: Bun, Deno, or Node for Windows.

import assert from "node:assert/strict";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { abilitiesOf, checkCommand, checkTable, throughApi } from "../../npm/test/runner-table.js";
import { PROJECT, check, checkConform, checkSamples, runtime, succeeds, write } from "./checks.js";
import { checkWindows } from "./windows.js";

const inPackage = (name) => join(PROJECT, "node_modules/eggc", name);
const eggc = (args, ...rest) => runtime([inPackage("command.cjs"), ...args], ...rest);
const api = await import(pathToFileURL(inPackage("index.js")).href);

for (const engine of ["interp", "node"]) {
  await check(`the command on ${engine}`, () => checkCommand(eggc, engine));
  await check(`the command on ${engine}, under a limit`, () => checkCommand(eggc, engine, 100));
  await check(`the API on ${engine}`, () => checkTable(throughApi(api.run, engine), abilitiesOf(engine)));
}

await checkSamples(eggc);
await checkConform(eggc);

await check("an error in the engine's words verifies", async () => {
  assert.equal((await api.verify("length(element(array(), 0))")).verdict, "match");
});

await check("built files read input and arguments", () => {
  write({ "echo.egg": 'do(import("./two.egg", two), print(join(array(readLine(), join(args(), ""), two), " ")))', "two.egg": "define(two, 2)" });
  for (const output of ["echo.js", "echo.mjs", "echo.cjs"]) {
    succeeds(eggc(["build", "echo.egg", "-o", output]));
    assert.equal(succeeds(runtime([output, "x"], "é\r\n")), "é x 2\n");
  }
});

await check("a package is imported", () => {
  write({ "node_modules/hen/package.json": '{ "name": "hen", "main": "hen.js" }', "node_modules/hen/hen.js": "exports.eggs = 12;" });
  assert.equal(succeeds(eggc(["run", "-e", 'do(import("hen", eggs), print(eggs))'])), "12\n");
});

await check("the loader", () => {
  write({ "app.mjs": 'import { two } from "./two.egg"; console.log(`${two}`);' });
  const flag = globalThis.Bun || globalThis.Deno ? "--preload" : "--import";
  const register = globalThis.Bun ? inPackage("register.js") : pathToFileURL(inPackage("register.js")).href;
  assert.equal(succeeds(runtime([flag, register, "app.mjs"])), "2\n");
});

if (process.platform === "win32") {
  await checkWindows(eggc);
  await check("the API's filename keeps its folder", () => {
    for (const [filename, wanted] of [["src\\main.egg", "src\\lib.egg"], ["src/main.egg", "src/lib.egg"], ["C:\\a\\main.egg", "C:\\a\\lib.egg"]]) {
      assert.deepEqual(api.check('import("./lib.egg")', { filename, loader: (path) => (path === wanted ? "1" : undefined) }), []);
    }
  });
}
