// Reads a JSON array of emitted CommonJS modules. Loads each with awkward.cjs as its import, uses
// its exports as awkwardly, and prints what each did as JSON. A runaway gives null.

import { readFileSync } from "node:fs";
import { format } from "node:util";
import { runInThisContext } from "node:vm";
import awkward from "./awkward.cjs";

const MAX_OUTPUT = 1 << 18;

// A function's text and name are the compiler's to choose.
Function.prototype.toString = () => "function";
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

const results = JSON.parse(readFileSync(0, "utf8")).map((code) => {
  let output = "";
  const log = (value) => void (output += output.length > MAX_OUTPUT ? "" : `${shown(value)}\n`);
  globalThis.eggcHost = { readLine: () => null };
  globalThis.observe = () => observe(code, log);
  try {
    const error = runInThisContext("observe()", { timeout: 2000 });
    return output.length > MAX_OUTPUT || output.includes("Maximum call stack") ? null : { output: output.toWellFormed(), error };
  } catch {
    return null;
  }
});
process.stdout.write(JSON.stringify(results));
