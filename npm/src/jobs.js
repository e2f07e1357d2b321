// A job is one run of one program on a worker. src/driver/hosted_engines.rs asks for them.

import { Crash, WithBytes } from "./instance.js";

/**
 * @typedef {import("./instance.js").Compiler} Compiler
 * @typedef {import("./instance.js").Services} Host
 *
 * @typedef {object} Job
 * @property {import("../../runtime/runners/node-program.js").Script?} script
 * @property {object?} interpretation what to interpret when there is no script
 * @property {boolean} isReference
 * @property {string[]?} lines the program's input; without them it reads standard input
 * @property {boolean} allowRead
 * @property {number?} milliseconds
 * @property {number?} maxMemory in MiB
 * @property {boolean} mayBeCancelled
 * @property {string} inspect the text of runtime/page/inspect.js
 *
 * @typedef {{ reported: object } | { died: string } | { printedOver: number } | "outOfTime" | "outOfMemory" | "overflowed"} End
 * @typedef {{ end: End, output: Uint8Array[] }} Finished
 */

const MAX_OUTPUT_MIB = 64;

/** The output of a job that is handed over in one piece. */
export class Collected {
  /** @type {Uint8Array[]} */
  output = [];
  #length = 0;

  /**
   * @param {Uint8Array} bytes
   * @returns {End?} when there is too much
   */
  add(bytes) {
    this.#length += bytes.length;
    if (bytes.length > 0) {
      this.output.push(bytes);
    }
    return this.#length > MAX_OUTPUT_MIB << 20 ? { printedOver: MAX_OUTPUT_MIB } : null;
  }
}

/**
 * The worker's side of a job without a script.
 * @param {Compiler} compiler
 * @param {Job} job
 * @param {Host} host
 * @returns {End}
 */
export function interpret(compiler, { interpretation, lines, allowRead }, host) {
  try {
    return { reported: compiler.ask({ interpret: { interpretation, lines, allowRead } }, host) };
  } catch (/** @type {any} */ error) {
    const exhausted = error instanceof Crash && error.exhausted;
    return exhausted ? (exhausted === "stack" ? "overflowed" : "outOfMemory") : { died: error.message };
  }
}

/**
 * Asks something that needs jobs, without blocking this thread.
 *
 * WebAssembly cannot wait for a promise. So a job that has not been run fails the request, and once
 * it has been run the request is made again, and gets further.
 * @param {(host: Host) => any} ask
 * @param {(job: Job) => Promise<Finished>} runJob
 */
export async function askWithJobs(ask, runJob) {
  /** @type {Finished[]} */
  const finished = [];
  for (;;) {
    let [started, piece] = [0, 0];
    /** @type {Job | undefined} */
    let wanted;
    const host = {
      startRun(/** @type {Job} */ job) {
        if (started === finished.length) {
          wanted = job;
          throw new Error("the job has not been run yet");
        }
        [started, piece] = [started + 1, 0];
      },
      continueRun() {
        const { end, output } = finished[started - 1];
        return piece < output.length ? new WithBytes(null, output[piece++]) : end;
      },
      endRun() {},
    };
    try {
      const answer = ask(host);
      if (!wanted) {
        return answer;
      }
    } catch (error) {
      if (!wanted) {
        throw error;
      }
    }
    finished.push(await runJob(wanted));
  }
}
