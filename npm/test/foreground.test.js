// A program on Node has the terminal and the signals, as its built file does.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { BINARY, COMMAND, eventually, execute, onPath, options, succeed, write } from "./project.js";
import { TABLE } from "./runner-table.js";

const script = process.platform === "linux" && onPath("script");
const needsTerminal = { skip: !script && process.env.CI !== "true" && "util-linux's `script` is missing" };

/** Runs a line of the shell, and types once the program has printed something. */
async function inTerminal(line, typed = "") {
  const env = { ...options.env, SHELL: "/bin/sh", TERM: "xterm", NO_COLOR: "1" };
  const child = spawn(script, ["--quiet", "--return", "--command", `stty -echo cols 71; ${line}`, "/dev/null"], { ...options, env, timeout: 60_000 });
  let printed = "";
  child.stdout.on("data", (text) => (printed += text)).once("data", () => child.stdin.write(typed));
  const [status] = await once(child, "close");
  return { output: printed.replaceAll("\r\n", "\n"), ending: status ? `exit status ${status}` : "finished" };
}

const RUNS = [BINARY, COMMAND].flatMap((eggc) => ["", "--timeout 100"].map((limit) => `'${eggc}' run --engine node ${limit} row.egg`));

for (const { name, source, typed, output, ending } of TABLE.filter(({ needs }) => needs?.includes("main thread"))) {
  test(`in a terminal, built and run: ${name}`, needsTerminal, async () => {
    write({ "row.egg": source });
    succeed(BINARY, "build", "row.egg", "-o", "row.mjs");
    for (const line of ["node row.mjs", ...RUNS]) {
      assert.deepEqual(await inTerminal(`exec ${line}`, typed), { output, ending }, line);
    }
  });
}

for (const [name, eggc] of [["the binary", BINARY], ["npx eggc", COMMAND]]) {
  /** In a process group of its own. */
  async function startUntilReady(t, source) {
    const child = spawn(eggc, ["run", "--engine", "node", "-e", source], { ...options, detached: true });
    const started = { child, printed: "", closed: once(child, "close") };
    t.after(() => child.kill("SIGKILL"));
    await once(child.stdout.on("data", (text) => (started.printed += text)), "data");
    return started;
  }

  test(`${name} passes on a signal once, whether it came alone or to the group`, async (t) => {
    const started = await startUntilReady(t, `do(import("globalThis", process, setInterval), setInterval(fun(0), 1000),
      forEach(array("SIGINT", "SIGUSR2"), fun(name, process.on(name, fun(print("i"))))), print("ready"))`);
    let expected = "ready\n";
    for (const [sign, signal = "SIGINT"] of [[1], [-1], [-1], [1], [1], [1, "SIGUSR2"], [-1, "SIGUSR2"]]) {
      process.kill(sign * started.child.pid, signal);
      expected += "i\n";
      await eventually(() => started.printed.length >= expected.length);
      await sleep(200);
    }
    started.child.kill("SIGTERM");
    assert.deepEqual([await started.closed, started.printed], [[null, "SIGTERM"], expected]);
  });

  test(`a busy program ends when ${name} is killed`, async (t) => {
    const { child, closed } = await startUntilReady(t, 'do(import("globalThis"), print(1), while(true, 0))');
    child.kill("SIGKILL");
    // The program has the same pipes, so they close only with it.
    assert.deepEqual(await Promise.race([closed, sleep(30_000, "it lives", { ref: false })]), [null, "SIGKILL"]);
  });

  test(`${name} leaves alone the input that a program does not read, and stops at a closed pipe`, () => {
    const inShell = (line, source) => execute("sh", ["-c", `"$0" run --engine node -e "$1" ${line}`, eggc, source], "kept\n");
    assert.equal(inShell("; read line; echo $line", 'import("node:fs")').stdout, "kept\n");
    assert.deepEqual(inShell("| { read line; echo $line; }", 'do(import("node:fs"), while(true, print(1)))'), { status: 0, stdout: "1\n", stderr: "" });
  });

  test(`${name} takes the terminal out of raw mode after a limit`, needsTerminal, async () => {
    write({ "raw.egg": 'do(import("globalThis", process), process.stdin.setRawMode(true), print("raw"), while(true, 0))' });
    const { output } = await inTerminal(`before=$(stty -g); '${eggc}' run --engine node --timeout 3 raw.egg; [ $before = $(stty -g) ] && echo same`);
    assert.match(output, /^raw\n.*time limit.*\nsame\n$/);
  });

  test(`${name} keeps the deep stack on a worker where the limit cannot be raised`, () => {
    const source = 'do(import("node:worker_threads", isMainThread), define(f, fun(n, if(==(n, 0), 0, +(1, f(-(n, 1)))))), print(array(isMainThread, f(100000))))';
    const run = (limit) => execute("sh", ["-c", `${limit}; exec "$0" run --engine node -e "$1"`, eggc, source]).stdout;
    assert.deepEqual([run("ulimit -S -s 8192"), run("ulimit -s 8192")], ["[ true, 100000 ]\n", "[ false, 100000 ]\n"]);
  });
}
