// The process of one job, for the binary and for the npm package. src/driver/runners/child.rs has the
// protocol. Whoever starts the process holds it to its limits.

const fs = require("node:fs");
const { writeAll } = require("./node-streams.js");
const { runScript } = require("./node-program.js");
const { describeEnd } = require("./report.js");

/**
 * @typedef {import("./job.js").Job} Job
 * @typedef {import("./job.js").Message} Message
 * @typedef {(job: Job, write: (bytes: Uint8Array) => void) => Message} Interpret
 */

/** An interpreter uses many frames for each call of the program. */
const WORKER_STACK_MIB = { program: 24, interpreter: 512 };

/** Node's flag for the size of the heap, if the user has set it. */
const usersHeapMib = () => Number(process.env.NODE_OPTIONS?.match(/.*--max[-_]old[-_]space[-_]size=(\d+)/)?.[1]) || null;

/**
 * @param {string} [ownFile] nothing if this is the text of `--eval`
 * @param {Interpret} [interpret]
 */
function serve(ownFile, interpret) {
  // Told by an argument, since `node:worker_threads` takes long to load.
  if (process.argv.at(-1) === "worker") {
    const { parentPort, workerData } = require("node:worker_threads");
    return perform(workerData, (message) => parentPort?.postMessage(message), { interpret });
  }
  const [orders, reports] = process.argv.slice(-2).map(Number);
  /** @type {{ job: Job, token?: string, saysResident?: boolean }} */
  const { job, token = "", saysResident } = JSON.parse(read(orders, Number(read(orders, 10))));
  /** @param {Message | number | null} message */
  const tell = (message) => writeAll(reports, `${token}${JSON.stringify(message)}\n`, () => {});
  let last = /** @type {Message} */ (describeEnd({ Value: "undefined" }));

  /** @param {Message} message */
  function note(message) {
    last = last.failure ? last : message;
  }

  /** @param {unknown} exitCode */
  function finish(exitCode) {
    const status = Number(exitCode ?? 0) & 255;
    if (status !== 0 && last.Ended && !last.Ended.ending.Thrown) {
      last.Ended.ending = { Exited: status };
    }
    tell(last);
  }

  const isInterpreter = !job.work.script || Boolean(job.work.script.maxCallDepth);
  if (!isInterpreter && process.execArgv.some((flag) => flag.startsWith("--stack-size="))) {
    // V8 aborts when its heap is full, so this is said in advance. Any later report replaces it.
    tell(usersHeapMib() ? { Stopped: { Memory: Number(usersHeapMib()) } } : null);
    atVeryEnd(finish);
    return perform(job, note, { isMainThread: true });
  }
  const { Worker } = require("node:worker_threads");
  const worker = new Worker(ownFile ?? process.execArgv[process.execArgv.indexOf("--eval") + 1], {
    eval: !ownFile,
    argv: ["worker"],
    workerData: job,
    // The worker writes to the descriptors itself, so Node need not connect its streams to ours.
    stdout: true,
    stderr: true,
    execArgv: ["--no-warnings", "--experimental-import-meta-resolve"],
    resourceLimits: {
      stackSizeMb: isInterpreter ? WORKER_STACK_MIB.interpreter : WORKER_STACK_MIB.program,
      ...(job.heapMib && { maxOldGenerationSizeMb: job.heapMib, maxYoungGenerationSizeMb: 12 }),
    },
  });
  if (saysResident) {
    worker.on("online", () => setInterval(() => tell(process.memoryUsage.rss() / 2 ** 20), 10).unref());
  }
  worker.on("online", () => tell(null)).on("message", note).on("exit", finish);
  worker.on("error", (/** @type {NodeJS.ErrnoException} */ { code, message }) => {
    const mib = () => usersHeapMib() ?? job.maxMemory ?? require("node:v8").getHeapStatistics().heap_size_limit >>> 20;
    note(code === "ERR_WORKER_OUT_OF_MEMORY" ? { Stopped: { Memory: mib() } } : { failure: { message } });
  });
}

/**
 * @param {Job} job
 * @param {(message: Message) => void} report the last one counts
 * @param {{ isMainThread?: boolean, interpret?: Interpret }} thread
 */
function perform(job, report, { isMainThread = false, interpret }) {
  /**
   * Ends the run, so that no `try` of the program's can hide it.
   * @param {NodeJS.ErrnoException} error
   */
  function cannotWrite({ code, errno, message }) {
    report({ failure: { code, errno, message } });
    process.exit();
  }

  if (job.work.script) {
    runScript(job.work.script, job, { onReport: report, cannotWrite, isMainThread });
  } else if (interpret) {
    report(interpret(job, (bytes) => writeAll(1, bytes, cannotWrite)));
  }
}

/**
 * Calls `action` with the exit status. A listener for "exit" would not do, since the program's own come
 * after it and may change the status, exit at once, or remove it.
 * @param {(exitCode: unknown) => void} action
 */
function atVeryEnd(action) {
  const { emit, reallyExit } = /** @type {any} */ (process);
  Object.assign(process, {
    emit(/** @type {unknown[]} */ ...args) {
      const wasHeard = emit.apply(this, args);
      return args[0] === "exit" && action(process.exitCode), wasHeard;
    },
    reallyExit: (/** @type {number} */ status) => (action(status), reallyExit.call(process, status)),
  });
}

/**
 * @param {number} descriptor
 * @param {number} length
 */
function read(descriptor, length) {
  const bytes = Buffer.alloc(length);
  for (let filled = 0; filled < length; ) {
    filled += fs.readSync(descriptor, bytes, filled, length - filled, null) || process.exit(1);
  }
  return bytes.toString();
}

module.exports = { serve };
