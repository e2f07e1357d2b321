// Runs a job on a worker thread of Node. That gives it a deep stack, and leaves this thread free to
// watch it. The worker's side is node-program.js.

const { Worker } = require("node:worker_threads");

/** An interpreter uses many frames for each call of the program. */
const STACK_MIB = { program: 24, interpreter: 512 };

/** @param {import("./job.js").Job} job */
const needsOf = ({ work, maxMemory }) => ({ isInterpreter: !work.script || Boolean(work.script.maxCallDepth), maxMemory });

/**
 * The worker waits for a message with its job.
 * @param {string | URL} entry the worker's file, or its text
 * @param {ReturnType<typeof needsOf>} needs
 */
function startThread(entry, { isInterpreter, maxMemory }) {
  const worker = new Worker(entry, {
    eval: typeof entry === "string",
    // The worker writes to the descriptors itself, so Node need not connect its streams to ours.
    stdout: true,
    stderr: true,
    execArgv: ["--no-warnings", "--experimental-import-meta-resolve"],
    resourceLimits: {
      stackSizeMb: isInterpreter ? STACK_MIB.interpreter : STACK_MIB.program,
      // Memory is limited from outside. A heap of about that size makes V8 collect in time.
      ...(maxMemory && { maxOldGenerationSizeMb: 2 * maxMemory + 128, maxYoungGenerationSizeMb: 12 }),
    },
  });
  /** @type {Promise<import("./job.js").Report>} */
  const report = new Promise((resolve, reject) => {
    /** @type {import("./job.js").Report} */
    let last = require("./report.js").describeEnd({ Value: "undefined" });
    worker.on("message", (message) => (message.failure ? reject(message.failure) : (last = message)));
    worker.on("error", (/** @type {NodeJS.ErrnoException} */ error) =>
      error.code === "ERR_WORKER_OUT_OF_MEMORY" ? resolve({ Stopped: { Memory: heapLimit(maxMemory) } }) : reject(error),
    );
    worker.on("exit", (status) => {
      if (status % 256 !== 0 && last.Ended && !last.Ended.ending.Thrown) {
        last.Ended.ending = { Exited: status & 255 };
      }
      resolve(last);
    });
  });
  return { worker, report };
}

/**
 * Node's own flag wins over what a worker asks for.
 * @param {number?} maxMemory
 */
function heapLimit(maxMemory) {
  const flag = `${process.env.NODE_OPTIONS} ${process.execArgv}`.match(/--max[-_]old[-_]space[-_]size=(\d+)/);
  return Number(flag?.[1] ?? maxMemory ?? require("node:v8").getHeapStatistics().heap_size_limit >>> 20);
}

module.exports = { needsOf, startThread };
