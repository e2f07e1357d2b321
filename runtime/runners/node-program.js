// Runs one compiled program on a worker thread of Node, for the binary and for the npm package.
//
// The binary sends these functions to the thread as text, so they use nothing but each other.

const { describeEnd, describeThrown } = require("./report.js");

/**
 * @typedef {{ specifier: string, importer: string, file: [string, string] | null }} ForeignModule
 * @typedef {{ code: string, imports: ForeignModule[], name: string, args: string[] }} Script
 *
 * @typedef {object} Channel
 * @property {(text: string | Uint8Array) => void} write takes the program's output
 * @property {(report: object) => void} report takes a `Report` of src/world/; the last one counts
 * @property {() => string | null} [readLine] without it, the program reads standard input
 */

/**
 * eggc enforces a memory limit from outside. A heap of about that size makes V8 collect in time.
 * @param {number | null} maxMemory in MiB
 */
function resourceLimits(maxMemory) {
  const heap = maxMemory && { maxOldGenerationSizeMb: 2 * maxMemory + 128, maxYoungGenerationSizeMb: 12 };
  return { stackSizeMb: 24, ...heap };
}

/**
 * A worker's own streams wait for the event loop, which a running program never reaches.
 * @param {number} descriptor
 * @param {string | Uint8Array} text
 */
function writeAll(descriptor, text) {
  const bytes = Buffer.from(text);
  for (let written = 0; written < bytes.length; ) {
    try {
      written += require("node:fs").writeSync(descriptor, bytes, written);
    } catch (error) {
      if (/** @type {NodeJS.ErrnoException} */ (error).code !== "EAGAIN") {
        throw error;
      }
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

/**
 * @param {Script} script
 * @param {boolean} allowRead
 * @param {Channel} channel
 */
async function runProgram({ code, imports, name, args }, allowRead, channel) {
  const fs = require("node:fs");
  const { pathToFileURL } = require("node:url");
  const util = require("node:util");
  const vm = require("node:vm");
  const filename = "eggc:program";
  const nothingLeftToDo = require("node:events").once(process, "beforeExit");
  let started = process.hrtime.bigint();
  let hasFinished = false;
  let metUnspecified = false;

  /** @param {object} ending */
  function report(ending) {
    channel.report(describeEnd(ending, Number(process.hrtime.bigint() - started) / 1e6, metUnspecified));
  }

  /** @param {number} status */
  function reportExit(status) {
    if (status % 256 !== 0) {
      report({ Exited: status & 255 });
    } else if (!hasFinished) {
      report({ Value: "undefined" });
    }
  }

  /** @param {any} error */
  function fail(error) {
    report({ Thrown: describeThrown(error, code, filename) });
    process.off("exit", reportExit).exit();
  }

  /** @param {string} text */
  const evaluateModule = (text) => import(`data:text/javascript,${encodeURIComponent(text)}`);

  /** @param {ForeignModule} foreign */
  async function locate({ specifier, importer, file }) {
    if (file) {
      return pathToFileURL(file[0]) + file[1];
    }
    const { resolve } = await evaluateModule("export const { resolve } = import.meta;");
    return resolve(specifier, pathToFileURL(importer));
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
  process.stdout.write = (text) => (channel.write(text), true);
  process.stderr.write = (text) => (writeAll(2, text), true);
  console.log = (...values) => channel.write(`${util.format(...values)}\n`);
  // The emitted reader uses it, and Node has it only from 20.16 on.
  process.getBuiltinModule ??= require;
  globalThis.eggcHost = {
    write: channel.write,
    readLine: channel.readLine,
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
  Error.stackTraceLimit = 200;
  process.on("uncaughtException", fail).on("exit", reportExit);

  try {
    /** @type {(() => object)[]} */
    const modules = [];
    for (const foreign of imports) {
      modules.push(foreign.specifier === "globalThis" ? () => globalThis : await load(foreign));
    }
    globalThis.require = /** @type {any} */ ((/** @type {number} */ index) => modules[index]());
    started = process.hrtime.bigint();
    const value = new vm.Script(code, { filename }).runInThisContext({ displayErrors: false });
    report({ Value: Buffer.from(util.inspect(value)).toString() });
    hasFinished = true;
  } catch (error) {
    fail(error);
  }
}

module.exports = { resourceLimits, runProgram, writeAll };
