// What the package's runners share. src/driver/runners/embedder.rs calls `startJob`, then `continueJob`
// until that gives a report, and then `endJob`.

import { WithBytes } from "./instance.js";

/**
 * @typedef {import("../../runtime/runners/job.js").Job} Job
 * @typedef {import("../../runtime/runners/job.js").Runner} Runner
 * @typedef {import("./instance.js").Services} Services
 */

/** The API hands over a program's output in one piece. */
const MAX_OUTPUT_MIB = 64;

/** A job with no time limit may never end, so it keeps the others waiting only this long. */
const LONGEST_TURN_MS = 1000;

/**
 * Lets only so many jobs run at once, so that each has a core while its time counts.
 * @template {[job: Pick<Job, "timeout">, ...unknown[]]} Args
 * @template Result
 * @param {(...args: Args) => Promise<Result>} run
 * @param {number} cores
 * @returns {(...args: Args) => Promise<Result>}
 */
export function queued(run, cores) {
  /** @type {((_?: unknown) => void)[]} */
  const waiting = [];
  let free = cores;
  return async (...args) => {
    if (--free < 0) {
      await new Promise((resolve) => waiting.push(resolve));
    }
    let hasTurn = true;
    const endTurn = () => hasTurn && ((hasTurn = false), free++, waiting.shift()?.());
    const timer = args[0].timeout ? undefined : setTimeout(endTurn, LONGEST_TURN_MS);
    try {
      return await run(...args);
    } finally {
      clearTimeout(timer);
      endTurn();
    }
  };
}

/**
 * Asks something that needs jobs, without blocking this thread.
 *
 * WebAssembly cannot wait for a promise. So a job that has not been run fails the task, and once it has
 * been run the task is given again, and gets further.
 * @param {(services: Services) => any} ask
 * @param {Runner} run
 */
export async function askWithJobs(ask, run) {
  /** @type {(() => WithBytes)[]} */
  const results = [];
  for (;;) {
    let started = 0;
    /** @type {Job | undefined} */
    let wanted;
    try {
      const answer = ask({
        startJob(job, input) {
          if (started++ === results.length) {
            wanted = { ...job, input };
            throw new Error("the job has not been run yet");
          }
        },
        continueJob: () => results[started - 1](),
        endJob() {},
      });
      if (!wanted) {
        return answer;
      }
    } catch (error) {
      if (!wanted) {
        throw error;
      }
    }
    results.push(await runToEnd(wanted, run));
  }
}

/**
 * @param {Job} job
 * @param {Runner} run
 * @returns {Promise<() => WithBytes>} what `continueJob` is to do
 */
async function runToEnd(job, run) {
  const [pieces, stopper] = [/** @type {any[]} */ ([]), new AbortController()];
  let length = 0;
  /** @param {string | Uint8Array} piece */
  function collect(piece) {
    pieces.push(piece);
    if ((length += piece.length) > MAX_OUTPUT_MIB << 20) {
      stopper.abort({ Stopped: { Output: MAX_OUTPUT_MIB } });
    }
  }
  try {
    const result = new WithBytes(await run(job, collect, stopper.signal), new Uint8Array(await new Blob(pieces).arrayBuffer()));
    return () => result;
  } catch (error) {
    return () => {
      throw error;
    };
  }
}
