// The process that `eggc run --engine node` starts. The protocol is in src/engine/child.rs.
//
// The program runs on a worker thread, by program.js. That gives it a deeper stack, and leaves this
// thread free to notice that eggc has gone.

const fs = require("node:fs");
const { Worker } = require("node:worker_threads");
const { resourceLimits, runProgram, writeAll } = require("./node-program.js");
const { describeEnd, describeThrown } = require("./report.js");

/**
 * @typedef {object} JobRequest
 * @property {import("./node-program.js").Script} job
 * @property {string} token
 * @property {number} parent
 * @property {boolean} allowRead
 * @property {number | null} maxMemory
 */

/** @param {number} length */
function read(length) {
  const bytes = Buffer.alloc(length);
  for (let filled = 0; filled < length; ) {
    filled += fs.readSync(0, bytes, filled, length - filled, null) || process.exit(1);
  }
  return bytes.toString();
}

/** The worker thread. It is sent as text, with the functions that it uses. */
function work() {
  /** @type {JobRequest} */
  const { job, token, allowRead } = require("node:worker_threads").workerData;
  runProgram(job, allowRead, {
    write: (/** @type {string | Uint8Array} */ text) => writeAll(1, text),
    report: (/** @type {object} */ report) => writeAll(2, `${token}${JSON.stringify(report)}\n`),
  });
}

/** @type {JobRequest} */
const request = JSON.parse(read(Number(read(10))));
// The program gets a global `require` of its own, so these keep Node's in a parameter.
const functions = [describeEnd, describeThrown, writeAll, runProgram].join("\n");
const worker = new Worker(`((require) => { ${functions}\n(${work})(); })(require);`, {
  eval: true,
  workerData: request,
  resourceLimits: resourceLimits(request.maxMemory),
});
worker.on("error", (/** @type {NodeJS.ErrnoException} */ error) => {
  if (error.code !== "ERR_WORKER_OUT_OF_MEMORY") {
    throw error;
  }
  const Memory = request.maxMemory ?? require("node:v8").getHeapStatistics().heap_size_limit >>> 20;
  writeAll(2, `${request.token}${JSON.stringify({ Stopped: { Memory } })}\n`);
});

// A version manager's script may stand between eggc and this process.
const firstParent = process.ppid;

function hasEggcGone() {
  try {
    process.kill(request.parent, 0);
  } catch (error) {
    return /** @type {NodeJS.ErrnoException} */ (error).code === "ESRCH";
  }
  return process.ppid !== firstParent;
}

setInterval(() => hasEggcGone() && process.kill(process.pid, "SIGKILL"), 20).unref();
