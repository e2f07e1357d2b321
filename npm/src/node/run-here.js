// Runs a job on a thread of this process, and holds it to its limits.

import { millisecondsFor } from "../../../runtime/runners/time-limit.js";
import { startThread } from "../../../runtime/runners/node-thread.js";
import { loadCompiler, packageFile } from "./compiler.js";

/** @typedef {import("../../../runtime/runners/job.js").Report} Report */

const POLL_MS = 10;

/**
 * The program uses the streams of the process. A thread that waits for input or for a command cannot be
 * stopped, so after a limit the process must end.
 * @param {import("../jobs.js").Job} job
 * @returns {Promise<Report>}
 */
export function runHere(job) {
  const module = job.work.script ? null : loadCompiler().module;
  const maxResident = process.memoryUsage.rss() + (job.maxMemory ?? Infinity) * 2 ** 20;
  const { worker, report } = startThread(packageFile("node-worker.cjs"), job, module);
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
