// Runs a job on a thread of this process, and holds it to its limits.

import { millisecondsFor } from "../../../runtime/runners/time-limit.js";
import { needsOf, startThread } from "../../../runtime/runners/node-thread.js";
import { loadCompiler, packageFile } from "./compiler.js";

/** @typedef {import("../../../runtime/runners/job.js").Report} Report */

const POLL_MS = 10;

/** The job's limit is not known yet, so V8 gets one that it will not reach first. */
const UNREACHABLE_MIB = 1 << 14;

/** A thread for compiled code, which starts while that is being compiled. */
export function warmThread() {
  const thread = startThread(packageFile("node-worker.cjs"), { isInterpreter: false, maxMemory: UNREACHABLE_MIB });
  thread.worker.unref();
  thread.report.catch(() => {});
  return thread;
}

/**
 * The program uses the streams of the process. A thread that waits for input or for a command cannot be
 * stopped, so after a limit the process must end.
 * @param {import("../jobs.js").Job} job
 * @param {ReturnType<typeof warmThread>} [warm] for a job with no time limit
 * @returns {Promise<Report>}
 */
export function runHere(job, warm) {
  const module = job.work.script ? null : loadCompiler().module;
  const maxResident = process.memoryUsage.rss() + (job.maxMemory ?? Infinity) * 2 ** 20;
  const needs = needsOf(job);
  const { worker, report } = warm && !needs.isInterpreter ? warm : startThread(packageFile("node-worker.cjs"), needs);
  worker.postMessage({ job, module });
  /** @type {NodeJS.Timeout[]} */
  const timers = [];
  const limit = new Promise((stop) => {
    worker.once("online", () => timers.push(setTimeout(stop, millisecondsFor(job), { Time: job.timeout })));
    timers.push(setInterval(() => process.memoryUsage.rss() > maxResident && stop({ Memory: job.maxMemory }), POLL_MS));
  });
  return Promise.race([report, limit.then((Stopped) => ({ Stopped }))]).finally(() => {
    timers.forEach(clearTimeout);
    worker.terminate();
  });
}
