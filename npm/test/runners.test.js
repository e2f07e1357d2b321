// Every way to run a program must behave as tests/runners.json says. tests/library.rs has the Rust API's.

import assert from "node:assert/strict";
import { availableParallelism } from "node:os";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { newPage, root } from "./pages.js";
import { BINARY, COMMAND, eventually, execute, load, needsChromium, path, read, start, write } from "./project.js";
import { abilitiesOf, checkCommand, checkTable, throughApi } from "./runner-table.js";

const api = await load("eggc");

for (const [name, command, engines] of [["the binary", BINARY, ["boa", "interp", "node"]], ["npx eggc", COMMAND, ["interp", "node"]]]) {
  for (const [engine, limit] of engines.flatMap((engine) => [[engine], [engine, 100]])) {
    test(`${name} on ${engine}, ${limit ? "in a child process" : "with no limit"}`, () =>
      checkCommand((args, input) => execute(command, args, input), engine, limit));
  }
}

for (const engine of ["interp", "node"]) {
  test(`the API on ${engine}`, () => checkTable(throughApi(api.run, engine), abilitiesOf(engine)));

  test(`the API in a browser, on ${engine}`, needsChromium, async (t) => {
    write({ "empty.html": "" });
    const { page } = await newPage(t);
    await page.goto(`${root}empty.html`);
    const inPage = async ([url, ...args]) => (await import(url)).run(...args);
    const run = (...args) => page.evaluate(inPage, [`${root}node_modules/eggc/browser.js`, ...args]);
    await checkTable(throughApi(run, engine), ["limits"]);
  });
}

test("many runs at once wait for their turn, and only then does their time count", async () => {
  // Each of the first holds a core until the test lets it go, which is after the last one's whole limit.
  const holder = 'do(import("node:fs", existsSync), while(not(existsSync(element(args(), 0))), 0))';
  const holders = Array.from({ length: availableParallelism() }, () => api.run(holder, { args: [path("go")], timeout: 600 }));
  let hasEnded = false;
  const last = api.run("while(true, 0)", { timeout: 0.1 }).finally(() => (hasEnded = true));
  await sleep(2000);
  const endedEarly = hasEnded;
  write({ go: "" });
  assert.deepEqual([endedEarly, ...(await Promise.all(holders)).map((it) => it.value)], [false, ...holders.map(() => "false")]);
  assert.match((await last).stopped, /time limit/);
});

test("a limit ends a command that the program waits for, and one that it has left running", async () => {
  write({ "idle.cjs": 'require("fs").writeFileSync(process.argv[2], `${process.pid}`); setInterval(() => {}, 1000);' });
  const source = `do(import("node:child_process", execSync, spawn), import("node:fs", statSync),
    spawn("node", array("idle.cjs", "left")), while(==(statSync("left").size, 0), 0), execSync("node idle.cjs awaited"))`;
  const isRunning = (pid) => execute("sh", ["-c", `read -r _ _ state _ </proc/${pid}/stat && [ $state != Z ]`]).status === 0;
  for (const command of [BINARY, COMMAND]) {
    // The limit doubles until it is long enough for both to have started.
    for (let timeout = 1; timeout === 1 || !read("awaited"); timeout *= 2) {
      write({ left: "", awaited: "" });
      assert.ok(timeout < 100);
      assert.match(execute(command, ["run", "--engine", "node", "--timeout", `${timeout}`, "-e", source]).stderr, /time limit/);
    }
    await eventually(() => !["left", "awaited"].map(read).some(isRunning));
  }
});

test("a program that runs out of Node's own heap, or cannot start, is reported", () => {
  const greedy = "do(define(all, array()), while(true, push(all, array(1))))";
  for (const command of [BINARY, COMMAND]) {
    const inShell = (line) => execute("sh", ["-c", `${line} "$0" run --engine node -e "$1"`, command, greedy]);
    assert.match(inShell("NODE_OPTIONS=--max-old-space-size=64").stderr, /memory limit of 64 MiB/);
    const { status, stderr } = inShell(`node -e 'fs.mkdirSync("gone")'; cd gone; node -e 'fs.rmdirSync(process.cwd())';`);
    assert.ok(status !== 0 && stderr.includes("error: "), stderr);
  }
});

test("a program that has closed its input ends, though the writer stays", async (t) => {
  const source = `do(import("globalThis", process), import("node:readline", createInterface),
    createInterface(process.stdin).close(), print(1))`;
  const started = start(t, "run", "-e", source);
  assert.deepEqual([(await started.closed)[0], started.printed], [0, "1\n"]);
});
