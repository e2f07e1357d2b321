import assert from "node:assert/strict";
import fs, { cpSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { setImmediate } from "node:timers/promises";
import { BINARY, COMMAND, eventually, execute, path, read, repository, start, succeed, write } from "./project.js";

write({
  "ok.egg": 'do(import("./lib/two.egg", two), print(array(two, readLine())), fun(unknwn))',
  "lib/two.egg": "define(two, 2)",
  "latin.egg": Buffer.from('print("é")', "latin1"),
  "broken.egg": "print(1 2)",
  "fails.egg": "do(define(f, fun(x, x(1))),\n   print(0), f(2))",
  "uses.egg": 'do(import("./uses.mjs", k), import("node:path", basename), print(basename(k)))',
  "uses.mjs": 'export const k = "a/b";',
  "deep.egg": "do(define(f, fun(n, if(==(n, 0), 0, +(1, f(-(n, 1)))))), print(f(100000)))",
});

test("npx finds it", () => {
  assert.equal(succeed("npx", "eggc", "run", "-e", "print(+(1, 2))"), "3\n");
});

test("it says and does what the binary does", () => {
  const lines = [
    "--version",
    "run --help",
    "build --wrong",
    "build ok.egg -o - --format esm --source-map=inline",
    "build - --minify",
    "build uses.egg --format esm",
    "build ok.egg -o ok.egg",
    "build ok.egg -o ok.egg/under.js",
    "build missing.egg",
    "build latin.egg -o -",
    "build latin.egg -o - --encoding latin1",
    "check . --message-format json",
    "fmt -",
    "fmt --check . --encoding latin1",
    "ast ok.egg",
    "ast lib",
    "explain ok.egg",
    ...["ok", "broken", "fails", "uses", "deep"].map((name) => `run --engine node ${name}.egg`),
    ...["ok", "fails", "uses", "deep"].map((name) => `run --engine interp ${name}.egg`),
    "run --engine node --timeout 0.2 -e while(true,0)",
    "run --engine node --max-memory 64 -e do(define(a,array()),while(true,push(a,array(1))))",
  ];
  for (const line of lines) {
    const args = line.split(" ").filter(Boolean);
    const binary = execute("sh", ["-c", 'PATH="$0" exec "$@"', process.env.PATH, BINARY, ...args], "print(7)\n");
    assert.deepEqual(execute(COMMAND, args, "print(7)\n"), binary, line);
  }
});

test("it writes files, and verifies the samples", () => {
  succeed(COMMAND, "build", "ok.egg", "--out-dir", "out", "--format", "cjs", "--dts", "--source-map");
  assert.equal(succeed("node", "out/ok.cjs"), "[ 2, false ]\n");
  assert.deepEqual(JSON.parse(read("out/ok.cjs.map")).sources.sort(), ["../lib/two.egg", "../ok.egg"]);
  cpSync(repository("samples"), path("samples"), { recursive: true });
  assert.match(succeed(COMMAND, "verify", "samples", "--timeout", "60"), /total: \d\d files, \d\d match, 3 inconclusive\n/);
});

test("it keeps a person's files", () => {
  write({ "own/a.egg": "print( 1 )", "own/a.js": "mine", "own/locked.egg": "f( )" });
  fs.linkSync(path("own/a.egg"), path("own/twin"));
  fs.chmodSync(path("own/locked.egg"), 0o444);
  assert.match(execute(COMMAND, ["build", "own/a.egg"]).stderr, /a\.js\.bak/);
  assert.match(execute(COMMAND, ["fmt", "own"]).stderr, /read-only/);
  assert.deepEqual(["a.js.bak", "twin", "locked.egg"].map((it) => read(`own/${it}`)), ["mine", "print(1)\n", "f( )"]);
});

test("Ctrl-C leaves no draft", async (t) => {
  write({ "large/a.egg": `print("${"x".repeat(8 << 20)}")` });
  const hasDraft = () => fs.readdirSync(path("large")).some((name) => name.startsWith(".eggc"));
  for (let signal; signal !== "SIGINT"; ) {
    fs.rmSync(path("large/a.js"), { force: true });
    const { child, closed } = start(t, "build", "large/a.egg");
    while (child.exitCode === null && !(hasDraft() && child.kill("SIGINT"))) {
      await setImmediate();
    }
    [, signal] = await closed;
    assert.ok(child.exitCode < 1 && !hasDraft());
  }
});

test("it refuses by name what only the binary has", () => {
  const refused = [
    ["`repl`", ["repl"]],
    ["`--engine boa`", ["run", "--engine", "boa", "deep.egg"]],
    ["`--for-boa`", ["explain", "--for-boa", "deep.egg"]],
  ];
  for (const [name, args] of refused) {
    const { status, stderr } = execute(COMMAND, args);
    assert.deepEqual([status, stderr.includes(name)], [2, true]);
  }
});

test("a reader that leaves, or a writer that stays silent, does not hang it", async (t) => {
  const piped = execute("sh", ["-c", `"$0" run -e 'while(true, print(1))' | { read line; echo $line; }`, COMMAND]);
  assert.deepEqual(piped, { status: 0, stdout: "1\n", stderr: "" });
  const [status] = await start(t, "run", "--timeout", "0.5", "-e", "readLine()").closed;
  assert.equal(status, 1);
});

test("--watch stops a run and starts the next", async (t) => {
  write({ "watched.egg": "do(print(1), while(true, 0))" });
  const started = start(t, "run", "--watch", "watched.egg");
  await eventually(() => started.printed === "1\n");
  write({ "watched.egg": "print(2)" });
  await eventually(() => started.printed === "1\n2\n");
});

test("conform reports as the binary does, also on a case that never ends", () => {
  const egg = readFileSync(repository("tests/js/own-egg.js"), "utf8");
  write({ "egg.js": egg.replace("a / b", "{ for (;;); }").replace("a < b", "a <= b"), "none.js": "" });
  for (const work of [["egg.js"], ["none.js"], ["--command", "no-such-egg"]]) {
    const [ours, theirs] = [COMMAND, BINARY].map((it) => execute(it, ["conform", ...work, "--section", "environment", "--timeout", "4"]));
    assert.deepEqual(ours, theirs);
    assert.notEqual(ours.status, 0);
  }
});
