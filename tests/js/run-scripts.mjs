// Reads a JSON array of emitted scripts, runs each, and prints what each did as JSON.

import { readFileSync } from "node:fs";
import { format } from "node:util";

const results = JSON.parse(readFileSync(0, "utf8")).map((script) => {
  let output = "";
  const write = (text) => void (output += text);
  globalThis.eggcHost = { write, readLine: () => null };
  const console = { log: (value) => write(`${format(value)}\n`), error() {} };
  let error = null;
  try {
    new Function("console", "exports", script)(console, {});
  } catch (thrown) {
    error = `${thrown.name}: ${thrown.message}`.toWellFormed();
  }
  return { output: output.toWellFormed(), error };
});
process.stdout.write(JSON.stringify(results));
