// The process that the binary starts for `--engine node`. src/driver/runners/child.rs has the protocol,
// and holds the process to its limits.

const fs = require("node:fs");

/** @param {number} length */
function read(length) {
  const bytes = Buffer.alloc(length);
  for (let filled = 0; filled < length; ) {
    filled += fs.readSync(0, bytes, filled, length - filled, null) || process.exit(1);
  }
  return bytes.toString();
}

/**
 * @param {number} eggc
 * @param {number} firstParent a version manager's script may stand between eggc and this process
 */
function hasGone(eggc, firstParent) {
  try {
    process.kill(eggc, 0);
  } catch (error) {
    return /** @type {NodeJS.ErrnoException} */ (error).code === "ESRCH";
  }
  return process.ppid !== firstParent;
}

async function serve() {
  const [{ job, token, parent }, firstParent] = [JSON.parse(read(Number(read(10)))), process.ppid];
  setInterval(() => hasGone(parent, firstParent) && process.kill(process.pid, "SIGKILL"), 20).unref();
  try {
    const ownText = process.execArgv[process.execArgv.indexOf("--eval") + 1];
    const { needsOf, startThread } = require("./node-thread.js");
    const { worker, report } = startThread(ownText, needsOf(job));
    worker.postMessage({ job });
    process.stderr.write(`${token}${JSON.stringify(await report)}\n`);
  } catch (/** @type {any} */ error) {
    process.exitCode = 1;
    // eggc closes the pipe when its own reader has gone, and then wants no word.
    process.stderr.write(error.code === "EPIPE" ? "" : `${error.message}\n`);
  }
}

if (require("node:worker_threads").isMainThread) {
  serve();
} else {
  require("./node-program.js").runJob();
}
