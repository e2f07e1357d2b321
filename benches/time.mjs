// Runs a script, and then prints how many seconds that took on a line of its own. If the script
// prints "ready" first, the time counts from there.

import { readFileSync } from "node:fs";
import { runInThisContext } from "node:vm";

const code = readFileSync(process.argv[2], "utf8");
// Opens the stream, which is part of Node's start-up.
process.stdout.write("");
const { log } = console;
console.log = (value) => {
  console.log = log;
  log(value);
  started = value === "ready" ? performance.now() : started;
};
let started = performance.now();
runInThisContext(code);
process.stdout.write(`\n${(performance.now() - started) / 1000}`);
