// Runs a compiled program on Node, as its built file would run.

const fs = require("node:fs");
const { builtinModules, createRequire, isBuiltin } = require("node:module");
const { resolve } = require("node:path");
const { pathToFileURL } = require("node:url");
const util = require("node:util");
const vm = require("node:vm");
const { replaceStreams, watchStreams, writeAll } = require("./node-streams.js");
const { describeEnd, describeThrown } = require("./report.js");

/**
 * @typedef {import("./job.js").Job} Job
 * @typedef {import("./job.js").Script["imports"][0]} ForeignModule
 */

const FILENAME = "eggc:program";

/**
 * Reports when the script has run, and again if a timer or the like fails later.
 * @param {import("./job.js").Script} script
 * @param {Job} job
 * @param {{ onReport: (report: import("./job.js").Report) => void, cannotWrite: (error: Error) => void, isMainThread: boolean }} thread
 */
async function runScript({ code, imports, name, waits, maxReportedCalls = Error.stackTraceLimit }, { args, allowRead }, { onReport, cannotWrite, isMainThread }) {
  const nothingLeftToDo = new Promise((resolve) => process.once("beforeExit", resolve));
  let [started, metUnspecified] = [process.hrtime.bigint(), false];

  /** @param {import("./job.js").Ending} ending */
  function report(ending) {
    onReport(describeEnd(ending, Number(process.hrtime.bigint() - started) / 1e6, metUnspecified));
  }

  /** @param {unknown} error */
  function failUnlessHandled(error) {
    if (process.listenerCount("uncaughtException") === 0 && !process.hasUncaughtExceptionCaptureCallback?.()) {
      report({ Thrown: describeThrown(error, code, FILENAME, 1) });
      process.exit(1);
    }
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
    return meta.resolve(specifier, process.versions.bun ? importer : pathToFileURL(importer).href);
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

  // Node sets one of its globals again when the text of `--eval` has run.
  await Promise.resolve().then(hideHowItStarted);
  process.argv = [process.execPath, name.startsWith("<") ? name : resolve(name), ...args];
  if (isMainThread && imports.length > 0) {
    watchStreams(cannotWrite);
  } else {
    // A program with no imports cannot tell, and prints as it does on the other engines: with no colour.
    replaceStreams(cannotWrite);
  }
  // The emitted reader uses it, and Node has it only from 20.16 on.
  process.getBuiltinModule ??= require;
  globalThis.eggcHost = {
    write: (text) => writeAll(1, text, cannotWrite),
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
  process.on("uncaughtExceptionMonitor", failUnlessHandled);
  if (process.versions.bun) {
    // On Bun, a worker's unhandled rejection never becomes an uncaught error.
    process.on("unhandledRejection", (reason) => process.listenerCount("unhandledRejection") > 1 || failUnlessHandled(reason));
  }

  // One module may change the working folder before the next is looked for.
  /** @type {ForeignModule[]} */
  const placed = imports.map((it) => ({ ...it, importer: resolve(it.importer), file: it.file && [resolve(it.file[0]), it.file[1]] }));
  /** @type {(() => object)[]} */
  const modules = [];
  for (const foreign of placed) {
    modules.push(foreign.specifier === "globalThis" ? () => globalThis : await load(foreign));
  }
  // Out of this function, an error is an uncaught one and no rejected promise.
  queueMicrotask(() => {
    started = process.hrtime.bigint();
    const program = vm.runInThisContext(`(require) =>\n${code}`, { filename: FILENAME, displayErrors: false });
    const value = program((/** @type {number} */ index) => modules[index]());
    const finish = (/** @type {unknown} */ result) => report({ Value: Buffer.from(util.inspect(result)).toString() });
    return waits ? awaitAsModule(value, finish) : finish(value);
  });
}

/**
 * As with an ES module's own `await`, a failure is an uncaught error, and never to finish is exit status 13.
 * @param {Promise<unknown>} program
 * @param {(value: unknown) => void} finish
 */
function awaitAsModule(program, finish) {
  let [isSettled, isIdle] = [false, false];
  const rethrow = (/** @type {unknown} */ error) =>
    queueMicrotask(() => {
      throw error;
    });
  program.then(finish, rethrow).finally(() => (isSettled = true));
  process.on("beforeExit", () => (isIdle = true)).on("exit", () => {
    if (isIdle && !isSettled && process.exitCode === undefined) {
      writeAll(2, "error: the program waits for a promise that nothing will settle\n");
      process.exitCode = 13;
    }
  });
}

/** `fork` would pass on the flags, and `--eval` makes a global of each of Node's modules. */
function hideHowItStarted() {
  process.execArgv = [];
  const onlyInEval = builtinModules.filter((name) => !["console", "crypto", "process"].includes(name));
  [...onlyInEval, "require", "exports", "__filename", "__dirname"].forEach((name) => Reflect.deleteProperty(globalThis, name));
}

module.exports = { runScript };
