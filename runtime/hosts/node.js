// Runs one compiled program for `eggc run --engine node`. The protocol is in src/engine/child.rs.
//
// The program runs on a worker thread. That gives it a deeper stack, and leaves this thread free to
// notice that eggc has gone.

/** @typedef {{ specifier: string, importer: string, file: [string, string] | null }} ForeignModule */

/**
 * @typedef {object} JobRequest
 * @property {{ code: string, imports: ForeignModule[] }} job
 * @property {string} token
 * @property {number} parent
 * @property {boolean} allowRead
 * @property {number | null} maxMemory
 */

function main() {
  const fs = require("node:fs");
  const { Worker } = require("node:worker_threads");

  /** @param {number} length */
  const read = (length) => {
    const bytes = Buffer.alloc(length);
    for (let filled = 0; filled < length; ) {
      filled += fs.readSync(0, bytes, filled, length - filled, null) || process.exit(1);
    }
    return bytes.toString();
  };
  /** @type {JobRequest} */
  const request = JSON.parse(read(Number(read(10))));

  // eggc enforces the limit from outside. A heap of about that size makes V8 collect in time.
  const heap = request.maxMemory && {
    maxOldGenerationSizeMb: 2 * request.maxMemory + 128,
    maxYoungGenerationSizeMb: 12,
  };
  const worker = new Worker(`(${runProgram})()`, {
    eval: true,
    workerData: request,
    resourceLimits: { stackSizeMb: 24, ...heap },
  });
  worker.on("error", (/** @type {NodeJS.ErrnoException} */ error) => {
    if (error.code !== "ERR_WORKER_OUT_OF_MEMORY") {
      throw error;
    }
    const Memory = request.maxMemory ?? require("node:v8").getHeapStatistics().heap_size_limit >>> 20;
    fs.writeSync(2, `${request.token}${JSON.stringify({ Stopped: { Memory } })}\n`);
  });
  
  // A version manager's script may stand between eggc and this process.
  const firstParent = process.ppid;
  const hasEggcGone = () => {
    try {
      process.kill(request.parent, 0);
    } catch (error) {
      return /** @type {NodeJS.ErrnoException} */ (error).code === "ESRCH";
    }
    return process.ppid !== firstParent;
  };
  setInterval(() => hasEggcGone() && process.kill(process.pid, "SIGKILL"), 20).unref();
}

/** The worker thread. It is sent as text, so it can use nothing from outside itself. */
async function runProgram() {
  const fs = require("node:fs");
  const { pathToFileURL } = require("node:url");
  const util = require("node:util");
  const vm = require("node:vm");
  /** @type {JobRequest} */
  const request = require("node:worker_threads").workerData;
  const { code, imports } = request.job;
  const filename = "eggc:program";
  const nothingLeftToDo = require("node:events").once(process, "beforeExit");
  let started = process.hrtime.bigint();
  let hasFinished = false;

  /**
   * A worker's own streams wait for the event loop, which a running program never reaches.
   * @param {number} descriptor
   * @param {string | Uint8Array} text
   */
  function write(descriptor, text) {
    const bytes = Buffer.from(text);
    for (let written = 0; written < bytes.length; ) {
      try {
        written += fs.writeSync(descriptor, bytes, written);
      } catch (error) {
        if (/** @type {NodeJS.ErrnoException} */ (error).code !== "EAGAIN") {
          throw error;
        }
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
      }
    }
    return true;
  }

  /**
   * The last report counts.
   * @param {object} ending
   */
  function report(ending) {
    const nanoseconds = Number(process.hrtime.bigint() - started);
    const elapsed = { secs: Math.floor(nanoseconds / 1e9), nanos: nanoseconds % 1e9 };
    write(2, `${request.token}${JSON.stringify({ Ended: { ending, elapsed } })}\n`);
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
    const lines = code.split("\n");
    const frames = [...String(error?.stack).matchAll(/^ +at .*\beggc:program:(\d+):(\d+)\)?$/gm)];
    const codeOffsets = frames.map(([, line, column]) => {
      const before = lines.slice(0, Number(line));
      return Buffer.byteLength([...before.slice(0, -1), before.at(-1)?.slice(0, Number(column) - 1)].join("\n"));
    });
    // Node blames an overflow on the function being entered. The call before it says more.
    if (error instanceof RangeError && /call stack/.test(error.message) && frames.length > 1) {
      codeOffsets.shift();
    }
    const text = (/** @type {unknown} */ value) => Buffer.from(String(value)).toString();
    const places = Number.isInteger(error?.place) ? [error.place] : [];
    const thrown = { class: text(error?.name ?? "Error"), message: text(error?.message ?? error) };
    report({ Thrown: { ...thrown, places, codeOffsets } });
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

  process.stdout.write = (text) => write(1, text);
  process.stderr.write = (text) => write(2, text);
  console.log = (...values) => void write(1, `${util.format(...values)}\n`);
  globalThis.eggcHost = {
    write: (text) => void write(1, text),
    readFile(file) {
      try {
        if (request.allowRead) {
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
      modules.push(await load(foreign));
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

main();
