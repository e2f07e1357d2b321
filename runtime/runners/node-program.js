// The worker thread on which Node runs a job, for the binary and for the npm package.

const fs = require("node:fs");
const { createRequire, isBuiltin } = require("node:module");
const { pathToFileURL } = require("node:url");
const util = require("node:util");
const vm = require("node:vm");
const { parentPort } = require("node:worker_threads");
const { replaceStreams, writeAll } = require("./node-streams.js");
const { describeEnd, describeThrown } = require("./report.js");

/**
 * @typedef {import("./job.js").Job} Job
 * @typedef {import("./job.js").Script["imports"][0]} ForeignModule
 */

const FILENAME = "eggc:program";

/** @param {(job: Job, module: any, write: (bytes: Uint8Array) => void) => unknown} [interpret] gives a report */
function runJob(interpret) {
  parentPort?.once("message", ({ job, module }) => {
    if (job.work.script) {
      runScript(job.work.script, job);
    } else {
      parentPort?.postMessage(interpret?.(job, module, (bytes) => writeAll(1, bytes)));
    }
  });
}

/**
 * Reports when the script has run, and again if a timer or the like fails later. The last report counts.
 * @param {import("./job.js").Script} script
 * @param {Job} job
 */
async function runScript({ code, imports, name, maxReportedCalls = Error.stackTraceLimit }, { args, allowRead }) {
  const nothingLeftToDo = new Promise((resolve) => process.once("beforeExit", resolve));
  let [started, metUnspecified] = [process.hrtime.bigint(), false];

  /** @param {import("./job.js").Ending} ending */
  function report(ending) {
    parentPort?.postMessage(describeEnd(ending, Number(process.hrtime.bigint() - started) / 1e6, metUnspecified));
  }

  /** @param {unknown} error */
  function fail(error) {
    report({ Thrown: describeThrown(error, code, FILENAME) });
    process.exit();
  }

  /** @param {string} text */
  const evaluateModule = (text) => import(`data:text/javascript,${encodeURIComponent(text)}`);

  /** @param {ForeignModule} foreign */
  async function locate({ specifier, importer, file }) {
    if (file) {
      return pathToFileURL(file[0]) + file[1];
    }
    if (isBuiltin(specifier)) {
      return specifier.replace(/^(node:)?/, "node:");
    }
    // Deno's `import.meta.resolve` takes no importer.
    if (process.versions.deno) {
      return pathToFileURL(createRequire(pathToFileURL(importer)).resolve(specifier)).href;
    }
    const { meta } = await evaluateModule("export const meta = import.meta;");
    return meta.resolve(specifier, process.versions.bun ? require("node:path").resolve(importer) : pathToFileURL(importer).href);
  }

  /**
   * Loads a module as the importing file would. A failure is kept for the moment it is asked for,
   * which has a place in the program.
   * @param {ForeignModule} foreign
   * @returns {Promise<() => object>}
   */
  async function load(foreign) {
    const { specifier } = foreign;
    try {
      const url = await locate(foreign);
      const attributes = new URL(url).pathname.endsWith(".json") ? 'with { type: "json" }' : "";
      // A module that exports `then` would be taken for a promise, so it is loaded inside another.
      const { module } = await Promise.race([
        evaluateModule(`import * as module from ${JSON.stringify(url)} ${attributes}; export { module };`),
        nothingLeftToDo.then(() => Promise.reject(new Error("it waits for something that never happens"))),
      ]);
      return () => module;
    } catch (error) {
      const reason = (error instanceof Error ? error.message : String(error)).replace(/ imported from data:.*/, "");
      return () => {
        throw new Error(`cannot import ${specifier}: ${reason}`);
      };
    }
  }

  process.argv = [process.execPath, name, ...args];
  replaceStreams();
  console.log = (...values) => void writeAll(1, `${util.format(...values)}\n`);
  // The emitted reader uses it, and Node has it only from 20.16 on.
  process.getBuiltinModule ??= require;
  globalThis.eggcHost = {
    write: (text) => writeAll(1, text),
    noteChance: () => void (metUnspecified = true),
    readFile(file) {
      try {
        if (allowRead) {
          return fs.readFileSync(file, "utf8");
        }
      } catch {
        throw new Error(`cannot read ${file}`);
      }
      throw new Error("reading a file needs --allow-read");
    },
  };
  Error.stackTraceLimit = maxReportedCalls;
  process.on("uncaughtException", fail);

  try {
    /** @type {(() => object)[]} */
    const modules = [];
    for (const foreign of imports) {
      modules.push(foreign.specifier === "globalThis" ? () => globalThis : await load(foreign));
    }
    globalThis.require = /** @type {any} */ ((/** @type {number} */ index) => modules[index]());
    started = process.hrtime.bigint();
    const value = new vm.Script(code, { filename: FILENAME }).runInThisContext({ displayErrors: false });
    report({ Value: Buffer.from(util.inspect(value)).toString() });
  } catch (error) {
    fail(error);
  }
}

module.exports = { runJob };
