// Reads a JSON array of emitted CommonJS modules. Loads each with awkward.cjs as its import, uses
// its exports as awkwardly, and prints what each did as JSON. A runaway gives null.

import { readFileSync } from "node:fs";
import { setImmediate } from "node:timers/promises";
import { format } from "node:util";
import { runInThisContext } from "node:vm";
import awkward from "./awkward.cjs";

const MAX_OUTPUT = 1 << 18;

// A function's text and name are the compiler's to choose.
Function.prototype.toString = () => "function";
// So are the lines in the stack of an error that a handler prints.
Error.stackTraceLimit = 0;
const shown = (value) => format(value).replaceAll(/\[Function[^\]]*\]/g, "[Function]");

function observe(code, log) {
  const [exports, library] = [{}, awkward(log)];
  const attempt = (action) => {
    try {
      action();
      return null;
    } catch (thrown) {
      return `${thrown.name}: ${thrown.message}`.toWellFormed();
    }
  };
  const error = attempt(() => new Function("console", "exports", "require", code)({ log }, exports, () => library));
  const makers = Object.values(library.make);
  Object.values(error ? {} : exports).forEach((exported, index) => {
    const args = [0, 1].map((offset) => makers[(index + offset) % makers.length]());
    log(attempt(() => log(typeof exported === "function" ? exported(...args) : library.hold(exported))));
  });
  return error;
}

async function run(code) {
  let [output, error] = ["", undefined];
  const log = (value) => void (output += output.length > MAX_OUTPUT ? "" : `${shown(value)}\n`);
  process.removeAllListeners("unhandledRejection").on("unhandledRejection", (reason) => log(`rejected: ${reason?.message}`));
  globalThis.eggcHost = { readLine: () => null };
  globalThis.observe = () => observe(code, log);
  try {
    error = runInThisContext("observe()", { timeout: 2000 });
  } catch {
    // It ran out of time.
  }
  // Functions that wait go on now.
  await setImmediate();
  return error === undefined || output.length > MAX_OUTPUT || output.includes("Maximum call stack") ? null : { output: output.toWellFormed(), error };
}

const results = [];
for (const code of JSON.parse(readFileSync(0, "utf8"))) {
  results.push(await run(code));
}
process.stdout.write(JSON.stringify(results));
