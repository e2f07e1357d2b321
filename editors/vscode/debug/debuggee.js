// The process that is debugged. Its arguments are the built module, the Egg file and the program's own.

import fs from "node:fs";
import inspector from "node:inspector";
import { SourceMap, createRequire } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { inspect } from "node:util";

const [output] = process.argv.splice(1, 2).slice(1);
const url = pathToFileURL(output).href;
const map = new SourceMap(JSON.parse(fs.readFileSync(`${output}.map`, "utf8")));

/**
 * @param {NodeJS.CallSite} call
 * @returns {string} nothing for Node's calls and the helpers'
 */
function describe(call) {
  const file = call.getFileName() ?? "node:";
  if (file !== url) {
    return /^node:|\/eggc-runtime-\w+\.mjs$/.test(file) ? "" : `\n    at ${call}`;
  }
  const place = map.findEntry(Number(call.getLineNumber()) - 1, Number(call.getColumnNumber()) - 1);
  if (!("originalSource" in place && place.originalSource)) {
    return "";
  }
  return `\n    at ${call.getFunctionName()} (${fileURLToPath(place.originalSource)}:${place.originalLine + 1}:${place.originalColumn + 1})`;
}

Error.stackTraceLimit = 20;
Error.prepareStackTrace = (error, calls) => Error.prototype.toString.call(error) + calls.map(describe).join("");
process.on("uncaughtExceptionMonitor", (error) => {
  if (process.listenerCount("uncaughtException") === 0) {
    fs.writeSync(2, `${inspect(error)}\n`);
    process.exit(1);
  }
});
// The emitted reader uses it, and Node has it only from 20.16 on.
process.getBuiltinModule ??= createRequire(output);

inspector.open(0, "127.0.0.1");
fs.writeFileSync(`${output}.draft`, inspector.url() ?? "");
fs.renameSync(`${output}.draft`, `${output}.address`);
inspector.waitForDebugger();

// Outside the promise, so that an error is uncaught.
import(url).then(({ default: program }) => setImmediate(program));
